"""`import feederplan`: the supported calls, and what puts them at the top of an installed package."""

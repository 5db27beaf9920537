"""Ways to get a plan."""

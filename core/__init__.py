"""What a scenario and a plan are, and what can be said of them."""

"""Ways to get a plan. Private: see docs/python.md."""

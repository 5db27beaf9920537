"""Changing a scenario or a plan, and saying what the change did."""

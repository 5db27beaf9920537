"""Changing a plan without solving: parts of cargo, their best places, and a fit to edited cells."""

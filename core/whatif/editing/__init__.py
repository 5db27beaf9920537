"""Changing the cells of a draft, and putting the changes in words."""

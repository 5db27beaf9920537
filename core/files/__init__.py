"""Scenarios and plans, from and to files."""

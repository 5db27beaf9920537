"""Columns as people lay them out, turned into the columns that a scenario has."""

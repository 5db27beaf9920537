"""Ruin and recreate over whole plans: the search behind `cg` and the two-stage router."""

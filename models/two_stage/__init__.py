"""Allocate first, then route: the baseline."""

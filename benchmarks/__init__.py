"""Measures of quality and speed. Run each with `python -m benchmarks.NAME`, on a quiet machine."""

"""The compiled part of the search. Everything here runs in numba, on records, without the GIL."""

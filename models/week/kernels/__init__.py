"""The compiled search. The notes on kernels in docs/architecture.md apply."""

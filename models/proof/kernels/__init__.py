"""Exact pricing, compiled."""

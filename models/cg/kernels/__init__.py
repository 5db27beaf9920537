"""The compiled part of the pricing."""

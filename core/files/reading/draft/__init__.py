"""From tables of cells to a checked scenario."""

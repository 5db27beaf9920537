"""Places, waterways and the distances between them."""

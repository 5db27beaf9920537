"""Column generation with ALNS pricing."""

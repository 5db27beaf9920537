"""Text as people type it: words, units, numbers, times and positions."""

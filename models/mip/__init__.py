"""The whole problem as one mixed-integer program."""

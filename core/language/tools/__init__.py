"""For whoever writes or translates text: `python -m core.language --help`."""

"""The dashboard: one file a page. Private: see docs/python.md."""

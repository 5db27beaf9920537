"""What a scenario and a plan are, and what can be said of them. Private: see docs/python.md."""

from core.released import keep_paths

keep_paths()

"""What a scenario and a plan are, and what can be said of them."""

from core.released import keep_paths

keep_paths()

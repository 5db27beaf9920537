"""How large a week may be. The limits on rows are in `core.scenario.parsing`."""

YEAR_H = 366 * 24  # how far a calendar's rows repeat
MOST_REPEATS = 1_000_000  # of all calendar rows together
MOST_SPLIT_TEU = 1_000_000  # of all the cargo that may be split
LEAST_SPLIT_TEU = 0.01

# The search makes no larger plan than this, and says so when it leaves cargo for that reason.
MOST_VOYAGES = 2000
MOST_CALLS = 10_000
MOST_PARTS = 30_000

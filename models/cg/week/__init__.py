"""`cg` on a week: voyages at their times as columns, and ships as flows through time."""

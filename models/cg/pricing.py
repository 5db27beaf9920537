"""Look for voyages of negative reduced cost."""

import math

import numpy as np

from models.cg.kernels.alns import Alns, price
from models.cg.master import Duals
from models.search.budget import Deadline
from models.search.columns import Columns
from models.search.kernels.records import Search
from models.search.penalties import Stance
from models.search.searcher import Searcher
from models.search.watch import end_after

VOYAGES = 10
STEPS = 10_000
# The study does not give these four; docs/methods.md says how they were chosen.
LEAN = 1.0  # λ, as a multiple of the stops in an average voyage of the master's solution
MEMORY = 0.9  # μ
SCORES = (10.0, 4.0, 2.0, 1.0)  # ω
TEMPERATURE = 1.0  # in units of the plan's cost per decision

_SLICE_STEPS = 500


def find_columns(
    searcher: Searcher,
    duals: Duals,
    basis: Columns,
    deadline: Deadline,
    steps: int = STEPS,
    warm: bool = False,
) -> Columns:
    """`basis` holds the voyages of the master's solution. `warm` starts from them, not from random ones."""
    layout, alns_box = searcher.layout, Alns.boxed()
    alns = alns_box[0]
    alns.lean = LEAN * max(len(basis.stops) / max(len(basis), 1), 2)
    alns.memory, alns.scores[:], alns.weights[:], alns.least = MEMORY, SCORES, SCORES[1], math.inf
    alns.temperature = TEMPERATURE * searcher.penalties.unit_cost
    starts = basis.to_stops().split() if warm else []
    voyages = np.zeros((max(len(starts), VOYAGES), len(duals.by_stop) + 1), dtype=np.int64)
    for row, (_, stops) in zip(voyages, starts, strict=False):
        row[: len(stops)] = stops

    fixed_cost = searcher.record.problem.vessels["fixed_cost"][: len(layout.vessels)]
    true_cost = fixed_cost.copy()
    fixed_cost -= duals.by_vessel
    searcher.penalties.use(Stance.STRICT)
    end_after(searcher.record.clock, deadline.remaining_s())
    for done in range(0, steps, _SLICE_STEPS):
        if deadline.remaining_s():
            price(searcher.box, alns_box, duals.by_stop, voyages, min(_SLICE_STEPS, steps - done))
    fixed_cost[:] = true_cost
    columns = searcher.take_columns()
    columns.rows["cost"] += duals.by_vessel[columns.rows["vessel"]]
    columns.rows["plan_value"] = math.inf
    return columns


def compile_pricing() -> None:
    price(Search.boxed(), Alns.boxed(), np.zeros(0), np.zeros((1, 1), dtype=np.int64), 0)

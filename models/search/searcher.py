"""One thread's search, driven from Python in slices so that it can report and stop."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.network import EPS
from models.search.budget import Span
from models.search.columns import Columns
from models.search.kernels.anneal import anneal, restart, write_best
from models.search.kernels.records import MOST_PORTS, MOST_STOPS, Search
from models.search.layout import Layout, Stops
from models.search.penalties import Penalties
from models.tracker import Tracker

SLICE_STEPS = 200
_REPORT_EVERY_S = 0.1
K = {
    0: 0.01,
    1: 0.6,
    2: 0.03,
    3: 2,
    4: 0.5,
    5: 3,
    6: 6,
    7: 0.6,
    8: 0.3,
    9: 0.35,
    10: 0.5,
    11: 10,
    12: 0.4,
    13: 0.3,
    14: 4,
    15: 12,
    16: 0.15,
    17: 0.15,
    18: 0.5,
    19: 0.3,
    20: 0.5,
    21: 0.5,
    22: 0.5,
    23: 20,
    24: 0.1,
    25: 0.5,
    26: 0.8,
    27: 0.05,
    28: 1.0,
}


@dataclass(frozen=True)
class Found:
    """A legal plan. `left_teu` counts only cargo that some voyage could carry."""

    voyages: Stops
    cost: float
    left_teu: float

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return round(self.left_teu / EPS), self.cost

    def beats(self, other: "Found") -> bool:
        return self.rank < (other.rank[0], other.cost - EPS)


NOTHING = Found(Stops.join([]), 0.0, 1e18)


@dataclass(frozen=True)
class Cooling:
    """Temperatures at the start and the end of a run, in units of the plan's cost per decision."""

    hot: float
    cold: float
    strict: bool = False  # never break a rule, and count TEU left behind in the heat


class Searcher:
    def __init__(self, layout: Layout, seed: int, thread: int = 0) -> None:
        self.layout = layout
        self.box = Search.boxed()
        self.record = self.box[0]
        self.random = np.random.default_rng([seed % 2**64, thread])
        self.record.dice.state = self.random.integers(1, 2**63, dtype=np.uint64)
        for i, v in K.items():
            self.record.knob[i] = v
        layout.fill(self.record.problem)
        self.penalties = Penalties(layout, self.record.weights)
        self.steps = 0

    def build(self, voyages: Stops = NOTHING.voyages) -> Found:
        """A legal plan at once: those of the voyages that are legal, and the rest placed greedily."""
        self.penalties.use(strict=True)
        restart(self.box, voyages.stops, voyages.vessels, True)
        found = self.best()
        self.penalties.calibrate(found.cost)
        return found

    def improve(
        self,
        voyages: Stops,
        span: Span,
        cooling: Cooling,
        tracker: Tracker,
        report: Callable[[Found], None] | None = None,
    ) -> Found:
        """Anneal from these voyages, which may be incomplete or break rules. Returns the best legal plan."""
        penalties, began, done = self.penalties, time.perf_counter(), 0
        penalties.use(cooling.strict)
        restart(self.box, voyages.stops, voyages.vessels, cooling.strict)
        hot, cold = cooling.hot * penalties.unit_cost, cooling.cold * penalties.unit_cost
        if cooling.strict and self.record.current.totals.left_teu > 0:
            hot = max(hot, cooling.hot * penalties.unit_left_cost)
        reported, unreported = began, False
        slice_steps = min(SLICE_STEPS, max(span.steps // 40, 5))
        while tracker.remaining_s:
            now = time.perf_counter()
            progress = max(done / max(span.steps, 1), (now - began) / span.seconds if span.seconds else 1)
            if progress >= 1 or not span.steps:
                break
            steps = min(slice_steps, span.steps - done)
            temperature = hot * (cold / hot) ** progress
            unreported |= anneal(self.box, steps, temperature, self._collect_below(progress))
            done += steps
            if not cooling.strict:
                penalties.adapt(self.record.broken_steps, steps)
            if report and unreported and now > reported + _REPORT_EVERY_S:
                report(self.best())
                reported, unreported = now, False
        self.steps += done
        return self.best()

    def _collect_below(self, progress: float) -> float:
        best = self.record.best.totals
        return (
            -math.inf if progress < 0.2 else self.value(best.cost, best.left_teu) + self.penalties.unit_cost
        )

    def value(self, cost: float, left_teu: float) -> float:
        return cost + self.record.weights.left_teu * left_teu

    def best(self) -> Found:
        totals = self.record.best.totals
        if math.isinf(totals.cost):
            return NOTHING
        stops, vessels = np.empty(MOST_STOPS + MOST_PORTS, np.int64), np.empty(MOST_PORTS, np.int64)
        stop_count, voyage_count = write_best(self.box, stops, vessels)
        voyages = Stops(stops[:stop_count].copy(), vessels[:voyage_count].copy())
        return Found(voyages, float(totals.cost), float(totals.left_teu))

    def columns_of(self, found: Found) -> Columns:
        """The voyages of one plan. Whatever the pool held is lost."""
        self.take_columns()
        self.penalties.use(strict=True)
        restart(self.box, found.voyages.stops, found.voyages.vessels, True)
        return self.take_columns()

    def take_columns(self) -> Columns:
        """The legal voyages met since the last call."""
        return Columns.drain(self.record.pool)


def compile_search() -> None:
    """Compile the kernels, or load them from the cache."""
    box, nothing = Search.boxed(), NOTHING.voyages
    restart(box, nothing.stops, nothing.vessels, True)
    anneal(box, 0, 0.0, 0.0)
    write_best(box, nothing.stops, nothing.vessels)

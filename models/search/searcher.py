"""One thread's search, driven from Python in slices so that it can report and stop."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.network import EPS
from models.search.budget import Span
from models.search.columns import Columns
from models.search.kernels.anneal import anneal
from models.search.kernels.records import MOST_PORTS, MOST_STOPS, Search
from models.search.kernels.restart import restart, write_best
from models.search.layout import Layout, Stops
from models.search.penalties import Penalties, Stance
from models.search.watch import end_after
from models.tracker import Tracker

_SLICE_STEPS = 100  # between looks at the clock, and changes of temperature and penalties
_FEWEST_SLICES = 15
_REPORT_EVERY_S = 0.1
_POOL_FROM = 0.3  # of a run: before that its plans are too poor to give columns
_POOL_WITHIN = 0.5  # of the run's best plan, in units of cost per decision


@dataclass(frozen=True)
class Found:
    """A legal plan. `left_teu` counts only cargo that some voyage could carry."""

    voyages: Stops
    cost: float
    left_teu: float

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return round(self.left_teu / EPS), round(self.cost, 4)

    def beats(self, other: "Found") -> bool:
        return self.rank < other.rank


NOTHING = Found(Stops.join([]), 0.0, 1e18)


@dataclass(frozen=True)
class Cooling:
    """Temperatures at the start and the end of a run, in units of the plan's cost per decision."""

    hot: float
    cold: float


class Searcher:
    def __init__(self, layout: Layout, seed: int, thread: int = 0) -> None:
        self.layout = layout
        self.box = Search.boxed()
        self.record = self.box[0]
        self.random = np.random.default_rng([seed % 2**64, thread])
        self.record.dice.state = self.random.integers(1, 2**63, dtype=np.uint64)
        layout.fill(self.record.problem)
        self.penalties = Penalties(layout, self.record.weights)
        self.runs = self.steps = 0

    def build(self, voyages: Stops = NOTHING.voyages) -> Found:
        """A legal plan at once: those of the voyages that are legal, and the rest placed greedily."""
        self.penalties.use(Stance.STRICT)
        end_after(self.record.clock, math.inf)
        restart(self.box, voyages.stops, voyages.vessels, True)
        return self._best()

    def improve(
        self,
        voyages: Stops,
        span: Span,
        cooling: Cooling,
        stance: Stance,
        tracker: Tracker,
        report: Callable[[Found], None],
    ) -> Found:
        """Anneal from these voyages, which may be incomplete or break rules. Returns the best legal plan.

        A strict run starts hot enough to give up TEU for a while, as it has no other way round a rule.
        """
        penalties, began, done = self.penalties, time.perf_counter(), 0
        penalties.use(stance)
        strict = stance is Stance.STRICT
        end_after(self.record.clock, math.inf)  # half a plan would be of no use to the next run
        restart(self.box, voyages.stops, voyages.vessels, strict)
        end_after(self.record.clock, began + span.seconds - time.perf_counter())
        hot, cold = cooling.hot * penalties.unit_cost, cooling.cold * penalties.unit_cost
        if strict and self.record.current.totals.left_teu > 0:
            hot = max(hot, cooling.hot * penalties.unit_left_cost)
        reported, unreported = began, False
        slice_steps = min(_SLICE_STEPS, math.ceil(span.steps / _FEWEST_SLICES))
        while done < span.steps and tracker.remaining_s:
            if (now := time.perf_counter()) >= began + span.seconds:
                break
            progress = max(done / span.steps, (now - began) / span.seconds)
            steps = min(slice_steps, span.steps - done)
            penalties.use(stance, progress)
            pool_within = _POOL_WITHIN * penalties.unit_cost if progress >= _POOL_FROM else -math.inf
            unreported |= anneal(self.box, steps, hot * (cold / hot) ** progress, pool_within)
            done += int(self.record.steps_taken)
            if stance is Stance.ADAPT:
                penalties.adapt(self.record.broken_steps, steps)
            if unreported and now > reported + _REPORT_EVERY_S:
                report(self._best())
                reported, unreported = now, False
        self.runs, self.steps = self.runs + 1, self.steps + done
        return self._best()

    def value(self, cost: float, left_teu: float) -> float:
        return cost + self.penalties.left_price * left_teu

    def _best(self) -> Found:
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
        self.build(found.voyages)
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

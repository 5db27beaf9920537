"""One thread's search of a round."""

import math
import time
from collections.abc import Callable

import numpy as np

from models.search.budget import Span
from models.search.columns import Columns
from models.search.kernels.anneal import anneal
from models.search.kernels.records import MOST_PORTS, MOST_STOPS, Search
from models.search.kernels.restart import restart, write_best
from models.search.layout import Layout, Stops
from models.search.penalties import Penalties, Stance
from models.search.runs import Annealer
from models.search.runs import Cooling as Cooling
from models.search.runs import Found as Found
from models.search.watch import end_after
from models.tracker import Tracker

_POOL_FROM = 0.3  # of a run: before that its plans are too poor to give columns
_POOL_WITHIN = 0.5  # of the run's best plan, in units of cost per decision


NOTHING = Found(Stops.join([]), 0.0, 1e18)


class Searcher(Annealer[Stops]):
    """The `left_teu` of its plans counts only cargo that some voyage could carry."""

    def __init__(self, layout: Layout, seed: int, thread: int = 0) -> None:
        self.layout = layout
        self.box = Search.boxed()
        self.record = self.box[0]
        super().__init__(self.record.dice, self.record.clock, seed, thread)
        layout.fill(self.record.problem)
        self.penalties = Penalties(layout, self.record.weights)

    def build(self, voyages: Stops = NOTHING.voyages) -> Found[Stops]:
        self.penalties.use(Stance.STRICT)
        end_after(self.clock, math.inf)
        restart(self.box, voyages.stops, voyages.vessels, True)
        return self._best()

    def calibrate(self, first: Found[Stops]) -> None:
        self.penalties.calibrate(first.cost)

    def improve(
        self,
        voyages: Stops,
        span: Span,
        cooling: Cooling,
        stance: Stance,
        tracker: Tracker,
        report: Callable[[Found[Stops]], None],
    ) -> Found[Stops]:
        """Anneal from these voyages, which may be incomplete or break rules. Returns the best legal plan.

        A strict run starts hot enough to give up TEU for a while, as it has no other way round a rule.
        """
        penalties, began = self.penalties, time.perf_counter()
        penalties.use(stance)
        strict = stance is Stance.STRICT
        end_after(self.clock, math.inf)  # half a plan would be of no use to the next run
        restart(self.box, voyages.stops, voyages.vessels, strict)
        hot, cold = cooling.hot * penalties.unit_cost, cooling.cold * penalties.unit_cost
        if strict and self.record.current.totals.left_teu > 0:
            hot = max(hot, cooling.hot * penalties.unit_left_cost)

        def take_steps(steps: int, progress: float) -> tuple[int, bool]:
            penalties.use(stance, progress)
            pool_within = math.inf if stance is Stance.GLEAN else _POOL_WITHIN * penalties.unit_cost
            pool_within = pool_within if progress >= _POOL_FROM else -math.inf
            improved = anneal(self.box, steps, Cooling(hot, cold).at(progress), pool_within)
            if stance is Stance.ADAPT:
                penalties.adapt(self.record.broken_steps, steps)
            return int(self.record.steps_taken), improved

        return self._run(span, began, take_steps, tracker, report)

    def value(self, cost: float, left_teu: float) -> float:
        return cost + self.penalties.left_price * left_teu

    def _best(self) -> Found[Stops]:
        totals = self.record.best.totals
        if math.isinf(totals.cost):
            return NOTHING
        stops, vessels = np.empty(MOST_STOPS + MOST_PORTS, np.int64), np.empty(MOST_PORTS, np.int64)
        stop_count, voyage_count = write_best(self.box, stops, vessels)
        voyages = Stops(stops[:stop_count].copy(), vessels[:voyage_count].copy())
        return Found(voyages, float(totals.cost), float(totals.left_teu))

    def columns_of(self, found: Found[Stops]) -> Columns:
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

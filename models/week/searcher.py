"""One thread's search of a week, and several of them as a team."""

import math
import time
from collections.abc import Callable

import numpy as np

from core.network import Network
from core.plan import Plan
from models.options import Options
from models.search.budget import Span
from models.search.runs import Annealer, Cooling, Found
from models.search.team import Threads
from models.search.watch import end_after
from models.tracker import Tracker
from models.week.kernels.anneal import anneal
from models.week.kernels.records import Load, Search
from models.week.kernels.restart import restart, write_best
from models.week.layout import NO_LOADS, Layout, Loads
from models.week.steering import TUNE, Prices, choose_moves


class WeekSearcher(Annealer[Loads]):
    """The `left_teu` of its plans is weighed by priority."""

    def __init__(self, layout: Layout, seed: int, thread: int = 0) -> None:
        self.layout = layout
        self.box = Search.boxed()
        self.record = self.box[0]
        super().__init__(self.record.dice, self.record.clock, seed, thread)
        layout.fill(self.record.problem)
        choose_moves(layout, self.record.mix)
        self.prices = Prices(layout, self.record.weights)

    def build(self, voyages: Loads = NO_LOADS) -> Found[Loads]:
        self.prices.strict()
        self._restart(voyages)
        return self._best()

    def calibrate(self, first: Found[Loads]) -> None:
        self.prices.calibrate(first.cost)

    def improve(
        self,
        voyages: Loads,
        span: Span,
        cooling: Cooling,
        tracker: Tracker,
        report: Callable[[Found[Loads]], None],
    ) -> Found[Loads]:
        """Anneal from these voyages, which may be incomplete or break rules. Returns the best plan."""
        prices, began = self.prices, time.perf_counter()
        prices.begin(cooling, self.runs)
        self._restart(voyages)

        def take_steps(steps: int, progress: float) -> tuple[int, bool]:
            improved = anneal(self.box, steps, cooling.at(progress) * prices.unit_cost)
            prices.adapt(progress, self.record.short_steps / steps, self.record.best.totals.left_teu)
            return int(self.record.steps_taken), improved

        return self._run(span, began, take_steps, tracker, report)

    def _restart(self, voyages: Loads) -> None:
        end_after(self.clock, math.inf)  # half a plan would be of no use to the next run
        restart(self.box, voyages, len(voyages), 1.0 if len(voyages) else TUNE["hope0"])

    def _best(self) -> Found[Loads]:
        totals = self.record.best.totals
        loads = np.empty(totals.part_slots, Load.dtype)
        return Found(loads[: write_best(self.box, loads)], float(totals.cost), float(totals.left_teu))


class WeekTeam(Threads[WeekSearcher, Loads]):
    def __init__(self, network: Network, options: Options, tracker: Tracker, start: Plan | None) -> None:
        """`network` may be narrower than the tracker's, as long as its plans are legal there too."""
        self.layout = Layout(network)
        searchers = [WeekSearcher(self.layout, options.seed, n) for n in range(max(options.threads, 1))]
        super().__init__(searchers, self.layout.to_plan, tracker, self.layout.to_loads(start or Plan()))

    def improve(self, searcher: WeekSearcher, voyages: Loads, span: Span, cooling: Cooling) -> Found[Loads]:
        found = searcher.improve(voyages, span, cooling, self.tracker, self.show)
        self.show(found)
        return found


def compile_week_search() -> None:
    """Compile the kernels, or load them from the cache."""
    box = Search.boxed()
    restart(box, NO_LOADS, 0, 0.0)
    anneal(box, 0, 0.0)
    write_best(box, NO_LOADS)

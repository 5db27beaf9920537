"""One thread's search of a week, and several of them as a team."""

import math
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from core.arrays import Floats
from core.language import _
from core.network import EPS, Network
from core.plan import Plan
from core.scenario.limits import MOST_CALLS, MOST_PARTS, MOST_VOYAGES
from models.options import Options
from models.search.budget import Span
from models.search.kernels.records import NONE
from models.search.runs import Annealer, Cooling, Found
from models.search.team import Threads
from models.search.watch import end_after
from models.tracker import Tracker
from models.week.bundles import Bundles, make_bundles
from models.week.columns import Columns
from models.week.kernels.anneal import anneal
from models.week.kernels.records import Load, Search
from models.week.kernels.restart import pool_current, restart, write_best
from models.week.layout import Layout
from models.week.loads import NO_LOADS, Loads, stay_close, to_loads, to_plan
from models.week.steering import Prices, choose_moves

_FIRST_HOPE = 0.3  # the first cargo bears this share of a voyage's cost, or all might go by road
_POOL_FROM = 0.25  # of a run: before that its plans are too poor to give columns
_POOL_WITHIN = 1.0  # of the run's best plan, in units of cost per decision
_PRICING_TEMPERATURE = 0.02


class WeekSearcher(Annealer[Loads]):
    """The `left_teu` of its plans is weighed by priority."""

    def __init__(
        self, layout: Layout, seed: int, thread: int = 0, former: Plan | None = None, change_cost: float = 0
    ) -> None:
        """It pays `change_cost` for each departure from `former`."""
        self.layout = layout
        self.box = Search.boxed()
        self.record = self.box[0]
        super().__init__(self.record.dice, self.record.clock, seed, thread)
        layout.fill(self.record.problem)
        if former is not None:
            stay_close(layout, self.record.problem, former, change_cost)
        choose_moves(layout, self.record.mix, bool(change_cost))
        self.prices = Prices(layout, self.record.weights, self.record.problem.vessels)
        # Each slice ends in a wait for the GIL, which the bound's thread holds for milliseconds.
        self.slice_steps = int(np.clip(60_000 / max(layout.size, 1), 100, 500))

    def build(self, voyages: Loads = NO_LOADS) -> Found[Loads]:
        self.prices.strict()
        self._restart(voyages)
        return self._best()

    def calibrate(self, first: Found[Loads]) -> None:
        self.prices.calibrate(first)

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
        prices.begin(cooling, self.random)
        self._restart(voyages)

        def take_steps(steps: int, progress: float) -> tuple[int, bool]:
            pool_within = _POOL_WITHIN * prices.unit_cost if progress >= _POOL_FROM else -math.inf
            improved = anneal(self.box, steps, prices.temperature(cooling, progress), pool_within)
            prices.adapt(progress, steps, self.record.short_steps, self.record.best.totals.left_teu)
            return int(self.record.steps_taken), improved

        return self._run(span, began, take_steps, tracker, report)

    def columns_of(self, found: Found[Loads]) -> Columns:
        """The voyages of one plan. Whatever the pool held is lost."""
        self.take_columns()
        self.prices.strict()
        restart(self.box, found.voyages, len(found.voyages), 0.0)
        pool_current(self.box)
        return self.take_columns()

    def take_columns(self) -> Columns:
        """The voyages met since the last call."""
        return Columns.drain(self.record.pool)

    def price(self, start: Found[Loads], worth: Floats, steps: int, seconds: float) -> Columns:
        """The voyages met while any cargo may stay ashore for its `worth`, which gain at these prices."""
        layout, cargo = self.layout, self.record.problem.cargo[: len(self.layout.teu)]
        worth = np.maximum(worth - layout.split_cost, 0) / np.maximum(layout.teu, EPS)
        cargo["road_price"] = np.minimum(layout.road_price, worth)
        self.prices.strict()
        self._restart(start.voyages)
        end_after(self.clock, seconds)
        anneal(self.box, steps, _PRICING_TEMPERATURE * self.prices.unit_cost, self.prices.unit_cost)
        cargo["road_price"] = layout.road_price
        columns = self.take_columns()
        columns.rows["plan_value"] = math.inf
        return columns

    def _restart(self, voyages: Loads) -> None:
        end_after(self.clock, math.inf)  # half a plan would be of no use to the next run
        voyages = voyages[voyages["vessel"] != NONE]
        restart(self.box, voyages, len(voyages), 1.0 if len(voyages) else _FIRST_HOPE)

    def _best(self) -> Found[Loads]:
        totals = self.record.best.totals
        loads: Loads = np.empty(totals.part_slots, Load.dtype)
        return Found(loads[: write_best(self.box, loads)], float(totals.cost), float(totals.left_teu))


class WeekTeam(Threads[WeekSearcher, Loads]):
    nothing = Found(NO_LOADS, 0.0, 1e18)

    def __init__(self, network: Network, options: Options, tracker: Tracker, start: Plan | None) -> None:
        """`network` may be narrower than the tracker's, as long as its plans are legal there too."""
        self.layout = layout = Layout(network)
        change_cost = options.change_cost or 0.0
        former = options.start if change_cost else None
        searchers = [
            WeekSearcher(layout, options.seed, thread, former, change_cost)
            for thread in range(max(options.threads, 1))
        ]
        super().__init__(
            searchers, partial(to_plan, layout), tracker, to_loads(layout, start or Plan(), former)
        )

    def improve(self, searcher: WeekSearcher, voyages: Loads, span: Span, cooling: Cooling) -> Found[Loads]:
        found = searcher.improve(voyages, span, cooling, self.tracker, self.show)
        self.show(found)
        return found

    def bundled(self, options: Options) -> "BundleTeam | None":
        """Bundles know nothing of where each box was, so they cannot avoid changes."""
        bundles = None if options.change_cost else make_bundles(self.layout)
        return BundleTeam(bundles, options, self) if bundles else None

    def notes_on_limits(self) -> list[str]:
        """Said if the plan is as large as one may be, since that may be why cargo is left."""
        loads = self.best.voyages
        sizes = len(set(loads["voyage"])), len(set(loads["call"])), len(loads)
        if all(
            size < 0.99 * most
            for size, most in zip(sizes, (MOST_VOYAGES, MOST_CALLS, MOST_PARTS), strict=True)
        ):
            return []
        return [
            _(
                "This plan is as large as one may be: {voyages:,} voyages, {calls:,} calls or {parts:,} "
                "parts of cargo. Check the TEU and the vessels' capacities, or plan a shorter period.",
                voyages=MOST_VOYAGES, calls=MOST_CALLS, parts=MOST_PARTS,
            )
        ]  # fmt: skip


class BundleTeam(WeekTeam):
    """Searches with a team's small bookings in bundles, and shows its plans box by box."""

    def __init__(self, bundles: Bundles, options: Options, team: WeekTeam) -> None:
        self.layout, self._bundles, self._fine = bundles, bundles, team
        searchers = [WeekSearcher(bundles, options.seed, thread) for thread in range(len(team.searchers))]
        start = bundles.pack(team.best.voyages) if options.start else NO_LOADS
        Threads.__init__(
            self, searchers, lambda loads: to_plan(team.layout, bundles.unpack(loads)), team.tracker, start
        )

    def hand_over(self) -> None:
        """The other team mends the best plan, since a part may weigh more than its bundle's mean."""
        loads, team = self._bundles.unpack(self.best.voyages), self._fine
        team.keep(team.searchers[0].build(loads))


def compile_week_search() -> None:
    """Compile the kernels, or load them from the cache."""
    box = Search.boxed()
    restart(box, NO_LOADS, 0, 0.0)
    anneal(box, 0, 0.0, 0.0)
    write_best(box, NO_LOADS)
    pool_current(box)

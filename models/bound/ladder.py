"""Ever tighter relaxations, for as long as there is time: first of the TEU left, and then of the cost."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from core.network import EPS, Network
from models.bound.cargo import list_cargo
from models.bound.cuts import find_cuts
from models.bound.fleet import with_one_type
from models.bound.lp import Relaxation
from models.bound.model import Model
from models.bound.program import ABSENT
from models.bound.quick import Quick
from models.bound.slots import make_slots
from models.bound.timing import measure_timing
from models.highs import run_highs
from models.tracker import Tracker

_USEFUL = 0.5  # of the plan's cost: a lower bound says nothing that a planner could use
_MOST_COLUMNS = 300_000  # about 300 MB in HiGHS
_MOST_CELLS = 5_000_000  # vessel types times lanes and legs
_PERIODS = (1, 3)
_CUTS_A_ROUND, _MOST_ROUNDS = 200, 40
_WORTH_A_ROUND = 0.002  # of the gap
_SLACK_TEU = 1e-4  # for the evaluator's tolerances, and those of HiGHS


class Ladder:
    """`goes_on` is asked every few milliseconds. It may wait, and so pause the work."""

    def __init__(self, network: Network, tracker: Tracker, goes_on: Callable[[], bool]) -> None:
        self._tracker, self._goes_on = tracker, goes_on
        cargo, legs = list_cargo(network), network.nm.size
        types = len(network.vessels)
        if types * (len(cargo.owner) + legs) > _MOST_CELLS or 3 * types * legs > _MOST_COLUMNS:
            network = with_one_type(network)
        self._columns = 3 * len(network.vessels) * legs + len(cargo.owner)
        self._timing, self._grain_teu = measure_timing(network, cargo), cargo.grain_teu
        self._quick, self._quick_for_teu = Quick(self._timing, goes_on), math.inf
        self._must_leave(self._quick.least_left_teu())
        self.bound = 0.0

    def glance(self) -> None:
        """Bring what is known up to date with the best plan."""
        if (best := self._tracker.best) is not None:
            if best.left_teu < self._quick_for_teu:
                self._quick_for_teu = best.left_teu
                self._tighten(self._quick.least_cost(best.left_teu + _SLACK_TEU))
            self._tighten(self.bound)

    def climb(self, turns: int | None = None) -> None:
        """With a cap on its `turns` of a few milliseconds, it repeats exactly."""
        if turns is not None:
            goes_on, count = self._goes_on, itertools.count()
            self._goes_on = lambda: next(count) < turns and goes_on()
        self.glance()
        last = None
        for periods in _PERIODS:
            if self._columns * periods * (periods + 1) / 2 > _MOST_COLUMNS or not self._goes_on():
                break
            model = Model(self._timing, make_slots(self._timing, periods))
            if not self._tracker.leaves_least:
                self._bound_left(model)
            last = model, self._bound_cost(model)
        if last and turns is None and self._goes_on():
            self._branch(*last)

    def _bound_left(self, model: Model) -> None:
        relaxation, teu = Relaxation(model), np.zeros(len(model.columns))
        teu[model.left] = self._timing.cargo.teu
        relaxation.set_cost(teu)
        if (
            least := relaxation.solve(lambda: not self._tracker.leaves_least and self._goes_on())
        ) is not None:
            self._must_leave(least)

    def _bound_cost(self, model: Model) -> Relaxation:
        relaxation, before = Relaxation(model), -math.inf
        for _ in range(_MOST_ROUNDS):
            best = self._tracker.best
            assert best is not None
            relaxation.limit(model.left_row, best.left_teu + _SLACK_TEU)
            if (bound := relaxation.solve(self._goes_on)) is None:
                break
            self._tighten(bound)
            if bound - before < _WORTH_A_ROUND * (best.cost - bound) or not self._goes_on():
                break
            before, cuts = bound, find_cuts(model, relaxation.values, _CUTS_A_ROUND)
            if not len(cuts):
                break
            relaxation.drop_slack_cuts()
            relaxation.add_cuts(cuts)
        return relaxation

    def _branch(self, model: Model, relaxation: Relaxation) -> None:
        highs = relaxation.as_highs()
        whole = np.concatenate([model.ships, model.calls.ravel(), model.visits.ravel()])
        whole = whole[whole != ABSENT]
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
        run_highs(highs, lambda: self._goes_on() * self._tracker.remaining_s, on_bound=self._tighten)

    def _must_leave(self, teu: float) -> None:
        tracker, teu = self._tracker, teu - _SLACK_TEU
        if self._grain_teu:
            teu = round(math.ceil(teu / self._grain_teu) * self._grain_teu, 6)
        if tracker.best and abs(tracker.best.left_teu - teu) <= 2 * _SLACK_TEU:
            teu = tracker.best.left_teu
        tracker.must_leave(teu)
        tracker.conclude(tracker.leaves_least)

    def _tighten(self, bound: float) -> None:
        tracker, self.bound = self._tracker, max(self.bound, bound)
        if (best := tracker.best) and _USEFUL * best.cost <= self.bound <= best.cost * (1 + EPS) + EPS:
            tracker.tighten(min(self.bound, best.cost))
            tracker.conclude(tracker.leaves_least)

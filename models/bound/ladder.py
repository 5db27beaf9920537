"""Ever tighter relaxations, for as long as there is time: first of the TEU left, and then of the cost."""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from core.network import EPS, Network
from core.plan import OPTIMAL_GAP
from core.plan.schedule import Schedule
from models.bound.cargo import list_cargo
from models.bound.fleet import with_one_type
from models.bound.lp import Relaxation
from models.bound.model import Model
from models.bound.quick import Quick
from models.bound.slots import make_slots
from models.bound.timing import measure_timing
from models.bound.tree import Tree
from models.tracker import Tracker

_USEFUL = 0.5  # of the plan's cost: a lower bound says nothing that a planner could use
_MOST_COLUMNS = 300_000  # about 300 MB in HiGHS
_MOST_CELLS = 5_000_000  # vessel types times lanes and legs
_PERIODS, _MOST_ROWS_TO_REFINE, _NODES_BEFORE_FINER = (3, 6), 600, 40
_WORTH_FINER = 0.96  # its root's gap, over that of the model before
_SLACK_TEU = 1e-4  # for the evaluator's tolerances, and those of HiGHS

Steps = Iterator[Tree]  # work that can be put down after each solve of a relaxation


class Ladder:
    """The tracker must have a plan. `goes_on` is asked often. It may wait, and so pause the work."""

    def __init__(self, network: Network, tracker: Tracker, goes_on: Callable[[], bool]) -> None:
        self._tracker, self._goes_on = tracker, goes_on
        cargo, legs = list_cargo(network), network.nm.size
        types = len(network.vessels)
        if types * (len(cargo.owner) + legs) > _MOST_CELLS or 3 * types * legs > _MOST_COLUMNS:
            network = with_one_type(network)
        self._columns = 3 * len(network.vessels) * legs + len(cargo.owner)
        self._timing, self._grain_teu = measure_timing(network, cargo), cargo.grain_teu
        self._quick, self._quick_for_teu = Quick(self._timing, goes_on), math.inf
        self._least_left_teu, tracker.stranded_teu = self._quick.least_left_teu(), self._quick.stranded_teu
        self._bounds: dict[float, float] = {}  # by the most TEU that the plans it covers leave

    def glance(self) -> None:
        """Bring what is known up to date with the best plan."""
        self._must_leave(self._least_left_teu)
        if (left_teu := self._best.left_teu) != self._quick_for_teu:
            self._quick_for_teu = left_teu
            self._tighten(self._quick.least_cost(left_teu + _SLACK_TEU), left_teu)
        for left_teu, bound in list(self._bounds.items()):
            self._tighten(bound, left_teu)

    def climb(self, turns: int | None = None, briefly: bool = False) -> None:
        """With a cap on its `turns` of a few milliseconds, it repeats exactly.

        `briefly` is for a network whose cost has a better bound: it ends once the least left is proved.
        """
        if turns is not None:
            goes_on, count = self._goes_on, itertools.count()
            self._goes_on = lambda: next(count) < turns and goes_on()
        self.glance()
        if self._columns > _MOST_COLUMNS or not len(self._timing.cargo.teu) or not self._goes_on():
            return
        model = Model(self._timing, make_slots(self._timing, 1))
        steps = self._steps(model)
        if briefly:
            _until(itertools.takewhile(lambda _: not self._tracker.leaves_least, steps), _NODES_BEFORE_FINER)
            return
        tree = _until(steps, _NODES_BEFORE_FINER)
        for periods in _PERIODS:
            if not (tree and self._goes_on()):
                return
            is_spent = tree.nodes < _NODES_BEFORE_FINER
            if (finer := self._finer(model, periods, is_spent)) is None:
                break
            fine_steps = self._steps(finer)
            fine = _until(fine_steps, 1)
            if not (is_spent or (fine and self._gap(fine) < _WORTH_FINER * self._gap(tree))):
                break
            model, steps, tree = finer, fine_steps, _until(fine_steps, _NODES_BEFORE_FINER) or fine
        _until(steps, math.inf)

    @property
    def _best(self) -> Schedule:
        assert self._tracker.best is not None
        return self._tracker.best

    def _gap(self, tree: Tree) -> float:
        return self._best.cost - tree.root_bound

    def _finer(self, coarse: Model, periods: int, is_spent: bool) -> Model | None:
        """With time in more periods. It is tighter, but its nodes take about five times as long."""
        is_slow = len(coarse.rows) > _MOST_ROWS_TO_REFINE and not is_spent
        if is_slow or self._columns * periods**2 > _MOST_COLUMNS:
            return None
        slots = make_slots(self._timing, periods)
        return Model(self._timing, slots) if len(slots) > len(coarse.slots) else None

    def _steps(self, model: Model) -> Steps:
        """The two questions take turns, until the first is settled."""
        for of_left, of_cost in itertools.zip_longest(self._bound_left(model), self._bound_cost(model)):
            yield of_cost or of_left

    def _bound_left(self, model: Model) -> Steps:
        if self._tracker.leaves_least:
            return
        teu = np.zeros(len(model.columns))
        teu[model.left] = self._timing.cargo.teu
        tree = Tree(model, Relaxation(model, teu, penalty=teu.sum()), self._goes_on)
        # A bound that rounds up to what the plan leaves is enough.
        spare_teu = max(self._grain_teu - 3 * _SLACK_TEU, _SLACK_TEU / 2)
        for least_teu in tree.bounds(lambda: self._best.left_teu - spare_teu):
            self._must_leave(least_teu)
            yield tree
            if self._tracker.leaves_least:
                return

    def _bound_cost(self, model: Model) -> Steps:
        """A tree covers the plans that leave no more than the best did, so it starts anew with that."""
        while self._goes_on():
            left_teu = self._best.left_teu
            relaxation = Relaxation(model, model.columns.cost, penalty=self._best.cost + 1)
            relaxation.limit(model.left_row, upper=left_teu + _SLACK_TEU)
            tree = Tree(model, relaxation, self._goes_on)
            for bound in tree.bounds(lambda: self._best.cost * (1 - OPTIMAL_GAP / 2)):
                self._tighten(bound, left_teu)
                yield tree
                if abs(self._best.left_teu - left_teu) > EPS:
                    break
            else:
                return

    def _must_leave(self, teu: float) -> None:
        self._least_left_teu = max(self._least_left_teu, teu)
        tracker, teu = self._tracker, teu - _SLACK_TEU
        if self._grain_teu:
            teu = round(math.ceil(teu / self._grain_teu) * self._grain_teu, 6)
        if abs((left_teu := self._best.left_teu) - teu) <= 2 * _SLACK_TEU:
            teu = left_teu
        tracker.must_leave(teu)
        tracker.conclude(tracker.leaves_least)

    def _tighten(self, bound: float, left_teu: float) -> None:
        tracker, cost = self._tracker, self._best.cost
        self._bounds[left_teu] = max(bound, self._bounds.get(left_teu, 0.0))
        if _USEFUL * cost <= bound <= cost * (1 + EPS) + EPS:
            tracker.tighten(min(bound, cost), left_teu)
            tracker.conclude(tracker.leaves_least)


def _until(steps: Steps, nodes: float) -> Tree | None:
    """Works until a tree has so many nodes, or the steps end. Returns that tree."""
    tree = None
    for tree in steps:
        if tree.nodes >= nodes:
            break
    return tree

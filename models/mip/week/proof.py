"""Proofs about all plans, from programs that cap the calls at each port.

A plan is within the cap or beyond it. The capped program bounds the first kind and the pooled one the second,
so the lower of their bounds holds for all. Where the pooled one sees a better plan beyond, the cap grows.
"""

import math
from functools import partial

import numpy as np

from core.arrays import Floats, Ints
from core.language import _
from core.network import EPS
from core.plan import OPTIMAL_GAP
from models.highs import Outcome, Remaining
from models.mip.week.layout import MOST_CHOICES, capped_layout, pooled_layout
from models.mip.week.reach import Reach
from models.mip.week.runs import Goal, Run
from models.options import Options
from models.tracker import Tracker

_SOLVER_SLACK_TEU = 1e-4  # what HiGHS's nearly whole numbers can take off its count of TEU left
_FEW_CALLS = 6  # where no plan has more, there is no cap


class Proof:
    """TEU left are by level of priority. A level's least is proved after those of the levels above."""

    def __init__(self, reach: Reach, options: Options, tracker: Tracker) -> None:
        self._reach, self._tracker = reach, tracker
        self._run = partial(Run, options=options, tracker=tracker)
        self._least_left_teu = reach.impossible_teu.copy()
        self._bounds: list[tuple[float, Floats]] = []  # each on the cost of plans that leave at most so much
        self._most_calls = reach.most_calls.astype(np.int64)
        self.cap: Ints = np.minimum(self._most_calls, 1)
        self.outline: Run | None = None  # the pooled program, with its best solution

    @property
    def leaves_least(self) -> bool:
        return self._open_level is None

    @property
    def _left_teu(self) -> Floats:
        best = self._tracker.best
        return self._reach.left_by(best) if best else self._reach.no_limit

    @property
    def _open_level(self) -> int | None:
        """The highest at which a plan might leave less than the best one does."""
        is_open = self._left_teu > self._least_left_teu + _SOLVER_SLACK_TEU
        return int(is_open.argmax()) if is_open.any() else None

    @property
    def size(self) -> int:
        """Of the next capped program."""
        self._widen(self._calls_of_best())
        return capped_layout(self._reach, self.cap).size

    def relax(self, remaining_s: Remaining) -> None:
        """The pooled program by itself: a first bound, and a first cap."""
        if self._most_calls.sum() <= _FEW_CALLS:
            self.cap = self._most_calls
            return
        pooled = partial(self._run, pooled_layout(self._reach), remaining_s=remaining_s)
        run = pooled(goal="cost", most_left_teu=self._reach.impossible_teu)
        if (outcome := run.solve()).status == "infeasible":
            most_left_teu = self._reach.no_limit
            for level in range(len(most_left_teu)):
                fewest = pooled(goal="left", level=level, most_left_teu=most_left_teu).solve()
                if level == 0:  # below it, the limits are the pooled program's and perhaps no plan's
                    self._must_leave(level, fewest.bound)
                if fewest.values is None:
                    return
                most_left_teu[level] = fewest.objective + _SOLVER_SLACK_TEU
            run = pooled(goal="cost", most_left_teu=most_left_teu)
            outcome = run.solve()
        self._bounds.append((outcome.bound, run.most_left_teu))
        if outcome.values is not None:
            self.outline = run
            self._widen(run.calls())

    def advance(self, remaining_s: Remaining) -> bool:
        """Until the best plan is proved or the time is up. False if more time would not help."""
        tracker = self._tracker
        while remaining_s() > 0 and not self.publish():
            if self.size > MOST_CHOICES:
                return False
            cap, tried = self.cap, -1
            tracker.details["most_calls"] = int(cap.sum())
            while self.cap is cap and (level := self._open_level) is not None and level > tried:
                tracker.enter(_("Finding the most that can be carried"))
                most_left_teu, tried = self._left_teu, level
                most_left_teu[level:] = math.inf
                self._must_leave(level, self._bound("left", most_left_teu, remaining_s, level))
            if self.cap is cap:
                tracker.enter(_("Lowering the cost"))
                most_left_teu = self._left_teu
                self._bounds.append((self._bound("cost", most_left_teu, remaining_s), most_left_teu))
                if self.cap is cap and not np.array_equal(most_left_teu, self._left_teu):
                    continue  # a plan that leaves less has turned up
            if self.cap is cap:
                return not self.publish() and remaining_s() <= 0
        return True

    def publish(self) -> bool:
        """Tell the tracker what is proved of its best plan, and say whether that is optimal."""
        tracker, reach = self._tracker, self._reach
        if (best := tracker.best) is None:
            return False
        if reach.network.has_priorities:
            # The best plan may leave more in all than another does, or than an earlier best one did.
            tracker.must_leave(float(reach.impossible_teu.sum()))
            if not self.leaves_least:
                return False
        else:
            least_teu = max(self._least_left_teu[0] - _SOLVER_SLACK_TEU, reach.impossible_teu[0])
            tracker.must_leave(best.left_teu if self.leaves_least else float(least_teu))
        for bound, most_left_teu in self._bounds:
            # A bound above a plan that it covers is HiGHS's mistake.
            is_sound = -math.inf < bound <= best.cost * (1 + OPTIMAL_GAP) + EPS
            if is_sound and (self._left_teu <= most_left_teu + EPS).all():
                tracker.tighten(min(bound, best.cost))
        if not tracker.proved:
            tracker.conclude(self.leaves_least)
        return tracker.proved

    def _must_leave(self, level: int, teu: float) -> None:
        if math.isfinite(teu):  # some plan leaves everything, so "infeasible" is HiGHS's mistake
            self._least_left_teu[level] = max(self._least_left_teu[level], teu)

    def _bound(self, goal: Goal, most_left_teu: Floats, remaining_s: Remaining, level: int = 0) -> float:
        """Of all plans. Widens the cap where that is what holds the bound down."""
        run = partial(self._run, goal=goal, level=level, most_left_teu=most_left_teu)
        kept_s = 0.1 * remaining_s() * (self.cap < self._most_calls).any()
        within = run(capped_layout(self._reach, self.cap), remaining_s=lambda: remaining_s() - kept_s).solve()
        if (self.cap >= self._most_calls).all():
            return _least(within)
        if self.publish() or (goal == "left" and self._open_level != level):
            return -math.inf  # it is proved already
        pooled = run(pooled_layout(self._reach), remaining_s=remaining_s, beyond=self.cap)
        beyond = pooled.solve()
        slack = within.objective * OPTIMAL_GAP if goal == "cost" else _SOLVER_SLACK_TEU
        is_better = within.values is None or beyond.bound < within.objective - slack
        if within.status != "stopped" and beyond.values is not None and is_better:
            self._widen(pooled.calls())
        return min(_least(within), _least(beyond))

    def _widen(self, calls: Ints) -> None:
        if ((wider := np.minimum(calls, self._most_calls)) > self.cap).any():
            self.cap = np.maximum(self.cap, wider)

    def _calls_of_best(self) -> Ints:
        network, best = self._reach.network, self._tracker.best
        ports = [
            network.port_index[id_] for voyage in (best.plan.voyages if best else ()) for id_ in voyage.ports
        ]
        return np.bincount(np.array(ports, dtype=np.int64), minlength=len(network.ports))


def _least(outcome: Outcome) -> float:
    return math.inf if outcome.status == "infeasible" else outcome.bound

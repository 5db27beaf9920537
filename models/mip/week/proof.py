"""Proofs about all plans, from programs that cap the calls at each port.

A plan is within the cap or beyond it. The capped program bounds the first kind and the pooled one the second,
so the lower of their bounds holds for all. Where the pooled one sees a better plan beyond, the cap grows.
"""

import math
from functools import partial

import numpy as np

from core.arrays import Ints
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
    def __init__(self, reach: Reach, options: Options, tracker: Tracker) -> None:
        self._reach, self._tracker = reach, tracker
        self._run = partial(Run, options=options, tracker=tracker)
        self._least_left_teu = reach.impossible_teu
        self._bounds: list[tuple[float, float]] = []  # each on the cost of plans that leave at most so much
        self._most_calls = reach.most_calls.astype(np.int64)
        self.cap: Ints = np.minimum(self._most_calls, 1)
        self.outline: Run | None = None  # the pooled program, with its best solution

    @property
    def leaves_least(self) -> bool:
        best = self._tracker.best
        return best is not None and best.left_teu <= self._least_left_teu + _SOLVER_SLACK_TEU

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
        left_teu = self._tracker.best.left_teu if self.leaves_least and self._tracker.best else None
        run = pooled(goal="cost", most_left_teu=left_teu or self._least_left_teu)
        if (outcome := run.solve()).status == "infeasible":
            fewest = pooled(goal="left", most_left_teu=math.inf).solve()
            self._least_left_teu = max(self._least_left_teu, fewest.bound)
            if fewest.values is None:
                return
            run = pooled(goal="cost", most_left_teu=fewest.objective + _SOLVER_SLACK_TEU)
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
            cap = self.cap
            tracker.details["most_calls"] = int(cap.sum())
            if not self.leaves_least:
                tracker.enter("Finding the most that can be carried")
                self._least_left_teu = max(self._least_left_teu, self._bound("left", math.inf, remaining_s))
            if self.cap is cap:
                tracker.enter("Lowering the cost")
                left_teu = tracker.best.left_teu if tracker.best else self._reach.network.total_teu
                self._bounds.append((self._bound("cost", left_teu, remaining_s), left_teu))
            if self.cap is cap:
                return not self.publish() and remaining_s() <= 0
        return True

    def publish(self) -> bool:
        """Tell the tracker what is proved of its best plan, and say whether that is optimal."""
        tracker = self._tracker
        if (best := tracker.best) is None:
            return False
        if self.leaves_least:
            tracker.least_left_teu = best.left_teu
        for bound, most_left_teu in self._bounds:
            # A bound above a plan that it covers is HiGHS's mistake.
            if (
                best.left_teu <= most_left_teu + EPS
                and -math.inf < bound <= best.cost * (1 + OPTIMAL_GAP) + EPS
            ):
                tracker.tighten(min(bound, best.cost))
        if not tracker.proved:
            tracker.conclude(self.leaves_least)
        return tracker.proved

    def _bound(self, goal: Goal, most_left_teu: float, remaining_s: Remaining) -> float:
        """Of all plans. Widens the cap where that is what holds the bound down."""
        run = partial(self._run, goal=goal, most_left_teu=most_left_teu)
        kept_s = 0.1 * remaining_s() * (self.cap < self._most_calls).any()
        within = run(capped_layout(self._reach, self.cap), remaining_s=lambda: remaining_s() - kept_s).solve()
        if (self.cap >= self._most_calls).all() or self.publish():
            return _least(within)
        if goal == "left" and self.leaves_least:
            return self._least_left_teu
        pooled = run(pooled_layout(self._reach), remaining_s=remaining_s, beyond=self.cap)
        beyond = pooled.solve()
        target = (
            within.objective * (1 - OPTIMAL_GAP) if goal == "cost" else within.objective - _SOLVER_SLACK_TEU
        )
        if within.status != "stopped" and beyond.values is not None and beyond.bound < target:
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

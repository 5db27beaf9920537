"""A solver's line to the outside: the clock, the Stop button, and the best plan so far."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from core.evaluate import evaluate
from core.language import _
from core.network import EPS, Network
from core.plan import OPTIMAL_GAP, Plan
from core.plan.schedule import Schedule

_BOUND_EVERY_S = 0.2


@dataclass(frozen=True)
class Progress:
    """Sent at each new phase, better plan and tighter bound."""

    phase: str
    seconds: float
    plan: Plan | None = None  # a better plan than any before, with its cost and what it leaves
    cost: float | None = None
    left_teu: float | None = None
    bound: float | None = None
    least_left_teu: float | None = None


class Tracker:
    """Every plan passes through the evaluator here, so no solver can return one that breaks a rule."""

    def __init__(
        self,
        network: Network,
        seconds: float,
        stop: threading.Event | None = None,
        on_change: Callable[["Tracker", bool], None] | None = None,
    ) -> None:
        """`on_change` is told of each new phase, plan and bound, with whether the plan is new."""
        self.network = network
        self.seconds = seconds
        self.stop = stop or threading.Event()
        self.phase: str = _("Starting")
        self.best: Schedule | None = None
        self.bound: float | None = None  # on the cost of plans that leave no more behind than `best`
        self.least_left_teu: float | None = None  # proved: no plan leaves less behind
        self.stranded_teu = 0.0  # of cargo that no plan can carry, whatever else it leaves
        self.wants_bound = True
        self.proved = False
        self.declined = False
        self.notes: list[str] = []
        self.details: dict[str, Any] = {}
        self._on_change = on_change or (lambda tracker, improved: None)
        self._lock = threading.RLock()
        self._began = time.perf_counter()
        self._bound_told_s = -_BOUND_EVERY_S

    @property
    def elapsed_s(self) -> float:
        return time.perf_counter() - self._began

    @property
    def remaining_s(self) -> float:
        """Zero once the time is up, the planner has stopped the solve, or the plan is proved optimal."""
        return 0.0 if self.proved or self.stop.is_set() else max(self.seconds - self.elapsed_s, 0.0)

    @property
    def leaves_least(self) -> bool:
        """Whether the best plan is proved to leave as little behind as any."""
        if (best := self.best) is None or best.left_teu > (self.least_left_teu or 0.0) + EPS:
            return False
        if not self.network.has_priorities or best.left_teu <= self.stranded_teu + EPS:
            return True
        # The least in all is the best by priority too, if it is all of the lowest.
        return best.left_by_priority.get(self.network.priorities[-1], 0.0) >= best.left_teu - EPS

    def enter(self, phase: str) -> None:
        with self._lock:
            self.phase = phase
            self._on_change(self, False)

    def judge(self, plan: Plan) -> Schedule:
        return evaluate(self.network, plan)

    def offer(self, plan: Plan) -> bool:
        """Keep the plan if it is legal and the best so far. Safe from any thread."""
        schedule = self.judge(plan)
        with self._lock:
            improved = schedule.is_legal and (self.best is None or schedule.beats(self.best))
            if improved:
                if self.best and not schedule.leaves_no_more_than(self.best):
                    self.bound = None  # it left more to carry a higher priority, so it is not covered
                self.best = schedule
                self._on_change(self, True)
        return improved

    def tighten(self, bound: float, left_teu: float = math.inf) -> None:
        """Keep the highest bound proved for plans that leave at most `left_teu`. Safe from any thread."""
        with self._lock:
            if self.best and self.best.left_teu > left_teu + EPS:
                return
            if self.bound is None or bound > self.bound:
                self.bound = max(bound, 0.0)
                if self.elapsed_s >= self._bound_told_s + _BOUND_EVERY_S:
                    self._bound_told_s = self.elapsed_s
                    self._on_change(self, False)

    def must_leave(self, teu: float) -> None:
        """Keep a proved least of the TEU left behind if it is the highest so far. Safe from any thread."""
        with self._lock:
            before = self.least_left_teu or 0.0
            self.least_left_teu = max(teu, before)
            if teu > before + EPS:
                self._on_change(self, False)

    def conclude(self, leaves_least: bool) -> None:
        """End the solve if the bound has met the best plan, and no plan can leave less behind."""
        with self._lock:
            if not leaves_least or self.best is None:
                return
            self.must_leave(0.0 if self.network.has_priorities else self.best.left_teu)
            if self.bound is not None:
                self.proved = self.best.cost - self.bound <= OPTIMAL_GAP * self.best.cost + EPS

    def decline(self, reason: str) -> None:
        self.declined = True
        self.notes.append(reason)

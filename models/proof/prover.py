"""The proof as `cg` runs it: beside the search at first, and on every thread once that has settled."""

import itertools
import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from core.network import EPS, Network
from models.mip.choices import find_choices
from models.options import Options
from models.proof.kernels.records import MOST_PORTS, MOST_SOURCES
from models.proof.tree import Tree
from models.proof.uses import Uses
from models.proof.work import Work
from models.tracker import Tracker

T = TypeVar("T")

_USEFUL = 0.8  # of the plan's cost: a lower bound says nothing that a planner could use
_TRIAL_SHARE = 0.35  # of the time limit: with no bound by then, the search gets its thread back
_FIRST_BOUND_S = 2e-4  # times the square of the ports and sources: less time than that is not worth starting
_ITERATIONS_A_TURN = 50  # what a turn of the proof counts as, in a run with a cap
_WRAP_UP_S = 0.05


class Prover:
    def __init__(self, network: Network, options: Options, tracker: Tracker) -> None:
        self._tracker, self._threads, self._iterations = tracker, max(options.threads, 1), options.iterations
        self._size = len(network.ports) + len(network.sources)
        fits = len(network.ports) <= MOST_PORTS and len(network.sources) <= MOST_SOURCES
        self._uses = Uses(find_choices(network)) if fits and tracker.wants_bound else None
        self._tree: Tree | None = None
        self._work: list[Work[None]] = []  # by thread
        self._beside_s = 0.0

    def beside(self, search: Callable[[int], T]) -> T:
        """Run one round of the search, which is told how many threads it has. One thread takes turns."""
        if not self._is_worth_a_thread():
            return search(self._threads)
        self._plant()
        began = time.perf_counter()
        with ThreadPoolExecutor(1) as executor:
            round_ = executor.submit(search, max(self._threads - 1, 1))
            if self._threads > 1:
                self._explore(self._work[0], round_.done)
            else:
                round_.result()
                began, until = time.perf_counter(), 2 * time.perf_counter() - began
                self._explore(self._work[0], lambda: time.perf_counter() > until)
        self._beside_s += time.perf_counter() - began
        return round_.result()

    def finish(self) -> None:
        """Use the time that is left."""
        if not self._uses:
            return
        turns = itertools.count()
        most_turns = math.inf if self._iterations is None else self._iterations // _ITERATIONS_A_TURN
        threads = self._threads if self._iterations is None else 1

        def is_over() -> bool:
            return self._is_outdated() or next(turns) >= most_turns

        while self._tracker.remaining_s > _WRAP_UP_S:
            self._plant()
            self._tracker.enter("Proving how good the plan is")
            with ThreadPoolExecutor(threads) as executor:
                list(executor.map(lambda work: self._explore(work, is_over), self._work[:threads]))
            if not self._is_outdated():
                return

    def why_no_bound(self) -> str:
        if not self._tracker.wants_bound:
            return "There is no bound on a re-plan that avoids changes."
        if not self._uses:
            return f"Bounds are proved for networks of up to {MOST_PORTS} ports and {MOST_SOURCES} sources."
        return "No useful bound was proved in this time. Voyages with many calls take the longest."

    def _is_worth_a_thread(self) -> bool:
        """Not in a run that must repeat, nor while the search may yet find room for more cargo."""
        tracker = self._tracker
        if self._iterations is not None or not self._leaves_least():
            return False
        if self._tree is None:
            return tracker.remaining_s > _FIRST_BOUND_S * self._size**2
        on_trial = self._beside_s < _TRIAL_SHARE * tracker.seconds
        return not self._tree.is_finished and (on_trial or tracker.bound is not None)

    def _leaves_least(self) -> bool:
        best = self._tracker.best
        return bool(self._uses and best and best.left_teu <= self._uses.choices.impossible_teu + EPS)

    def _is_outdated(self) -> bool:
        """A plan that leaves less behind rules out more plans, so a new tree proves a tighter bound."""
        best = self._tracker.best
        return self._tree is None or (best is not None and best.left_teu < self._tree.left_teu - EPS)

    def _plant(self) -> None:
        if self._is_outdated():
            assert self._uses is not None and self._tracker.best is not None
            self._tree = Tree(self._uses, self._tracker.best, self._tracker)
            self._work = [self._tree.explore() for _ in range(self._threads)]

    def _explore(self, work: Work[None], is_over: Callable[[], bool]) -> None:
        tracker = self._tracker
        for _ in work:
            assert self._tree is not None and tracker.best is not None
            tracker.details["proof_nodes"] = self._tree.nodes
            if (bound := self._tree.bound) >= _USEFUL * tracker.best.cost:
                tracker.tighten(bound)
                tracker.conclude(self._leaves_least())
            if is_over() or tracker.remaining_s <= _WRAP_UP_S:
                return

"""The proof as `cg` runs it: beside the search at first, and on every thread once that has settled."""

import itertools
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property, partial
from importlib import import_module
from typing import TypeVar

from core.language import _
from core.network import EPS, Network
from models.bound.prover import WeekProver
from models.mip.choices import MOST_CHOICES, Choices, find_choices
from models.options import Options
from models.proof.kernels.records import MOST_PORTS, MOST_SOURCES
from models.proof.tree import Tree
from models.proof.uses import Uses
from models.proof.work import Work
from models.search.watch import watch
from models.tracker import Tracker

T = TypeVar("T")

_USEFUL = 0.8  # of the plan's cost: a lower bound says nothing that a planner could use
_FIRST_BOUND_S = 2e-4  # about the time to a first bound, over the square of the ports and sources
_TRIAL_SHARE, _TRIAL_FIRST_BOUNDS = 0.35, 3  # with no bound after the longer of these, the tree is given up
_LEAST_FOR_MIP_S = 3.0  # it has to load and build first
_ITERATIONS_A_TURN = 50  # what a turn of the proof counts as, in a run with a cap
_WRAP_UP_S = 0.05
_SHORT_S, _SHARE_OF_SHORT = 10.0, 0.06  # of all threads' time
_RELAXED_BESIDE, _RELAXED_AFTER = (
    0.05,
    0.3,
)  # the relaxation's shares of the time, during the search and after


class Prover:
    def __init__(self, network: Network, options: Options, tracker: Tracker) -> None:
        self._network, self._options, self._tracker = network, options, tracker
        self._threads = max(options.threads, 1)
        self._can_price = len(network.ports) <= MOST_PORTS and len(network.sources) <= MOST_SOURCES
        self._first_bound_s = _FIRST_BOUND_S * (len(network.ports) + len(network.sources)) ** 2
        self._trial_s = max(_TRIAL_SHARE * tracker.seconds, _TRIAL_FIRST_BOUNDS * self._first_bound_s)
        self._tree: Tree | None = None
        self._is_priced = False  # whether the tree has given a bound
        self._work: list[Work[None]] = []  # by thread
        self._spent_s = 0.0
        self._relaxed = WeekProver(network, options, tracker, _RELAXED_BESIDE, briefly=self._can_price)

    def beside(self, search: Callable[[int], T], affordable: float) -> T:
        """Run one round of the search, which is told how many threads it has. One thread takes turns.

        The proof begins only if a first bound should take no more than that share of the time left.
        """
        if self._needs_relaxation():
            return self._relaxed.beside(search, affordable)
        if not self._is_worth_a_thread(affordable):
            return search(self._threads)
        began = time.perf_counter()
        with ThreadPoolExecutor(1) as executor:
            round_ = executor.submit(search, max(self._threads - 1, 1))
            if self._threads > 1:
                self._explore(1, round_.done)
            else:
                watch([round_], self._tracker)
                until = 2 * time.perf_counter() - began
                self._explore(1, lambda: time.perf_counter() > until)
            return watch([round_], self._tracker)[0]

    def finish(self) -> None:
        """Use the time that is left."""
        tracker, iterations = self._tracker, self._options.iterations
        if not self._needs_relaxation():
            self._relaxed.close()
        else:
            self._relaxed.finish(_RELAXED_AFTER if self._can_price or self._mip_could_help() else 1)
        if tracker.wants_bound and self._can_price and tracker.remaining_s > _WRAP_UP_S:
            tracker.enter(_("Tightening the bound"))
            turns = itertools.count()
            if iterations is None:
                self._explore(self._threads, self._should_hand_over)
            else:
                self._explore(1, lambda: next(turns) >= iterations // _ITERATIONS_A_TURN)
        tracker.conclude(tracker.leaves_least)
        if not (self._is_priced and tracker.leaves_least) and self._mip_could_help():
            self._run_mip()

    def why_no_bound(self) -> str:
        return self._relaxed.why_no_bound()

    @cached_property
    def _choices(self) -> Choices:
        return find_choices(self._network)

    def _is_worth_a_thread(self, affordable: float) -> bool:
        """Not in a run that must repeat."""
        tracker = self._tracker
        if self._options.iterations is not None or not (tracker.wants_bound and self._can_price):
            return False
        if self._tree is None:
            return affordable * tracker.remaining_s > self._first_bound_s and tracker.best is not None
        return not (self._tree.is_finished or self._has_failed_its_trial() or self._must_make_way())

    def _has_failed_its_trial(self) -> bool:
        return not self._is_priced and self._spent_s > self._trial_s

    def _should_hand_over(self) -> bool:
        return self._has_failed_its_trial() and self._mip_could_help()

    def _mip_could_help(self) -> bool:
        """Pricing drowns in routes of many calls, where the MIP's weaker bound still comes quickly."""
        tracker = self._tracker
        timed = self._options.iterations is None and tracker.remaining_s > _LEAST_FOR_MIP_S
        return tracker.wants_bound and timed and self._choices.size <= MOST_CHOICES

    def _run_mip(self) -> None:
        """With a thread to spare the tree goes on, since its bound is far tighter if it comes."""
        spare = self._can_price and self._threads > 1
        options = replace(self._options, start=None, threads=self._threads - spare)
        with ThreadPoolExecutor(1) as executor:
            mip = executor.submit(
                import_module("models.mip.solver").run, self._network, options, self._tracker
            )
            if spare:
                self._explore(1, mip.done)
            watch([mip], self._tracker)

    def _needs_relaxation(self) -> bool:
        """Pricing is far tighter where it works, but says nothing of how much must stay behind."""
        tracker = self._tracker
        if not self._can_price:
            return True
        if tracker.best is None or tracker.leaves_least:
            return False
        tracker.must_leave(min(self._choices.impossible_teu, tracker.best.left_teu))
        return not tracker.leaves_least

    def _must_make_way(self) -> bool:
        """The search of an overloaded network needs most of a short solve."""
        tracker = self._tracker
        if tracker.seconds > _SHORT_S or self._spent_s < _SHARE_OF_SHORT * self._threads * tracker.seconds:
            return False
        return tracker.best is not None and tracker.best.left_teu > self._choices.impossible_teu + EPS

    def _explore(self, threads: int, is_over: Callable[[], bool]) -> None:
        """A plan that leaves less behind rules out more plans, so it gets a new tree and a tighter bound."""
        while (best := self._tracker.best) is not None:
            if self._tree is None or self._tree.is_outdated:
                self._tree = Tree(Uses(self._choices), best, self._tracker)
                self._work = [self._tree.explore() for _thread in range(self._threads)]
                next(self._work[0])  # takes the root, which must not wait with a thread that is paused
            with ThreadPoolExecutor(threads) as executor:
                work_on = partial(self._work_on, self._tree, is_over)
                turns = [executor.submit(work_on, work) for work in self._work[:threads]]
                watch(turns, self._tracker, self._tree.clocks)
            self._tracker.details["proof_nodes"] = self._tree.nodes
            if not self._tree.is_outdated:
                return

    def _work_on(self, tree: Tree, is_over: Callable[[], bool], work: Work[None]) -> None:
        tracker, began, spent_before_s = self._tracker, time.perf_counter(), self._spent_s
        for _step in work:
            self._spent_s = spent_before_s + time.perf_counter() - began
            if tracker.best and (bound := tree.bound) >= _USEFUL * tracker.best.cost:
                self._is_priced = True
                tracker.tighten(bound, tree.left_teu)
            if tree.is_finished:
                tracker.conclude(tracker.leaves_least)
            if tree.is_outdated or is_over() or tracker.remaining_s <= _WRAP_UP_S:
                return

"""`cg` at full strength: whole-plan search and column generation in turn, each feeding the other.

An epoch anneals some plans independently, then breeds from them. Their voyages are the master's first
columns, and the master's plans join the population. Epochs start afresh, so two that agree have settled.
The proof may work in any round but the first.
"""

import math
import time
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Generic, Protocol, TypeVar

from core.language import _
from models.cg.second_look import look_again
from models.search.budget import Budget, Deadline
from models.search.population import Population
from models.search.runs import Cooling, Found, V
from models.search.team import S, Threads

T = TypeVar("T")

BREEDING_ROUNDS = 4
MASTER_ROUNDS = (0, 3)  # the breeding rounds that begin with column generation
POPULATION = 16
_TINY = 15  # ports and sources
_FIRST_SHARE, _GLANCE_SHARE = 0.02, 0.1
# The proof joins in if a first bound needs at most this share of the time left. Founders matter most.
_PROOF_WHILE_FOUNDING, _PROOF_WHILE_BREEDING = 0.12, 0.5


class Proof(Protocol):
    def beside(self, search: Callable[[int], T], affordable: float) -> T: ...


@dataclass(frozen=True)
class Pace:
    founders: int  # the most, on all threads together
    founding_share: float  # of an epoch
    lone_share: float  # the same, if even one founder on each thread is short of steps
    # Below the first a founder ends far from settled; past the second it gains less than another would.
    fewest_founder_steps: float
    most_founder_steps: int
    child_steps: int
    founding: Cooling
    polish: Cooling


class Course(ABC, Generic[S, V]):
    def __init__(self, team: Threads[S, V], budget: Budget, prover: Proof | None, pace: Pace) -> None:
        self.team, self.budget, self.prover, self.pace = team, budget, prover, pace
        self.counts: Counter[str] = Counter()

    @abstractmethod
    def _child(self, population: Population[V], searcher: S) -> tuple[V, int, Cooling]:
        """The start of a run that breeds from these plans, with its steps and temperatures."""

    @abstractmethod
    def _generate(self, searcher: S, incumbent: Found[V], deadline: Deadline) -> list[Found[V]]:
        """The master's plans."""

    @abstractmethod
    def _gather_columns(self) -> None:
        """From the threads. The pool keeps the voyages of the best plans."""

    def _runs_master(self, searcher: S, is_due: bool) -> bool:
        return is_due and searcher is self.team.searchers[0]

    def _founding(self, round_: int, steps: float) -> tuple[V, Cooling]:
        """The first plan may be the planner's own, so it founds a line too."""
        is_first = round_ == 0 and not self.counts["epochs"]
        return self.team.best.voyages if is_first else self.team.nothing.voyages, self.pace.founding

    def run(self) -> None:
        steps_in_budget, team = self._first_run(), self.team
        population, agreeing = Population(POPULATION, (team.best,)), 0
        while self.budget.left and (agreeing < 2 or self._might_leave_less(agreeing)):
            before = team.best
            population, founding_steps = self._found(population, steps_in_budget * self.budget.left)
            reached = self._breed(population, founding_steps).plans[0]
            agreeing = 1 if reached.beats(before) else agreeing + (not before.beats(reached))
            population = Population(POPULATION)
            self.counts["epochs"] += 1
        self.counts["steps"] = sum(searcher.steps for searcher in team.searchers)

    def glance(self) -> None:
        """One short anneal on each thread. It mends a poor plan, from which a proof would start slowly."""
        team, cooling = self.team, Cooling(self.pace.founding.hot, self.pace.polish.cold)
        team.tracker.enter(_("Looking for a better plan"))
        span = self.budget.take(_GLANCE_SHARE, self.pace.most_founder_steps)
        for found in team.each(partial(team.improve, voyages=team.best.voyages, span=span, cooling=cooling)):
            team.keep(found)

    def _might_leave_less(self, agreeing: int) -> bool:
        """Epochs may agree on a plan that leaves more than it must, so only a proof ends the search."""
        tracker = self.team.tracker
        # A run that must repeat asks the MIP only where that will not be cut short by the clock.
        may_ask = (
            not self.budget.repeats or len(tracker.network.ports) + len(tracker.network.sources) <= _TINY
        )
        if agreeing == 2 and may_ask and not tracker.leaves_least:
            tracker.enter(_("Looking for a plan that leaves less"))
            look_again(tracker)
        return not tracker.leaves_least

    def _first_run(self) -> float:
        """Mend the first plan where it stands. Returns how many steps a thread can take in the budget."""
        team, began = self.team, time.perf_counter()
        team.tracker.enter(_("Improving the first plan"))
        span = self.budget.take(_FIRST_SHARE, 4 * self.pace.child_steps)
        for found in team.each(
            lambda searcher: team.improve(searcher, team.best.voyages, span, self.pace.polish)
        ):
            team.keep(found)
        steps_a_second = team.searchers[0].steps / (time.perf_counter() - began)
        return self.budget.iterations or steps_a_second * team.tracker.seconds

    def _found(self, population: Population[V], steps_left: float) -> tuple[Population[V], int]:
        """Fewer founders rather than too short ones. With the most steps that a thread's could take."""
        team, pace = self.team, self.pace
        affordable = int(pace.founding_share * steps_left / pace.fewest_founder_steps)
        rounds = min(max(affordable, 1), math.ceil(pace.founders / len(team.searchers)))
        share = (pace.founding_share if affordable else pace.lone_share) * self.budget.left / rounds
        team.tracker.enter(_("Searching for voyages"))
        for round_ in range(rounds):
            start, cooling = self._founding(round_, steps_left)
            span = self.budget.take(share, pace.most_founder_steps)
            anneal = partial(team.improve, voyages=start, span=span, cooling=cooling)
            is_long = rounds == 1 and pace.lone_share > pace.founding_share
            founders = self._each(anneal, _PROOF_WHILE_FOUNDING if round_ or is_long else 0)
            population = self._gather(population, founders)
        return population, rounds * pace.most_founder_steps

    def _breed(self, population: Population[V], founding_steps: int) -> Population[V]:
        steps = math.ceil(founding_steps * (1 / self.pace.founding_share - 1) / BREEDING_ROUNDS)
        for round_ in range(BREEDING_ROUNDS):
            share, with_master = self.budget.left / (BREEDING_ROUNDS - round_), round_ in MASTER_ROUNDS
            if not share:
                break
            self.team.tracker.enter(_("Choosing among the voyages") if with_master else _("Combining plans"))
            deadline = self.budget.until(share)
            islands = self._each(
                partial(self._island, population, self.budget.take(share, steps).steps, deadline, with_master)
            )
            population = self._gather(population, [plan for island in islands for plan in island.plans])
        return population

    def _each(self, task: Callable[[S], T], affordable: float = _PROOF_WHILE_BREEDING) -> list[T]:
        if self.prover is None:
            return self.team.each(task)
        return self.prover.beside(partial(self.team.each, task), affordable)

    def _island(
        self, population: Population[V], steps: int, deadline: Deadline, with_master: bool, searcher: S
    ) -> Population[V]:
        """One thread's round of breeding. The first thread begins with the master."""
        team, last_step = self.team, searcher.steps + steps
        if self._runs_master(searcher, with_master):
            plans = self._generate(searcher, population.plans[0], deadline)
            improves = any(plan.beats(population.plans[0]) for plan in plans)
            self.counts.update(master_rounds=1, master_improvements=improves)
            population = population.joined_by(plans)
        start, steps, cooling = population.plans[0].voyages, self.pace.child_steps, self.pace.polish
        while searcher.steps < last_step and deadline.remaining_s():
            span = deadline.span(min(steps, last_step - searcher.steps))
            population = population.joined_by([team.improve(searcher, start, span, cooling)])
            start, steps, cooling = self._child(population, searcher)
        return population

    def _gather(self, population: Population[V], plans: list[Found[V]]) -> Population[V]:
        self._gather_columns()
        population = population.joined_by(plans)
        if not population.plans or self.team.best.left_teu < population.plans[0].left_teu:
            population = population.joined_by([self.team.best])
        self.team.keep(population.plans[0])
        return population

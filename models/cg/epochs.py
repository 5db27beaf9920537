"""`cg` at full strength: whole-plan search and column generation in turn, each feeding the other.

An epoch anneals some plans independently, then breeds from them. Their voyages are the master's first
columns, and the master's plans join the population. Epochs start afresh, so two that agree have settled.
The proof may take one of the threads in any round but the first.
"""

import math
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from models.cg.generation import Effort, Generation
from models.proof.prover import Prover
from models.search.budget import Budget, Deadline
from models.search.columns import Columns
from models.search.layout import Stops
from models.search.population import Population
from models.search.searcher import NOTHING, Cooling, Found, Searcher
from models.search.team import Team

T = TypeVar("T")

FOUNDERS = 24
FOUNDING_SHARE = 0.45  # of an epoch
BREEDING_ROUNDS = 4
MASTER_ROUNDS = (0, 3)  # the breeding rounds that begin with column generation
POPULATION = 16
POOL_COLUMNS = 30_000
EFFORT = Effort(
    pricing_rounds=5,
    pricing_steps=3000,
    warm_pricing=True,
    capacity_row=True,
    columns_a_round=500,
    integer_columns=(1000,),
    integer_nodes=20,
)
_FOUNDING, _BREEDING, _POLISH = Cooling(0.08, 0.012), Cooling(0.02, 0.005), Cooling(0.02, 0.0005)
_FIRST_SHARE = 0.02
_GLANCE, _GLANCE_SHARE = Cooling(_FOUNDING.hot, _POLISH.cold), 0.1
# The proof joins in if a first bound needs at most this share of the time left. Founders matter most.
_PROOF_WHILE_FOUNDING, _PROOF_WHILE_BREEDING = 0.12, 0.5


class Epochs:
    def __init__(self, team: Team, budget: Budget, prover: Prover | None = None) -> None:
        self.team, self.budget, self.size = team, budget, team.layout.size
        self.prover = prover
        self.child_steps = max(15 * self.size, 500)
        # Below the first a founder ends far from settled; past the second it gains less than another would.
        self.fewest_founder_steps = 16 * self.size**1.5
        self.most_founder_steps = round(3 * self.fewest_founder_steps * max(self.size / 100, 1)) + 500
        self.pool = Columns.none()
        self.counts: Counter[str] = Counter()

    def run(self) -> None:
        steps_in_budget = self._first_run()
        population, agreeing = Population(POPULATION).joined_by([self.team.best]), 0
        while self.budget.left and agreeing < 2:
            before = self.team.best
            rounds = self._founding_rounds(steps_in_budget * self.budget.left)
            reached = self._breed(self._found(population, rounds), rounds * self.most_founder_steps).best
            agreeing = 1 if reached.beats(before) else agreeing + (not before.beats(reached))
            population = Population(POPULATION)
            self.counts["epochs"] += 1
        self.counts["steps"] = sum(searcher.steps for searcher in self.team.searchers)

    def glance(self) -> None:
        """One short anneal on each thread. It mends a poor plan, from which a proof would start slowly."""
        team = self.team
        team.tracker.enter("Looking for a better plan")
        span = self.budget.take(_GLANCE_SHARE, self.most_founder_steps)
        for found in team.each(partial(team.improve, voyages=team.best.voyages, span=span, cooling=_GLANCE)):
            team.keep(found)

    def _first_run(self) -> float:
        """Mend the first plan where it stands. Returns how many steps a thread can take in the budget."""
        team, began = self.team, time.perf_counter()
        team.tracker.enter("Improving the first plan")
        span = self.budget.take(_FIRST_SHARE, 4 * self.child_steps)
        for found in team.each(lambda searcher: team.improve(searcher, team.best.voyages, span, _POLISH)):
            team.keep(found)
        steps_a_second = team.searchers[0].steps / (time.perf_counter() - began)
        return self.budget.iterations or steps_a_second * team.tracker.seconds

    def _founding_rounds(self, steps_left: float) -> int:
        """Founders for each thread: fewer rather than too short."""
        affordable = int(FOUNDING_SHARE * steps_left / self.fewest_founder_steps)
        return min(max(affordable, 1), math.ceil(FOUNDERS / len(self.team.searchers)))

    def _found(self, population: Population, rounds: int) -> Population:
        team, share = self.team, FOUNDING_SHARE * self.budget.left / rounds
        team.tracker.enter("Searching for voyages")
        # The first plan may be the planner's own, so it founds a line too.
        start = population.best.voyages
        for round_ in range(rounds):
            span = self.budget.take(share, self.most_founder_steps)
            anneal = partial(team.improve, voyages=start, span=span, cooling=_FOUNDING)
            founders = self._each(anneal, _PROOF_WHILE_FOUNDING if round_ else 0)
            population, start = self._gather(population, founders), NOTHING.voyages
        return population

    def _breed(self, population: Population, founding_steps: int) -> Population:
        steps = math.ceil(founding_steps * (1 / FOUNDING_SHARE - 1) / BREEDING_ROUNDS)
        for round_ in range(BREEDING_ROUNDS):
            share, with_master = self.budget.left / (BREEDING_ROUNDS - round_), round_ in MASTER_ROUNDS
            if not share:
                break
            self.team.tracker.enter("Choosing among the voyages" if with_master else "Combining plans")
            deadline = self.budget.until(share)
            islands = self._each(
                partial(self._island, population, self.budget.take(share, steps).steps, deadline, with_master)
            )
            population = self._gather(population, [plan for island in islands for plan in island.plans])
        return population

    def _each(self, task: Callable[[Searcher], T], affordable: float = _PROOF_WHILE_BREEDING) -> list[T]:
        if self.prover is None:
            return self.team.each(task)
        return self.prover.beside(partial(self.team.each, task), affordable)

    def _island(
        self, population: Population, steps: int, deadline: Deadline, with_master: bool, searcher: Searcher
    ) -> Population:
        """One thread's round of breeding. The first thread begins with the master."""
        team, last_step = self.team, searcher.steps + steps
        start, cooling = population.best.voyages, _POLISH
        if with_master and searcher is team.searchers[0] and population.plans:
            population = population.joined_by([self._generate(searcher, population.best, deadline)])
            start = population.best.voyages
        while searcher.steps < last_step and deadline.remaining_s():
            span = deadline.span(min(self.child_steps, last_step - searcher.steps))
            population = population.joined_by([team.improve(searcher, start, span, cooling)])
            start, cooling = population.breed(team.layout, searcher.random), _BREEDING
        return population

    def _generate(self, searcher: Searcher, incumbent: Found[Stops], deadline: Deadline) -> Found[Stops]:
        generation = Generation(searcher, incumbent, self.pool, EFFORT)
        generation.relax(deadline.part(0.3))
        chosen = generation.choose(deadline.part(0.9))
        self.team.show(chosen)
        self.counts.update(
            pricing_rounds=generation.rounds,
            columns_priced=generation.priced,
            master_rounds=1,
            master_improvements=chosen.beats(incumbent),
        )
        return chosen

    def _gather(self, population: Population, plans: list[Found[Stops]]) -> Population:
        """Take the threads' plans and columns. The pool keeps the voyages of the best plans."""
        pool = sum((searcher.take_columns() for searcher in self.team.searchers), self.pool).distinct()
        self.pool = pool[np.argsort(pool.rows["plan_value"], kind="stable")[:POOL_COLUMNS]]
        population = population.joined_by(plans)
        self.team.keep(population.best)
        return population

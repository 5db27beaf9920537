"""`cg`'s epochs on a round."""

import sys

import numpy as np

from models.cg.course import BREEDING_ROUNDS, MASTER_ROUNDS, POPULATION, Course, Pace, Proof
from models.cg.generation import Effort, Generation
from models.cg.refill import Refill, spare_teu
from models.cg.second_look import detour_for_left
from models.search.budget import Budget, Deadline
from models.search.columns import Columns
from models.search.layout import Stops
from models.search.population import Population
from models.search.searcher import Cooling, Found, Searcher
from models.search.team import Team

__all__ = ["BREEDING_ROUNDS", "MASTER_ROUNDS", "POPULATION", "Epochs"]

FOUNDERS = 24
FOUNDING_SHARE = 0.45  # of an epoch
_DETOURS = 6  # before each epoch, where legs are closed and cargo is left
_REFILLS = 4  # in a run with a cap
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


class Epochs(Course[Searcher, Stops]):
    def __init__(self, team: Team, budget: Budget, prover: Proof | None = None) -> None:
        size = team.layout.size
        fewest_steps = 16 * size**1.5
        most_steps = round(3 * fewest_steps * max(size / 100, 1)) + 500
        child_steps = max(15 * size, 500)
        pace = Pace(
            FOUNDERS,
            FOUNDING_SHARE,
            FOUNDING_SHARE,
            fewest_steps,
            most_steps,
            child_steps,
            _FOUNDING,
            _POLISH,
        )
        super().__init__(team, budget, prover, pace)
        self._team, self.pool = team, Columns.none()
        self._refills: dict[Searcher, Refill] = {}

    def _runs_master(self, searcher: Searcher, is_due: bool) -> bool:
        """With a full fleet the master finds the plans, since the search seldom fills every vessel."""
        return self._team.is_full or super()._runs_master(searcher, is_due)

    def _founding(self, round_: int, steps: float) -> tuple[Stops, Cooling]:
        searcher, tracker = self.team.searchers[0], self.team.tracker
        for _ in range(0 if round_ or searcher.layout.network.allowed.all() else _DETOURS):
            if tracker.best and not tracker.leaves_least:
                detour = detour_for_left(searcher.layout.network, tracker.best, searcher.random)
                if detour.voyages:
                    self.team.keep(searcher.build(searcher.layout.to_stops(detour)))
        return super()._founding(round_, steps)

    def _child(self, population: Population[Stops], searcher: Searcher) -> tuple[Stops, int, Cooling]:
        return population.breed(searcher.layout, searcher.random), self.pace.child_steps, _BREEDING

    def _generate(
        self, searcher: Searcher, incumbent: Found[Stops], deadline: Deadline
    ) -> list[Found[Stops]]:
        if self._team.is_full:
            return self._fill(searcher, incumbent, deadline.part(0.8))
        generation = Generation(searcher, incumbent, self.pool, EFFORT)
        generation.relax(deadline.part(0.3))
        chosen = generation.choose(deadline.part(0.9))
        self.team.show(chosen)
        self.counts.update(pricing_rounds=generation.rounds, columns_priced=generation.priced)
        return [chosen]

    def _fill(self, searcher: Searcher, incumbent: Found[Stops], deadline: Deadline) -> list[Found[Stops]]:
        refill = self._refills[searcher] = self._refills.get(searcher) or Refill(searcher)
        refill.take(self.pool, incumbent, deadline.part(0.7))
        for _ in range(_REFILLS if self.budget.repeats else sys.maxsize):
            if not deadline.remaining_s():
                break
            incumbent = refill.improve(incumbent, deadline)
            self.team.show(incumbent)
        return [incumbent]

    def _gather_columns(self) -> None:
        pool = sum((searcher.take_columns() for searcher in self.team.searchers), self.pool).distinct()
        worst = pool.rows["plan_value"]
        if self._team.is_full:
            worst = spare_teu(self._team.layout, pool)
        self.pool = pool[np.argsort(worst, kind="stable")[:POOL_COLUMNS]]

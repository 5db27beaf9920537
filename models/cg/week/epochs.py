"""`cg`'s epochs on a week."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats, Ints
from models.cg.course import Course, Pace, Proof
from models.cg.week.master import Master
from models.options import Options
from models.search.budget import Budget, Deadline
from models.search.population import Population
from models.search.runs import Cooling, Found
from models.week.columns import Columns
from models.week.loads import Loads, cross
from models.week.searcher import WeekSearcher, WeekTeam

_FOUNDING, _POLISH = Cooling(0.22, 0.005), Cooling(0.012, 0.002)
_BREEDING, _WARMING, _REHEATING = Cooling(0.028, 0.005), Cooling(0.055, 0.006), Cooling(0.12, 0.006)
_REHEAT_SHARE, _REHEAT_CHILDREN = 0.35, 12  # of children; and as how many a reheat counts
# The master's columns, times the cargo: its relaxation slows down with both.
_POOL_SIZE, _MASTER_SIZE = 120_000, 45_000
PRICING_ROUNDS = 1
_PRICING_STEPS, _DIVES = 1000, 12


class WeekEpochs(Course[WeekSearcher, Loads]):
    def __init__(
        self, team: WeekTeam, budget: Budget, prover: Proof | None, options: Options, is_shaped: bool = False
    ) -> None:
        """`is_shaped` says that the team's plan comes from a search of bundles."""
        size = team.layout.size
        fewest_steps = 16 * size**1.5
        most_steps = round(4.5 * fewest_steps * max(size / 20, 1)) + 1000
        pace = Pace(16, 0.35, 0.88, fewest_steps, most_steps, max(25 * size, 500), _FOUNDING, _POLISH)
        super().__init__(team, budget, prover, pace)
        self._options, self._is_shaped = options, is_shaped
        self._pool_columns = int(np.clip(_POOL_SIZE / size, 200, 2000))
        self._master_columns = int(np.clip(_MASTER_SIZE / size, 150, 600))
        self.pool = Columns.none()

    def _founding(self, round_: int, steps: float) -> tuple[Loads, Cooling]:
        """A planner's own plan is only warmed where it is to be kept, or time is too short to match it."""
        is_short = steps < self.pace.fewest_founder_steps / 4
        is_kept = self._options.change_cost or (self._is_shaped and not self.counts["epochs"])
        if is_kept or (self._options.start is not None and is_short):
            return self.team.best.voyages, _WARMING
        return super()._founding(round_, steps)

    def _runs_master(self, searcher: WeekSearcher, is_due: bool) -> bool:
        """Once only where the founders were short, as their voyages are then too unlike to combine."""
        is_worth = searcher.steps > 3 * self.pace.fewest_founder_steps or not self.counts["master_rounds"]
        return is_worth and super()._runs_master(searcher, is_due)

    def _child(self, population: Population[Loads], searcher: WeekSearcher) -> tuple[Loads, int, Cooling]:
        """With few founders there is little to cross, so the best is mostly reheated."""
        steps, random = self.pace.child_steps, searcher.random
        if searcher.steps < 1.5 * self.pace.fewest_founder_steps:
            return population.plans[0].voyages, 2 * steps, replace(_POLISH, hot=1.5 * _POLISH.hot)
        mother, father = population.parents(random)
        if random.random() < _REHEAT_SHARE:
            better = min(mother, father, key=lambda plan: plan.rank)
            return better.voyages, _REHEAT_CHILDREN * steps, _REHEATING
        return cross(searcher.layout, mother.voyages, father.voyages, random), steps, _BREEDING

    def _generate(
        self, searcher: WeekSearcher, incumbent: Found[Loads], deadline: Deadline
    ) -> list[Found[Loads]]:
        """Relax, price, and dive. The search mends each dive, with the quantities free again."""
        layout, left_price, relaxing = searcher.layout, searcher.prices.left_price, deadline.part(0.4)
        columns = searcher.columns_of(incumbent) + self.pool
        if not len(columns) or not (relaxation := Master(layout, columns, left_price).relax(relaxing)):
            return []
        for _ in range(PRICING_ROUNDS):
            priced = searcher.price(incumbent, relaxation.worth, _PRICING_STEPS, relaxing.remaining_s())
            self.counts.update(pricing_rounds=1, columns_priced=len(priced))
            wider = columns[_least(relaxation.reduced_costs, self._master_columns)]
            wider += priced[
                _least(priced.costs_beyond(relaxation.worth, layout.teu), self._master_columns // 2)
            ]
            if again := Master(layout, wider, left_price).relax(relaxing):
                columns, relaxation = wider, again
        master = Master(layout, columns[_least(relaxation.reduced_costs, self._master_columns)], left_price)
        plans: list[Found[Loads]] = []
        last_step = searcher.steps + (self.budget.iterations or np.inf) / 10
        while (
            len(plans) < min(_DIVES, len(columns) / 10)
            and deadline.remaining_s()
            and searcher.steps < last_step
        ):
            dived = master.dive(deadline, searcher.random)
            span = deadline.span(int(min(self.pace.child_steps, last_step - searcher.steps + 1)))
            plans.append(self.team.improve(searcher, dived, span, _BREEDING))
        return plans

    def _gather_columns(self) -> None:
        pools = (searcher.take_columns() for searcher in self.team.searchers)
        self.pool = sum(pools, self.pool).best(self._pool_columns)


def _least(values: Floats, most: int) -> Ints:
    return np.argsort(values, kind="stable")[:most]

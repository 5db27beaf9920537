"""One round of column generation: relax, price, add, repeat, and then choose whole voyages."""

from dataclasses import dataclass

import numpy as np

from models.cg.master import Master, Relaxation
from models.cg.pricing import find_columns
from models.search.budget import Deadline
from models.search.columns import Columns
from models.search.layout import Stops
from models.search.searcher import Found, Searcher


@dataclass(frozen=True)
class Effort:
    pricing_rounds: int
    pricing_steps: int
    warm_pricing: bool  # start the ALNS from the master's voyages
    capacity_row: bool  # the fleet's capacity must cover the cargo, rounded up to whole vessels
    columns_a_round: int  # the most that enter the relaxation at once
    integer_columns: tuple[int, ...]  # for each try at the integer master, the most columns
    integer_nodes: int


class Generation:
    def __init__(self, searcher: Searcher, incumbent: Found[Stops], pool: Columns, effort: Effort) -> None:
        self.searcher, self.incumbent, self.pool, self.effort = searcher, incumbent, pool, effort
        self.relaxation: Relaxation | None = None
        self.rounds = self.priced = 0

    def _new_master(self) -> Master:
        master = Master(self.searcher.layout, self.incumbent.left_teu == 0, self.effort.capacity_row)
        master.add(self.searcher.columns_of(self.incumbent))
        return master

    def relax(self, deadline: Deadline) -> None:
        """Add columns of negative reduced cost, from the pool and then from the ALNS, until none is found."""
        master, effort = self._new_master(), self.effort
        elite = np.argsort(self.pool.rows["plan_value"], kind="stable")[: effort.columns_a_round]
        master.add(self.pool[elite])
        while deadline.remaining_s() and (relaxation := master.relax(deadline)):
            self.relaxation = relaxation
            entering = self._entering(self.pool, relaxation)
            if not len(entering) and self.rounds < effort.pricing_rounds:
                found = find_columns(
                    self.searcher, relaxation.duals, relaxation.basis, deadline,
                    effort.pricing_steps, effort.warm_pricing,
                )  # fmt: skip
                self.rounds, self.priced, self.pool = (
                    self.rounds + 1,
                    self.priced + len(found),
                    self.pool + found,
                )
                entering = self._entering(found, relaxation)
            if not len(entering):
                return
            master.add(entering)

    def _entering(self, columns: Columns, relaxation: Relaxation) -> Columns:
        reduced_costs = relaxation.duals.reduced_costs(columns)
        best = np.argsort(reduced_costs, kind="stable")[: self.effort.columns_a_round]
        return columns[best[reduced_costs[best] < -1e-4 - 1e-9 * relaxation.value]]

    def choose(self, deadline: Deadline) -> Found[Stops]:
        """The integer master, over the columns of least reduced cost that could be part of a better plan."""
        if self.relaxation is None:
            return self.incumbent
        pool = self.pool.distinct()
        reduced_costs = self.relaxation.duals.reduced_costs(pool)
        ranked = np.argsort(reduced_costs, kind="stable")
        for most in self.effort.integer_columns:
            gap = self.searcher.value(self.incumbent.cost, self.incumbent.left_teu) - self.relaxation.value
            useful = ranked[reduced_costs[ranked] < gap]
            master = self._new_master()
            incumbent_count = len(master.columns)
            master.add(pool[useful[:most]])
            if chosen := master.solve_integer(incumbent_count, deadline, self.effort.integer_nodes):
                self.incumbent = min(self.incumbent, self.searcher.build(chosen), key=lambda plan: plan.rank)
            if len(useful) <= most or not deadline.remaining_s():
                break
        return self.incumbent

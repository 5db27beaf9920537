"""One node of the tree: generate voyages and cuts until its bound stands, then split it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Flags, Floats
from models.proof.branching import branches, strongest
from models.proof.kernels.records import MOST_TRIPLES
from models.proof.master import Master, Solution
from models.proof.pricing import Priced, Pricing
from models.proof.rows import Row, broken_triples
from models.proof.uses import Sparse, Uses
from models.proof.work import Work
from models.tracker import Tracker

_SMOOTHING = (0.8, 0.2, 0.0)  # the weight of the best duals so far, lowered while pricing finds nothing
_LEAST_TOLERANCE = 1e-6  # above that of HiGHS, which would not take such a voyage in
_FIRST_STEPS = 80_000
_VOYAGES_A_ROUND, _VOYAGES_HANDED_ON, _VOYAGES_KEPT = 100, 600, 1500
_CUT_ROUNDS, _CUTS_A_ROUND = 3, 20
_CUT_BELOW_STEPS = 3_000_000  # cuts slow pricing, so they stop once it takes this long
_NEAR_ENOUGH = 0.05  # of the gap: a node that must be split anyway need not converge further
_FIRST_PENALTY, _LAST_PENALTY = 0.2, 1e5  # as multiples of the plan's cost


@dataclass(eq=False)
class Node:
    """The plans that obey the rows and use only what is open. None of them costs less than `bound`."""

    rows: list[Row]
    is_open: Flags
    voyages: Sparse  # to start from
    duals: dict[Row, float]  # to start from
    bound: float = 0.0


def cutoff(tracker: Tracker, gap: float) -> float:
    """A node with this bound holds no plan that is cheaper than the best by more than that share."""
    assert tracker.best is not None
    return tracker.best.cost * (1 - gap)


class Visit:
    """Raises the node's bound as it goes, so that it counts even if the visit never ends."""

    def __init__(self, node: Node, uses: Uses, pricing: Pricing, tracker: Tracker, gap: float) -> None:
        self._node, self._uses, self._pricing, self._tracker, self._gap = node, uses, pricing, tracker, gap
        self._scale = max(self._cutoff, 1.0)
        self._master = Master(uses, node.rows, node.voyages, _FIRST_PENALTY * self._scale)
        # Each last port may hide so much, which in all is a fifth of the gap.
        self._tolerance = max(0.2 * gap * self._scale / len(uses.network.ports), _LEAST_TOLERANCE)
        self._most_steps, self._last_steps = _FIRST_STEPS, 0
        self._centre_score, self._near_enough = node.bound or -math.inf, _NEAR_ENOUGH

    def run(self) -> Work[list[Node]]:
        """The nodes that take this one's place. With none, its bound is the last word on its plans."""
        master, rounds = self._master, 0
        while solution := (yield from self._converge()):
            if rounds < _CUT_ROUNDS and (cuts := self._cuts(solution)):
                master.add_rows(cuts)
                rounds += 1
                continue
            used = solution.shares @ master.voyages
            if candidates := branches(self._uses, used):
                voyages = master.voyages[master.best_voyages(solution, _VOYAGES_HANDED_ON)]
                rows = [
                    row
                    for row, dual in zip(master.rows, solution.duals, strict=True)
                    if dual or not row.triple
                ]
                master.keep_voyages(master.best_voyages(solution, _VOYAGES_KEPT))
                gap = max(self._cutoff - solution.value, self._gap * self._scale)
                branch = yield from strongest(master, candidates, solution.value, gap)
                return [_child(replace(self._node, rows=rows, voyages=voyages), row) for row in branch]
            # The solution is a plan, so nothing can be split and the bound has to come all the way.
            self._tracker.offer(self._uses.to_plan(used > 0.5))
            if not self._near_enough:
                break
            self._near_enough = 0.0
        return []

    @property
    def _cutoff(self) -> float:
        return cutoff(self._tracker, self._gap)

    def _cuts(self, solution: Solution) -> list[Row]:
        master, in_use = self._master, solution.shares > 1e-9
        room = min(_CUTS_A_ROUND, MOST_TRIPLES - sum(bool(row.triple) for row in master.rows))
        if self._last_steps > _CUT_BELOW_STEPS:
            return []
        return broken_triples(self._uses, master.voyages[in_use], solution.shares[in_use], room)

    def _converge(self) -> Work[Solution | None]:
        """None if there is nothing to split: the bound has reached the cutoff, or HiGHS has failed."""
        master, node = self._master, self._node
        if self._centre_score == -math.inf:
            master.add_voyages((yield from self._price(self._centre())).voyages)
        self._centre_score = node.bound or self._centre_score
        while node.bound < self._cutoff and (solution := master.solve()):
            gap = self._cutoff - solution.value
            if not solution.falls_short and max(solution.value - node.bound, 0) < self._near_enough * gap:
                return solution
            entering = yield from self._entering(solution)
            if entering.shape[0]:
                if master.voyages.shape[0] > 2 * _VOYAGES_KEPT:
                    master.keep_voyages(master.best_voyages(solution, _VOYAGES_KEPT))
                master.add_voyages(entering)
            elif node.bound >= self._cutoff or master.penalty > _LAST_PENALTY * self._scale:
                break
            elif solution.falls_short:
                master.set_penalty(4 * master.penalty)
            else:
                return solution
        return None

    def _entering(self, solution: Solution) -> Work[Sparse]:
        """Voyages that would lower the relaxation. Empty only if there are none, or the node is settled.

        Its duals swing wildly, so pricing first tries points between them and the best so far (Wentges).
        """
        weights = iter(_SMOOTHING)
        while True:
            weight = next(weights, 0.0)
            priced = yield from self._price(weight * self._centre() + (1 - weight) * solution.duals)
            costs = self._master.reduced_costs(priced.voyages, solution.duals)
            best = np.argsort(costs, kind="stable")[:_VOYAGES_A_ROUND]
            best = best[costs[best] < -self._tolerance / 2]
            if len(best) or (priced.complete and not weight) or self._node.bound >= self._cutoff:
                return priced.voyages[best]
            if not weight:
                self._most_steps *= 4

    def _centre(self) -> Floats:
        return np.array([self._node.duals.get(row, 0.0) for row in self._master.rows])

    def _price(self, duals: Floats) -> Work[Priced]:
        master, node = self._master, self._node
        priced = yield from self._pricing.price(
            master.prices(duals, node.is_open), self._tolerance, self._most_steps
        )
        value = master.dual_value(duals)
        node.bound, self._last_steps = max(node.bound, value + priced.least), priced.steps
        # Pricing that was cut short proves little, so duals are judged by the voyages that it did find.
        assert self._tracker.best is not None
        least = master.reduced_costs(priced.voyages, duals).min(initial=0)
        score = value + (priced.least if priced.complete else len(self._tracker.best.voyages) * least)
        if score > self._centre_score:
            self._centre_score, node.duals = score, dict(zip(master.rows, duals.tolist(), strict=True))
        return priced


def _child(parent: Node, row: Row) -> Node:
    if row.upper > 0:
        return replace(parent, rows=[*parent.rows, row])
    # Closing the legs or lanes says the same as the row, and spares pricing the search.
    is_open = parent.is_open.copy()
    is_open[row.uses] = False
    return replace(parent, is_open=is_open, voyages=parent.voyages[parent.voyages @ ~is_open == 0])

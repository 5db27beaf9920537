"""The master of a round whose fleet is full, taken a few voyages at a time.

Leaving the least then means filling every vessel exactly, which the search seldom does cheaply. So it only
supplies routes. Their loadings are priced as knapsacks, and a depth-first search chooses among them.
"""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.network import HUB
from models.cg.master import Master, Relaxation
from models.cg.packing import Packer, room_beside, routes_of
from models.search.budget import Deadline
from models.search.columns import Columns
from models.search.layout import Layout, Stops
from models.search.searcher import Found, Searcher

_LEFT_PRICE = 30  # times the cost of carrying a TEU. Its true price would swamp the costs in the duals
_FREED = 4, 10  # voyages: the fewest, and one past the most
_FREED_IN_DIVE, _DIVE_SHARE, _FAR_ABOVE = 7, 0.3, 1.05
_MOST_FOR_ROOT = 24  # voyages
_ROUTES, _WARM_COLUMNS, _ENTERING, _PRICING_ROUNDS = 1200, 400, 150, 30
_LISTED, _FIRST_REACH = 6000, 0.003  # columns to choose from; and their reduced cost, of the plan's
_ROUNDING = 1e-6


def spare_teu(layout: Layout, columns: Columns) -> Floats:
    """By column, the room that its exports leave."""
    export_teu = np.where(np.arange(len(layout.stop_teu)) >= layout.port_count, layout.stop_teu, 0)
    capacity_teu = layout.network.capacity_teu[layout.vessels]
    return np.asarray(capacity_teu[columns.rows["vessel"]] - columns.sum_over_stops(export_teu))


@dataclass(frozen=True)
class _Priced:
    relaxation: Relaxation
    columns: Columns  # the master's best
    floors: Floats  # by route, of its loadings' reduced costs


class Refill:
    """One thread's. It keeps its best routes and columns from one round of the search to the next."""

    def __init__(self, searcher: Searcher) -> None:
        self._searcher, self._layout, self._packer = searcher, searcher.layout, Packer(searcher)
        self._left_price = min(_LEFT_PRICE * searcher.penalties.teu_cost, searcher.penalties.left_price)
        self._routes = self._columns = Columns.none()
        self._root: Relaxation | None = None
        self._reach = _FIRST_REACH

    def take(self, pool: Columns, incumbent: Found[Stops], deadline: Deadline) -> None:
        """Keep the routes that the relaxation of the whole plan likes best."""
        own = self._searcher.columns_of(incumbent)
        if len(own) > _MOST_FOR_ROOT:
            self._routes, self._columns = routes_of(self._layout, pool), pool
            return
        routes = routes_of(self._layout, own + self._routes + pool)
        if root := self._relax(own + self._columns + pool[:_WARM_COLUMNS], Columns.none(), routes, deadline):
            self._root, self._columns = root.relaxation, root.columns
            self._routes = routes[_least(root.floors, _ROUTES)]

    def improve(self, incumbent: Found[Stops], deadline: Deadline) -> Found[Stops]:
        """Keep some voyages, and choose the rest again."""
        layout, own = self._layout, self._searcher.columns_of(incumbent)
        value = incumbent.cost + self._left_price * incumbent.left_teu
        kept = self._keep(own, value, incumbent.cost)
        routes = self._fitting(routes_of(layout, own) + self._routes, kept)
        if not (priced := self._relax(self._fitting(own + self._columns, kept), kept, routes, deadline)):
            return incumbent
        duals, gap = priced.relaxation.duals, value - priced.relaxation.value - _ROUNDING * incumbent.cost
        if gap <= 0:
            return incumbent
        below = min(gap, self._reach * incumbent.cost)
        listed, _ = self._packer.load(routes[priced.floors < below], kept, duals, below, deadline)
        if below < gap or len(listed) > _LISTED:
            self._reach *= min((_LISTED / max(len(listed), 1)) ** 0.2, 1.3)
        columns = (priced.columns + listed).distinct()
        columns = columns[_least(duals.reduced_costs(columns), 2 * _LISTED)]
        if (chosen := self._packer.choose(columns, kept, duals, self._left_price, gap)) is None:
            return incumbent
        return min(incumbent, self._searcher.build((kept + chosen).to_stops()), key=lambda plan: plan.rank)

    def _keep(self, own: Columns, value: float, cost: float) -> Columns:
        """The plan's voyages that are farthest from a port, or else the relaxation's favourites."""
        layout, random, root = self._layout, self._searcher.random, self._root
        freed = int(random.integers(*_FREED))
        if root and random.random() < (0.7 if value - root.value > (_FAR_ABOVE - 1) * cost else _DIVE_SHARE):
            liking = root.shares * random.uniform(0.3, 1, len(root.shares))
            kept, rest = Columns.none(), root.basis[np.argsort(-liking, kind="stable")]
            while len(kept) < len(own) - max(freed, _FREED_IN_DIVE) and len(rest):
                kept += rest[:1]
                rest = self._fitting(rest, kept)
            return kept
        if len(own) <= freed:
            return Columns.none()
        away_nm = np.full(len(layout.stop_teu), np.inf)
        away_nm[: layout.port_count] = layout.network.nm[random.integers(HUB + 1, layout.port_count)]
        nearest_nm = np.minimum.reduceat(away_nm[own.stops], own.rows["start"])
        return own[np.argsort(nearest_nm * random.uniform(0.5, 1.5, len(own)), kind="stable")[freed:]]

    def _fitting(self, columns: Columns, kept: Columns) -> Columns:
        by_stop, by_vessel = np.split(room_beside(self._layout, kept), [len(self._layout.stop_teu)])
        taken = columns.sum_over_stops((1 - by_stop).astype(float))
        return columns[(taken == 0) & (by_vessel[columns.rows["vessel"]] > 0)]

    def _relax(self, columns: Columns, kept: Columns, routes: Columns, deadline: Deadline) -> _Priced | None:
        """Most rounds of pricing try only the routes that did best in the last full one."""
        master = Master(self._layout, carry_all=False, capacity_row=False, left_price=self._left_price)
        master.add(kept + columns[: 4 * _WARM_COLUMNS])
        master.fix(len(kept))
        likely, floors, relaxation = routes, np.zeros(len(routes)), None
        for _ in range(_PRICING_ROUNDS):
            if (solved := master.relax(deadline)) is None:
                break
            relaxation, below = solved, -_ROUNDING * (1 + solved.value)
            found, its_floors = self._packer.load(likely, kept, solved.duals, below, deadline)
            if likely is routes:
                floors = its_floors if deadline.remaining_s() else floors
                if not len(found):
                    break
                likely = routes[_least(floors, len(routes) // 4)]
            elif len(found) < _ENTERING / 15:
                likely = routes
            master.add(found[_least(solved.duals.reduced_costs(found), _ENTERING)])
        if relaxation is None:
            return None
        columns = master.columns[len(kept) :]
        return _Priced(
            relaxation, columns[_least(relaxation.duals.reduced_costs(columns), _WARM_COLUMNS)], floors
        )


def _least(values: Floats, most: int) -> Ints:
    return np.argsort(values, kind="stable")[:most]

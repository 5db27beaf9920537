"""The integer master of a round whose fleet is full, taken a few voyages at a time.

Leaving the least then means filling every vessel exactly. HiGHS needs seconds to find such a set among all
the pool's voyages, but a small part of that to replace four or five of a plan's.
"""

import numpy as np

from core.arrays import Floats
from core.network import EPS, HUB
from models.cg.master import Master
from models.search.budget import Deadline
from models.search.columns import Columns
from models.search.layout import Layout, Stops
from models.search.searcher import Found, Searcher

FREED = (3, 7)  # voyages: the fewest, and one past the most
COLUMNS_A_VOYAGE, NODES = 30, 200


def spare_teu(layout: Layout, columns: Columns) -> Floats:
    """By column, the room that its exports leave."""
    export_teu = np.where(np.arange(len(layout.stop_teu)) >= layout.port_count, layout.stop_teu, 0)
    capacity_teu = layout.network.capacity_teu[layout.vessels]
    return np.asarray(capacity_teu[columns.rows["vessel"]] - columns.sum_over_stops(export_teu))


def refill(
    searcher: Searcher, incumbent: Found[Stops], pool: Columns, deadline: Deadline
) -> Found[Stops] | None:
    """Free the voyages nearest to a port, and choose again among those that fit beside the rest."""
    layout, random, own = searcher.layout, searcher.random, searcher.columns_of(incumbent)
    if not len(own) or not len(pool):
        return None
    away_nm = np.full(len(layout.stop_teu), np.inf)
    away_nm[: layout.port_count] = layout.network.nm[random.integers(HUB + 1, layout.port_count)]
    distance = np.minimum.reduceat(away_nm[own.stops], own.rows["start"]) * random.uniform(0.5, 1.5, len(own))
    kept = own[np.argsort(distance, kind="stable")[random.integers(*FREED) :]]
    taken = np.bincount(kept.stops, minlength=len(layout.stop_teu)).astype(float)
    most_spare_teu = spare_teu(layout, own).sum() + EPS
    fitting = pool[(pool.sum_over_stops(taken) == 0) & (spare_teu(layout, pool) <= most_spare_teu)]

    master = Master(layout, carry_all=False, capacity_row=False)
    master.add(own + fitting)
    if (relaxation := master.relax(deadline)) is None:
        return None
    reduced_costs = relaxation.duals.reduced_costs(fitting)
    gap = searcher.value(incumbent.cost, incumbent.left_teu) - relaxation.value
    ranked = np.argsort(reduced_costs, kind="stable")[: COLUMNS_A_VOYAGE * (len(own) - len(kept))]
    if gap <= EPS * relaxation.value or not len(useful := ranked[reduced_costs[ranked] < gap]):
        return incumbent
    master = Master(layout, carry_all=False, capacity_row=False)
    master.add(own + fitting[useful])
    master.keep_it_plain()
    chosen = master.solve_integer(len(own), deadline, NODES)
    return incumbent if chosen is None else min(incumbent, searcher.build(chosen), key=lambda plan: plan.rank)

"""The two kernels of a full fleet's master, as Python calls them: load given routes, and choose voyages."""

import math

import numpy as np

from core.arrays import Floats, Ints
from core.network import HUB
from models.cg.kernels.loadings import MOST_UNITS, Knapsack, price_routes
from models.cg.kernels.partition import Partition, choose
from models.cg.master import Duals
from models.search.budget import Deadline
from models.search.columns import Columns
from models.search.kernels.records import NONE, Search
from models.search.layout import Layout
from models.search.penalties import Stance, grain_teu
from models.search.searcher import Searcher
from models.search.watch import end_after

_PRICING_STEPS, _LISTING_STEPS = 1000, 20_000  # for one route
_MOST_WORK = 4_000_000  # columns looked at in one choice: about 0.1 s


def routes_of(layout: Layout, columns: Columns) -> Columns:
    """Their distinct calls and vessel types, with no sources."""
    if not len(columns):
        return columns
    is_port, rows = columns.stops < layout.port_count, columns.rows.copy()
    ports, ports_before = columns.stops[is_port], np.concatenate([[0], np.cumsum(is_port)])
    rows["start"], rows["end"] = ports_before[rows["start"]], ports_before[rows["end"]]
    places = np.arange(len(ports)) - np.repeat(rows["start"], rows["end"] - rows["start"])
    keys = np.random.default_rng(0).integers(1 << 50, size=(layout.port_count, places.max() + 1))
    rows["key"] = rows["vessel"] + np.add.reduceat(keys[ports, places], rows["start"])
    return Columns(rows, ports).distinct()


def room_beside(layout: Layout, kept: Columns) -> Ints:
    """By stop, and then by vessel type: how many more voyages may use it."""
    count = np.minimum(layout.network.count[layout.vessels], layout.port_count)
    room = np.concatenate([np.ones(len(layout.stop_teu)), count]).astype(np.int64)
    return room - np.bincount(_rows_of(layout, kept), minlength=len(room))


def _rows_of(layout: Layout, columns: Columns) -> Ints:
    return np.insert(columns.stops, columns.rows["end"], len(layout.stop_teu) + columns.rows["vessel"])


class Packer:
    """One thread's. The searcher's pool is emptied by its pricing."""

    def __init__(self, searcher: Searcher) -> None:
        self._searcher, self._layout = searcher, searcher.layout
        self._sack, self._tree = Knapsack.boxed(), Partition.boxed()
        largest_teu = self._layout.network.capacity_teu[self._layout.vessels].max()
        self._sack[0].unit_teu = max(grain_teu(self._layout), largest_teu / MOST_UNITS)

    def load(
        self, routes: Columns, kept: Columns, duals: Duals, below: float, deadline: Deadline
    ) -> tuple[Columns, Floats]:
        """The loadings with a reduced cost under `below`, and by route a floor for it.

        Under a negative one it looks only for each route's best.
        """
        searcher, sack, by_stop = self._searcher, self._sack[0], duals.by_stop.copy()
        by_stop[kept.stops] = -np.inf
        sack.below = below
        sack.window, sack.most_steps = (0.0, _PRICING_STEPS) if below < 0 else (math.inf, _LISTING_STEPS)
        searcher.take_columns()
        searcher.penalties.use(Stance.STRICT)
        end_after(searcher.clock, deadline.remaining_s())
        stops, vessels = np.insert(routes.stops, routes.rows["end"], HUB), routes.rows["vessel"].copy()
        floors = np.full(len(routes), np.inf)
        price_routes(searcher.box, self._sack, by_stop, duals.by_vessel, stops, vessels, floors)
        return searcher.take_columns(), floors

    def choose(
        self, columns: Columns, kept: Columns, duals: Duals, left_price: float, gap: float
    ) -> Columns | None:
        """Voyages that, with those kept, come to less than `gap` above the relaxation."""
        layout, tree = self._layout, self._tree[0]
        reduced_costs = np.maximum(duals.reduced_costs(columns), 0)
        order = np.argsort(reduced_costs, kind="stable")
        columns, room = columns[order], room_beside(layout, kept)
        rents = np.concatenate([left_price * layout.stop_teu - duals.by_stop, -duals.by_vessel]).clip(0)
        used, entries = np.unique(_rows_of(layout, columns), return_inverse=True)
        tree.row_count, tree.below = len(used), gap - np.delete(room * rents, used).sum()
        tree.rows["room"][: len(used)], tree.rows["rent"][: len(used)] = room[used], rents[used]
        starts = np.append(0, columns.rows["end"] + 1 + np.arange(len(columns)))
        choose(self._tree, entries, starts, reduced_costs[order], _MOST_WORK)
        return None if tree.chosen_count == NONE else columns[tree.chosen[: tree.chosen_count]]


def compile_packing() -> None:
    no_ints, no_floats = np.zeros(0, dtype=np.int64), np.zeros(0)
    price_routes(Search.boxed(), Knapsack.boxed(), no_floats, no_floats, no_ints, no_ints, no_floats)
    choose(Partition.boxed(), no_ints, no_ints, no_floats, 0)

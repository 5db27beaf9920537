"""The master of a week: choose voyages that cover the cargo, and that so many ships can sail in turn."""

from dataclasses import dataclass

import highspy
import numpy as np
from scipy import sparse

from core.arrays import Floats
from core.network import EPS
from models.cg.master import solve_relaxation
from models.highs import new_highs
from models.search.budget import Deadline
from models.week.columns import Columns
from models.week.layout import Layout
from models.week.loads import Loads, seat

_SHAKE = 0.01  # of a voyage's cost
_LEAST_SHARE = 0.2  # a dive leaves what has less than this to the search


@dataclass(frozen=True, eq=False)
class Relaxation:
    """Over the columns at hand, so its value bounds nothing."""

    value: float
    reduced_costs: Floats  # by column
    worth: Floats  # by cargo, the dual price of carrying all of it


class Master:
    """The variables are the voyages, then the ships of each type, then the share of each cargo not afloat.

    A cargo's row may be overfilled, since the search takes no more than there is. A type has a row for each
    moment at which the most of its voyages overlap: as many ships can then sail them all.
    """

    def __init__(self, layout: Layout, columns: Columns, left_price: float) -> None:
        self.layout, self.columns = layout, columns
        network, vessels, loads, rows = layout.network, layout.vessels, columns.loads, columns.rows
        cargo_count, count = len(layout.teu), len(columns)
        column_of = np.repeat(np.arange(count), rows["end"] - rows["start"])
        share = loads["teu"] / np.maximum(layout.teu[loads["cargo"]], EPS)
        carries = sparse.csc_array((share, (loads["cargo"], column_of)), shape=(cargo_count, count))
        sails, ships = self._fleet_rows()
        self._matrix = sparse.block_array(
            [[carries, None, sparse.eye_array(cargo_count)], [sails, ships, None]], format="csc"
        )
        self._lower = np.concatenate([layout.teu > 0, np.full(sails.shape[0], -np.inf)])
        self._upper = np.concatenate([np.full(cargo_count, np.inf), np.zeros(sails.shape[0])])
        # Every part pays for a split, which adds the same to every plan that carries all.
        price = np.where(np.isfinite(layout.road_price), layout.road_price, left_price * layout.worth)
        self._cost = np.concatenate(
            [rows["cost"], network.hire_cost[vessels], price * layout.teu + layout.split_cost]
        )
        self._most = np.concatenate([np.full(count, np.inf), network.count[vessels], np.ones(cargo_count)])

    def _fleet_rows(self) -> tuple[sparse.csc_array, sparse.csc_array]:
        """The voyages' entries, and the ships'."""
        rows, network = self.columns.rows, self.layout.network
        first, last = np.zeros((2, len(rows)), dtype=int)
        kinds: list[int] = []
        for kind in range(len(self.layout.vessels)):
            own = np.flatnonzero(rows["vessel"] == kind)
            moments = _busiest_moments(rows["load_h"][own], rows["end_h"][own])[
                : len(own) * self.layout.is_timed
            ]
            first[own] = len(kinds) + np.searchsorted(moments, rows["load_h"][own])
            last[own] = len(kinds) + np.searchsorted(moments, rows["end_h"][own] - EPS)
            kinds += [kind] * len(moments)
        lengths = np.maximum(last - first, 0)
        row_of = np.arange(lengths.sum()) - np.repeat(lengths.cumsum() - lengths - first, lengths)
        types = np.arange(len(self.layout.vessels))
        places = np.concatenate([row_of, len(kinds) + rows["vessel"]])
        owners = np.concatenate([np.repeat(np.arange(len(rows)), lengths), np.arange(len(rows))])
        sails = sparse.csc_array(
            (np.ones(len(places)), (places, owners)), (len(kinds) + len(types), len(rows))
        )
        most_voyages = np.minimum(network.max_voyages[self.layout.vessels], 1000)
        room = np.concatenate([np.ones(len(kinds)), most_voyages])
        return sails, sparse.csc_array((-room, (np.arange(len(room)), [*kinds, *types])))

    def _highs(self) -> highspy.Highs:
        highs, matrix = new_highs(), self._matrix
        highs.setOptionValue("presolve", "off")
        none = np.zeros(0, dtype=np.int32)
        highs.addRows(len(self._lower), self._lower, self._upper, 0, none, none, np.zeros(0))
        highs.addCols(
            len(self._cost), self._cost, np.zeros(len(self._cost)), self._most, matrix.nnz,
            matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32), matrix.data,
        )  # fmt: skip
        return highs

    def relax(self, deadline: Deadline) -> Relaxation | None:
        """None if the time ran out."""
        highs = self._highs()
        if not solve_relaxation(highs, deadline):
            return None
        solution = highs.getSolution()
        return Relaxation(
            highs.getObjectiveValue(),
            np.array(solution.col_dual[: len(self.columns)]),
            np.array(solution.row_dual[: len(self.layout.teu)]),
        )

    def dive(self, deadline: Deadline, random: np.random.Generator) -> Loads:
        """Whole voyages: fix those that the relaxation likes best, solve again, and so on.

        HiGHS needs seconds for the integer problem, and in that time dives with shaken costs find more.
        """
        highs, count = self._highs(), len(self.columns)
        shaken = self._cost[:count] * (1 + _SHAKE * random.standard_normal(count))
        highs.changeColsCost(count, np.arange(count, dtype=np.int32), shaken)
        is_fixed = np.zeros(count, dtype=bool)
        while solve_relaxation(highs, deadline):
            shares = np.where(is_fixed, 0, highs.getSolution().col_value[:count])
            is_whole = shares > 0.99
            liking = np.where(
                is_whole | (shares < _LEAST_SHARE), 0, shares * (1 + 0.3 * random.random(count))
            )
            fixing = np.flatnonzero(is_whole | (liking == liking.max(initial=0)) & (liking > 0)).astype(
                np.int32
            )
            if not len(fixing):
                break
            is_fixed[fixing] = True
            highs.changeColsBounds(len(fixing), fixing, np.ones(len(fixing)), np.ones(len(fixing)))
        chosen = self.columns[is_fixed]
        lengths = chosen.rows["end"] - chosen.rows["start"]
        chosen.loads["voyage"] = np.repeat(np.arange(len(chosen)), lengths)
        for name in ("load_h", "end_h"):
            chosen.loads[name] = np.repeat(chosen.rows[name], lengths)
        return seat(self.layout, chosen.loads)


def _busiest_moments(load_h: Floats, end_h: Floats) -> Floats:
    """The starts that no other start follows before an end does."""
    starts = np.unique(load_h)
    ended = np.searchsorted(np.sort(end_h - EPS), starts, side="right")
    return np.asarray(starts[np.diff(ended, append=len(end_h) + 1) > 0])

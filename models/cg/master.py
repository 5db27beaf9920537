"""The set-partitioning master: choose voyages so that each source and each port is served once."""

from dataclasses import dataclass, field

import highspy
import numpy as np

from core.arrays import Floats
from models.capacity import capacity_steps
from models.highs import PRIMAL_SIMPLEX, new_highs, run_highs
from models.search.budget import Deadline
from models.search.columns import Columns
from models.search.layout import Layout, Stops
from models.search.penalties import left_teu_price

_OUT_OF_TIME = highspy.HighsModelStatus.kTimeLimit


def solve_relaxation(highs: highspy.Highs, deadline: Deadline) -> bool:
    """Returns whether it reached the optimum."""
    status = _OUT_OF_TIME
    while status == _OUT_OF_TIME and (seconds := deadline.remaining_s()):
        # In short runs, so that Stop is noticed. The limit counts all the time that this object has run.
        highs.setOptionValue("time_limit", highs.getRunTime() + min(seconds, 0.5))
        highs.run()
        status = highs.getModelStatus()
        highs.setOptionValue("presolve", "off")  # one that was cut short would begin again in every run
    return status == highspy.HighsModelStatus.kOptimal


@dataclass(frozen=True, eq=False)
class Duals:
    by_stop: Floats
    by_vessel: Floats

    def reduced_costs(self, columns: Columns) -> Floats:
        covered = columns.sum_over_stops(self.by_stop) + self.by_vessel[columns.rows["vessel"]]
        return np.asarray(columns.rows["cost"] - covered)


@dataclass(frozen=True, eq=False)
class Relaxation:
    """Over the columns at hand, so its value bounds nothing."""

    value: float
    duals: Duals
    basis: Columns  # those with a positive share
    shares: Floats = field(default_factory=lambda: np.zeros(0))  # theirs


class Master:
    """Rows: one for each stop, one for each vessel type's count, and one for the fleet's capacity.

    The first variables leave each stop's cargo behind, at a price. The voyages follow.
    """

    def __init__(
        self, layout: Layout, carry_all: bool, capacity_row: bool, left_price: float | None = None
    ) -> None:
        """`carry_all` says that a plan which leaves nothing is known, which allows a tighter model."""
        self.columns = Columns.none()
        self._layout, self._stop_count = layout, len(layout.stop_teu)
        cargo_teu = max(layout.import_teu.sum(), layout.stop_teu[layout.port_count :].sum())
        capacity_teu = layout.network.capacity_teu[layout.vessels]
        self._capacity_steps, steps_needed = capacity_steps(capacity_teu, cargo_teu - 1e-3)
        self._highs = highs = new_highs(gap=1e-7)
        count = layout.network.count[layout.vessels]
        lower = np.concatenate(
            [layout.stop_teu > 0, np.zeros(len(count)), [steps_needed if carry_all and capacity_row else 0]]
        )
        upper = np.concatenate([np.ones(self._stop_count), count, [np.inf]])
        no_entries = np.zeros(0, dtype=np.int32)
        highs.addRows(len(lower), lower, upper, 0, no_entries, no_entries, np.zeros(0))
        stops, ones = np.arange(self._stop_count, dtype=np.int32), np.ones(self._stop_count)
        left_cost = layout.stop_teu * (left_price or left_teu_price(layout))
        most = np.full(len(stops), 0 if carry_all else np.inf)  # not 1, which would take a share of the duals
        highs.addCols(len(stops), left_cost, 0 * ones, most, len(stops), stops, stops, ones)

    def add(self, columns: Columns) -> None:
        vessel, ends, count = columns.rows["vessel"], columns.rows["end"], len(columns)
        fleet_rows = np.column_stack([self._stop_count + vessel, np.full(count, self._capacity_row)])
        fleet_entries = np.column_stack([np.ones(count), self._capacity_steps[vessel]])
        rows = np.insert(columns.stops, ends.repeat(2), fleet_rows.ravel()).astype(np.int32)
        entries = np.insert(np.ones(len(columns.stops)), ends.repeat(2), fleet_entries.ravel())
        starts = (columns.rows["start"] + 2 * np.arange(count)).astype(np.int32)
        cost = np.ascontiguousarray(columns.rows["cost"])
        self._highs.addCols(
            count, cost, np.zeros(count), np.full(count, np.inf), len(rows), starts, rows, entries
        )
        self.columns += columns

    def fix(self, count: int) -> None:
        """The first so many voyages must sail."""
        voyages = np.arange(self._stop_count, self._stop_count + count, dtype=np.int32)
        self._highs.changeColsBounds(count, voyages, np.ones(count), np.ones(count))

    @property
    def _capacity_row(self) -> int:
        return self._stop_count + len(self._capacity_steps)

    def relax(self, deadline: Deadline) -> Relaxation | None:
        """None if the time ran out."""
        highs = self._highs
        if not solve_relaxation(highs, deadline):
            return None
        highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        solution = highs.getSolution()
        duals, shares = np.array(solution.row_dual), np.array(solution.col_value[self._stop_count :])
        by_vessel = duals[self._stop_count : self._capacity_row] + duals[-1] * self._capacity_steps
        return Relaxation(
            highs.getObjectiveValue(),
            Duals(duals[: self._stop_count], by_vessel),
            self.columns[shares > 1e-6],
            shares[shares > 1e-6],
        )

    def solve_integer(self, start_count: int, deadline: Deadline, most_nodes: int) -> Stops | None:
        """The best choice of whole voyages found, starting from the first `start_count`. Ends the master."""
        highs, count = self._highs, len(self.columns)
        voyages = np.arange(self._stop_count, self._stop_count + count, dtype=np.int32)
        highs.changeColsIntegrality(count, voyages, np.full(count, highspy.HighsVarType.kInteger))
        highs.setSolution(count, voyages, (np.arange(count) < start_count).astype(float))
        highs.setOptionValue("mip_max_nodes", most_nodes)
        values = run_highs(highs, deadline.remaining_s).values
        return None if values is None else self.columns[values[self._stop_count :] > 0.5].to_stops()

"""The relaxation in HiGHS, which only suggests duals: a bound is worked out from them, and holds for any."""

from collections.abc import Callable

import highspy
import numpy as np
from scipy.sparse import csr_array, vstack

from core.arrays import Floats, Ints
from models.bound.model import Model
from models.bound.program import Rows, Sparse
from models.highs import DUAL_SIMPLEX, PRIMAL_SIMPLEX, new_highs

_WORK_A_TURN = 400_000  # pivots times rows, which is some tens of milliseconds
_COLUMNS_A_ROUND = 1000
_OPTIMAL, _UNFINISHED = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kIterationLimit


class Relaxation:
    """HiGHS holds only the columns that have been worth something, since most legs never are.

    Rows keep their `names` while cuts come and go. A row that may be broken at a penalty keeps the program
    feasible, so that there are always duals.
    """

    def __init__(self, model: Model, cost: Floats, penalty: float) -> None:
        self._cost, self._most, self._penalty = cost, model.columns.upper, penalty
        self._lower, self._upper = np.zeros((2, 0))
        self._matrix = csr_array((0, len(cost)))
        self._names, self._idle = np.zeros((2, 0), dtype=np.int64)  # `_idle` counts a cut's solves with slack
        self._held = np.zeros(0, dtype=np.int64)  # by column of HiGHS; -1 for one that pays a penalty
        self._is_cut, self._named = np.zeros(0, dtype=bool), 0
        self.values = np.zeros(len(cost))
        self._highs = new_highs()
        self._highs.setOptionValue("presolve", "off")
        self._hold(np.flatnonzero(model.likely))
        self._add(model.rows.matrix(len(cost)), model.rows.lower, model.rows.upper, is_cut=False)
        self._soften(model.left_row)

    def add_cuts(self, cuts: Rows) -> None:
        self._add(cuts.matrix(len(self._cost)), cuts.lower, cuts.upper, is_cut=True)

    def add_count(self, entries: Sparse) -> int:
        """A row with no limits yet. Returns its name."""
        self._add(entries, np.full(1, -np.inf), np.full(1, np.inf), is_cut=False)
        self._soften(len(self._names) - 1)
        return self._named - 1

    def limit(self, name: int, lower: float = -np.inf, upper: float = np.inf) -> None:
        row = int(np.searchsorted(self._names, name))
        self._lower[row], self._upper[row] = lower, upper
        self._highs.changeRowBounds(row, lower, upper)

    def drop_cuts(self, idle: int) -> None:
        """Those that have had slack in so many solves in a row."""
        dropped = np.flatnonzero(self._is_cut & (self._idle >= idle))
        kept = np.delete(np.arange(len(self._names)), dropped)
        self._highs.deleteRows(len(dropped), dropped)
        self._matrix, self._lower, self._upper = self._matrix[kept], self._lower[kept], self._upper[kept]
        self._names, self._idle, self._is_cut = self._names[kept], self._idle[kept], self._is_cut[kept]

    def solve(self, goes_on: Callable[[], bool]) -> float | None:
        """A proved bound. None if it was told to stop, or HiGHS failed."""
        strategy = DUAL_SIMPLEX
        while goes_on():
            status = self._run(strategy, max(_WORK_A_TURN // len(self._names), 50))
            if status == _UNFINISHED:
                continue
            if status != _OPTIMAL:
                return None
            solution = self._highs.getSolution()
            duals = np.array(solution.row_dual)
            sides = np.where(duals > 0, self._lower, self._upper)
            duals[np.isinf(sides)] = 0
            reduced = self._cost - duals @ self._matrix
            bound = float(duals @ np.where(duals != 0, sides, 0) + np.minimum(reduced, 0) @ self._most)
            is_real = self._held >= 0
            reduced[self._held[is_real]] = 0
            if not len(entering := np.flatnonzero(reduced < -1e-6)):
                self.values[:] = 0
                self.values[self._held[is_real]] = np.array(solution.col_value)[is_real]
                self._idle = (self._idle + 1) * (np.array(solution.row_value) > self._lower + 1e-4)
                return bound
            self._hold(entering[np.argsort(reduced[entering], kind="stable")[:_COLUMNS_A_ROUND]])
            strategy = PRIMAL_SIMPLEX
        return None

    def guess(self, pivots: int) -> float:
        """About the value after a few pivots, which proves nothing."""
        self._run(DUAL_SIMPLEX, pivots)
        return float(self._highs.getObjectiveValue())

    def basis(self) -> highspy.HighsBasis:
        return self._highs.getBasis()

    def restore(self, basis: highspy.HighsBasis) -> None:
        self._highs.setBasis(basis)

    def _run(self, strategy: int, pivots: int) -> highspy.HighsModelStatus:
        highs = self._highs
        highs.setOptionValue("simplex_strategy", strategy)
        highs.setOptionValue("simplex_iteration_limit", pivots)
        highs.run()
        return highs.getModelStatus()

    def _add(self, matrix: Sparse, lower: Floats, upper: Floats, is_cut: bool) -> None:
        count, places = len(lower), np.flatnonzero(self._held >= 0)
        held = matrix[:, self._held[places]]
        self._highs.addRows(count, lower, upper, held.nnz, held.indptr, places[held.indices], held.data)
        self._matrix = vstack([self._matrix, matrix], format="csr")
        self._lower, self._upper = np.append(self._lower, lower), np.append(self._upper, upper)
        self._names = np.append(self._names, self._named + np.arange(count))
        self._idle = np.append(self._idle, np.zeros(count, dtype=np.int64))
        self._is_cut = np.append(self._is_cut, np.full(count, is_cut))
        self._named += count

    def _hold(self, columns: Ints) -> None:
        count, entries = len(columns), self._matrix[:, columns].tocsc()
        self._highs.addCols(
            count, self._cost[columns], np.zeros(count), self._most[columns],
            entries.nnz, entries.indptr, entries.indices, entries.data,
        )  # fmt: skip
        self._held = np.append(self._held, columns)

    def _soften(self, row: int) -> None:
        for sign in 1.0, -1.0:
            self._highs.addCol(self._penalty, 0, np.inf, 1, np.array([row]), np.array([sign]))
        self._held = np.append(self._held, [-1, -1])

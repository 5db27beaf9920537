"""The relaxation in HiGHS, which only suggests duals: a bound is worked out from them, and holds for any."""

from collections.abc import Callable

import highspy
import numpy as np
from scipy.sparse import vstack

from core.arrays import Flags, Floats
from models.bound.model import Model
from models.bound.program import Rows, Sparse
from models.highs import new_highs

_PIVOTS_A_TURN = 400


class Relaxation:
    def __init__(self, model: Model) -> None:
        self.cost, self.most = model.columns.cost, model.columns.upper
        self.lower, self.upper = model.rows.lower.copy(), model.rows.upper.copy()
        self.matrix = model.rows.matrix(len(self.cost))
        self.values, self.duals = np.zeros(len(self.cost)), np.zeros(len(self.lower))
        self.pivots, self._own_rows = 0, len(self.lower)
        self._highs = self.as_highs()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_iteration_limit", _PIVOTS_A_TURN)

    def as_highs(self, seed: int = 0) -> highspy.Highs:
        highs, none = new_highs(seed=seed), np.zeros(0, dtype=np.int32)
        count = len(self.cost)
        highs.addCols(count, self.cost, np.zeros(count), self.most, 0, none, none, np.zeros(0))
        _add_rows(highs, self.matrix, self.lower, self.upper)
        return highs

    def set_cost(self, cost: Floats) -> None:
        self.cost = cost
        self._highs.changeColsCost(len(cost), np.arange(len(cost)), cost)

    def limit(self, row: int, upper: float) -> None:
        self.upper[row] = upper
        self._highs.changeRowBounds(row, self.lower[row], upper)

    def add_cuts(self, cuts: Rows) -> None:
        matrix = cuts.matrix(len(self.cost))
        _add_rows(self._highs, matrix, cuts.lower, cuts.upper)
        self.matrix = vstack([self.matrix, matrix], format="csr")
        self.lower, self.upper = np.append(self.lower, cuts.lower), np.append(self.upper, cuts.upper)

    def drop_slack_cuts(self) -> None:
        is_slack: Flags = self.matrix @ self.values > self.lower + 1e-4
        is_slack[: self._own_rows] = False
        self._highs.deleteRows(int(is_slack.sum()), np.flatnonzero(is_slack))
        self.matrix, self.lower, self.upper = (
            self.matrix[~is_slack],
            self.lower[~is_slack],
            self.upper[~is_slack],
        )

    def solve(self, goes_on: Callable[[], bool]) -> float | None:
        """A proved bound. None if it was told to stop, or HiGHS failed."""
        highs = self._highs
        while goes_on():
            highs.run()
            self.pivots += max(highs.getInfo().simplex_iteration_count, 0)
            if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                solution = highs.getSolution()
                self.values, self.duals = np.array(solution.col_value), np.array(solution.row_dual)
                return self._bound()
            if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        return None

    def _bound(self) -> float:
        sides = np.where(self.duals > 0, self.lower, self.upper)
        duals = np.where(np.isfinite(sides), self.duals, 0)
        reduced = self.cost - duals @ self.matrix
        return float(duals @ np.where(duals != 0, sides, 0) + np.minimum(reduced, 0) @ self.most)


def _add_rows(highs: highspy.Highs, matrix: Sparse, lower: Floats, upper: Floats) -> None:
    highs.addRows(len(lower), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)

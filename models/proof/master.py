"""The linear relaxation of one node: its rows, over the voyages found so far."""

from dataclasses import dataclass

import highspy
import numpy as np
from scipy.sparse import vstack

from core.arrays import Flags, Floats
from models.highs import DUAL_SIMPLEX, PRIMAL_SIMPLEX, new_highs
from models.proof.pricing import Prices
from models.proof.rows import Row
from models.proof.uses import Sparse, Uses
from models.proof.work import Work

_TRIAL_PIVOTS = 100


@dataclass(frozen=True)
class Solution:
    value: float
    duals: Floats
    shares: Floats  # of the voyages
    falls_short: bool


class Master:
    """A row may fall short at a penalty, so that there are always duals. HiGHS only suggests them: a bound
    is worked out from the duals and holds for any of the right sign, whatever its tolerances.
    """

    def __init__(self, uses: Uses, rows: list[Row], voyages: Sparse, penalty: float) -> None:
        self.uses, self.penalty, self.voyages = uses, penalty, voyages[:0]
        self.rows: list[Row] = []
        self._highs = new_highs()
        self._highs.setOptionValue("presolve", "off")
        self._is_voyage = np.zeros(0, dtype=bool)  # by column; the others are shortfalls
        self.add_rows(rows)
        self.add_voyages(voyages)
        self._highs.setOptionValue("simplex_strategy", DUAL_SIMPLEX)

    def add_rows(self, rows: list[Row]) -> None:
        first, self.rows = len(self.rows), self.rows + rows
        matrix = self.uses.matrix_of(row.uses for row in self.rows)
        matrix.data = np.concatenate([row.entries for row in self.rows])
        self._by_use = matrix.T.tocsr()
        self._lower, self._upper = np.array([(row.lower, row.upper) for row in self.rows], dtype=float).T
        self._triples = np.array([row.triple for row in self.rows])
        entries = self._entries(self.voyages)[:, first:].T.tocsr()
        columns = np.flatnonzero(self._is_voyage)[entries.indices]
        lower, upper = self._lower[first:], self._upper[first:]
        self._highs.addRows(len(rows), lower, upper, entries.nnz, entries.indptr, columns, entries.data)
        short = first + np.flatnonzero(lower > 0)
        ones = np.ones(len(short))
        self._add_columns(self.penalty * ones, np.arange(len(short)), short, ones, is_voyage=False)
        self._highs.setOptionValue("simplex_strategy", DUAL_SIMPLEX)

    def add_voyages(self, voyages: Sparse) -> None:
        entries = self._entries(voyages)
        self._add_columns(
            voyages @ self.uses.cost, entries.indptr, entries.indices, entries.data, is_voyage=True
        )
        self.voyages = vstack([self.voyages, voyages], format="csr")
        self._highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)

    def _add_columns(
        self, cost: Floats, starts: Sparse, rows: Sparse, entries: Floats, is_voyage: bool
    ) -> None:
        count = len(cost)
        self._highs.addCols(
            count, cost, np.zeros(count), np.full(count, np.inf), len(rows), starts, rows, entries
        )
        self._is_voyage = np.append(self._is_voyage, np.full(count, is_voyage))

    def _entries(self, voyages: Sparse) -> Sparse:
        entries = voyages @ self._by_use
        if self._triples.any():
            entries.data[self._triples[entries.indices] > 0] //= 2
            entries.eliminate_zeros()
        return entries

    def best_voyages(self, solution: Solution, count: int) -> Flags:
        """Those of least reduced cost, and any others that the solution may rest on."""
        costs = self.reduced_costs(self.voyages, solution.duals)
        return np.asarray(costs <= max(np.sort(costs)[:count].max(initial=0), 1e-6))

    def keep_voyages(self, kept: Flags) -> None:
        dropped = np.flatnonzero(self._is_voyage)[~kept]
        self._highs.deleteCols(len(dropped), dropped)
        self.voyages, self._is_voyage = self.voyages[kept], np.delete(self._is_voyage, dropped)

    def set_penalty(self, penalty: float) -> None:
        self.penalty, short = penalty, np.flatnonzero(~self._is_voyage)
        self._highs.changeColsCost(len(short), short, np.full(len(short), penalty))

    def solve(self) -> Solution | None:
        """None if HiGHS fails, from the last basis and from none."""
        highs = self._highs
        for _ in range(2):
            highs.run()
            if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                solution = highs.getSolution()
                duals, values = np.array(solution.row_dual), np.array(solution.col_value)
                wrong_sign = np.where(duals > 0, self._triples > 0, self._upper == np.inf)
                shares, shortfall = values[self._is_voyage], values[~self._is_voyage].sum()
                return Solution(
                    highs.getObjectiveValue(), np.where(wrong_sign, 0, duals), shares, shortfall > 1e-7
                )
            highs.clearSolver()
        return None

    def dual_value(self, duals: Floats) -> float:
        """Every plan of the node costs at least this, plus its voyages' reduced costs."""
        return float(duals @ np.where(duals >= 0, self._lower, self._upper))

    def reduced_costs(self, voyages: Sparse, duals: Floats) -> Floats:
        return np.asarray(voyages @ self.uses.cost - self._entries(voyages) @ duals)

    def prices(self, duals: Floats, is_open: Flags) -> Prices:
        costs = self.uses.cost - self._by_use @ np.where(self._triples, 0, duals)
        paid = (self._triples > 0) & (duals < 0)
        return Prices(np.where(is_open, costs, np.inf), self._triples[paid], -duals[paid])

    def try_rows(self, rows: list[Row]) -> Work[Floats]:
        """About the value with each row in turn, over the present voyages. It ends the master."""
        highs, first = self._highs, len(self.rows)
        self.add_rows(rows)
        for number in range(first, len(self.rows)):
            highs.changeRowBounds(number, -np.inf, np.inf)
        highs.run()
        basis, values = highs.getBasis(), []
        highs.setOptionValue("simplex_iteration_limit", _TRIAL_PIVOTS)
        for number, row in enumerate(rows, start=first):
            highs.changeRowBounds(number, row.lower, row.upper)
            highs.run()
            values.append(highs.getObjectiveValue())
            highs.changeRowBounds(number, -np.inf, np.inf)
            highs.setBasis(basis)
            yield
        return np.array(values)

"""A linear program, put together from arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from core.arrays import Flags, Floats, Ints

Sparse = Any  # scipy's arrays are untyped
ABSENT = -1  # in place of the number of a column or row. Its entries are passed over.


class Rows:
    def __init__(self) -> None:
        self.lower, self.upper = np.zeros(0), np.zeros(0)
        self._entries = [(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0))]

    def __len__(self) -> int:
        return len(self.lower)

    def add(self, where: ArrayLike = True, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> Ints:
        """A row for each true flag. Returns their numbers, in the flags' shape."""
        numbers, (lowers, uppers) = _numbered(len(self), where, lower, upper)
        self.lower, self.upper = np.append(self.lower, lowers), np.append(self.upper, uppers)
        return numbers

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        """The three are broadcast together. Entries in one place add up."""
        row, column, value = np.broadcast_arrays(rows, columns, values)
        kept = (row != ABSENT) & (column != ABSENT) & (value != 0)
        self._entries.append((row[kept], column[kept], value[kept].astype(float)))

    def matrix(self, width: int) -> Sparse:
        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        return csr_array((value, (row, column)), shape=(len(self), width))


class Columns:
    """Each lies between 0 and a finite limit, so that any duals give a bound."""

    def __init__(self) -> None:
        self.cost, self.upper = np.zeros(0), np.zeros(0)

    def __len__(self) -> int:
        return len(self.cost)

    def add(self, where: ArrayLike, upper: ArrayLike, cost: ArrayLike = 0.0) -> Ints:
        numbers, (costs, uppers) = _numbered(len(self), where, cost, upper)
        self.cost, self.upper = np.append(self.cost, costs), np.append(self.upper, uppers)
        return numbers


def values_of(columns: Ints, solution: Floats) -> Floats:
    return np.append(solution, 0.0)[columns]  # `ABSENT` picks the last


def _numbered(first: int, where: ArrayLike, *values: ArrayLike) -> tuple[Ints, list[Floats]]:
    flags: Flags = np.asarray(where, dtype=bool)
    numbers = np.full(flags.shape, ABSENT)
    numbers[flags] = first + np.arange(flags.sum())
    return numbers, [np.broadcast_to(value, flags.shape)[flags] for value in values]

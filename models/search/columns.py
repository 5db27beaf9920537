"""Voyages as the columns of a set-partitioning master."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.arrays import Floats, Ints
from models.search.kernels.records import Column, Pool
from models.search.layout import Stops


@dataclass(frozen=True, eq=False)
class Columns:
    rows: Any  # one `Column` record each; `start` and `end` point into `stops`
    stops: Ints

    @classmethod
    def none(cls) -> "Columns":
        return cls(np.zeros(0, Column.dtype), np.zeros(0, dtype=np.int64))

    @classmethod
    def drain(cls, pool: Pool) -> "Columns":
        columns = cls(
            pool.columns[: pool.column_count].copy(), pool.stops[: pool.stop_count].astype(np.int64)
        )
        pool.column_count = pool.stop_count = 0
        pool.buckets[:] = 0
        return columns

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, chosen: Any) -> "Columns":
        rows = self.rows[chosen].copy()
        lengths = rows["end"] - rows["start"]
        ends = np.cumsum(lengths)
        stops = self.stops[np.repeat(rows["end"] - ends, lengths) + np.arange(lengths.sum())]
        rows["start"], rows["end"] = ends - lengths, ends
        return Columns(rows, stops)

    def __add__(self, other: "Columns") -> "Columns":
        """Both sets as they are, twins included."""
        rows = np.concatenate([self.rows, other.rows])
        rows["start"][len(self) :] += len(self.stops)
        rows["end"][len(self) :] += len(self.stops)
        return Columns(rows, np.concatenate([self.stops, other.stops]))

    def distinct(self) -> "Columns":
        """The cheapest of each set of twins, credited with the best plan that any of them was seen in."""
        if not len(self):
            return self
        order = np.lexsort((self.rows["cost"], self.rows["key"]))
        _, firsts = np.unique(self.rows["key"][order], return_index=True)
        columns = self[order[firsts]]
        columns.rows["plan_value"] = np.minimum.reduceat(self.rows["plan_value"][order], firsts)
        return columns

    def sum_over_stops(self, by_stop: Floats) -> Floats:
        running = np.concatenate([[0], np.cumsum(by_stop[self.stops])])
        return np.asarray(running[self.rows["end"]] - running[self.rows["start"]])

    def to_stops(self) -> Stops:
        return Stops.join((row["vessel"], self.stops[row["start"] : row["end"]]) for row in self.rows)

"""Voyages, each with its cargo and its time, as the columns of a master."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.arrays import Floats
from core.network import EPS
from models.week.kernels.records import Column, Pool
from models.week.loads import NO_LOADS, Loads


@dataclass(frozen=True, eq=False)
class Columns:
    rows: Any  # one `Column` record each; `start` and `end` point into `loads`
    loads: Loads

    @classmethod
    def none(cls) -> "Columns":
        return cls(np.zeros(0, Column.dtype), NO_LOADS)

    @classmethod
    def drain(cls, pool: Pool) -> "Columns":
        columns = cls(pool.columns[: pool.column_count], pool.loads[: pool.load_count])[:]
        pool.column_count = pool.load_count = 0
        pool.buckets[:] = 0
        return columns

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, chosen: Any) -> "Columns":
        """A copy, whose loads lie in the order of its columns with none between."""
        rows = self.rows[chosen].copy()
        lengths = rows["end"] - rows["start"]
        ends = np.cumsum(lengths)
        loads = self.loads.take(np.repeat(rows["end"] - ends, lengths) + np.arange(lengths.sum()))
        rows["start"], rows["end"] = ends - lengths, ends
        return Columns(rows, loads)

    def __add__(self, other: "Columns") -> "Columns":
        """Both sets as they are, twins included."""
        rows = np.concatenate([self.rows, other.rows], dtype=Column.dtype)
        rows["start"][len(self) :] += len(self.loads)
        rows["end"][len(self) :] += len(self.loads)
        return Columns(rows, np.concatenate([self.loads, other.loads], dtype=NO_LOADS.dtype))

    def best(self, most: int) -> "Columns":
        """The cheapest of each set of twins, and of those the ones seen in the best plans, best first."""
        if not len(self):
            return self
        order = np.lexsort((self.rows["cost"], self.rows["key"]))
        _, firsts = np.unique(self.rows["key"][order], return_index=True)
        plan_value = np.minimum.reduceat(self.rows["plan_value"][order], firsts)
        ranked = np.argsort(plan_value, kind="stable")[:most]
        columns = self[order[firsts][ranked]]
        columns.rows["plan_value"] = plan_value[ranked]
        return columns

    def costs_beyond(self, worth: Floats, teu: Floats) -> Floats:
        """By column, its cost less the worth of its share of each cargo."""
        cargo = self.loads["cargo"]
        running = np.append(0, np.cumsum(worth[cargo] * self.loads["teu"] / np.maximum(teu[cargo], EPS)))
        return np.asarray(self.rows["cost"] - running[self.rows["end"]] + running[self.rows["start"]])

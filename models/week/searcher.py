"""One thread's search, driven from Python in slices so that it can report and stop."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.network import EPS, HUB
from models.search.budget import Span
from models.search.searcher import Cooling
from models.tracker import Tracker
from models.week.kernels.anneal import anneal
from models.week.kernels.records import Load, Search
from models.week.kernels.restart import restart, write_best
from models.week.layout import NO_LOADS, Layout, Loads

MIX = dict(related=0.25, voyage=0.05, opening=0.1, skeleton=0.03, reseat=0.08, retype=0.02, ship=0.005, size=8, string=8,
  keep=0.3, thin=0.14, strings=0.33, blink=0.02, resting=6, siblings=0.5, hope=0.1, undo=0.9, seat=0.3, window=0.5, x=1.0, y=0)
TUNE = dict(rebate=0.5, rebate_end=0.7, short=0.2, hope0=0.3)


@dataclass(frozen=True)
class Found:
    voyages: Loads
    cost: float
    left_teu: float

    @property
    def rank(self) -> tuple[int, float]:
        return round(self.left_teu / EPS), round(self.cost, 4)


class Searcher:
    def __init__(self, layout: Layout, seed: int, thread: int = 0, over=None) -> None:
        self.layout = layout
        self.box = Search.boxed()
        self.record = self.box[0]
        self.random = np.random.default_rng([seed % 2**64, thread])
        self.record.dice.state = self.random.integers(1, 2**63, dtype=np.uint64)
        layout.fill(self.record.problem)
        m = dict(MIX)
        if len(layout.vessels) < 2: m["retype"] = 0
        if not layout.network.hire_cost.any(): m["ship"] = 0
        if not layout.network.hire_cost.any() and len(layout.vessels) < 2: m["seat"] = 0
        if (layout.lane_count <= 1).all() and (np.isfinite(layout.price).sum(axis=0) <= 1).all():
            m["keep"] = m["thin"] = 0
        m |= over or {}
        shares = np.array([m.pop(n) for n in "skeleton opening related voyage reseat retype ship thin strings".split()])
        self.record.mix.up_to[:9] = shares.cumsum() / shares.sum()
        self.record.mix.up_to[8] = 2
        for k, v in m.items():
            self.record.mix[k] = v
        self.runs = self.steps = 0

    def build(self, voyages: Loads = NO_LOADS, hope: float = 1.0) -> Found:
        restart(self.box, voyages, len(voyages), hope)
        return self._best()

    def _best(self) -> Found:
        totals = self.record.best.totals
        loads = np.empty(totals.part_slots, Load.dtype)
        return Found(loads[: write_best(self.box, loads)], float(totals.cost), float(totals.left_teu))

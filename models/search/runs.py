"""What the searches of a round and of a week share: a run in slices, so that it can report and stop."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from core.network import EPS
from models.search.budget import Span
from models.search.kernels.clock import Clock
from models.search.kernels.records import Dice
from models.search.watch import end_after
from models.tracker import Tracker

V = TypeVar("V")  # a plan's voyages, as one search holds them

_FEWEST_SLICES = 15
_REPORT_EVERY_S = 0.1


@dataclass(frozen=True)
class Found(Generic[V]):
    """A legal plan. `left_teu` is as its search counts it, and serves only to compare."""

    voyages: V
    cost: float
    left_teu: float

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return round(self.left_teu / EPS), round(self.cost, 4)

    def beats(self, other: "Found[V]") -> bool:
        return self.rank < other.rank


@dataclass(frozen=True)
class Cooling:
    """Temperatures at the start and the end of a run, in units of the plan's cost per decision."""

    hot: float
    cold: float

    def at(self, progress: float) -> float:
        return float(self.hot * (self.cold / self.hot) ** progress)


class Annealer(ABC, Generic[V]):
    slice_steps = 100  # between looks at the clock, and changes of temperature and penalties

    def __init__(self, dice: Dice, clock: Clock, seed: int, thread: int) -> None:
        self.clock = clock
        self.random = np.random.default_rng([seed % 2**64, thread])
        dice.state = self.random.integers(1, 2**63, dtype=np.uint64)
        self.runs = self.steps = 0

    @abstractmethod
    def build(self, voyages: V) -> Found[V]:
        """A legal plan at once: what is legal of the voyages, and the rest placed greedily."""

    @abstractmethod
    def calibrate(self, first: Found[V]) -> None:
        """Take the scale of temperatures and penalties from a first plan."""

    @abstractmethod
    def _best(self) -> Found[V]:
        """Of this run."""

    def _run(
        self,
        span: Span,
        began: float,
        take_steps: Callable[[int, float], tuple[int, bool]],
        tracker: Tracker,
        report: Callable[[Found[V]], None],
    ) -> Found[V]:
        """`take_steps` gets a number and the run's progress. It tells how many it took, and if it gained."""
        end_after(self.clock, began + span.seconds - time.perf_counter())
        done, next_report, unreported = 0, began + _REPORT_EVERY_S, False
        slice_steps = min(self.slice_steps, math.ceil(span.steps / _FEWEST_SLICES))
        while done < span.steps and tracker.remaining_s:
            if (now := time.perf_counter()) >= began + span.seconds:
                break
            progress = max(done / span.steps, (now - began) / span.seconds)
            taken, improved = take_steps(min(slice_steps, span.steps - done), progress)
            done, unreported = done + taken, unreported or improved
            if unreported and now > next_report:
                report(self._best())
                # A large plan takes long to evaluate, and so is reported less often.
                next_report, unreported = now + max(_REPORT_EVERY_S, 30 * (time.perf_counter() - now)), False
        self.runs, self.steps = self.runs + 1, self.steps + done
        return self._best()

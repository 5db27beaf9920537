"""How much search is left: measured in seconds, or in steps when a run must repeat exactly."""

import math
from dataclasses import dataclass

from models.tracker import Tracker

_WRAP_UP_S = 0.05  # kept back for the last plan to pass through the evaluator


@dataclass(frozen=True)
class Span:
    """One stretch of search. It ends with its steps or its seconds, whichever run out first."""

    steps: int
    seconds: float = math.inf


class Budget:
    def __init__(self, tracker: Tracker, iterations: int | None) -> None:
        self.tracker = tracker
        self.iterations = iterations
        self.kept = 0.0  # a share that is set aside, and so does not count as left
        self._steps = 0

    @property
    def repeats(self) -> bool:
        """Then the clock may end the run, but must not steer it."""
        return self.iterations is not None

    @property
    def left(self) -> float:
        """The share of the whole budget that is unspent."""
        seconds = max(self.tracker.remaining_s - _WRAP_UP_S, 0)
        if self.iterations is None or not seconds:
            return seconds and max(seconds / self.tracker.seconds - self.kept, 0)
        return max((self.iterations - self._steps) / max(self.iterations, 1) - self.kept, 0)

    def take(self, share: float, most_steps: int) -> Span:
        """A share of the whole budget, or all that is left if that is less."""
        share = min(share, self.left)
        if self.iterations is None:
            return Span(most_steps, share * self.tracker.seconds)
        steps = min(most_steps, math.ceil(share * self.iterations))
        self._steps += steps
        return Span(steps)

    def until(self, share: float) -> "Deadline":
        """The end of a phase that is not counted in steps, and is given this share of the time."""
        seconds = math.inf if self.repeats else min(share, self.left) * self.tracker.seconds
        return Deadline(self.tracker, self.tracker.elapsed_s + seconds)


@dataclass(frozen=True)
class Deadline:
    tracker: Tracker
    at_s: float

    def remaining_s(self) -> float:
        return max(min(self.at_s - self.tracker.elapsed_s, self.tracker.remaining_s), 0.0)

    def part(self, share: float) -> "Deadline":
        """The end of that share of the time from now."""
        now_s = self.tracker.elapsed_s
        return Deadline(self.tracker, now_s + share * (self.at_s - now_s))

    def span(self, steps: int) -> Span:
        return Span(steps, self.at_s - self.tracker.elapsed_s)

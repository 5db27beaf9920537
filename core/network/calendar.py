"""When each port works, and how long a stay takes because of it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from core.arrays import Floats
from core.scenario.columns import Period, Port
from core.scenario.limits import YEAR_H

_EPS = 1e-6

_Rows = tuple[tuple[float, float, float | None], ...]  # from, to, every


@dataclass(frozen=True, eq=False)
class WorkingTime:
    """Spans are rows of beginning and end, in order and apart. Work may start or finish at either."""

    spans: Floats
    closures: Floats  # already taken out of `spans`

    @cached_property
    def _worked_h(self) -> Floats:
        """By span, the working hours up to its end."""
        return np.cumsum(self.spans[:, 1] - self.spans[:, 0])

    def stay(self, ready_h: float, hours: float) -> tuple[float, float]:
        """When so many hours of work start and end. Each is infinite if the working time runs out first."""
        if self is ALWAYS:
            return ready_h, ready_h + hours
        first = int(np.searchsorted(self.spans[:, 1], ready_h - _EPS))
        if first == len(self.spans):
            return math.inf, math.inf
        begin_h, end_h = self.spans[first].tolist()
        start_h = max(ready_h, begin_h)
        if start_h + hours <= end_h + _EPS:
            return start_h, start_h + hours
        done_at_h = float(self._worked_h[first]) + hours - max(end_h - start_h, 0)
        last = max(int(np.searchsorted(self._worked_h, done_at_h - _EPS)), first + 1)
        if last == len(self.spans):
            return start_h, math.inf
        return start_h, float(self.spans[last, 0] + done_at_h - self._worked_h[last - 1])

    def stays(self, ready_h: Floats, hours: Floats) -> tuple[Floats, Floats]:
        """`stay` for many at once."""
        if self is ALWAYS:
            return ready_h, ready_h + hours
        begins_h, ends_h = np.vstack([self.spans, [np.inf, np.inf]]).T  # one more, for when the time runs out
        before_h = np.concatenate([[0], self._worked_h])
        first = np.searchsorted(ends_h, ready_h - _EPS)
        start_h = np.maximum(ready_h, begins_h[first])
        end_h = start_h + hours
        if (pauses := end_h > ends_h[first] + _EPS).any():
            first = first[pauses]
            done_at_h = self._worked_h[first] + hours[pauses] - np.maximum(ends_h[first] - start_h[pauses], 0)
            last = np.maximum(np.searchsorted(self._worked_h, done_at_h - _EPS), first + 1)
            end_h[pauses] = begins_h[last] + done_at_h - before_h[last]
        return start_h, end_h

    def latest_start(self, start_by_h: float, end_by_h: float, hours: float) -> float:
        """Of so many hours of work. Minus infinity if no start would do.

        Working time that lasts for half a year or more is taken to be endless.
        """
        if self is ALWAYS:
            return min(start_by_h, end_by_h - hours)
        begins_h, ends_h = self.spans.T
        if end_by_h < math.inf or ends_h.max(initial=0) < YEAR_H / 2:
            if (last := int(np.searchsorted(begins_h, end_by_h + _EPS / 2)) - 1) < 0:
                return -math.inf
            before_h = np.concatenate([[0], self._worked_h[:last]])
            from_h = (
                before_h[last] + min(end_by_h, ends_h[last]) - begins_h[last] - hours
            )  # hours worked by then
            if (first := int(np.searchsorted(before_h, from_h + _EPS / 2)) - 1) < 0:
                return -math.inf
            start_by_h = min(start_by_h, float(begins_h[first] + max(from_h - before_h[first], 0)))
        if (span := int(np.searchsorted(begins_h, start_by_h + _EPS / 2)) - 1) < 0:
            return -math.inf
        return start_by_h if start_by_h == math.inf else min(start_by_h, float(ends_h[span]))

    def between(self, from_h: float, to_h: float) -> list[tuple[float, float]]:
        """The working spans, cut to that time."""
        return list(_cut(self.spans, from_h, to_h))

    def idle_between(self, from_h: float, to_h: float) -> list[tuple[float, float]]:
        """The spans with no work, closures among them, cut to that time."""
        return list(_cut(_gaps(self.spans), from_h, to_h))

    def closures_between(self, from_h: float, to_h: float) -> list[tuple[float, float]]:
        return list(_cut(self.closures, from_h, to_h))


ALWAYS = WorkingTime(np.array([[0.0, np.inf]]), np.zeros((0, 2)))


def working_times(calendar: Sequence[Period], ports: Sequence[Port]) -> tuple[WorkingTime, ...]:
    rows = defaultdict(list)
    for period in calendar:
        rows[period.port, period.closed].append((period.from_h, period.to_h, period.every_h))
    return tuple(_working_time(tuple(rows[port.id, False]), tuple(rows[port.id, True])) for port in ports)


@lru_cache(maxsize=512)
def _working_time(shifts: _Rows, closed: _Rows) -> WorkingTime:
    if not shifts and not closed:
        return ALWAYS
    closures = _merged(_spans(closed))
    idle = _gaps(_merged(_spans(shifts)) if shifts else ALWAYS.spans)
    spans = _gaps(_merged(np.concatenate([idle, closures])))
    return WorkingTime(spans[spans[:, 1] >= -_EPS], closures)


def _spans(rows: _Rows) -> Floats:
    spans = [np.zeros((0, 2))]
    for from_h, to_h, every_h in rows:
        shifts_h: Any = np.zeros(1)
        if every_h:
            shifts_h = np.arange(math.floor(-to_h / every_h), math.ceil(YEAR_H / every_h)) * every_h
        spans.append(np.column_stack([from_h + shifts_h, to_h + shifts_h]))
    return np.concatenate(spans)


def _merged(spans: Floats) -> Floats:
    if not len(spans):
        return spans
    begins, ends = spans[spans[:, 0].argsort()].T
    ends = np.maximum.accumulate(ends)
    apart = begins[1:] > ends[:-1]
    return np.column_stack([begins[np.append(True, apart)], ends[np.append(apart, True)]])


def _gaps(spans: Floats) -> Floats:
    gaps = np.concatenate([[-np.inf], spans.ravel(), [np.inf]]).reshape(-1, 2)
    return np.asarray(gaps[gaps[:, 0] < gaps[:, 1]])


def _cut(spans: Floats, from_h: float, to_h: float) -> Iterator[tuple[float, float]]:
    for begin_h, end_h in spans[(spans[:, 1] > from_h) & (spans[:, 0] < to_h)].tolist():
        yield max(begin_h, from_h), min(end_h, to_h)

"""Which voyage, stop or trip is which of those last sent. Numbers cannot tell, since they may shift."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import Generic, TypeVar

from core.orders.facts import Orders, Sailing, Stop, Trip

T = TypeVar("T")

_STOP_ORDER = ("load", "call", "land")


@dataclass(frozen=True)
class Pair(Generic[T]):
    """As sent and as it is now. One that is new has no `was`, and one that is cancelled no `now`."""

    was: T | None
    now: T | None
    hour: float  # of the latest, from the present start

    @property
    def latest(self) -> T:
        latest = self.was if self.now is None else self.now
        assert latest is not None
        return latest


@dataclass(frozen=True)
class Paired:
    was: Orders
    now: Orders
    sailings: list[tuple[Pair[Sailing], list[Pair[Stop]]]]  # each in the order of time
    trips: list[Pair[Trip]]


def paired(was: Orders, now: Orders) -> Paired:
    shift_h = 0.0
    if was.start and now.start:
        shift_h = (was.start.replace(tzinfo=None) - now.start.replace(tzinfo=None)) / timedelta(hours=1)

    def stops(sailing: Pair[Sailing]) -> list[Pair[Stop]]:
        before, after = (side.stops if side else () for side in (sailing.was, sailing.now))
        pairs = _pairs(before, after, lambda s: (s.kind, s.port), _stop_marks, lambda s: s.hour, shift_h)
        return sorted(pairs, key=lambda pair: _STOP_ORDER.index(pair.latest.kind))

    sailings = _pairs(
        was.sailings, now.sailings, lambda s: (s.vessel, s.ship), _sailing_marks, lambda s: s.stops[0].hour,
        shift_h,
    )  # fmt: skip
    trips = _pairs(
        was.trips, now.trips, lambda t: (t.cargo.source, t.cargo.is_import, t.port), _trip_marks,
        lambda t: t.hour, shift_h,
    )  # fmt: skip
    return Paired(was, now, [(sailing, stops(sailing)) for sailing in sailings], trips)


def _sailing_marks(sailing: Sailing) -> set[Hashable]:
    """Two voyages with no port in common are not the same one."""
    calls = sailing.stops[1:-1]
    return {mark for call in calls for mark in (call.port, *((call.port, c) for c in _stop_marks(call)))}


def _stop_marks(stop: Stop) -> set[Hashable]:
    return {(), *((cargo.source, cargo.is_import) for cargo in (*stop.off, *stop.on))}


def _trip_marks(trip: Trip) -> set[Hashable]:
    return {(), trip.ship_name, trip.cargo.teu}


def _pairs(
    before: Iterable[T],
    after: Iterable[T],
    group: Callable[[T], Hashable],
    marks: Callable[[T], set[Hashable]],
    hour: Callable[[T], float],
    shift_h: float,
) -> list[Pair[T]]:
    """Within a group, those whose marks are most alike pair first, and of those the nearest in time."""
    groups: dict[Hashable, tuple[list[T], list[T]]] = defaultdict(lambda: ([], []))
    for side, items in enumerate((before, after)):
        for item in items:
            groups[group(item)][side].append(item)

    def within(old: list[T], new: list[T]) -> Iterator[Pair[T]]:
        old_left = {at: (marks(item), hour(item) + shift_h) for at, item in enumerate(old)}
        new_left = {at: (marks(item), hour(item)) for at, item in enumerate(new)}
        candidates = sorted(
            (-len(shared) / len(old_marks | new_marks), abs(old_h - new_h), old_at, new_at)
            for old_at, (old_marks, old_h) in old_left.items()
            for new_at, (new_marks, new_h) in new_left.items()
            if (shared := old_marks & new_marks)
        )
        partners: dict[int, T] = {}
        for _, _, old_at, new_at in candidates:
            if old_at in old_left and new_at not in partners:
                partners[new_at] = old[old_at]
                del old_left[old_at]
        yield from (Pair(old[at], None, old_h) for at, (_, old_h) in old_left.items())
        yield from (Pair(partners.get(at), new[at], new_h) for at, (_, new_h) in new_left.items())

    return sorted((pair for sides in groups.values() for pair in within(*sides)), key=lambda pair: pair.hour)

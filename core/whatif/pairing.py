"""Which voyage and call of a later plan stands for which of an earlier one."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.network import Network
from core.plan.schedule import Schedule, TimedCall, TimedVoyage
from core.whatif.identity import Renames, carry_plan, now_called
from core.whatif.matching import match_voyages

_SAME_CALL_H = 12  # a call of another voyage stands in for one that is no further off
Key = tuple[int, int]  # a voyage's number, and a call's place in it


class Stop(NamedTuple):
    voyage: TimedVoyage
    place: int
    call: TimedCall

    @property
    def key(self) -> Key:
        return self.voyage.number, self.place


def stops_of(schedule: Schedule) -> Iterator[Stop]:
    return (Stop(voyage, *call) for voyage in schedule.voyages for call in enumerate(voyage.calls))


class Pairing:
    """`voyages` and `stops` lead from the new plan to the old one, and `numbers` from the old to the new."""

    def __init__(self, before: Network, after: Network, old: Schedule, new: Schedule, names: Renames) -> None:
        # Two scenarios may count their hours from different starts.
        was, now = before.scenario.settings.start, after.scenario.settings.start
        apart = was.replace(tzinfo=None) - now.replace(tzinfo=None) if was and now else None
        self.offset_h = apart.total_seconds() / 3600 if apart else 0.0
        sailed, timed = ({voyage.number - 1: voyage for voyage in side.voyages} for side in (old, new))
        matches = match_voyages(carry_plan(old.plan, names), new.plan).items()
        self.voyages = {at + 1: sailed[was] for at, was in matches if was in sailed and at in timed}
        self.numbers = {voyage.number: number for number, voyage in self.voyages.items()}
        self.dropped_voyages = [voyage for voyage in old.voyages if voyage.number not in self.numbers]
        self.stops: dict[Key, Stop] = {}
        self._successors: dict[Key, Key] = {}
        by_port: dict[str | None, tuple[list[Stop], list[Stop]]] = defaultdict(lambda: ([], []))
        for stop in stops_of(old):
            by_port[now_called(names, "ports", stop.call.port.id)][0].append(stop)
        for stop in stops_of(new):
            by_port[stop.call.port.id][1].append(stop)
        for olds, news in by_port.values():
            self._pair(olds, news)
        self.dropped_stops = [stop for stop in stops_of(old) if stop.key not in self._successors]

    def successor(self, old: Stop) -> Key:
        """Of a call that is dropped, a key that no call has."""
        return self._successors.get(old.key, (-old.voyage.number, old.place))

    def _pair(self, olds: list[Stop], news: list[Stop]) -> None:
        """The calls at one port: those of matched voyages first, and then the nearest in time."""

        def distance(pair: tuple[Stop, Stop]) -> tuple[bool, float]:
            old, new = pair
            is_other = self.numbers.get(old.voyage.number) != new.voyage.number
            return is_other, abs(new.call.start_h - old.call.start_h - self.offset_h)

        for old, new in sorted(((old, new) for old in olds for new in news), key=distance):
            is_other, apart_h = distance((old, new))
            is_near = not is_other or apart_h <= _SAME_CALL_H or len(olds) == len(news) == 1
            if is_near and old.key not in self._successors and new.key not in self.stops:
                self.stops[new.key], self._successors[old.key] = old, new.key

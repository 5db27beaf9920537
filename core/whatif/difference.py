"""How two plans differ, each on its own network, and who needs to hear of it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from core import words
from core.evaluate import evaluate
from core.network import Network
from core.plan import Plan
from core.reasons import explain_left
from core.schedule import Schedule, TimedCall, TimedVoyage
from core.whatif.editing.phrases import clock_change
from core.whatif.identity import Renames, carry_plan, now_called
from core.whatif.matching import match_voyages

_SHIFT_H = 0.25  # nobody is telephoned about less


class Topic(StrEnum):
    LEFT = "Cargo left behind"
    VOYAGE = "Voyages that change"
    SOURCE = "Sources that move"
    TIME = "Times that shift"


@dataclass(frozen=True)
class Side:
    title: str
    network: Network
    plan: Plan


@dataclass(frozen=True)
class Figure:
    name: str
    kind: Literal["money", "count", "teu", "nm"]
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


@dataclass(frozen=True)
class Change:
    topic: Topic
    who: str  # the voyage, source or port to tell
    text: str  # a sentence, in plain text


@dataclass(frozen=True)
class Difference:
    before: Schedule
    after: Schedule
    figures: tuple[Figure, ...]
    changes: tuple[Change, ...]


def difference(before: Side, after: Side, renames: Renames | None = None) -> Difference:
    """`renames` leads from the ids of `before` to those of `after`."""
    old, new = evaluate(before.network, before.plan), evaluate(after.network, after.plan)
    plans = _Plans(before.network, after.network, old, new, renames or {})
    changes = (*plans.left(), *plans.voyages(), *plans.sources(), *plans.times())
    return Difference(old, new, tuple(_figures(old, new, plans.names)), changes)


def _figures(old: Schedule, new: Schedule, names: Renames) -> Iterator[Figure]:
    yield Figure("Total cost", "money", old.cost, new.cost)
    for kind, cost in old.costs.by_kind().items():
        yield Figure(kind, "money", cost, new.costs.by_kind()[kind])
    yield Figure("Vessels", "count", len(old.voyages), len(new.voyages))
    before = Counter(now_called(names, "vessels", v.vessel.id) or v.vessel.id for v in old.voyages)
    after = Counter(voyage.vessel.id for voyage in new.voyages)
    for vessel in sorted(before | after):
        yield Figure(f"of type {vessel}", "count", before[vessel], after[vessel])
    yield Figure("Distance sailed", "nm", sum(v.nm for v in old.voyages), sum(v.nm for v in new.voyages))
    yield Figure("Cargo left behind", "teu", old.left_teu, new.left_teu)


class _Plans:
    """Both plans in the later one's ids."""

    def __init__(self, before: Network, after: Network, old: Schedule, new: Schedule, names: Renames) -> None:
        self.old, self.new, self.names = old, new, names
        self.before, self.after = before, after
        self.start = after.scenario.settings.start
        # Two scenarios may count their hours from different starts.
        old_start = before.scenario.settings.start
        self.offset_h = 0.0
        if old_start and self.start:
            self.offset_h = (
                old_start.replace(tzinfo=None) - self.start.replace(tzinfo=None)
            ).total_seconds() / 3600
        self.carried = carry_plan(old.plan, names)
        sailed = {voyage.number - 1: voyage for voyage in old.voyages}
        matches = match_voyages(self.carried, new.plan)
        self.match = {at + 1: sailed[was] for at, was in matches.items() if was in sailed}
        self.old_calls = {
            self._now("ports", call.port.id): (voyage, call)
            for voyage in old.voyages
            for call in voyage.calls
        }
        self.old_loads = {
            self._now("sources", order.source.id): (voyage, call)
            for voyage in old.voyages
            for call in voyage.calls
            for order in call.orders
        }

    def left(self) -> Iterator[Change]:
        known = {("port", self._now("ports", port.id)) for port in self.old.left_ports}
        known |= {("source", self._now("sources", source.id)) for source in self.old.left_sources}
        for left in explain_left(self.after, self.new):
            if (left.kind, left.id) not in known:
                cargo = f"{left.label} ({words.teu(left.teu)})"
                text = (
                    f"The imports of {cargo} stay at the hub"
                    if left.kind == "port"
                    else f"{cargo} is left behind"
                )
                yield Change(Topic.LEFT, left.label, f"{text}. {left.reason}")

    def voyages(self) -> Iterator[Change]:
        for voyage in self.new.voyages:
            who, old = f"Voyage {voyage.number}", self.match.get(voyage.number)
            if old is None:
                yield Change(Topic.VOYAGE, who, f"{who} is new: {voyage.vessel.id} calls at {_route(voyage)}")
                continue
            was, now = self.carried.voyages[old.number - 1], self.new.plan.voyages[voyage.number - 1]
            parts = []
            if was.vessel != now.vessel:
                parts.append(f"sails with {voyage.vessel.id}, was {old.vessel.id}")
            if was.ports != now.ports or len(old.calls) != len(voyage.calls):
                parts.append(f"calls at {_route(voyage)}, was {_route(old)}")
            if parts:
                yield Change(Topic.VOYAGE, who, f"{self._title(voyage)} {'; '.join(parts)}")
        kept = {
            self.match[voyage.number].number for voyage in self.new.voyages if voyage.number in self.match
        }
        for old in self.old.voyages:
            if old.number not in kept:
                text = f"The former voyage {old.number} ({old.vessel.id} to {_route(old)}) is not sailed"
                yield Change(Topic.VOYAGE, f"Former voyage {old.number}", text)

    def sources(self) -> Iterator[Change]:
        for call in (call for voyage in self.new.voyages for call in voyage.calls):
            for source in (order.source for order in call.orders):
                _, old = self.old_loads.get(source.id, (None, None))
                if old is None or self._now("ports", old.port.id) != call.port.id:
                    was, by = old.port.label if old else "not carried", words.clock(call.start_h, self.start)
                    text = f"{source.label} ({words.teu(source.teu)}) trucks to {call.port.label} by {by}"
                    yield Change(Topic.SOURCE, source.label, f"{text}, was {was}")

    def times(self) -> Iterator[Change]:
        for voyage in self.new.voyages:
            for call in voyage.calls:
                yield from self._call_time(voyage, call)
        called = {call.port.id for voyage in self.new.voyages for call in voyage.calls}
        for call in (call for voyage in self.old.voyages for call in voyage.calls):
            if self._now("ports", call.port.id) not in called:
                yield Change(Topic.TIME, call.port.label, f"{call.port.label} is no longer called")
        hub = self.after.scenario.hub.label
        for voyage in self.new.voyages:
            if (old := self.match.get(voyage.number)) and (shift := self._shift(voyage.back_h, old.back_h)):
                yield Change(Topic.TIME, hub, f"{self._title(voyage)} is back at {hub} {shift}")

    def _call_time(self, voyage: TimedVoyage, call: TimedCall) -> Iterator[Change]:
        name, when = call.port.label, words.clock(call.start_h, self.start)
        if call.port.id not in self.old_calls:
            yield Change(Topic.TIME, name, f"{name} gets a call: voyage {voyage.number} starts work {when}")
            return
        old_voyage, old = self.old_calls[call.port.id]
        shift = self._shift(call.start_h, old.start_h)
        if shift or self.match.get(voyage.number) is not old_voyage:
            same_time = f"{when}, in place of the former voyage {old_voyage.number}"
            text = f"{name}: voyage {voyage.number} starts work {shift or same_time}"
            if shift and (staying := self._staying(call)):
                text += f". Also tell {words.listing(staying, most=len(staying))}"
            yield Change(Topic.TIME, name, text)

    def _staying(self, call: TimedCall) -> list[str]:
        """Sources that keep their port, and so are told nowhere else that its time has moved."""
        allocation = self.carried.allocation
        return [
            order.source.label for order in call.orders if allocation.get(order.source.id) == call.port.id
        ]

    def _shift(self, new_h: float, old_h: float) -> str:
        old_h += self.offset_h
        if abs(new_h - old_h) < _SHIFT_H:
            return ""
        now, was = clock_change(new_h, old_h, self.start)
        return (
            f"{now}, was {was} ({words.hours(abs(new_h - old_h))} {'later' if new_h > old_h else 'earlier'})"
        )

    def _title(self, voyage: TimedVoyage) -> str:
        former = self.match[voyage.number].number
        return f"Voyage {voyage.number}" + (f" (formerly {former})" if former != voyage.number else "")

    def _now(self, table: str, id_: str) -> str | None:
        return now_called(self.names, table, id_)


def _route(voyage: TimedVoyage) -> str:
    return " → ".join(call.port.label for call in voyage.calls)

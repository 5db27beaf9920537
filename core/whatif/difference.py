"""How two plans differ, each on its own network, and who needs to hear of it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from core.evaluate import evaluate
from core.language import lazy
from core.network import Network
from core.plan import Plan
from core.plan.as_told import as_told
from core.plan.schedule import Schedule
from core.whatif.changes import Changes
from core.whatif.identity import Renames, carry_plan, now_called
from core.whatif.news import Change as Change
from core.whatif.news import Party
from core.whatif.news import Topic as Topic
from core.whatif.numbers import renumbering


@dataclass(frozen=True)
class Side:
    title: str
    network: Network
    plan: Plan


@dataclass(frozen=True)
class Figure:
    name: str  # English until it is `said`
    kind: Literal["money", "count", "teu", "nm"]
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


@dataclass(frozen=True)
class Difference:
    before: Schedule
    after: Schedule
    figures: tuple[Figure, ...]
    changes: tuple[Change, ...]
    renumbering: str = ""  # a sentence, if any voyage has a new number

    @property
    def people(self) -> set[Party]:
        """The masters, ports and shippers to tell, each once."""
        return {party for change in self.changes for party in change.parties}


def difference(before: Side, after: Side, renames: Renames | None = None) -> Difference:
    """`renames` leads from the ids of `before` to those of `after`."""
    old, new, names = (
        evaluate(before.network, before.plan),
        evaluate(after.network, after.plan),
        renames or {},
    )
    told = as_told(before.network, old), as_told(after.network, new)
    changes = tuple(Changes(before.network, after.network, *told, names))
    numbers = renumbering(carry_plan(before.plan, names), after.plan)
    return Difference(old, new, tuple(_figures(old, new, names)), changes, numbers)


def _figures(old: Schedule, new: Schedule, names: Renames) -> Iterator[Figure]:
    yield Figure(lazy("Total cost"), "money", old.cost, new.cost)
    costs = new.costs.by_kind([old.costs])
    for kind, cost in old.costs.by_kind([new.costs]).items():
        yield Figure(kind, "money", cost, costs[kind])
    yield Figure(lazy("Vessels"), "count", len(old.ships), len(new.ships))
    before = Counter(now_called(names, "vessels", ship.vessel.id) or ship.vessel.id for ship in old.ships)
    after = Counter(ship.vessel.id for ship in new.ships)
    labels = {ship.vessel.id: ship.vessel.label for ship in (*old.ships, *new.ships)}
    for vessel in sorted(before | after):
        yield Figure(
            lazy("of type {vessel}", vessel=labels.get(vessel, vessel)),
            "count",
            before[vessel],
            after[vessel],
        )
    if any(len(side.voyages) > len(side.ships) for side in (old, new)):
        yield Figure(lazy("Voyages"), "count", len(old.voyages), len(new.voyages))
    yield Figure(
        lazy("Distance sailed"), "nm", sum(v.nm for v in old.voyages), sum(v.nm for v in new.voyages)
    )
    if old.trucked or new.trucked:
        yield Figure(lazy("Cargo by road"), "teu", old.road_teu, new.road_teu)
    yield Figure(lazy("Cargo left behind"), "teu", old.left_teu, new.left_teu)

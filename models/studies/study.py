"""What every kind of study is, and what it reports."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

from core.files.writing.table import Kind
from core.plan import Result
from models.studies.task import Outcome, Task

# By column. A sweep's or a saving's row also has its "lever" and its "result", as data.
Row = dict[str, Any]
Outcomes = Mapping[str, Outcome]  # by `Task.key`

# The columns that `figures` fills. Those of the bound come last, so that the others keep their places.
FIGURES: dict[str, Kind] = {
    "cost": "money",
    "vessels": "count",
    "fleet_used": "text",
    "left_teu": "number",
    "currency": "text",
    "note": "text",
}
BOUNDS: dict[str, Kind] = {"bound": "money", "gap_pct": "number", "certainty": "text"}
OF_WEEKS: dict[str, Kind] = {"voyages": "count", "road_teu": "number"}  # only where they say something


@dataclass(frozen=True)
class Standing:
    """How far a study has come."""

    rows: list[Row]
    tasks: list[Task]  # all that it knows it needs, finished or not
    later_s: list[float] = field(default_factory=list)  # a guess at the limits of those that will follow
    baseline: Result | None = None  # what savings are measured against
    notes: tuple[str, ...] = ()
    finding: str = ""  # what the rows cannot show, in sentences


class Study(Protocol):
    """A frozen dataclass of settings, which can be stored as JSON."""

    kind: ClassVar[str]
    columns: ClassVar[dict[str, Kind]]

    @property
    def title(self) -> str: ...

    def advance(self, outcomes: Outcomes) -> Standing: ...


def all_done(tasks: Iterable[Task], outcomes: Outcomes) -> bool:
    return all(task.key in outcomes for task in tasks)


def best_of(candidates: Iterable[Outcome]) -> Outcome:
    """The first of equals. With no plan among them, the first, which says why."""
    best, *others = list(candidates) or [Outcome()]
    for other in others:
        best = other if other.beats(best) else best
    return best


def figures(outcome: Outcome) -> Row:
    if (totals := outcome.totals) is None:
        return {"note": outcome.trouble}
    return {
        "cost": totals.costs.total,
        "currency": totals.currency,
        "vessels": sum(totals.ships.values()),
        "fleet_used": ", ".join(f"{used} × {vessel}" for vessel, used in totals.ships.items()),
        "voyages": sum(totals.fleet.values()),
        "road_teu": totals.road_teu,
        "left_teu": totals.left_teu,
        "bound": outcome.bound,
        "gap_pct": outcome.gap_pct,
    }

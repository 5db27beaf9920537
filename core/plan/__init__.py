"""A plan: the decisions only. Times, loads and costs come from `core.evaluate`."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from core.language import lazy

# optimal: proved. feasible: the best found. no_plan: none found in the time. declined: not attempted.
Status = Literal["optimal", "feasible", "no_plan", "declined"]
OPTIMAL_GAP = 1e-4  # a plan within this share of its bound counts as optimal
LOCKS_NOTE = lazy("The bound covers only plans that keep the locked voyages.")


@dataclass(frozen=True)
class Part:
    """So much of a source as one call handles, or as goes by road."""

    source: str
    teu: float | None = None  # None for all of it, however an edit changes its volume


@dataclass(frozen=True)
class Call:
    """Build one with `Call.of`, and read its `parts`."""

    port: str
    sources: tuple[str, ...] = ()
    source_teu: tuple[float | None, ...] = ()  # of each source's part; empty when all are whole
    import_teu: float | None = None  # of the port's own imports; None for all of them

    @classmethod
    def of(cls, port: str, parts: Iterable[Part], import_teu: float | None = None) -> "Call":
        parts = tuple(parts)
        teu = tuple(part.teu for part in parts) if any(part.teu is not None for part in parts) else ()
        return cls(port, tuple(part.source for part in parts), teu, import_teu)

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple(map(Part, self.sources, self.source_teu or [None] * len(self.sources)))

    def with_parts(self, parts: Iterable[Part]) -> "Call":
        return Call.of(self.port, parts, self.import_teu)


@dataclass(frozen=True)
class Stay:
    """One that has begun, with what is aboard after it."""

    arrive_h: float
    start_h: float
    end_h: float
    aboard_teu: float
    aboard_tonnes: float
    left_h: float = 0.0  # of work still to do, which a new closure can hold up


@dataclass(frozen=True)
class Sailed:
    """What a voyage had done by `now_h`."""

    now_h: float
    vessel: str
    ship: int
    loading: Stay
    calls: tuple[tuple[Call, Stay], ...] = ()
    to_land: tuple[Call, ...] = ()  # the imports aboard, by the calls that they were meant for
    bound_for: str | None = None  # the port that it must reach next, if only to sail on
    arrive_h: float | None = None  # there, or else at the hub. None while it is still at work
    landing: Stay | None = None

    @property
    def is_homeward(self) -> bool:
        return self.bound_for is None and self.arrive_h is not None


@dataclass(frozen=True)
class Lorry:
    """Cargo that has left by road, and that no vessel has loaded yet."""

    source: str
    teu: float
    port: str | None  # None for all the way by road
    arrive_h: float


@dataclass(frozen=True)
class Hold:
    """A vessel that begins no voyage until then."""

    vessel: str
    ship: int
    until_h: float | None = None  # None once it has broken down


@dataclass(frozen=True)
class Past:
    """Nothing new starts before `now_h`. Each voyage that has begun holds its own record."""

    now_h: float
    lorries: tuple[Lorry, ...] = ()
    holds: tuple[Hold, ...] = ()

    def held_until_h(self, vessel: str, ship: int) -> float:
        its = (hold.until_h for hold in self.holds if (hold.vessel, hold.ship) == (vessel, ship))
        return max([self.now_h, *(math.inf if hour is None else hour for hour in its)])


@dataclass(frozen=True)
class Voyage:
    vessel: str
    calls: tuple[Call, ...]
    # Voyages of one type and ship sail in the plan's order. With None it has a vessel of its own.
    ship: int | None = None
    not_before_h: float | None = None  # loading waits until then
    sailed: Sailed | None = None

    @property
    def ports(self) -> tuple[str, ...]:
        return tuple(call.port for call in self.calls)

    @property
    def sources(self) -> tuple[str, ...]:
        return tuple(source for call in self.calls for source in call.sources)


@dataclass(frozen=True)
class Plan:
    """Whatever neither a voyage nor the road carries is left behind."""

    voyages: tuple[Voyage, ...] = ()
    trucked: tuple[Part, ...] = ()  # by road, between the source and the hub
    past: Past | None = None

    @property
    def format(self) -> int:
        """The oldest that holds all its decisions."""
        calls = (call for voyage in self.voyages for call in voyage.calls)
        in_parts = any(call.source_teu or call.import_teu is not None for call in calls)
        on_ships = any((voyage.ship, voyage.not_before_h) != (None, None) for voyage in self.voyages)
        return 2 if self.trucked or in_parts or on_ships or self.past else 1

    @property
    def allocation(self) -> dict[str, str]:
        """The port of each source that sails; of a split one, the last."""
        calls = (call for voyage in self.voyages for call in voyage.calls)
        return {source: call.port for call in calls for source in call.sources}


@dataclass(frozen=True)
class Improvement:
    """The best plan at one moment of a solve."""

    seconds: float
    cost: float
    left_teu: float


@dataclass(frozen=True)
class Tightening:
    """The proved bound at one moment of a solve."""

    seconds: float
    bound: float


@dataclass(frozen=True)
class SolverReport:
    name: str
    status: Status
    seconds: float
    bound: float | None = None  # proved: no plan that leaves as little behind costs less
    stopped: bool = False  # by the planner
    notes: tuple[str, ...] = ()  # sentences for the planner, such as why a lock was released
    history: tuple[Improvement, ...] = ()
    details: dict[str, Any] = field(default_factory=dict)  # the solver's own counts, as JSON data
    bound_history: tuple[Tightening, ...] = ()
    locked_voyages: int = 0  # `bound` and "optimal" cover only plans that keep so many locked voyages
    least_left_teu: float | None = None  # proved: no plan leaves less behind


@dataclass(frozen=True)
class Result:
    """What a solve returns. `plan` is None when the status is `no_plan` or `declined`."""

    plan: Plan | None
    report: SolverReport

"""What the evaluator says of a plan: times, loads, costs and broken rules."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from core.language import lazy
from core.language.names import numbered_vessel
from core.language.text import with_field
from core.plan import Plan
from core.scenario.columns import Port, Source, Vessel


class Rule(StrEnum):
    UNKNOWN = "unknown"  # a port, source or vessel type that the scenario does not have
    REPEATED = "repeated"  # more is carried than there is, or a round calls twice at a port
    EMPTY = "empty"  # a voyage with no calls, or a call with nothing to handle
    FLEET = "fleet"
    LANE = "lane"
    LEG = "leg"
    SIZE = "size"
    CAPACITY = "capacity"
    WINDOW = "window"
    DEADLINE = "deadline"  # of an export, or the hub's closing
    CALLS = "calls"  # more than a port's `max_calls`
    VOYAGES = "voyages"  # more than a vessel's `max_voyages`
    SPLIT = "split"  # parts that the cargo may not be divided into
    IMPORTS = "imports"  # under round rules, a port is called and its imports are not landed
    WEIGHT = "weight"
    WORKING_TIME = "working_time"  # a stay that never finishes
    VESSEL_DUE = "vessel_due"  # back after the vessel's `until_h`
    DELIVERY = "delivery"  # an import reaches its place late
    ROAD = "road"  # barred, or too slow
    MARGIN = "margin"  # in time as timetabled, but not with the margins for delay
    PAST = "past"  # against what has already happened


@dataclass(frozen=True)
class Violation:
    rule: Rule
    voyage: int | None  # its number, from 1
    place: str  # the id of the port, source or vessel type at fault
    amount: float  # hours late, TEU or tonnes over, or how many too many; otherwise 0
    message: str  # a sentence with the planner's names in it, so show it as plain text

    def said_of(self, subject: str) -> str:
        """The message with another subject than "Voyage 3", for a voyage that has no number yet."""
        return with_field(self.message, "voyage", subject)


# The title of each of the `Costs`. A round has only the first four.
COST_KINDS = {
    "fixed": lazy("Vessel fixed"),
    "sailing": lazy("Sailing"),
    "call_fees": lazy("Call fees"),
    "trucking": lazy("Trucking"),
    "hire": lazy("Hire"),
    "handling": lazy("Handling"),
    "splitting": lazy("Splitting"),
    "road": lazy("By road"),
}
ROUND_COSTS = tuple(COST_KINDS)[:4]


@dataclass(frozen=True)
class Costs:
    fixed: float = 0.0
    sailing: float = 0.0
    call_fees: float = 0.0
    trucking: float = 0.0  # between sources and feeder ports
    hire: float = 0.0
    handling: float = 0.0
    splitting: float = 0.0
    road: float = 0.0

    @property
    def total(self) -> float:
        return float(sum(getattr(self, kind) for kind in COST_KINDS))

    def __add__(self, other: "Costs") -> "Costs":
        return Costs(*(getattr(self, kind) + getattr(other, kind) for kind in COST_KINDS))

    def by_kind(self, beside: Iterable["Costs"] = ()) -> dict[str, float]:
        """By title: a round's four kinds, and any other that this or one of the costs `beside` it has.

        The titles equal their English in any language. Show them with `said`.
        """
        every = (self, *beside)
        return {
            title: getattr(self, kind)
            for kind, title in COST_KINDS.items()
            if kind in ROUND_COSTS or any(getattr(costs, kind) for costs in every)
        }


@dataclass(frozen=True)
class TruckingOrder:
    """One part of a source, on its lane to or from a call, or all the way by road."""

    source: Source
    cost: float
    hours: float
    at_port_h: float | None  # when an export is there; None with no ready time, and for an import
    teu: float = 0.0
    tonnes: float = 0.0
    delivered_h: float | None = None  # an import at its place; by road, also an export at the hub


@dataclass(frozen=True)
class TimedCall:
    port: Port
    orders: tuple[TruckingOrder, ...]
    leg_nm: float  # from the stop before
    arrive_h: float
    start_h: float
    leave_h: float
    off_teu: float
    on_teu: float
    aboard_teu: float  # on leaving
    fee: float
    import_teu: float = 0.0  # of `off_teu`, the port's own imports
    aboard_tonnes: float = 0.0
    handling_fee: float = 0.0
    is_passing: bool = False  # the vessel was already bound here, and sails on without a stay

    @property
    def wait_h(self) -> float:
        return self.start_h - self.arrive_h


@dataclass(frozen=True)
class TimedVoyage:
    number: int  # its place in the plan, from 1
    vessel: Vessel
    calls: tuple[TimedCall, ...]
    load_h: float  # loading starts at the hub
    depart_h: float
    import_teu: float  # aboard on leaving the hub
    home_nm: float  # the last leg
    back_h: float
    due_h: float  # the first of its exports' deadlines and the hub's closing; may be infinite
    due_source: Source | None  # whose deadline that is; None for the hub's closing
    costs: Costs  # without hire and splitting, which belong to no one voyage
    ship: int = 1  # its vessel's number within the type
    free_h: float = 0.0  # the vessel is free to load
    import_tonnes: float = 0.0
    land_h: float = 0.0  # landing its exports starts; with none, `back_h`
    end_h: float = 0.0  # the vessel is empty again

    @property
    def ship_label(self) -> str:
        return ship_label(self.vessel, self.ship)

    @property
    def teu_nm(self) -> float:
        aboard_teu = [self.import_teu, *(call.aboard_teu for call in self.calls)]
        legs_nm = [*(call.leg_nm for call in self.calls), self.home_nm]
        return sum(teu * nm for teu, nm in zip(aboard_teu, legs_nm, strict=True))

    @property
    def nm(self) -> float:
        return sum(call.leg_nm for call in self.calls) + self.home_nm

    @property
    def export_teu(self) -> float:
        return sum(call.on_teu for call in self.calls)

    @property
    def peak_teu(self) -> float:
        return max([self.import_teu, *(call.aboard_teu for call in self.calls)])

    @property
    def spare_teu(self) -> float:
        return self.vessel.capacity_teu - self.peak_teu


@dataclass(frozen=True)
class TimedShip:
    """One vessel that sails."""

    vessel: Vessel
    number: int  # within its type
    voyages: tuple[TimedVoyage, ...]  # in the order sailed
    hire: float

    @property
    def label(self) -> str:
        return ship_label(self.vessel, self.number)


def ship_label(vessel: Vessel, number: int) -> str:
    """A named barge needs no number."""
    return vessel.label if vessel.count == 1 and number == 1 else numbered_vessel(vessel.label, number)


@dataclass(frozen=True)
class Schedule:
    plan: Plan
    voyages: tuple[TimedVoyage, ...]
    left_ports: tuple[Port, ...]  # whose imports stay at the hub, in whole or in part
    left_sources: tuple[Source, ...]  # in whole or in part
    left_teu: float
    costs: Costs
    violations: tuple[Violation, ...]
    ships: tuple[TimedShip, ...] = ()  # by type and number
    trucked: tuple[TruckingOrder, ...] = ()
    # By id, the TEU left of each of `left_ports` and `left_sources`.
    port_left_teu: dict[str, float] = field(default_factory=dict, compare=False)
    source_left_teu: dict[str, float] = field(default_factory=dict, compare=False)
    left_by_priority: dict[float, float] = field(default_factory=dict, compare=False)  # TEU
    facts: tuple[Violation, ...] = ()  # broken by what has happened, so that no plan can mend them

    @property
    def cost(self) -> float:
        return self.costs.total

    @property
    def is_legal(self) -> bool:
        return not self.violations

    @property
    def road_teu(self) -> float:
        return sum(order.teu for order in self.trucked)

    @property
    def barge_teu(self) -> float:
        return sum(voyage.import_teu + voyage.export_teu for voyage in self.voyages)

    @property
    def teu_mile_utilisation(self) -> float:
        """TEU-miles used over TEU-miles offered: what the pages call utilisation."""
        offered = sum(voyage.vessel.capacity_teu * voyage.nm for voyage in self.voyages)
        return sum(voyage.teu_nm for voyage in self.voyages) / offered if offered else 0.0

    @property
    def utilisation(self) -> float:
        """The voyages' peak loads as a share of their capacity: what the pages call peak load."""
        capacity_teu = sum(voyage.vessel.capacity_teu for voyage in self.voyages)
        return sum(voyage.peak_teu for voyage in self.voyages) / capacity_teu if capacity_teu else 0.0

    def leaves_less_than(self, other: "Schedule") -> bool:
        """At the highest priority where they differ."""
        return next(iter(self._left_beyond(other)), 0) < 0

    def leaves_no_more_than(self, other: "Schedule") -> bool:
        """At every priority, so that a bound on the other's cost covers this plan too."""
        return all(teu < 0 for teu in self._left_beyond(other))

    def _left_beyond(self, other: "Schedule") -> list[float]:
        """The differences in TEU left, by priority from the highest and then in all."""
        mine, theirs = self.left_by_priority, other.left_by_priority
        more_teu = [
            mine.get(level, 0) - theirs.get(level, 0) for level in sorted(mine | theirs, reverse=True)
        ]
        return [teu for teu in (*more_teu, self.left_teu - other.left_teu) if abs(teu) > 1e-6]

    def beats(self, other: "Schedule") -> bool:
        """The best plan leaves the fewest TEU behind, the highest priority first, and then costs least."""
        if more_teu := self._left_beyond(other):
            return more_teu[0] < 0
        if abs(self.cost - other.cost) > 1e-6:
            return self.cost < other.cost
        return len(self.left_sources) < len(other.left_sources)  # sources of 0 TEU

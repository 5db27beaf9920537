"""What the evaluator says of a plan: times, loads, costs and broken rules."""

from dataclasses import astuple, dataclass
from enum import StrEnum

from core.columns import Port, Source, Vessel
from core.plan import Plan


class Rule(StrEnum):
    UNKNOWN = "unknown"  # a port, source or vessel type that the scenario does not have
    REPEATED = "repeated"
    EMPTY = "empty"  # a voyage with no calls, or a call with nothing to handle
    FLEET = "fleet"
    LANE = "lane"
    LEG = "leg"
    SIZE = "size"
    CAPACITY = "capacity"
    WINDOW = "window"
    DEADLINE = "deadline"


@dataclass(frozen=True)
class Violation:
    rule: Rule
    voyage: int | None  # its number, from 1
    place: str  # the id of the port, source or vessel type at fault
    amount: float  # hours late, TEU over or vessels too many; otherwise 0
    message: str  # a sentence with the planner's names in it, so show it as plain text


@dataclass(frozen=True)
class Costs:
    fixed: float = 0.0
    sailing: float = 0.0
    call_fees: float = 0.0
    trucking: float = 0.0

    @property
    def total(self) -> float:
        return self.fixed + self.sailing + self.call_fees + self.trucking

    def __add__(self, other: "Costs") -> "Costs":
        return Costs(
            self.fixed + other.fixed,
            self.sailing + other.sailing,
            self.call_fees + other.call_fees,
            self.trucking + other.trucking,
        )

    def by_kind(self) -> dict[str, float]:
        return dict(zip(("Vessel fixed", "Sailing", "Call fees", "Trucking"), astuple(self), strict=True))


@dataclass(frozen=True)
class TruckingOrder:
    source: Source
    cost: float
    hours: float
    at_port_h: float | None  # None for a source with no ready time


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
    due_h: float  # infinite when nothing hurries it
    due_source: Source | None  # whose deadline that is; None for the hub's closing
    costs: Costs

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
class Schedule:
    plan: Plan
    voyages: tuple[TimedVoyage, ...]
    left_ports: tuple[Port, ...]  # whose imports stay at the hub
    left_sources: tuple[Source, ...]
    left_teu: float
    costs: Costs
    violations: tuple[Violation, ...]

    @property
    def cost(self) -> float:
        return self.costs.total

    @property
    def is_legal(self) -> bool:
        return not self.violations

    @property
    def utilisation(self) -> float:
        """The voyages' peak loads as a share of their capacity."""
        capacity_teu = sum(voyage.vessel.capacity_teu for voyage in self.voyages)
        return sum(voyage.peak_teu for voyage in self.voyages) / capacity_teu if capacity_teu else 0.0

    def beats(self, other: "Schedule") -> bool:
        """The best plan leaves the fewest TEU behind, and among those costs least."""
        if abs(self.left_teu - other.left_teu) > 1e-6:
            return self.left_teu < other.left_teu
        if abs(self.cost - other.cost) > 1e-6:
            return self.cost < other.cost
        return len(self.left_sources) < len(other.left_sources)  # sources of 0 TEU

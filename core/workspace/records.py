"""What the workspace hands out: snapshots, which do not change when the workspace does."""

import json
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, TypeVar

from core.network import Network
from core.plan import Plan, Result, Voyage
from core.plan.schedule import Costs, Schedule
from core.serial import from_data
from core.workspace.errors import Damaged
from core.workspace.inputs import Inputs

# plan: asked for by the planner. compare: a cold solve to measure solvers, which displaces no plan.
# alternative: offered beside the plan that was asked for, and displaces none either.
Purpose = Literal["plan", "compare", "alternative"]
T = TypeVar("T")


def stored_json(kind: type[T], text: str) -> T:
    """A column of JSON, which has no checksum to say that it is whole."""
    try:
        return from_data(kind, json.loads(text))
    except ValueError as error:
        raise Damaged from error


def stored_time(seconds: float) -> datetime:
    try:
        return datetime.fromtimestamp(seconds)
    except (OSError, OverflowError, TypeError, ValueError) as error:
        raise Damaged from error


@dataclass(frozen=True)
class SavedScenario:
    """A scenario, or a what-if variant of one if it has a `parent_id`."""

    id: str
    name: str
    parent_id: str | None
    revision: int  # rises with each change to the cells or the locks
    inputs: Inputs
    fingerprint: str | None  # None while a cell is wrong
    locked: tuple[Voyage, ...]
    undo_steps: int
    changed_at: datetime


@dataclass(frozen=True)
class Totals:
    """The evaluator's headline figures, stored so that a list of plans needs none of their networks."""

    currency: str
    costs: Costs
    fleet: dict[str, int]  # voyages by vessel type
    utilisation: float  # the peak load
    carried_teu: float
    left_teu: float
    left_ports: tuple[str, ...]
    left_sources: tuple[str, ...]
    broken_rules: int
    # Totals stored before weeks have none of these.
    vessels: dict[str, int] | None = None
    teu_mile_utilisation: float | None = None
    road_teu: float = 0.0
    left_by_priority: tuple[tuple[float, float], ...] = ()  # TEU, only where priorities differ

    @property
    def ships(self) -> dict[str, int]:
        """Vessels that sail, by type. In a round there is one for each voyage."""
        return self.fleet if self.vessels is None else self.vessels

    @classmethod
    def of(cls, network: Network, schedule: Schedule) -> "Totals":
        used = Counter(voyage.vessel.id for voyage in schedule.voyages)
        return cls(
            currency=network.scenario.settings.currency,
            costs=schedule.costs,
            fleet={vessel.id: used[vessel.id] for vessel in network.vessels if used[vessel.id]},
            utilisation=schedule.utilisation,
            carried_teu=network.total_teu - schedule.left_teu,
            left_teu=schedule.left_teu,
            left_ports=tuple(port.id for port in schedule.left_ports),
            left_sources=tuple(source.id for source in schedule.left_sources),
            broken_rules=len(schedule.violations),
            vessels=dict(Counter(ship.vessel.id for ship in schedule.ships)),
            teu_mile_utilisation=schedule.teu_mile_utilisation,
            road_teu=schedule.road_teu,
            left_by_priority=tuple(schedule.left_by_priority.items()) if network.has_priorities else (),
        )

    def carries_more(self, other: "Totals") -> tuple[float, float | None]:
        """TEU more than the other, or fewer, at the highest priority where they differ; and that priority."""
        mine, theirs = dict(self.left_by_priority), dict(other.left_by_priority)
        for priority in sorted(mine | theirs, reverse=True):
            if more_teu := round(theirs.get(priority, 0) - mine.get(priority, 0), 6):
                return more_teu, priority
        return round(other.left_teu - self.left_teu, 6), None


@dataclass(frozen=True)
class Proof:
    """What came of proving a plan, besides the bound, which is in the plan's report."""

    seconds: float  # of all its proofs together
    stopped: bool = False  # the last one was, and these are its notes
    notes: tuple[str, ...] = ()
    better: Result | None = None  # met on the way: cheaper, leaves less, or is legal where the plan is not


@dataclass(frozen=True)
class SavedPlan:
    """A result with the inputs that it was made for. Those are what `network` and `schedule` show."""

    id: int
    scenario_id: str
    result: Result
    inputs: Inputs
    totals: Totals | None  # None when the solve found no plan
    out_of_date: bool  # the scenario's cells have changed since
    purpose: Purpose
    limit_s: float | None
    saved_at: datetime
    proof: Proof | None = None

    @property
    def plan(self) -> Plan:
        """With no voyages if the solve found no plan."""
        return self.result.plan or Plan()

    @property
    def network(self) -> Network:
        return self.inputs.sound_network()

    @property
    def schedule(self) -> Schedule:
        return self.inputs.schedule(self.plan)

    @property
    def teu_mile_utilisation(self) -> float:
        stored = self.totals.teu_mile_utilisation if self.totals else None
        return self.schedule.teu_mile_utilisation if stored is None else stored


@dataclass(frozen=True)
class Baseline:
    """What a variant is measured against: its parent as it was at the branch, and the plan for that."""

    inputs: Inputs
    plan: SavedPlan | None  # None until the parent has been planned

    @property
    def network(self) -> Network:
        return self.inputs.sound_network()

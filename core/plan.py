"""A plan: the decisions only. Times, loads and costs come from `core.evaluate`."""

from dataclasses import dataclass, field
from typing import Any, Literal

# optimal: proved. feasible: the best found. no_plan: none found in the time. declined: not attempted.
Status = Literal["optimal", "feasible", "no_plan", "declined"]
OPTIMAL_GAP = 1e-4  # a plan within this share of its bound counts as optimal
LOCKS_NOTE = "The bound covers only plans that keep the locked voyages."


@dataclass(frozen=True)
class Call:
    port: str
    sources: tuple[str, ...] = ()


@dataclass(frozen=True)
class Voyage:
    vessel: str
    calls: tuple[Call, ...]

    @property
    def ports(self) -> tuple[str, ...]:
        return tuple(call.port for call in self.calls)

    @property
    def sources(self) -> tuple[str, ...]:
        return tuple(source for call in self.calls for source in call.sources)


@dataclass(frozen=True)
class Plan:
    """Whatever no voyage carries is left behind."""

    voyages: tuple[Voyage, ...] = ()

    @property
    def allocation(self) -> dict[str, str]:
        """The port of each source carried."""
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


@dataclass(frozen=True)
class Result:
    """What a solve returns. `plan` is None when the status is `no_plan` or `declined`."""

    plan: Plan | None
    report: SolverReport

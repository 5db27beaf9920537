"""A scenario as arrays, with blanks and missing distances filled in."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network.calendar import ALWAYS, WorkingTime, working_times
from core.network.distances import measure_legs, price_lanes
from core.scenario import Scenario
from core.scenario.columns import Port, Source, Vessel

HUB = 0
EPS = 1e-6  # what every comparison of hours or TEU allows


def _unset() -> Any:
    return np.zeros(0)


@dataclass(frozen=True, eq=False)
class Network:
    """Ports are numbered with the hub first. "No limit" is infinity.

    Solvers and the evaluator read the arrays, never the rows, which are there for ids and names. So
    `dataclasses.replace` gives a solver a changed problem, as locks and a fixed allocation need.
    """

    scenario: Scenario
    ports: tuple[Port, ...]
    sources: tuple[Source, ...]
    vessels: tuple[Vessel, ...]
    # by port
    import_teu: Floats
    open_h: Floats
    close_h: Floats
    call_hours: Floats
    hours_per_teu: Floats
    max_vessel_teu: Floats
    # by source
    export_teu: Floats  # of imports too, so `source_teu` is its better name
    deadline_h: Floats
    # by vessel type
    capacity_teu: Floats
    speed_knots: Floats
    cost_per_nm: Floats
    fixed_cost: Floats
    count: Floats
    # by origin and destination
    nm: Floats
    allowed: Flags
    basis: Ints  # a `core.network.distances.Basis`
    leg_fee: Floats  # paid for the leg whatever the vessel: the call fee of the port it reaches
    # by source and port, where the hub stands for the road
    lane_cost: Floats  # for the whole source; infinite where it may not go, pins included
    lane_price: Floats  # a TEU, whether or not a pin rules the lane out
    lane_hours: Floats
    at_port_h: Floats  # when an export is there; 0 for one with no ready time, and for an import
    # The rest is read from the rows, unless an array of their length is given.
    # by port
    max_calls: Floats = field(default_factory=_unset)
    import_tonnes: Floats = field(default_factory=_unset)
    fee_per_teu: Floats = field(default_factory=_unset)
    working: tuple[WorkingTime, ...] = ()
    # by source
    is_import: Flags = field(default_factory=lambda: np.zeros(0, dtype=bool))
    split_teu: Floats = field(default_factory=_unset)  # 0 for one that travels whole
    source_tonnes: Floats = field(default_factory=_unset)
    ready_h: Floats = field(default_factory=_unset)  # an export at its source, an import at the hub
    priority: Floats = field(default_factory=_unset)  # the ports' own imports have 0
    # The vessel type whose first voyage is under way with it aboard, or -1. Only the week's search heeds it.
    aboard: Ints = field(default_factory=_unset)
    # by vessel type
    max_voyages: Floats = field(default_factory=_unset)
    hire_cost: Floats = field(default_factory=_unset)
    capacity_tonnes: Floats = field(default_factory=_unset)
    free_h: Floats = field(default_factory=_unset)
    until_h: Floats = field(default_factory=_unset)
    empty_by_h: Floats = field(
        default_factory=_unset
    )  # its exports are ashore by then, as a locked voyage is next
    is_padded: bool = False  # the margins for delay are in its speeds and stays already

    def __post_init__(self) -> None:
        ports, sources, vessels = self.ports, self.sources, self.vessels
        most = np.inf if self.is_week else 1
        from_rows = {
            "max_calls": _array([np.inf, *(port.max_calls for port in ports[1:])], blank=most),
            "import_tonnes": _array(port.import_tonnes for port in ports),
            "fee_per_teu": _array([0, *(port.fee_per_teu for port in ports[1:])]),
            "is_import": np.array([source.is_import for source in sources], dtype=bool),
            "split_teu": _array((source.split_teu for source in sources), blank=self.import_split_teu),
            "source_tonnes": _array(source.tonnes for source in sources),
            "ready_h": _array((source.ready_h for source in sources), blank=0),
            "priority": _array(source.priority for source in sources),
            "aboard": np.full(len(sources), -1),
            "max_voyages": _array((vessel.max_voyages for vessel in vessels), blank=most),
            "hire_cost": _array(vessel.hire_cost for vessel in vessels),
            "capacity_tonnes": _array(vessel.capacity_tonnes for vessel in vessels),
            "free_h": _array(vessel.ready_h for vessel in vessels),
            "until_h": _array(vessel.until_h for vessel in vessels),
            "empty_by_h": np.full(len(vessels), np.inf),
        }
        for name, values in from_rows.items():
            if len(getattr(self, name)) != len(values) or not len(values):
                object.__setattr__(self, name, values)
        if len(self.working) != len(ports):
            object.__setattr__(self, "working", working_times(self.scenario.calendar, ports))

    @property
    def is_week(self) -> bool:
        """Under week rules an export's deadline counts its landing, and a port's imports may be divided."""
        return self.scenario.is_week

    @cached_property
    def is_round(self) -> bool:
        """Whether this is the study's problem: round rules, with nothing of format 2 that has an effect."""
        in_use = (
            self.max_calls[1:] != 1, self.max_voyages != 1, self.fee_per_teu, self.hire_cost,
            self.is_import, self.split_teu, np.isfinite(self.lane_cost[:, HUB]), self.free_h,
            np.isfinite([self.capacity_tonnes, self.until_h, self.empty_by_h]),
        )  # fmt: skip
        always_open = all(working is ALWAYS for working in self.working)
        plain = always_open and not self.has_priorities and not any(values.any() for values in in_use)
        return plain and not self.is_week

    @cached_property
    def priorities(self) -> tuple[float, ...]:
        """Those that some TEU have, the highest first."""
        of_ports = [0.0] if self.import_teu.any() else []
        return tuple(sorted({*self.priority[self.source_teu > 0].tolist(), *of_ports}, reverse=True))

    @property
    def has_priorities(self) -> bool:
        return len(self.priorities) > 1

    @property
    def has_margins(self) -> bool:
        settings = self.scenario.settings
        return not self.is_padded and bool(settings.sailing_margin_pct or settings.call_margin_h)

    @property
    def padded(self) -> "Network":
        """With slower vessels, longer stays and no margins of its own: what solvers and bounds should get.

        Later is never better, so a plan is legal there just when it is legal here, and at the same cost.
        """
        return self._padded if self.has_margins else self

    @cached_property
    def _padded(self) -> "Network":
        settings = self.scenario.settings
        return replace(
            self,
            speed_knots=self.speed_knots / (1 + settings.sailing_margin_pct / 100),
            call_hours=self.call_hours + settings.call_margin_h,
            is_padded=True,
        )

    @property
    def source_teu(self) -> Floats:
        return self.export_teu

    @property
    def import_split_teu(self) -> float:
        """As `split_teu`, for the ports' own imports."""
        return float(self.is_week)

    @property
    def split_cost(self) -> float:
        return self.scenario.settings.split_cost

    @cached_property
    def road_late_h(self) -> Floats:
        """By source, how much too late the road would bring it. Negative where there is time."""
        due_h = np.where(self.is_import, self.deadline_h, np.minimum(self.deadline_h, self.close_h[HUB]))
        return np.asarray(self.ready_h + self.lane_hours[:, HUB] - due_h)

    @cached_property
    def can_truck(self) -> Flags:
        """By source, whether it may go by road and would be in time."""
        return np.asarray(np.isfinite(self.lane_cost[:, HUB]) & (self.road_late_h <= EPS))

    @cached_property
    def port_index(self) -> dict[str, int]:
        return {port.id: index for index, port in enumerate(self.ports)}

    @cached_property
    def source_index(self) -> dict[str, int]:
        return {source.id: index for index, source in enumerate(self.sources)}

    @cached_property
    def vessel_index(self) -> dict[str, int]:
        return {vessel.id: index for index, vessel in enumerate(self.vessels)}

    @property
    def total_teu(self) -> float:
        return float(self.import_teu.sum() + self.export_teu.sum())


def build_network(scenario: Scenario) -> Network:
    ports = (scenario.hub, *(port for port in scenario.ports if port is not scenario.hub))
    sources, vessels = scenario.sources, scenario.vessels
    nm, allowed, basis = measure_legs(scenario, ports)
    lane_price, lane_hours = price_lanes(scenario, ports)
    export_teu = _array(source.teu for source in sources)
    ready_h = _array((None if source.is_import else source.ready_h for source in sources), blank=-np.inf)

    usable = np.isfinite(lane_price)
    port_ids = np.array([port.id for port in ports], dtype=object)
    for index, source in enumerate(sources):
        if source.port is not None:
            usable[index] &= port_ids == source.port
    lane_cost = np.where(usable, np.where(usable, lane_price, 0) * export_teu[:, None], np.inf)

    return Network(
        scenario=scenario,
        ports=ports,
        sources=sources,
        vessels=vessels,
        import_teu=_array(port.import_teu for port in ports),
        open_h=_array(port.open_h for port in ports),
        close_h=_array(port.close_h for port in ports),
        call_hours=_array(port.call_hours for port in ports),
        hours_per_teu=1 / _array(port.teu_per_hour for port in ports),
        max_vessel_teu=_array([None, *(port.max_vessel_teu for port in ports[1:])]),
        export_teu=export_teu,
        deadline_h=_array(source.deadline_h for source in sources),
        capacity_teu=_array(vessel.capacity_teu for vessel in vessels),
        speed_knots=_array(vessel.speed_knots for vessel in vessels),
        cost_per_nm=_array(vessel.cost_per_nm for vessel in vessels),
        fixed_cost=_array(vessel.fixed_cost for vessel in vessels),
        count=_array(vessel.count for vessel in vessels),
        nm=nm,
        allowed=allowed,
        basis=basis,
        leg_fee=np.tile(_array([0, *(port.call_fee for port in ports[1:])]), (len(ports), 1)),
        lane_cost=lane_cost,
        lane_price=lane_price,
        lane_hours=lane_hours,
        at_port_h=np.maximum(ready_h[:, None] + lane_hours, 0),
    )


def _array(values: Iterable[float | None], blank: float = np.inf) -> Floats:
    return np.array([blank if value is None else value for value in values], dtype=float)

"""A scenario as arrays, with blanks and missing distances filled in."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.columns import Port, Source, Vessel
from core.distances import measure_legs, price_lanes
from core.scenario import Scenario

HUB = 0
EPS = 1e-6  # what every comparison of hours or TEU allows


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
    export_teu: Floats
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
    basis: Ints  # a `core.distances.Basis`
    leg_fee: Floats  # paid for the leg whatever the vessel: the call fee of the port it reaches
    # by source and port
    lane_cost: Floats  # for the whole source; infinite where it may not go, pins included
    lane_price: Floats  # a TEU, whether or not a pin rules the lane out
    lane_hours: Floats
    at_port_h: Floats  # when the cargo is there; 0 for a source with no ready time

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
    ready_h = _array((source.ready_h for source in sources), blank=-np.inf)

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

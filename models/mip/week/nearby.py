"""Better plans from small programs: a few voyages are planned anew, and the others keep their calls."""

from dataclasses import replace
from itertools import accumulate, pairwise
from random import Random

import numpy as np

from core.arrays import Flags
from core.network import HUB
from core.plan.schedule import Schedule
from models.mip.week.layout import Layout, capped_layout, open_layout
from models.mip.week.plans import Routes, cargo_of
from models.mip.week.reach import Reach
from models.mip.week.runs import Run


def along(outline: Run) -> Layout:
    """The pooled program's calls and legs, with every leg to and from the hub."""
    program = outline.program
    sailed = np.zeros_like(program.reach.can_sail)
    for (vessel, origin, to), sails in program.model.sails.items():
        sailed[vessel, program.port[origin], program.port[to]] = bool(sails.value)
    sailed[:, HUB] = sailed[:, :, HUB] = True
    layout = capped_layout(program.reach, outline.calls())
    return replace(layout, can_sail=layout.can_sail & sailed[:, layout.port][:, :, layout.port])


def around(reach: Reach, schedule: Schedule, stops: int, random: Random) -> tuple[Layout, Routes]:
    """The plan's calls as stops and a few spare ones, of which about `stops` are open to any leg."""
    network = reach.network
    ends = accumulate((len(voyage.calls) for voyage in schedule.voyages), initial=1)
    routes = [list(range(first, end)) for first, end in pairwise(ends)]
    calls = [call for voyage in schedule.voyages for call in voyage.calls]
    loads = [cargo_of(reach, schedule.trucked), *(cargo_of(reach, call.orders, call) for call in calls)]
    carried_teu = np.zeros(len(reach.cargo.teu))
    for load in loads:
        carried_teu[list(load)] += list(load.values())
    left = reach.can_go & (reach.cargo.teu - carried_teu > 1e-6)

    freed = _freed_stops(schedule, routes, random.randint(stops // 3, stops - 1), random)
    moving = left.copy()
    moving[[item for stop in freed for item in loads[stop]]] = True
    spare = _spare_ports(reach, left if left.any() else moving, max(stops - len(freed), 1), random)
    ports = [network.port_index[call.port.id] for call in calls]
    layout = open_layout(reach, np.array(ports + spare), alike_from=len(calls) + 1)

    is_open = np.ones(len(layout.port), dtype=bool)
    is_open[: len(calls) + 1] = False
    is_open[freed] = True
    can_sail, can_turn = _ways(reach, schedule, routes, is_open)
    can_sail &= layout.can_sail
    can_turn &= layout.can_turn & can_sail[:, :, HUB, None] & can_sail[:, None, HUB]

    can_load = moving[:, None] | is_open
    can_load[:, HUB] = True
    for stop, load in enumerate(loads):
        can_load[list(load), stop] = True
    return replace(layout, can_sail=can_sail, can_turn=can_turn, can_load=layout.can_load & can_load), routes


def _freed_stops(schedule: Schedule, routes: Routes, count: int, random: Random) -> list[int]:
    """Those of the voyages that are nearest in time to one of them, or on its vessel, or any."""
    if not routes:
        return []
    chosen = random.choice(schedule.voyages)
    span_hours = max(voyage.end_h for voyage in schedule.voyages) or 1
    by_time, by_vessel = random.choice(((4, 0), (0, 2), (0, 0)))
    distance = [
        random.random()
        + by_time * abs(voyage.back_h - chosen.back_h) / span_hours
        + by_vessel * (voyage.ship_label != chosen.ship_label)
        for voyage in schedule.voyages
    ]
    return [stop for number in np.argsort(distance).tolist() for stop in routes[number]][:count]


def _spare_ports(reach: Reach, wanting: Flags, count: int, random: Random) -> list[int]:
    """Cheap ports of cargo that wants a place."""
    cost = np.where(reach.can_load.any(axis=0), reach.cargo.cost, np.inf)
    sailing = np.isfinite(cost).any(axis=1)
    items = np.flatnonzero(wanting & sailing).tolist() or np.flatnonzero(sailing).tolist()
    ports = []
    for item in random.choices(items, k=count) if items else ():
        lanes = np.argsort(cost[item])[: np.isfinite(cost[item]).sum()].tolist()
        ports.append(lanes[min(int(random.expovariate(1)), len(lanes) - 1)])
    return ports


def _ways(reach: Reach, schedule: Schedule, routes: Routes, is_open: Flags) -> tuple[Flags, Flags]:
    """Legs and turns: all among the open stops, the plan's own, and a few that join the two."""
    vessels, opened = len(reach.network.vessels), np.flatnonzero(is_open).tolist()
    ends = is_open.copy()
    ends[HUB] = True
    can_sail = np.tile(ends[:, None] & ends, (vessels, 1, 1))
    can_turn = np.tile(is_open[:, None] | is_open, (vessels, 1, 1))
    for number, (voyage, route) in enumerate(zip(schedule.voyages, routes, strict=True)):
        vessel = reach.network.vessel_index[voyage.vessel.id]
        kept = [stop for stop in route if not is_open[stop]]
        for path in (route, kept):
            for origin, to in pairwise([HUB, *path, HUB]):
                can_sail[vessel, origin, to] = True
        can_sail[vessel][np.ix_(kept, opened)] = can_sail[vessel][np.ix_(opened, kept)] = True
        for later, later_route in zip(schedule.voyages[number + 1 :], routes[number + 1 :], strict=True):
            if later.vessel is voyage.vessel:
                can_turn[vessel][np.ix_(route, later_route)] = True
    return can_sail, can_turn

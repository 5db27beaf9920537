"""Lower bounds on the cost of reaching a port from the hub, for which a way may call twice at a port."""

import math

from models.proof.kernels.records import IMPORT_LEVELS, SLACK, TIME_LEVELS, Pricer, Problem
from models.search.compiler import inlined, kernel
from models.search.kernels.records import HUB


@inlined
def time_level(problem: Problem, hour: float) -> int:
    """Rounded up. The last level stands for any time."""
    return math.ceil(min(max((hour - problem.first_h) / problem.unit_hours, 0.0), TIME_LEVELS - 1.0))


@inlined
def import_levels(capacity_teu: float, teu: float) -> int:
    return min(int(IMPORT_LEVELS * teu / (capacity_teu + SLACK)), IMPORT_LEVELS)


@inlined
def earliest_start_h(problem: Problem, vessel: int, port: int, import_teu: float) -> float:
    """For a vessel that leaves the hub with at least those imports."""
    hub = problem.ports[HUB]
    depart_h = hub.open_h + hub.stay_hours + import_teu * hub.hours_per_teu
    return max(depart_h + problem.vessels[vessel].out_hours[port], problem.ports[port].open_h)


@kernel
def measure_ways(pricer: Pricer, ceiling: int) -> None:
    """By port, the latest start of work there, and the imports of the calls before it."""
    problem = pricer.problem
    for level in range(TIME_LEVELS):
        for port in range(1, problem.port_count):
            row = pricer.ways[ceiling, port].cost[level, :]
            for imports in range(IMPORT_LEVELS + 1):
                row[imports] = math.inf
        # Calls that fit within one level depend on each other, and no route has more than there are ports.
        for _ in range(problem.port_count):
            improved = linked = False
            for port in range(1, problem.port_count):
                its_improved, its_linked = _improve_way(pricer, ceiling, port, level)
                improved, linked = improved or its_improved, linked or its_linked
            if not (improved and linked):
                break


@kernel
def _improve_way(pricer: Pricer, ceiling: int, port: int, level: int) -> tuple[bool, bool]:
    """Returns whether it changed, and whether it rests on a way of its own level, which may yet change."""
    problem, here = pricer.problem, pricer.problem.ports[port]
    vessel, legs = problem.vessels[pricer.vessel], pricer.prices.legs[pricer.vessel]
    edge_h = math.inf if level == TIME_LEVELS - 1 else problem.first_h + level * problem.unit_hours
    latest_h = min(edge_h, here.close_h) + 2 * SLACK
    earliest_h = earliest_start_h(problem, pricer.vessel, port, here.import_teu)
    if level > time_level(problem, here.close_h) or latest_h < earliest_h:
        return False, False
    row, same_level, gains = pricer.ways[ceiling, port].cost[level, :], False, 0
    for rank in range(problem.port_count):
        origin = legs.origins[port, rank]
        cost, before = legs.cost[port, origin], problem.ports[origin]
        if cost == math.inf:
            break
        start_h = latest_h - vessel.leg_hours[origin, port] - before.stay_hours
        if origin == HUB:
            if before.open_h + here.import_teu * before.hours_per_teu <= start_h:
                for imports in range(IMPORT_LEVELS + 1):
                    gains += cost < row[imports]
                    row[imports] = min(row[imports], cost)
            continue
        origin_level = min(time_level(problem, min(start_h, before.close_h)), level)
        if start_h < earliest_start_h(problem, pricer.vessel, origin, here.import_teu + before.import_teu):
            continue
        cost -= pricer.prices.ceilings[pricer.vessel, ceiling].by_port[origin]
        same_level |= origin_level == level
        landed = import_levels(vessel.capacity_teu, before.import_teu)
        origin_row, row_on = pricer.ways[ceiling, origin].cost[origin_level, :], row[landed:]
        for imports in range(IMPORT_LEVELS + 1 - landed):
            gains += origin_row[imports] + cost < row_on[imports]
            row_on[imports] = min(row_on[imports], origin_row[imports] + cost)
    return gains > 0, same_level

"""Every route that could have a negative reduced cost, depth first and backwards from its last call.

Backwards, because the room for exports at a call depends on the imports of the calls after it.
"""

import math

from models.proof.kernels.loading import load_route
from models.proof.kernels.records import CEILINGS, FOUND_USES, MOST_FOUND, SLACK, Pricer
from models.proof.kernels.ways import earliest_start_h, import_levels, measure_ways, time_level
from models.search.compiler import Table, entry, inlined, kernel
from models.search.kernels.records import HUB, NONE

# Once a voyage is found, others with the same last port are kept only if they reach this share of its gain.
_SHARE_OF_BEST = 0.8
_FEWEST_STEPS = 100


@entry
def search_routes(box: Table[Pricer], steps: int) -> bool:
    """Go on for about so many steps. Returns whether every vessel type and last port is done."""
    pricer = box[0]
    loading, last_step = pricer.loading, pricer.loading.steps + steps
    while pricer.vessel < pricer.problem.vessel_count and loading.steps < last_step:
        loading.steps += 1
        if pricer.depth == 0:
            _next_last_port(pricer)
        elif loading.steps > pricer.path[pricer.depth].last_step:
            _allow_for(pricer, _least_through(pricer, pricer.depth))
            pricer.depth -= 1
        else:
            _go_on(pricer)
    return pricer.vessel == pricer.problem.vessel_count


@kernel
def _next_last_port(pricer: Pricer) -> None:
    problem, loading = pricer.problem, pricer.loading
    pricer.last_port += 1
    if pricer.last_port == problem.port_count:
        pricer.vessel, pricer.last_port = pricer.vessel + 1, HUB
        return
    loading.vessel, home = pricer.vessel, pricer.path[0]
    for ceiling in range(CEILINGS):
        home.most_profit[ceiling] = pricer.prices.ceilings[pricer.vessel, ceiling].base
        if pricer.last_port == 1:
            measure_ways(pricer, ceiling)
    home.port, home.ports, home.import_teu, home.cost = HUB, 0, 0.0, 0.0
    home.latest_h = problem.ports[HUB].close_h
    home.last_step, pricer.bar = loading.steps + pricer.most_steps, -pricer.tolerance
    _try_before(pricer, pricer.last_port)


@inlined
def _go_on(pricer: Pricer) -> None:
    """Try the next origin for the earliest call so far, or drop that call if none is left."""
    step, legs = pricer.path[pricer.depth], pricer.prices.legs[pricer.vessel]
    origin = legs.origins[step.port, min(step.tried, pricer.problem.port_count - 1)]
    if step.tried == pricer.problem.port_count or legs.cost[step.port, origin] == math.inf:
        pricer.depth -= 1
        return
    step.tried += 1
    if origin == HUB:
        _finish(pricer)
    elif not step.ports >> origin & 1:
        _try_before(pricer, origin)


@inlined
def _try_before(pricer: Pricer, port: int) -> None:
    problem, prices = pricer.problem, pricer.prices
    vessel, here = problem.vessels[pricer.vessel], problem.ports[port]
    after, step = pricer.path[pricer.depth], pricer.path[pricer.depth + 1]
    step.import_teu = after.import_teu + here.import_teu
    step.latest_h = min(here.close_h, after.latest_h - vessel.leg_hours[port, after.port] - here.stay_hours)
    if (
        step.import_teu > vessel.capacity_teu + SLACK
        or earliest_start_h(problem, pricer.vessel, port, step.import_teu) > step.latest_h + SLACK
    ):
        return
    step.port, step.cost = port, after.cost + prices.legs[pricer.vessel].cost[after.port, port]
    for ceiling in range(CEILINGS):
        by_port = prices.ceilings[pricer.vessel, ceiling].by_port
        step.most_profit[ceiling] = after.most_profit[ceiling] + by_port[port]
    if _least_through(pricer, pricer.depth + 1) >= pricer.bar:
        return
    for triple in range(prices.triple_count):
        others = after.ports & prices.triple_ports[triple]
        if prices.triple_ports[triple] >> port & 1 and others and not others & (others - 1):
            step.cost += prices.triple_fee[triple]
    step.ports, step.tried = after.ports | 1 << port, 0
    # A share of the steps that are left, so that a search cut short has looked everywhere a little.
    steps = pricer.loading.steps
    step.last_step = steps + max((after.last_step - steps) // 4, _FEWEST_STEPS)
    pricer.depth += 1


@inlined
def _least_through(pricer: Pricer, depth: int) -> float:
    """No voyage that ends with these calls has a lower reduced cost."""
    problem, step = pricer.problem, pricer.path[depth]
    capacity_teu = problem.vessels[pricer.vessel].capacity_teu
    imports = import_levels(capacity_teu, capacity_teu + 2 * SLACK - step.import_teu)
    level, least = time_level(problem, step.latest_h), -math.inf
    for ceiling in range(CEILINGS):
        least = max(least, pricer.ways[ceiling, step.port].cost[level, imports] - step.most_profit[ceiling])
    return step.cost + least


@kernel
def _finish(pricer: Pricer) -> None:
    """Price the route that sails from the hub to the earliest call so far."""
    problem, loading, first = pricer.problem, pricer.loading, pricer.path[pricer.depth]
    hub, out_hours = problem.ports[HUB], problem.vessels[pricer.vessel].leg_hours[HUB, first.port]
    arrive_h = hub.open_h + hub.stay_hours + first.import_teu * hub.hours_per_teu + out_hours
    cost = first.cost + pricer.prices.legs[pricer.vessel].cost[first.port, HUB]
    if arrive_h > first.latest_h + SLACK:
        return
    for ceiling in range(CEILINGS):
        if cost - first.most_profit[ceiling] >= pricer.bar:
            return
    loading.call_count = pricer.depth
    for place in range(pricer.depth):
        loading.calls[place].port = pricer.path[pricer.depth - place].port
    most_profit = load_route(problem, pricer.prices, loading, cost - pricer.bar, pricer.most_loading_steps)
    if most_profit > loading.profit:
        _allow_for(pricer, cost - most_profit)
    if loading.chosen_count != NONE:
        reduced_cost = cost - loading.profit
        pricer.least[pricer.last_port] = min(pricer.least[pricer.last_port], reduced_cost)
        pricer.bar = min(pricer.bar, _SHARE_OF_BEST * reduced_cost)
        _write_voyage(pricer)


@kernel
def _allow_for(pricer: Pricer, reduced_cost: float) -> None:
    """Voyages that were not looked at may be as good as this."""
    pricer.least[pricer.last_port] = min(pricer.least[pricer.last_port], reduced_cost)
    pricer.cut_short = True


@kernel
def _write_voyage(pricer: Pricer) -> None:
    found, loading, ports = pricer.found, pricer.loading, pricer.problem.port_count
    end = found.ends[found.count]
    if found.count == MOST_FOUND or end + loading.call_count + 1 + loading.chosen_count > FOUND_USES:
        return
    origin = HUB
    for place in range(loading.call_count + 1):
        port = loading.calls[place].port if place < loading.call_count else HUB
        found.uses[end] = (pricer.vessel * ports + origin) * ports + port
        origin, end = port, end + 1
    first_lane = pricer.problem.vessel_count * ports * ports
    for number in range(loading.chosen_count):
        found.uses[end] = first_lane + loading.chosen_sources[number] * ports + loading.chosen_ports[number]
        end += 1
    found.count += 1
    found.ends[found.count] = end

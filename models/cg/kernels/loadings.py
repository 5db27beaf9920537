"""Pricing with the route given: which sources to load is then a knapsack, solved by dynamic programming."""

import math
from typing import Annotated

from core.arrays import Floats, Ints
from models.cg.kernels.moves import ONLY
from models.search.compiler import Record, Table, entry, kernel
from models.search.kernels.clock import is_late
from models.search.kernels.edits import attach_source, detach_source
from models.search.kernels.pool import collect
from models.search.kernels.records import HUB, MOST_SOURCES, NONE, ZERO, Search
from models.search.kernels.stops import add_voyage, clear, unload_voyage
from models.search.kernels.voyages import SLACK, refresh

MOST_UNITS = 2048  # of a vessel's capacity


class Item(Record):
    source: int
    units: int
    gain: float  # at its cheapest call; lower is better
    # The state of the depth-first search on reaching it.
    room: int
    reduced_cost: float
    tries: int


class Knapsack(Record):
    unit_teu: float
    below: float  # the reduced cost that a column must be under
    window: float  # and how far it may be above the best of its route
    most_steps: int  # for one route
    size: int
    items: Annotated[Table[Item], MOST_SOURCES + 1]
    least: Annotated[Table[float], MOST_SOURCES + 1, MOST_UNITS + 1]  # from an item on, by room


@entry
def price_routes(
    box: Table[Search], sack_box: Table[Knapsack], duals: Floats, by_vessel: Floats, routes: Ints,
    vessels: Ints, floors: Floats,
) -> None:  # fmt: skip
    """Pool the good loadings of each route, and write a floor of their reduced costs.

    A source whose dual is minus infinity is not loaded.
    """
    search, sack, start = box[0], sack_box[0], ZERO
    clear(search)
    voyage = search.trial.voyages[ONLY]
    for route in range(len(vessels)):
        if is_late(search.clock):
            return
        unload_voyage(search, ONLY)
        start = add_voyage(search, routes, start, vessels[route])
        reduced_cost, port = voyage.cost - by_vessel[vessels[route]], voyage.first
        while port != HUB:
            reduced_cost, port = reduced_cost - duals[port], search.trial.calls[port].after
        room = int(search.problem.vessels[vessels[route]].capacity_teu / sack.unit_teu + SLACK)
        _list_items(search, sack, duals)
        _tabulate(sack, room)
        floors[route] = reduced_cost + sack.least[0, room]
        if floors[route] < sack.below and voyage.vessel == vessels[route]:
            sack.items[0].room, sack.items[0].reduced_cost, sack.items[0].tries = room, reduced_cost, 0
            _enumerate(search, sack, duals)


@kernel
def _list_items(search: Search, sack: Knapsack, duals: Floats) -> None:
    problem, sack.size = search.problem, 0
    for source in range(problem.source_count):
        least, port = math.inf, search.trial.voyages[ONLY].first
        while port != HUB:
            if problem.lanes[source, port].at_port_h <= problem.ports[port].close_h + SLACK:
                least = min(least, problem.lanes[source, port].cost)
            port = search.trial.calls[port].after
        item = sack.items[sack.size]
        item.source, item.gain = source, least - duals[problem.port_count + source]
        item.units = int(problem.sources[source].teu / sack.unit_teu + SLACK)
        sack.size += item.gain < 0


@kernel
def _tabulate(sack: Knapsack, room: int) -> None:
    for units in range(room + 1):
        sack.least[sack.size, units] = 0.0
    for place in range(sack.size - 1, -1, -1):
        size, gain = sack.items[place].units, sack.items[place].gain
        here, after = sack.least[place, :], sack.least[place + 1, :]
        for units in range(min(size, room + 1)):
            here[units] = after[units]
        for units in range(room + 1 - size):
            here[units + size] = min(after[units + size], after[units] + gain)


@kernel
def _enumerate(search: Search, sack: Knapsack, duals: Floats) -> None:
    """Depth first, the more promising side first. The table ignores time, so each source is tried aboard."""
    place, below, voyage = 0, sack.below, search.trial.voyages[ONLY]
    for _ in range(sack.most_steps):
        if place < 0:
            return
        item = sack.items[place]
        if place == sack.size:
            refresh(search, ONLY)
            collect(search, voyage, math.inf)
            place, below = place - 1, min(below, item.reduced_cost + sack.window)
            continue
        if search.trial.shipments[item.source].port != NONE:
            detach_source(search, item.source)
        without, aboard = item.reduced_cost + sack.least[place + 1, item.room], math.inf
        if item.units <= item.room:
            aboard = item.reduced_cost + item.gain + sack.least[place + 1, item.room - item.units]
        loads, following = (aboard < without) == (item.tries == 0), sack.items[place + 1]
        item.tries += 1
        if item.tries > 2 or (aboard if loads else without) >= below:
            place -= 1
            continue
        following.room, following.reduced_cost, following.tries = item.room, item.reduced_cost, 0
        if loads:
            following.room -= item.units
            following.reduced_cost += (
                _load(search, item.source) - duals[search.problem.port_count + item.source]
            )
        place += following.reduced_cost + sack.least[place + 1, following.room] < below


@kernel
def _load(search: Search, source: int) -> float:
    """At the cheapest call that keeps the voyage legal. Returns the trucking, which is infinite with none."""
    problem, voyage = search.problem, search.trial.voyages[ONLY]
    for rank in range(problem.sources[source].lane_count):
        port = problem.lane_order[source, rank]
        if search.trial.calls[port].voyage != NONE:
            attach_source(search, source, port)
            refresh(search, ONLY)
            if voyage.over_teu + voyage.late_h == 0:
                return problem.lanes[source, port].cost
            detach_source(search, source)
    return math.inf

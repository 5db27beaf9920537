"""The search loop: ruin, recreate, and accept as in simulated annealing."""

import math

import numpy as np

from core.arrays import Ints
from models.search.compiler import Table, entry, kernel
from models.search.kernels.dice import uniform
from models.search.kernels.plans import (
    add_voyage,
    clear,
    copy_plan,
    forget_best,
    keep_if_best,
    settle,
    unload_voyage,
    value_of,
    write_voyage,
)
from models.search.kernels.pool import collect
from models.search.kernels.records import HUB, Search
from models.search.kernels.recreate import place_ports, place_sources
from models.search.kernels.ruin import queue_missing, ruin
from models.search.kernels.swaps import swap_sources
from models.search.kernels.voyages import fleet_penalty, refresh


@entry
def anneal(box: Table[Search], steps: int, temperature: float, collect_below: float) -> bool:
    """Returns whether the best plan improved. Plans valued below `collect_below` feed the pool."""
    search = box[0]
    trial, current, broken = search.trial, search.current.totals, search.broken_steps
    broken.over_teu = broken.late_h = broken.extra_vessels = 0.0
    # The weights may have changed, and with them the best vessel for a voyage.
    for index in range(trial.slots):
        refresh(search, index)
    settle(search)
    improved = keep_if_best(search)
    copy_plan(search.problem, trial, search.current)
    for _ in range(steps):
        threshold = value_of(current, search.weights) - temperature * math.log(1 - uniform(search.dice))
        op = ruin(search)
        search.stats[op, 0] += 1
        accepted = _recreate(search, threshold)
        if accepted:
            search.stats[op, 1] += 1
            improved |= keep_if_best(search)
            value = value_of(trial.totals, search.weights)
            if value < collect_below:
                for index in range(trial.slots):
                    if trial.voyages[index].touched:
                        collect(search, trial.voyages[index], value)
            accepted = value < threshold
            if accepted and abs(trial.totals.cost - current.cost) > 1e-6:
                search.stats[op, 2] += 1
                search.stats[op, 3] += value < value_of(current, search.weights)
        if accepted:
            copy_plan(search.problem, trial, search.current)
        else:
            copy_plan(search.problem, search.current, trial)
        broken.over_teu += current.over_teu > 0
        broken.late_h += current.late_h > 0
        broken.extra_vessels += current.extra_vessels > 0
    return improved


@kernel
def _recreate(search: Search, threshold: float) -> bool:
    """Returns False, with the plan unfinished, once it has no hope of acceptance."""
    place_ports(search, search.knob[27])
    if search.sources_to_place.size > 0:
        if _optimistic_value(search) > threshold:
            return False
        place_sources(search)
        if _optimistic_value(search) > threshold:
            return False
        swap_sources(search)
    settle(search)
    return True


@kernel
def _optimistic_value(search: Search) -> float:
    """With the queued sources on their cheapest lanes, and overloads cured where there is room elsewhere."""
    problem, plan, queue = search.problem, search.trial, search.sources_to_place
    value = room_teu = 0.0
    for index in range(plan.slots):
        voyage = plan.voyages[index]
        if voyage.first != HUB:
            value += voyage.cost
    for place in range(queue.size):
        source = queue.items[place]
        value += problem.sources[source].least_cost if problem.sources[source].lane_count else 0.0
        if plan.shipments[source].port >= 0:
            value -= problem.lanes[source, plan.shipments[source].port].cost
    return value * search.knob[28] + room_teu


@entry
def restart(box: Table[Search], stops: Ints, vessels: Ints, legal_only: bool) -> None:
    """Begin again from these voyages, placing whatever they leave out."""
    search, start = box[0], np.int64(0)
    plan = search.trial
    clear(search)
    for vessel in vessels:
        start = add_voyage(search, stops, start, vessel)
    settle(search)
    forget_best(search)
    keep_if_best(search)
    while legal_only and _drop_illegal_voyage(search):
        settle(search)
    search.ports_to_place.size = search.sources_to_place.size = 0
    queue_missing(search, 1.0)
    place_ports(search, 0.0)
    place_sources(search)
    settle(search)
    keep_if_best(search)
    copy_plan(search.problem, plan, search.current)
    for index in range(plan.slots):
        collect(search, plan.voyages[index], value_of(plan.totals, search.weights))


@kernel
def _drop_illegal_voyage(search: Search) -> bool:
    for index in range(search.trial.slots):
        voyage = search.trial.voyages[index]
        if (
            voyage.first != HUB
            and voyage.over_teu + voyage.late_h + fleet_penalty(search, voyage, voyage.vessel) > 0
        ):
            unload_voyage(search, index)
            return True
    return False


@entry
def write_best(box: Table[Search], stops: Ints, vessels: Ints) -> tuple[int, int]:
    """Returns the numbers of stops and of voyages written."""
    problem, best, stop_count, voyage_count = box[0].problem, box[0].best, 0, 0
    for index in range(best.slots):
        if best.voyages[index].first != HUB:
            stop_count = write_voyage(problem, best, best.voyages[index], stops, stop_count)
            vessels[voyage_count] = best.voyages[index].vessel
            voyage_count += 1
    return stop_count, voyage_count

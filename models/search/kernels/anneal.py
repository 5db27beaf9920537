"""The search loop: ruin, recreate, and accept as in simulated annealing."""

import math

from models.search.compiler import Table, entry, kernel
from models.search.kernels.clock import is_late
from models.search.kernels.dice import uniform
from models.search.kernels.plans import copy_plan, keep_if_best, settle, shortage_teu, value_of
from models.search.kernels.pool import collect_touched
from models.search.kernels.records import NONE, Search
from models.search.kernels.recreate import place_ports, place_sources
from models.search.kernels.ruin import ruin
from models.search.kernels.swaps import swap_sources
from models.search.kernels.voyages import refresh

OWN_VOYAGE = 0.15  # the share of steps in which a port is made to start a new voyage


@entry
def anneal(box: Table[Search], steps: int, temperature: float, pool_within: float) -> bool:
    """Returns whether the best plan improved. Plans within `pool_within` of the best feed the pool."""
    search = box[0]
    trial, current, broken = search.trial, search.current, search.broken_steps
    broken.over_teu = broken.late_h = broken.extra_vessels = 0.0
    # The weights may have changed, and with them the best vessel for a voyage.
    for index in range(trial.slots):
        refresh(search, index)
    settle(search)
    improved = keep_if_best(search)
    copy_plan(search.problem, trial, current)
    search.steps_taken = 0
    while search.steps_taken < steps and not is_late(search.clock):
        search.steps_taken += 1
        tolerated = -temperature * math.log(1 - uniform(search.dice))
        threshold = value_of(current.totals, search.weights) + tolerated
        ruin(search)
        value = math.inf
        if _recreate(search, threshold):
            improved |= keep_if_best(search)
            value = value_of(trial.totals, search.weights)
            if value < value_of(search.best.totals, search.weights) + pool_within:
                collect_touched(search, value)
        if value < threshold:
            copy_plan(search.problem, trial, current)
        else:
            copy_plan(search.problem, current, trial)
        broken.over_teu += current.totals.over_teu > 0
        broken.late_h += current.totals.late_h > 0
        broken.extra_vessels += current.totals.extra_vessels > 0
    return improved


@kernel
def _recreate(search: Search, threshold: float) -> bool:
    """Gives up, with the plan unfinished, once it has little hope of getting under the threshold."""
    place_ports(search, OWN_VOYAGE)
    if search.sources_to_place.size > 0:
        if _hoped_value(search) > threshold:
            return False
        place_sources(search)
        if _hoped_value(search) > threshold:
            return False
        swap_sources(search)
    settle(search)
    return True


@kernel
def _hoped_value(search: Search) -> float:
    """If the queued sources got cheap lanes, and overloads were cured wherever the fleet has the room."""
    problem, plan, queue = search.problem, search.trial, search.sources_to_place
    value = search.weights.over_teu * shortage_teu(search)
    for index in range(plan.slots):
        value += plan.voyages[index].cost + search.weights.late_h * plan.voyages[index].late_h / 2
    for place in range(queue.size):
        source = queue.items[place]
        port, least = plan.shipments[source].port, problem.sources[source].least_cost
        value += least if port == NONE else (least - problem.lanes[source, port].cost) / 2
    return value

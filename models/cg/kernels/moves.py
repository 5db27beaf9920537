"""The four moves of the pricing ALNS. Each changes the trial plan's only voyage, or returns False."""

import math

from core.arrays import Floats
from models.search.compiler import kernel
from models.search.kernels.clock import is_late
from models.search.kernels.dice import below, chance
from models.search.kernels.edits import (
    attach_source,
    detach_source,
    drop_call,
    is_idle,
    link_call,
    unlink_call,
)
from models.search.kernels.insertion import price_call, price_loading
from models.search.kernels.records import HUB, NONE, ZERO, Search
from models.search.kernels.voyages import refresh

ONLY = ZERO  # the index of that voyage
_RANDOM_TRIES = 8


@kernel
def reduced_cost(search: Search, duals: Floats) -> float:
    """Infinite for an empty or illegal voyage. The fleet's duals are in the vessels' fixed costs."""
    plan = search.trial
    voyage = plan.voyages[ONLY]
    if voyage.first == HUB or voyage.over_teu + voyage.late_h > 0:
        return math.inf
    value, port = voyage.cost, voyage.first
    while port != HUB:
        value -= duals[port]
        source = plan.calls[port].first_source
        while source != NONE:
            value -= duals[search.problem.port_count + source]
            source = plan.shipments[source].next_source
        port = plan.calls[port].after
    return value


@kernel
def random_insert(search: Search, duals: Floats) -> bool:
    problem = search.problem
    for _ in range(_RANDOM_TRIES):
        stop = 1 + below(search.dice, float(problem.port_count + problem.source_count - 1))
        _, port, source, before = _best_place(search, duals, stop, search.weights.left_teu)
        if port != NONE:
            _insert(search, port, source, before)
            return True
    return False


@kernel
def best_insert(search: Search, duals: Floats) -> bool:
    least, best_port, best_source, best_before = search.weights.left_teu, NONE, NONE, NONE
    for stop in range(search.problem.port_count + search.problem.source_count - 1, 0, -1):
        if is_late(search.clock):
            break
        value, port, source, before = _best_place(search, duals, stop, least)
        if port != NONE:
            least, best_port, best_source, best_before = value, port, source, before
    if best_port != NONE:
        _insert(search, best_port, best_source, best_before)
    return best_port != NONE


@kernel
def _best_place(search: Search, duals: Floats, stop: int, least: float) -> tuple[float, int, int, int]:
    """For a port or source: the change in reduced cost, the port (NONE if not below `least`), the source
    to load if any, and the call that a new port follows."""
    problem, plan = search.problem, search.trial
    voyage, source = plan.voyages[ONLY], stop - problem.port_count
    best_port, best_before = NONE, NONE
    if source >= 0:
        port = voyage.first if plan.shipments[source].port == NONE else HUB
        while port != HUB:
            if problem.lanes[source, port].cost - duals[stop] < least:
                cutoff = least + duals[stop]
                value = price_loading(search, source, port, cutoff)
                if value < cutoff:
                    least, best_port = value - duals[stop], port
            port = plan.calls[port].after
        return least, best_port, source, NONE
    if plan.calls[stop].voyage != NONE or not problem.ports[stop].usable:
        return least, NONE, NONE, NONE
    source, offset = _first_cargo(search, duals, stop)
    if offset >= least:
        return least, NONE, NONE, NONE
    if source != NONE:
        attach_source(search, source, stop)
    before = HUB
    for _ in range(voyage.call_count + 1):
        value = price_call(search, stop, ONLY, before, least - offset)
        if value < least - offset:
            least, best_port, best_before = value + offset, stop, before
        before = voyage.first if before == HUB else plan.calls[before].after
    if source != NONE:
        detach_source(search, source)
    return least, best_port, source, best_before


@kernel
def _first_cargo(search: Search, duals: Floats, port: int) -> tuple[int, float]:
    """A port without imports is called only with a source: that source, and its lane less the duals."""
    problem = search.problem
    if problem.ports[port].import_teu > 0:
        return NONE, -duals[port]
    best, least = NONE, math.inf
    for source in range(problem.source_count):
        value = problem.lanes[source, port].cost - duals[problem.port_count + source]
        if value < least and search.trial.shipments[source].port == NONE and chance(search.dice, 0.8):
            best, least = source, value
    return best, least - duals[port]


@kernel
def _insert(search: Search, port: int, source: int, before: int) -> None:
    if source != NONE:
        attach_source(search, source, port)
    if before != NONE:
        link_call(search, port, ONLY, before)
    refresh(search, ONLY)


@kernel
def remove_stop(search: Search, stop: int) -> None:
    """A port takes its sources with it, and a last source takes its port if that has no imports."""
    source = stop - search.problem.port_count
    if source < 0:
        drop_call(search, stop)
    else:
        port = search.trial.shipments[source].port
        detach_source(search, source)
        if is_idle(search, port):
            unlink_call(search, port)
    refresh(search, ONLY)

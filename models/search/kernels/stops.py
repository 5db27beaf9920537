"""Voyages into and out of the trial plan, in their form as stops."""

import math

from core.arrays import Ints
from models.search.compiler import kernel
from models.search.kernels.edits import attach_source, drop_call, empty_call, link_call, unused_voyage
from models.search.kernels.records import HUB, NONE, Problem, Search, State, Voyage
from models.search.kernels.voyages import hold_vessel, refresh


@kernel
def clear(search: Search) -> None:
    plan = search.trial
    for port in range(search.problem.port_count):
        empty_call(search, port)
        plan.calls[port].voyage = NONE
        plan.voyages[port].first, plan.voyages[port].vessel = HUB, NONE
        refresh(search, port)
    for source in range(search.problem.source_count):
        plan.shipments[source].port = NONE
    for vessel in range(search.problem.vessel_count):
        plan.used[vessel] = 0
    plan.slots = 0


@kernel
def add_voyage(search: Search, stops: Ints, start: int, vessel: int) -> int:
    """Add the stops up to the next hub, but for those already in the plan. Returns where the next begins."""
    problem, plan = search.problem, search.trial
    index, last, loading = unused_voyage(search), HUB, False
    while stops[start] != HUB:
        stop, source = stops[start], stops[start] - problem.port_count
        if source < 0:
            loading = problem.ports[stop].usable and plan.calls[stop].voyage == NONE
            if loading:
                link_call(search, stop, index, last)
                last = stop
        elif loading and plan.shipments[source].port == NONE and problem.lanes[source, last].cost < math.inf:
            attach_source(search, source, last)
        start += 1
    refresh(search, index)
    hold_vessel(search, index, vessel)
    return start + 1


@kernel
def unload_voyage(search: Search, index: int) -> None:
    """Take a voyage out of the plan, leaving its cargo behind."""
    while search.trial.voyages[index].first != HUB:
        drop_call(search, search.trial.voyages[index].first)
    refresh(search, index)


@kernel
def write_voyage(problem: Problem, plan: State, voyage: Voyage, stops: Ints, end: int) -> int:
    """Write its stops and the closing hub from `end` on, and return the new end."""
    port = voyage.first
    while port != HUB:
        stops[end] = port
        end += 1
        source = plan.calls[port].first_source
        while source != NONE:
            stops[end] = problem.port_count + source
            end += 1
            source = plan.shipments[source].next_source
        port = plan.calls[port].after
    stops[end] = HUB
    return end + 1

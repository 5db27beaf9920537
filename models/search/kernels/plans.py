"""Whole plans: their totals, their copies, and their form as stops."""

import math

from core.arrays import Ints
from models.search.compiler import kernel
from models.search.kernels.edits import (
    attach_source,
    drop_call,
    empty_call,
    is_idle,
    link_call,
    unlink_call,
    unused_voyage,
)
from models.search.kernels.records import HUB, NONE, Problem, Search, State, Totals, Voyage, Weights
from models.search.kernels.voyages import SLACK, hold_vessel, refresh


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
    search.current.slots = search.problem.port_count  # so that the next copy overwrites every voyage


@kernel
def copy_plan(problem: Problem, origin: State, target: State) -> None:
    for port in range(problem.port_count):
        target.calls[port] = origin.calls[port]
    for source in range(problem.source_count):
        target.shipments[source] = origin.shipments[source]
    for index in range(min(max(origin.slots, target.slots) + 1, problem.port_count)):
        target.voyages[index] = origin.voyages[index]
    for vessel in range(problem.vessel_count):
        target.used[vessel] = origin.used[vessel]
    target.totals, target.slots = origin.totals, origin.slots


@kernel
def settle(search: Search) -> None:
    """End a step: drop calls with nothing to handle, let changed voyages choose their vessel, and add up."""
    plan = search.trial
    for index in range(plan.slots):
        voyage = plan.voyages[index]
        was_held, voyage.held = voyage.held, False
        if not voyage.touched:
            continue
        port, shortened = voyage.first, False
        while port != HUB:
            if is_idle(search, port):
                unlink_call(search, port)
                shortened = True
            port = plan.calls[port].after
        if was_held or shortened:
            refresh(search, index)
    for index in range(plan.slots):
        # A vessel of a scarce type may have been given up since this voyage chose.
        vessel = plan.voyages[index].vessel
        if vessel != NONE and plan.used[vessel] > search.problem.vessels[vessel].count:
            refresh(search, index)
    while plan.slots > 0 and plan.voyages[plan.slots - 1].first == HUB:
        plan.slots -= 1
    add_up(search)


@kernel
def add_up(search: Search) -> None:
    problem, plan = search.problem, search.trial
    cost = over_teu = late_h = left_teu = extra_vessels = 0.0
    left_count = 0
    for index in range(plan.slots):
        voyage = plan.voyages[index]
        cost += voyage.cost
        over_teu += voyage.over_teu
        late_h += voyage.late_h
    for port in range(1, problem.port_count):
        if plan.calls[port].voyage == NONE and problem.ports[port].import_teu > 0:
            left_teu, left_count = left_teu + problem.ports[port].import_teu, left_count + 1
    for source in range(problem.source_count):
        if plan.shipments[source].port == NONE and problem.sources[source].lane_count > 0:
            left_teu, left_count = left_teu + problem.sources[source].teu, left_count + 1
    for vessel in range(problem.vessel_count):
        extra_vessels += max(plan.used[vessel] - problem.vessels[vessel].count, 0)
    totals = plan.totals
    totals.cost, totals.left_teu, totals.left_count = cost, left_teu, left_count
    totals.over_teu, totals.late_h, totals.extra_vessels = over_teu, late_h, extra_vessels


@kernel
def value_of(totals: Totals, weights: Weights) -> float:
    return (
        totals.cost
        + weights.left_teu * totals.left_teu
        + weights.over_teu * totals.over_teu
        + weights.late_h * totals.late_h
        + weights.extra_vessels * totals.extra_vessels
    )


@kernel
def keep_if_best(search: Search) -> bool:
    trial, best = search.trial.totals, search.best.totals
    if trial.over_teu + trial.late_h + trial.extra_vessels > 0 or trial.left_teu > best.left_teu + SLACK:
        return False
    margin = SLACK if trial.left_count < best.left_count else -SLACK  # a source of 0 TEU goes if it is free
    if trial.left_teu > best.left_teu - SLACK and trial.cost > best.cost + margin:
        return False
    copy_plan(search.problem, search.trial, search.best)
    return True


@kernel
def forget_best(search: Search) -> None:
    search.best.totals.left_teu = search.best.totals.cost = math.inf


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

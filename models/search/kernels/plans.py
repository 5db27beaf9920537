"""Whole plans: their totals and their copies."""

from models.search.compiler import kernel
from models.search.kernels.edits import is_idle, unlink_call
from models.search.kernels.records import HUB, NONE, Problem, Search, State, Totals, Weights
from models.search.kernels.voyages import SLACK, refresh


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
    _add_up(search)


@kernel
def _add_up(search: Search) -> None:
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
    totals, over_teu = plan.totals, max(over_teu, shortage_teu(search))
    totals.cost, totals.left_teu, totals.left_count = cost, left_teu, left_count
    totals.over_teu, totals.late_h, totals.extra_vessels = over_teu, late_h, extra_vessels


@kernel
def shortage_teu(search: Search) -> float:
    """What the vessels in use lack for the exports aboard. No repacking cures that, so a lump is added."""
    problem, plan, room_teu = search.problem, search.trial, 0.0
    for index in range(plan.slots):
        voyage = plan.voyages[index]
        if voyage.first != HUB:
            room_teu += problem.vessels[voyage.vessel].capacity_teu + SLACK - voyage.export_teu
    return 0.0 if room_teu >= 0 else 0.4 * problem.vessels[0].capacity_teu - room_teu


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

"""Take off a ship whatever breaks a rule, and the calls that have nothing to handle."""

import math

from models.search.compiler import inlined, kernel
from models.search.kernels.dice import uniform
from models.search.kernels.records import HUB, NONE
from models.week.kernels.clock import empty_h, leave_h, sailing_hours
from models.week.kernels.edits import add_part, remove_call, remove_part
from models.week.kernels.records import FAR_H, SLACK, Call, Search, Vessel, Voyage
from models.week.kernels.ships import holds, refresh, refresh_all


@kernel
def mend(search: Search) -> None:
    """Until every ship that has changed is legal."""
    plan, marks = search.trial, search.changes.ships
    refresh_all(search)
    for place in range(marks.size):
        index = marks.items[place]
        ship = plan.ships[index]
        while ship.broken:
            vessel, at = search.problem.vessels[ship.vessel], ship.first_voyage
            while (
                plan.voyages[at].after != NONE
                and holds(vessel, plan.voyages[at])
                and plan.voyages[at].end_h < math.inf
            ):
                at = plan.voyages[at].after
            if not holds(vessel, plan.voyages[at]):
                _lighten(search, vessel, plan.voyages[at])
            else:
                _hasten(search, vessel, plan.voyages[at])
            refresh(search, index)


@kernel
def drop_idle_calls(search: Search) -> bool:
    """Returns whether there were any."""
    plan, marks, dropped = search.trial, search.changes.calls, False
    for place in range(marks.size):
        index = marks.items[place]
        if plan.calls[index].voyage != NONE and plan.calls[index].first_part == NONE:
            remove_call(search, index)
            dropped = True
    return dropped


@kernel
def drop_calls_without_imports(search: Search) -> bool:
    """At ports whose imports must land if they are called. Returns whether there were any."""
    problem, plan, dropped = search.problem, search.trial, False
    for port in range(problem.port_count if problem.lands_imports else 0):
        own = problem.ports[port].own_cargo
        while own != NONE and plan.berths[port].call_count and not plan.fates[own].part_count:
            remove_call(search, plan.berths[port].first_call)
            dropped = True
    return dropped


@kernel
def join_calls(search: Search) -> None:
    """Two calls in a row at one port become one where there is time. The ships must be fresh and legal.

    At a port with no fee the second costs nothing, so the search alone would leave many.
    """
    plan, marks = search.trial, search.changes.calls
    for place in range(marks.size):
        index = marks.items[place]
        call = plan.calls[index]
        while call.voyage != NONE and call.after != NONE and _can_join(search, call, plan.calls[call.after]):
            following = plan.calls[call.after]
            while following.first_part != NONE:
                part = plan.parts[following.first_part]
                cargo, lane, teu = part.cargo, part.lane, part.teu
                remove_part(search, following.first_part)
                add_part(search, cargo, lane, index, teu)
            remove_call(search, call.after)
            refresh(search, plan.voyages[call.voyage].ship)


@inlined
def _can_join(search: Search, call: Call, following: Call) -> bool:
    problem, plan = search.problem, search.trial
    if call.port != following.port or not problem.timed:
        return call.port == following.port
    voyage = plan.voyages[call.voyage]
    vessel = problem.vessels[plan.ships[voyage.ship].vessel]
    here, clock_h, there, latest_h = HUB, voyage.depart_h, HUB, voyage.latest_back_h
    if call.before != NONE:
        here, clock_h = plan.calls[call.before].port, plan.calls[call.before].leave_h
    if following.after != NONE:
        there, latest_h = plan.calls[following.after].port, plan.calls[following.after].latest_h
    clock_h = max(clock_h + sailing_hours(problem, vessel, here, call.port), call.ready_h, following.ready_h)
    teu, due_h = call.handled_teu + following.handled_teu, min(call.due_h, following.due_h)
    clock_h = leave_h(problem, call.port, clock_h, teu, due_h)
    return clock_h + sailing_hours(problem, vessel, call.port, there) <= latest_h


@kernel
def _lighten(search: Search, vessel: Vessel, voyage: Voyage) -> None:
    """A call that the vessel is too large for, or else a part that is aboard where it is overloaded."""
    problem, plan = search.problem, search.trial
    chosen, luck, at = NONE, -1.0, voyage.first_call
    while at != NONE:
        call = plan.calls[at]
        if vessel.capacity_teu > problem.ports[call.port].max_vessel_teu:
            remove_call(search, at)
            return
        index = call.first_part
        while index != NONE:
            teu, tonnes = call.teu_after, call.tonnes_after
            if problem.cargo[plan.parts[index].cargo].is_import:
                teu, tonnes = call.teu_before, call.tonnes_before
            is_over = teu > vessel.capacity_teu + SLACK or tonnes > vessel.capacity_tonnes + SLACK
            draw = uniform(search.dice) + is_over
            if draw > luck:
                chosen, luck = index, draw
            index = plan.parts[index].after
        at = call.after
    remove_part(search, chosen)


@kernel
def _hasten(search: Search, vessel: Vessel, voyage: Voyage) -> None:
    """The most urgent part if a deadline is missed, or else the first call that is late."""
    problem, plan = search.problem, search.trial
    late = voyage.first_call
    while plan.calls[late].leave_h < math.inf and plan.calls[late].after != NONE:
        late = plan.calls[late].after
    call = plan.calls[late]
    is_import, due_h = call.leave_h == math.inf, call.due_h
    if not is_import:
        back_h = call.leave_h + sailing_hours(problem, vessel, call.port, HUB)
        in_time = empty_h(problem, vessel, back_h, voyage.export_count, voyage.export_teu, FAR_H) < math.inf
        due_h = voyage.due_h if in_time else FAR_H
    at = late if is_import else voyage.first_call
    while at != NONE and due_h < FAR_H:
        index = plan.calls[at].first_part
        while index != NONE:
            part = plan.parts[index]
            cargo = problem.cargo[part.cargo]
            if (
                cargo.is_import == is_import
                and (problem.lanes[part.lane].due_h if is_import else cargo.deadline_h) == due_h
            ):
                remove_part(search, index)
                return
            index = part.after
        at = plan.calls[at].after
    remove_call(search, late)

"""Linking and unlinking parts, calls, voyages and ships. Each edit marks the rows that it changes."""

import math

from core.scenario.limits import MOST_CALLS, MOST_PARTS, MOST_VOYAGES
from models.search.compiler import inlined, kernel
from models.search.kernels.records import NONE
from models.week.kernels.marks import mark
from models.week.kernels.records import ORIGIN_BITS, SLACK, Cargo, Fate, Lane, Search, State
from models.week.kernels.sums import add_to_sums, clear_sums


@inlined
def is_waiting(fate: Fate) -> bool:
    """A source of 0 TEU has no rest to tell it by."""
    return fate.rest_teu > 0 or fate.part_count == 0


@inlined
def is_left(cargo: Cargo, fate: Fate) -> bool:
    return is_waiting(fate) and cargo.road_price == math.inf


@inlined
def is_astray(lane: Lane, origin: int) -> bool:
    return origin == NONE or not lane.origins >> origin % ORIGIN_BITS & 1


@inlined
def has_room_for_part(plan: State) -> bool:
    return plan.totals.free_part != NONE or plan.totals.part_slots < MOST_PARTS


@inlined
def has_room_for_call(plan: State) -> bool:
    return plan.totals.free_call != NONE or plan.totals.call_slots < MOST_CALLS


@inlined
def has_room_for_voyage(plan: State) -> bool:
    return plan.totals.free_voyage != NONE or plan.totals.voyage_slots < MOST_VOYAGES


@kernel
def account(search: Search, index: int) -> None:
    """Work out a cargo's fate again, and the totals with it."""
    plan, cargo, fate = search.trial, search.problem.cargo[index], search.trial.fates[index]
    totals = plan.totals
    mark(search.changes.fates, index)
    if is_left(cargo, fate):
        totals.left_teu -= fate.rest_teu * cargo.worth
        totals.left_count -= 1
    rest_teu, cost, count, part = cargo.teu, 0.0, 0, fate.first_part
    while part != NONE:
        rest_teu -= plan.parts[part].teu
        lane = search.problem.lanes[plan.parts[part].lane]
        cost += plan.parts[part].teu * lane.price
        if lane.origins and is_astray(lane, plan.voyages[plan.calls[plan.parts[part].call].voyage].origin):
            cost += plan.parts[part].teu * lane.stray_price
        count, part = count + 1, plan.parts[part].sibling
    fate.rest_teu, fate.part_count = rest_teu if rest_teu > SLACK else 0.0, count
    if is_left(cargo, fate):
        totals.left_teu += fate.rest_teu * cargo.worth
        totals.left_count += 1
    elif is_waiting(fate):
        cost, count = cost + fate.rest_teu * cargo.road_price, count + 1
    cost += cargo.split_cost * max(count - 1, 0)
    totals.cost += cost - fate.cost
    fate.cost = cost


@kernel
def part_in_call(plan: State, cargo: int, call: int) -> int:
    part = plan.fates[cargo].first_part
    while part != NONE and plan.parts[part].call != call:
        part = plan.parts[part].sibling
    return part


@kernel
def add_part(search: Search, cargo: int, lane: int, call: int, teu: float) -> None:
    """It joins the cargo's part in that call, if there is one."""
    plan = search.trial
    index = part_in_call(plan, cargo, call)
    if index == NONE:
        index = plan.totals.free_part
        if index == NONE:
            index = plan.totals.part_slots
            plan.totals.part_slots += 1
        else:
            plan.totals.free_part = plan.parts[index].after
        part = plan.parts[index]
        part.cargo, part.lane, part.call, part.teu = cargo, lane, call, 0.0
        part.after, part.sibling = plan.calls[call].first_part, plan.fates[cargo].first_part
        plan.calls[call].first_part = plan.fates[cargo].first_part = index
    plan.parts[index].teu += teu
    add_to_sums(search.problem, plan.calls[call], plan.parts[index], teu)
    mark(search.changes.parts, index)
    _touch_call(search, call)
    account(search, cargo)


@kernel
def remove_part(search: Search, index: int) -> None:
    """Its cargo joins the queue."""
    plan, marks = search.trial, search.changes.parts
    part = plan.parts[index]
    other = plan.calls[part.call].first_part
    if other == index:
        plan.calls[part.call].first_part = part.after
    else:
        while plan.parts[other].after != index:
            other = plan.parts[other].after
        plan.parts[other].after = part.after
        mark(marks, other)
    other = plan.fates[part.cargo].first_part
    if other == index:
        plan.fates[part.cargo].first_part = part.sibling
    else:
        while plan.parts[other].sibling != index:
            other = plan.parts[other].sibling
        plan.parts[other].sibling = part.sibling
        mark(marks, other)
    part.after, plan.totals.free_part = plan.totals.free_part, index
    mark(marks, index)
    plan.calls[part.call].stale = 1
    _touch_call(search, part.call)
    account(search, part.cargo)
    mark(search.queue, part.cargo)


@kernel
def add_call(search: Search, port: int, voyage: int, before: int) -> int:
    plan = search.trial
    index = plan.totals.free_call
    if index == NONE:
        index = plan.totals.call_slots
        plan.totals.call_slots += 1
    else:
        plan.totals.free_call = plan.calls[index].after
    call, berth = plan.calls[index], plan.berths[port]
    call.port, call.first_part, call.sibling = port, NONE, berth.first_call
    clear_sums(search.problem, call)
    berth.first_call = index
    berth.call_count += 1
    mark(search.changes.berths, port)
    link_call(search, index, voyage, before)
    return index


@kernel
def link_call(search: Search, index: int, voyage: int, before: int) -> None:
    plan = search.trial
    call = plan.calls[index]
    call.voyage, call.before = voyage, before
    if before == NONE:
        call.after, plan.voyages[voyage].first_call = plan.voyages[voyage].first_call, index
    else:
        call.after, plan.calls[before].after = plan.calls[before].after, index
        mark(search.changes.calls, before)
    if call.after != NONE:
        plan.calls[call.after].before = index
        mark(search.changes.calls, call.after)
    plan.voyages[voyage].call_count += 1
    _touch_call(search, index)


@kernel
def unlink_call(search: Search, index: int) -> None:
    plan = search.trial
    call = plan.calls[index]
    if call.before == NONE:
        plan.voyages[call.voyage].first_call = call.after
    else:
        plan.calls[call.before].after = call.after
        mark(search.changes.calls, call.before)
    if call.after != NONE:
        plan.calls[call.after].before = call.before
        mark(search.changes.calls, call.after)
    plan.voyages[call.voyage].call_count -= 1
    _touch_call(search, index)


@kernel
def remove_call(search: Search, index: int) -> None:
    """With its parts. A voyage that it leaves empty stays until its ship is refreshed."""
    plan = search.trial
    call, berth = plan.calls[index], plan.berths[plan.calls[index].port]
    while call.first_part != NONE:
        remove_part(search, call.first_part)
    unlink_call(search, index)
    other = berth.first_call
    if other == index:
        berth.first_call = call.sibling
    else:
        while plan.calls[other].sibling != index:
            other = plan.calls[other].sibling
        plan.calls[other].sibling = call.sibling
        mark(search.changes.calls, other)
    berth.call_count -= 1
    mark(search.changes.berths, call.port)
    call.voyage, call.after, plan.totals.free_call = NONE, plan.totals.free_call, index


@kernel
def add_voyage(search: Search, ship: int, before: int) -> int:
    plan = search.trial
    index = plan.totals.free_voyage
    if index == NONE:
        index = plan.totals.voyage_slots
        plan.totals.voyage_slots += 1
    else:
        plan.totals.free_voyage = plan.voyages[index].after
    voyage = plan.voyages[index]
    voyage.first_call, voyage.call_count, voyage.stale = NONE, 0, True
    voyage.origin, voyage.end_h = NONE, 0.0
    link_voyage(search, index, ship, before)
    return index


@kernel
def link_voyage(search: Search, index: int, ship: int, before: int) -> None:
    plan = search.trial
    voyage = plan.voyages[index]
    voyage.ship, voyage.before = ship, before
    if before == NONE:
        voyage.after, plan.ships[ship].first_voyage = plan.ships[ship].first_voyage, index
    else:
        voyage.after, plan.voyages[before].after = plan.voyages[before].after, index
    if voyage.after != NONE:
        plan.voyages[voyage.after].before = index
    plan.ships[ship].voyage_count += 1
    touch_ship(search, ship)


@kernel
def unlink_voyage(search: Search, index: int) -> None:
    """Refreshing a ship marks all its voyages, so only this one is marked here."""
    plan = search.trial
    voyage = plan.voyages[index]
    if voyage.before == NONE:
        plan.ships[voyage.ship].first_voyage = voyage.after
    else:
        plan.voyages[voyage.before].after = voyage.after
    if voyage.after != NONE:
        plan.voyages[voyage.after].before = voyage.before
    plan.ships[voyage.ship].voyage_count -= 1
    mark(search.changes.voyages, index)
    touch_ship(search, voyage.ship)


@kernel
def remove_empty_voyage(search: Search, index: int) -> None:
    plan = search.trial
    unlink_voyage(search, index)
    voyage = plan.voyages[index]
    voyage.ship, voyage.after, plan.totals.free_voyage = NONE, plan.totals.free_voyage, index


@kernel
def add_ship(search: Search, vessel: int) -> int:
    """There is a row for it as long as there is one for its first voyage."""
    plan, index = search.trial, 0
    while index < plan.totals.ship_slots and plan.ships[index].vessel != NONE:
        index += 1
    plan.totals.ship_slots = max(plan.totals.ship_slots, index + 1)
    ship = plan.ships[index]
    ship.vessel, ship.first_voyage, ship.voyage_count, ship.cost, ship.rebate = NONE, NONE, 0, 0.0, 0.0
    set_vessel(search, index, vessel)
    return index


@kernel
def set_vessel(search: Search, index: int, vessel: int) -> None:
    plan = search.trial
    if plan.ships[index].vessel != NONE:
        plan.used[plan.ships[index].vessel] -= 1
    if vessel != NONE:
        plan.used[vessel] += 1
    plan.ships[index].vessel = vessel
    touch_ship(search, index)


@inlined
def touch_ship(search: Search, index: int) -> None:
    search.trial.ships[index].stale = True
    mark(search.changes.ships, index)


@inlined
def _touch_call(search: Search, index: int) -> None:
    voyage = search.trial.voyages[search.trial.calls[index].voyage]
    voyage.stale = True
    mark(search.changes.calls, index)
    touch_ship(search, voyage.ship)

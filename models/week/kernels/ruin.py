"""Take a piece of the plan apart. What comes out is queued."""

import math

from models.search.compiler import kernel
from models.search.kernels.dice import below, chance, uniform
from models.search.kernels.records import NONE
from models.week.kernels.edits import (
    add_call,
    add_part,
    add_ship,
    add_voyage,
    has_room_for_call,
    has_room_for_part,
    has_room_for_voyage,
    is_waiting,
    remove_call,
    remove_part,
)
from models.week.kernels.marks import mark, unmark_at
from models.week.kernels.records import NEAR_CARGO, Search

LONGEST_STRING = 8
RESTING = 6  # of the cargo that is left, so many are tried again in a step
MOST_SIBLINGS = 4  # a cargo in more parts than this gives up only one


@kernel
def release(search: Search, cargo: int) -> None:
    fate = search.trial.fates[cargo]
    mark(search.queue, cargo)
    part = fate.first_part
    if fate.part_count > MOST_SIBLINGS:
        for _ in range(below(search.dice, fate.part_count)):
            part = search.trial.parts[part].sibling
        remove_part(search, part)
        return
    while fate.first_part != NONE:
        remove_part(search, fate.first_part)


@kernel
def call_of(search: Search, cargo: int) -> int:
    """One of its calls, or else one at a port that it could use. NONE with neither."""
    problem, plan = search.problem, search.trial
    part = plan.fates[cargo].first_part
    if part != NONE:
        for _ in range(below(search.dice, plan.fates[cargo].part_count)):
            part = plan.parts[part].sibling
        return plan.parts[part].call
    if problem.cargo[cargo].lane_count:
        port = problem.lanes[_good_lane(search, cargo)].port
        for rank in range(problem.port_count - 1):
            if plan.berths[problem.near_ports[port, rank]].call_count:
                return _call_at(search, problem.near_ports[port, rank])
    return NONE


@kernel
def remove_related(search: Search, seed: int, size: int) -> None:
    """Cargo that likes the same ports at the same time."""
    share = 0.4 + 0.6 * uniform(search.dice)
    for rank in range(min(search.problem.cargo_count, NEAR_CARGO)):
        if search.queue.size < size and (rank == 0 or chance(search.dice, share)):
            release(search, search.problem.near_cargo[seed, rank])


@kernel
def remove_strings(search: Search, seed: int, size: int, thin: bool) -> None:
    """Strings of calls near this one, after Christiaens and Vanden Berghe. `thin` takes only some parts."""
    problem, plan, dice = search.problem, search.trial, search.dice
    port, at_h = plan.calls[seed].port, plan.calls[seed].leave_h
    within_h = problem.horizon_h * (0.1 + 0.3 * uniform(dice)) if chance(dice, 0.5) else math.inf
    with_siblings = chance(dice, 0.6)
    for rank in range(problem.port_count - 1):
        near = problem.near_ports[port, rank]
        for draw in range(min(plan.berths[near].call_count, 4)):
            call = seed if rank == 0 and draw == 0 and near == port else _call_at(search, near)
            voyage = plan.calls[call].voyage
            if search.ruined.has[voyage] or abs(plan.calls[call].leave_h - at_h) > within_h:
                continue
            if search.queue.size >= size and search.ruined.size > 1:
                return
            mark(search.ruined, voyage)
            _remove_string(search, call, size, thin, with_siblings)


@kernel
def _remove_string(search: Search, call: int, size: int, thin: bool, with_siblings: bool) -> None:
    plan, dice = search.trial, search.dice
    call_count = plan.voyages[plan.calls[call].voyage].call_count
    length = 1 + below(dice, min(call_count, LONGEST_STRING))
    # Sometimes a few calls in the middle stay.
    kept = (
        1 + below(dice, min(call_count - length, 3)) if 1 < length < call_count and chance(dice, 0.3) else 0
    )
    kept_from, first, room = 1 + below(dice, length - 1), call, length + kept - 1
    for _ in range(below(dice, length + kept)):
        if plan.calls[first].before != NONE:
            first, room = plan.calls[first].before, room - 1
    for _ in range(room):
        if plan.calls[call].after != NONE:
            call = plan.calls[call].after
        elif plan.calls[first].before != NONE:
            first = plan.calls[first].before
    for place in range(length + kept):
        if first == NONE:
            return
        index, count = plan.calls[first].first_part, 0
        while index != NONE:
            index, count = plan.parts[index].after, count + 1
        share = (
            0.0
            if kept_from <= place < kept_from + kept
            else min(0.5, 0.4 * size / max(count, 1))
            if thin
            else 1.0
        )
        index = plan.calls[first].first_part
        while index != NONE:
            following = plan.parts[index].after
            if share == 1 or chance(dice, share):
                cargo = plan.parts[index].cargo
                remove_part(search, index)
                if with_siblings and plan.fates[cargo].part_count:
                    release(search, cargo)
            index = following
        first = plan.calls[first].after


@kernel
def remove_voyage(search: Search, index: int) -> None:
    while search.trial.voyages[index].first_call != NONE:
        remove_call(search, search.trial.voyages[index].first_call)


@kernel
def add_skeleton(search: Search, seed: int, size: int) -> None:
    """Add a few empty calls, on a voyage or a new one, and free cargo that could use them.

    This is the way to calls that pay, or can be reached, only together.
    """
    problem, plan, dice = search.problem, search.trial, search.dice
    if not problem.cargo[seed].lane_count or not has_room_for_voyage(plan):
        return
    port = problem.lanes[_good_lane(search, seed)].port
    before = call_of(search, problem.near_cargo[seed, below(dice, min(problem.cargo_count, 10))])
    if before != NONE and chance(dice, 0.5):
        voyage = plan.calls[before].voyage
        before = plan.calls[before].before if chance(dice, 0.5) else before
    else:
        kind, ship, following = below(dice, problem.vessel_count), NONE, NONE
        if plan.used[kind] < problem.vessels[kind].count and (before == NONE or chance(dice, 0.3)):
            ship = add_ship(search, kind)
        elif before != NONE:
            following = plan.calls[before].voyage
            ship = plan.voyages[following].ship
            if chance(dice, 0.5):
                remove_voyage(search, following)
            following = plan.voyages[following].before if chance(dice, 0.5) else following
        else:
            return
        voyage, before = add_voyage(search, ship, following), NONE
    for _ in range(1 + below(dice, 3.5 * uniform(dice))):
        terminal = problem.ports[port]
        if plan.berths[port].call_count >= terminal.max_calls > 0:
            remove_call(search, _call_at(search, port))
            before = before if before == NONE or plan.calls[before].voyage != NONE else NONE
        if terminal.user_count and terminal.max_calls and has_room_for_call(plan):
            call = add_call(search, port, voyage, before)
            before = call if chance(dice, 0.5) else before
            _free_users(search, call, size)
        port = int(
            problem.near_ports[port, below(dice, min(problem.port_count - 1, 8) * uniform(dice) ** 0.5)]
        )


@kernel
def _free_users(search: Search, call: int, size: int) -> None:
    """Sometimes the least piece of one goes aboard at once, since a call must handle something."""
    problem, plan, dice = search.problem, search.trial, search.dice
    port = plan.calls[call].port
    terminal = problem.ports[port]
    for draw in range(1 + size // 2):
        index = problem.users[terminal.first_user + below(dice, min(terminal.user_count, 4 * size))]
        if search.queue.has[index] and draw:
            continue
        release(search, index)
        cargo, fate = problem.cargo[index], plan.fates[index]
        if draw == 0 and chance(dice, 0.4) and is_waiting(fate) and has_room_for_part(plan):
            lane = cargo.first_lane
            while problem.lanes[lane].port != port:
                lane += 1
            teu = min(cargo.split_teu or fate.rest_teu, fate.rest_teu)
            if cargo.split_teu and chance(dice, 0.5) and 1e-5 < fate.rest_teu % cargo.split_teu < teu - 1e-5:
                teu = fate.rest_teu % cargo.split_teu
            add_part(search, index, lane, call, teu)


@kernel
def queue_resting(search: Search) -> None:
    """A few of those that are left, and of those on the road that could use a call which has changed."""
    problem, plan, resting = search.problem, search.trial, search.resting
    for draw in range(min(2 * resting.size, 4 * RESTING)):
        if not resting.size:
            return
        place = below(search.dice, resting.size) if resting.size > RESTING else draw % resting.size
        index = resting.items[place]
        cargo = problem.cargo[index]
        if not is_waiting(search.current.fates[index]):
            unmark_at(resting, place)
        elif cargo.road_price == math.inf:
            if draw < RESTING:
                mark(search.queue, index)
        else:
            for lane in range(cargo.first_lane, cargo.first_lane + min(cargo.lane_count, 3)):
                if problem.lanes[lane].price >= cargo.road_price:
                    break
                at = plan.berths[problem.lanes[lane].port].first_call
                while at != NONE and not plan.voyages[plan.calls[at].voyage].stale:
                    at = plan.calls[at].sibling
                if at != NONE:
                    mark(search.queue, index)


@kernel
def _good_lane(search: Search, index: int) -> int:
    cargo = search.problem.cargo[index]
    return cargo.first_lane + below(search.dice, min(cargo.lane_count, 8) * uniform(search.dice) ** 0.5)


@kernel
def _call_at(search: Search, port: int) -> int:
    berth = search.trial.berths[port]
    call = berth.first_call
    for _ in range(below(search.dice, berth.call_count)):
        call = search.trial.calls[call].sibling
    return call

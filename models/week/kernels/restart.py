"""Plans into the search and out of it, as rows of `Load`."""

import math

from models.search.compiler import Table, entry, kernel
from models.search.kernels.clock import is_late
from models.search.kernels.records import NONE, ZERO
from models.week.kernels.edits import (
    account,
    add_call,
    add_part,
    add_ship,
    add_voyage,
    has_room_for_call,
    has_room_for_part,
    has_room_for_voyage,
    is_waiting,
)
from models.week.kernels.fitting import largest_piece
from models.week.kernels.marks import clear, mark
from models.week.kernels.mending import drop_calls_without_imports, drop_idle_calls, join_calls, mend
from models.week.kernels.places import prepare_blank
from models.week.kernels.plans import end_step, keep_if_best
from models.week.kernels.pool import collect, write_voyage
from models.week.kernels.records import SLACK, Load, Search
from models.week.kernels.recreate import begin_quest, place_cargo, sort_queue
from models.week.kernels.seats import economise


@entry
def restart(box: Table[Search], loads: Table[Load], count: int, hope: float) -> None:
    """Begin from what is legal of these loads. With a `hope` above 0 the rest is placed greedily."""
    search = box[0]
    _empty(search)
    _take(search, loads, count)
    _settle(search)
    for index in range(search.problem.cargo_count):
        mark(search.queue, index)
    sort_queue(search)
    for place in range(search.queue.size if hope else 0):
        if not is_late(search.clock):
            place_cargo(search, search.queue.items[place], hope)
    _settle(search)
    join_calls(search)
    for index in range(search.trial.totals.ship_slots if hope and search.mix.economises else 0):
        economise(search, index)
    search.best.totals.left_teu = math.inf
    keep_if_best(search)
    end_step(search, count >= 0)


@entry
def write_best(box: Table[Search], loads: Table[Load]) -> int:
    plan, count = box[0].best, ZERO
    for ship in range(plan.totals.ship_slots):
        voyage = plan.ships[ship].first_voyage
        while voyage != NONE:
            count = write_voyage(plan, voyage, loads, count)
            voyage = plan.voyages[voyage].after
    return count


@entry
def pool_current(box: Table[Search]) -> None:
    search = box[0]
    for index in range(search.trial.totals.voyage_slots):
        if search.trial.voyages[index].ship != NONE:
            collect(search, index, search.trial.totals.cost)


@kernel
def _empty(search: Search) -> None:
    problem, plan = search.problem, search.trial
    totals = plan.totals
    totals.cost = totals.rebate = totals.left_teu = 0.0
    totals.left_count = totals.part_slots = totals.call_slots = totals.voyage_slots = totals.ship_slots = 0
    totals.free_part = totals.free_call = totals.free_voyage = NONE
    prepare_blank(search)
    clear(search.resting)
    for vessel in range(problem.vessel_count):
        plan.used[vessel] = 0
    for port in range(problem.port_count):
        plan.berths[port].first_call, plan.berths[port].call_count = NONE, 0
        mark(search.changes.berths, port)
    for index in range(problem.cargo_count):
        fate = plan.fates[index]
        # As if it were carried at no cost, which is what the totals say.
        fate.first_part, fate.part_count, fate.rest_teu, fate.cost = NONE, 1, 0.0, 0.0
        account(search, index)


@kernel
def _take(search: Search, loads: Table[Load], count: int) -> None:
    """As much of each load as its cargo has left, and the fleet and the ports have room for."""
    problem, plan, place = search.problem, search.trial, search.quest.best
    taken = NONE  # the row
    for row in range(count):
        load = loads[row]
        if taken == NONE or loads[taken].ship != load.ship:
            place.ship = place.voyage = place.call = NONE
        opens_voyage = place.ship == NONE or loads[taken].voyage != load.voyage
        opens_call = opens_voyage or loads[taken].call != load.call
        is_barred = (
            (place.ship == NONE and plan.used[load.vessel] >= problem.vessels[load.vessel].count)
            or (opens_voyage and not has_room_for_voyage(plan))
            or (opens_call and not has_room_for_call(plan))
            or (opens_call and plan.berths[load.port].call_count >= problem.ports[load.port].max_calls)
        )
        if is_barred or not _measure(search, load):
            continue
        if place.ship == NONE:
            place.ship = add_ship(search, load.vessel)
        if opens_voyage:
            place.voyage, place.call = add_voyage(search, place.ship, place.voyage), NONE
            plan.voyages[place.voyage].origin = load.origin
        if opens_call:
            place.call = add_call(search, load.port, place.voyage, place.call)
        add_part(search, load.cargo, place.lane, place.call, place.teu)
        taken = row


@kernel
def _measure(search: Search, load: Load) -> bool:
    """Find a load's lane and TEU, for the quest's best place. Returns whether any of it may be taken."""
    problem, place = search.problem, search.quest.best
    cargo, fate = problem.cargo[load.cargo], search.trial.fates[load.cargo]
    begin_quest(search, load.cargo, cargo.split_teu > 0, 1.0)
    for lane in range(cargo.first_lane, cargo.first_lane + cargo.lane_count):
        if problem.lanes[lane].port == load.port:
            place.lane = lane
    place.teu = fate.rest_teu
    if cargo.split_teu and load.teu < fate.rest_teu - SLACK:
        place.teu = largest_piece(search, load.teu + SLACK / 4)
    is_something = place.teu > SLACK or not cargo.teu
    return place.lane != NONE and is_something and is_waiting(fate) and has_room_for_part(search.trial)


@kernel
def _settle(search: Search) -> None:
    """Dropping a call may close a way, and mending may leave a call idle."""
    mend(search)
    while drop_idle_calls(search) or drop_calls_without_imports(search):
        mend(search)

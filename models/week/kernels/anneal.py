"""The search loop: ruin, recreate, and accept as in simulated annealing."""

import math

from models.search.compiler import Table, entry, kernel
from models.search.kernels.clock import is_late
from models.search.kernels.dice import below, chance, uniform
from models.search.kernels.records import NONE
from models.week.kernels.edits import is_waiting
from models.week.kernels.mending import drop_calls_without_imports, drop_idle_calls, join_calls, mend
from models.week.kernels.plans import end_step, keep_if_best, value_of
from models.week.kernels.pool import collect
from models.week.kernels.records import (
    OPENING,
    RELATED,
    RESEAT,
    RETYPE,
    SHIP,
    SKELETON,
    SLACK,
    THIN,
    VOYAGE,
    Search,
)
from models.week.kernels.recreate import open_for, place_cargo, sort_queue
from models.week.kernels.ruin import (
    add_skeleton,
    call_of,
    queue_resting,
    remove_related,
    remove_strings,
    remove_voyage,
)
from models.week.kernels.seats import economise, exchange, reseat, retype
from models.week.kernels.ships import refresh_all, ship_rebate

HOPEFUL = 0.07  # the share of steps in which new calls and voyages are expected to fill


@entry
def anneal(box: Table[Search], steps: int, temperature: float, pool_within: float) -> bool:
    """Returns whether the best plan improved. Plans within `pool_within` of the best feed the pool."""
    search, improved = box[0], False
    _add_up_again(search)
    search.short_steps = search.steps_taken = 0
    while search.steps_taken < steps and not is_late(search.clock):
        search.steps_taken += 1
        tolerated = -temperature * math.log(1 - uniform(search.dice))
        threshold = value_of(search.current.totals, search.weights) + tolerated
        accepted = _step(search, threshold)
        if accepted:
            improved |= keep_if_best(search)
            accepted = value_of(search.trial.totals, search.weights) < threshold
            _feed_pool(search, pool_within)
        end_step(search, accepted)
        search.short_steps += search.current.totals.left_teu > search.best.totals.left_teu + SLACK
    return improved


@kernel
def _feed_pool(search: Search, within: float) -> None:
    totals, best, marks = search.trial.totals, search.best.totals, search.changes.voyages
    value = totals.cost + search.weights.left_teu * (totals.left_teu - best.left_teu)
    if value < best.cost + within and abs(totals.cost - search.current.totals.cost) > SLACK:
        for place in range(marks.size):
            if search.trial.voyages[marks.items[place]].ship != NONE:
                collect(search, marks.items[place], value)


@kernel
def _add_up_again(search: Search) -> None:
    """The rebate may have changed, and running totals drift."""
    problem, plan = search.problem, search.trial
    totals = plan.totals
    totals.cost = totals.rebate = totals.left_teu = 0.0
    for index in range(totals.ship_slots):
        ship = plan.ships[index]
        if ship.vessel != NONE:
            ship.rebate = ship_rebate(search, index)
            search.current.ships[index].rebate = ship.rebate
            totals.cost, totals.rebate = totals.cost + ship.cost, totals.rebate + ship.rebate
    for index in range(problem.cargo_count):
        totals.cost += plan.fates[index].cost
        if problem.cargo[index].road_price == math.inf:
            totals.left_teu += plan.fates[index].rest_teu * problem.cargo[index].worth
    search.current.totals = totals


@kernel
def _step(search: Search, threshold: float) -> bool:
    """Returns whether it has made a legal plan."""
    problem, plan, dice, mix = search.problem, search.trial, search.dice, search.mix
    seed, size = below(dice, problem.cargo_count), 2 + below(dice, 2 * mix.size - 2)
    if search.resting.size and chance(dice, 0.1):
        seed = search.resting.items[below(dice, search.resting.size)]
    call, draw, opens, move = call_of(search, seed), uniform(dice), False, 0
    while draw >= mix.up_to[move]:
        move += 1
    voyage = plan.calls[call].voyage if call != NONE else NONE
    keeps_calls = chance(dice, mix.keep)
    if move == SKELETON:
        add_skeleton(search, seed, size)
        keeps_calls = True
    elif move == OPENING:
        remove_related(search, seed, size + 2)
        opens = True
    elif move == RELATED or call == NONE:
        remove_related(search, seed, size)
    elif move == VOYAGE:
        remove_strings(search, call, size // 2, call >= 0)
        remove_voyage(search, voyage)
    elif move == RESEAT:
        if chance(dice, 0.5):
            remove_related(search, seed, size // 2)
        exchange(search, voyage)
    elif move == RETYPE:
        remove_related(search, seed, size)
        retype(search, plan.voyages[voyage].ship)
    elif move == SHIP:
        _remove_ship(search, plan.voyages[voyage].ship)
    else:
        remove_strings(search, call, size, move == THIN)
    if not keeps_calls:
        drop_idle_calls(search)
    queue_resting(search)
    mend(search)
    if opens:
        open_for(search, seed, chance(dice, 0.5))
    if not _recreate(search, threshold + _idle_cost(search) if keeps_calls else threshold):
        return False
    drop_idle_calls(search)
    # Refreshing marks the voyages, so it comes even before a step that is given up.
    lacks_imports = drop_calls_without_imports(search)
    if not refresh_all(search) or lacks_imports:
        return False
    join_calls(search)
    _choose_seats(search)
    return refresh_all(search)


@kernel
def _idle_cost(search: Search) -> float:
    """About what dropping the calls that handle nothing would save."""
    plan, marks, cost = search.trial, search.changes.calls, 0.0
    for place in range(marks.size):
        call = plan.calls[marks.items[place]]
        if call.voyage != NONE and call.first_part == NONE:
            voyage = plan.voyages[call.voyage]
            ship = plan.ships[voyage.ship]
            cost += ship.cost / (ship.voyage_count * voyage.call_count)
    return cost


@kernel
def _recreate(search: Search, threshold: float) -> bool:
    """Gives up once the threshold is out of reach, even with the cheapest lane for all that still waits."""
    plan, queue, weights = search.trial, search.queue, search.weights
    sort_queue(search)
    hoped = 0.0
    for place in range(queue.size):
        hoped += _saving(search, queue.items[place])
    hope = 0.3 + 0.7 * uniform(search.dice) if chance(search.dice, HOPEFUL) else 1.0
    for place in range(queue.size):
        index = queue.items[place]
        hoped -= _saving(search, index)
        place_cargo(search, index, hope)
        if value_of(plan.totals, weights) - hoped > threshold:
            return False
    return True


@kernel
def _saving(search: Search, index: int) -> float:
    """The most that placing a cargo could take off the plan's value."""
    cargo, fate, weights = search.problem.cargo[index], search.trial.fates[index], search.weights
    if not is_waiting(fate) or not cargo.lane_count:
        return 0.0
    price = search.problem.lanes[cargo.first_lane].price
    if cargo.road_price == math.inf:
        return max(fate.rest_teu * (weights.left_teu * cargo.worth - price) + weights.left_count, 0.0)
    return max(fate.rest_teu * (cargo.road_price - price), 0.0) + cargo.split_cost * (fate.part_count > 0)


@kernel
def _remove_ship(search: Search, index: int) -> None:
    """Its voyages move to other ships where they can, and are broken up where they cannot."""
    plan = search.trial
    other = below(search.dice, plan.totals.ship_slots)
    if 0 < plan.ships[other].voyage_count < plan.ships[index].voyage_count:
        index = other
    vessel = search.problem.vessels[plan.ships[index].vessel]
    while plan.ships[index].first_voyage != NONE:
        voyage = plan.ships[index].first_voyage
        if not reseat(search, voyage, vessel.hire_cost / 2):
            remove_voyage(search, voyage)
            refresh_all(search)


@kernel
def _choose_seats(search: Search) -> None:
    plan, changes = search.trial, search.changes
    if chance(search.dice, search.mix.seat):
        for place in range(changes.voyages.size):
            index = changes.voyages.items[place]
            now, was = plan.voyages[index], search.current.voyages[index]
            if now.ship != NONE and (now.peak_teu != was.peak_teu or now.nm != was.nm):
                reseat(search, index, 0.0)
    for place in range(changes.ships.size if search.mix.economises else 0):
        economise(search, changes.ships.items[place])

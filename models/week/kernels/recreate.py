"""Place the queued cargo: as much as fits in the cheapest place, and then the rest."""

import math

from models.search.compiler import kernel
from models.search.kernels.dice import chance, uniform
from models.search.kernels.records import HUB, NONE
from models.week.kernels.edits import (
    add_call,
    add_part,
    add_ship,
    add_voyage,
    has_room_for_part,
    is_waiting,
    remove_call,
    remove_part,
)
from models.week.kernels.places import seek_calls, seek_new_calls, seek_new_voyages
from models.week.kernels.records import SLACK, Search
from models.week.kernels.ships import refresh, refresh_all

UNDO = 0.95  # parts that come too dear are sometimes kept, since they may open a way for others


@kernel
def sort_queue(search: Search) -> None:
    problem, queue, order = search.problem, search.queue, uniform(search.dice)
    by_worth = chance(search.dice, 0.8)
    for place in range(queue.size):
        index = queue.items[place]
        cargo, noise = problem.cargo[index], uniform(search.dice)
        port = problem.lanes[cargo.first_lane].port
        if order < 0.35:
            rank = noise
        elif order < 0.7:
            rank = search.trial.fates[index].rest_teu * (2 + noise)
        elif order < 0.85 or not problem.timed:
            rank = problem.legs[HUB, port].nm * (1 if order < 0.95 else -1) * (10 + noise)
        elif order < 0.93:
            rank = noise - min(cargo.deadline_h, problem.ports[port].last_start_h, 1e9)
        else:
            rank = noise + max(
                cargo.ready_h, problem.ports[port].open_h, problem.lanes[cargo.first_lane].ready_h
            )
        if problem.ports[port].own_cargo == index or cargo.aboard != NONE:
            rank += 2e12 if cargo.aboard != NONE and not cargo.is_import else 1e12
        search.ranks[index] = rank + 1e10 * math.log2(cargo.worth) if by_worth and cargo.worth > 1 else rank
    # Shell's sort, highest rank first: a queue is short, but for the first.
    gap = queue.size // 8 + 1
    while gap > 0:
        for end in range(gap, queue.size):
            item, place = queue.items[end], end
            while place >= gap and search.ranks[queue.items[place - gap]] < search.ranks[item]:
                queue.items[place] = queue.items[place - gap]
                place -= gap
            queue.items[place] = item
        gap = 1 if gap == 2 else gap // 3


@kernel
def begin_quest(search: Search, index: int, may_split: bool, hope: float) -> None:
    cargo, fate, quest = search.problem.cargo[index], search.trial.fates[index], search.quest
    quest.cargo, quest.teu, quest.least_teu, quest.odd_teu = index, fate.rest_teu, fate.rest_teu, 0.0
    quest.hope = hope * (1 + search.weights.haste)
    quest.size_teu, quest.split_cost = max(fate.rest_teu, SLACK), cargo.split_cost
    if may_split and cargo.split_teu and fate.rest_teu > cargo.split_teu + SLACK:
        odd_teu = fate.rest_teu % cargo.split_teu
        quest.odd_teu = odd_teu if SLACK < odd_teu < cargo.split_teu - SLACK else 0.0
        quest.least_teu = quest.odd_teu or cargo.split_teu
    quest.least_price = min(search.problem.lanes[cargo.first_lane].price, cargo.road_price)
    rate = cargo.road_price
    if rate == math.inf and not cargo.teu:
        rate = 1.0
    quest.best.lane, quest.best.rate, quest.whole_rate = NONE, rate, rate


@kernel
def take_place(search: Search) -> None:
    place = search.quest.best
    ship, voyage, call, before = place.ship, place.voyage, place.call, place.before
    if ship == NONE:
        ship = add_ship(search, place.vessel)
    if voyage == NONE:
        voyage, before = add_voyage(search, ship, before), NONE
    if call == NONE:
        call = add_call(search, search.problem.lanes[place.lane].port, voyage, before)
    add_part(search, search.quest.cargo, place.lane, call, place.teu)
    refresh(search, ship)


@kernel
def place_cargo(search: Search, index: int, hope: float) -> None:
    """If its parts come to more than it would have cost whole, they are taken out again."""
    plan, quest = search.trial, search.quest
    fate, cargo = plan.fates[index], search.problem.cargo[index]
    may_split, former_part, whole_cost, began, pieces = True, fate.first_part, math.inf, 0.0, 0
    while cargo.lane_count and is_waiting(fate) and has_room_for_part(plan):
        begin_quest(search, index, may_split, hope)
        seek_calls(search)
        seek_new_calls(search)
        seek_new_voyages(search)
        if quest.best.lane != NONE:
            if not pieces and quest.best.teu < quest.teu and hope == 1:
                began = plan.totals.cost - plan.totals.rebate
                whole_cost = quest.teu * (
                    quest.whole_rate - (cargo.road_price if cargo.road_price < math.inf else 0.0)
                )
            take_place(search)
            pieces += 1
            if is_waiting(fate):
                continue
        if whole_cost == math.inf or not may_split:
            return
        spent = plan.totals.cost - plan.totals.rebate - began
        if cargo.road_price == math.inf and fate.rest_teu:
            spent = math.inf
        if spent < whole_cost - SLACK or not chance(search.dice, UNDO):
            return
        while fate.first_part != former_part:
            call = plan.parts[fate.first_part].call
            remove_part(search, fate.first_part)
            if plan.calls[call].first_part == NONE:
                remove_call(search, call)
        refresh_all(search)
        may_split = False


@kernel
def open_for(search: Search, index: int, new_voyage: bool) -> None:
    """Start a voyage or a call for this cargo, in the hope that others will help to pay for it."""
    if (
        search.problem.cargo[index].lane_count
        and is_waiting(search.trial.fates[index])
        and has_room_for_part(search.trial)
    ):
        begin_quest(search, index, index >= 0, 0.02 + 0.3 * uniform(search.dice))
        search.quest.best.rate = search.quest.whole_rate = math.inf
        if new_voyage:
            seek_new_voyages(search)
        else:
            seek_new_calls(search)
        if search.quest.best.lane != NONE:
            take_place(search)

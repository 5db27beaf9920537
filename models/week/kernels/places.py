"""The cheapest place a TEU for some cargo: in a call, a new call, or a new voyage."""

import math

from models.search.compiler import inlined, kernel
from models.search.kernels.dice import chance, uniform
from models.search.kernels.records import HUB, NONE
from models.week.kernels.edits import has_room_for_call, has_room_for_voyage, is_astray, part_in_call
from models.week.kernels.fitting import fitting_teu, is_in_time, largest_piece
from models.week.kernels.records import FAR_H, FRESH, SLACK, Cargo, Listed, Search, Vessel, Voyage
from models.week.kernels.ships import empty_share, hire_for_one_more
from models.week.kernels.sums import both_ties, tie_of

LANES_TRIED = 8  # for a new call, unless nothing has been found
BLINK = 0.02  # the chance that a place is overlooked
TIE = 1e-7


@kernel
def seek_calls(search: Search) -> None:
    problem, plan, quest = search.problem, search.trial, search.quest
    cargo = problem.cargo[quest.cargo]
    for lane in range(cargo.first_lane, cargo.first_lane + cargo.lane_count):
        if problem.lanes[lane].price >= quest.whole_rate:
            return
        at = plan.berths[problem.lanes[lane].port].first_call
        while at != NONE:
            call = plan.calls[at]
            ship = plan.voyages[call.voyage].ship
            vessel = plan.ships[ship].vessel
            if cargo.is_import:
                room_teu = _room(cargo, problem.vessels[vessel], call.teu_before, call.tonnes_before)
            else:
                room_teu = _room(cargo, problem.vessels[vessel], call.teu_after, call.tonnes_after)
            if room_teu >= quest.least_teu:
                # Calls at one port cost the same, so chance picks among them.
                cost = -TIE * quest.size_teu * uniform(search.dice)
                if quest.split_cost and part_in_call(plan, quest.cargo, at) != NONE:
                    cost -= cargo.split_cost
                cost += _slope_cost(search, problem.vessels[vessel], plan.voyages[call.voyage])
                _consider(search, cost, room_teu, lane, at, call.before, call.voyage, ship, vessel)
            at = call.sibling


@kernel
def seek_new_calls(search: Search) -> None:
    problem, plan, quest = search.problem, search.trial, search.quest
    cargo, count = problem.cargo[quest.cargo], NONE
    for lane in range(cargo.first_lane, cargo.first_lane + cargo.lane_count):
        if _is_done(search, lane):
            return
        price, terminal = problem.lanes[lane].price, problem.ports[problem.lanes[lane].port]
        fee = quest.hope * terminal.least_fee
        if price + fee / quest.size_teu >= quest.whole_rate or not _may_call(
            search, problem.lanes[lane].port
        ):
            continue
        count = _list_voyages(search) if count == NONE else count
        ready_h = max(problem.lanes[lane].ready_h, terminal.open_h, cargo.ready_h)
        due_h = min(terminal.last_start_h, problem.lanes[lane].due_h, cargo.deadline_h) + SLACK
        for place in range(count):
            listed = search.listed[place]
            voyage = plan.voyages[listed.voyage]
            # What a call here may cost, at most, to be the best place for all or for as much as fits.
            worth = (quest.whole_rate - price) * quest.size_teu
            if listed.room_teu < quest.teu:
                worth = min(worth, (quest.best.rate - price) * listed.room_teu - quest.split_cost)
            is_in_reach = not problem.timed or (
                voyage.depart_h <= due_h and ready_h <= voyage.latest_back_h + SLACK
            )
            if (
                worth > fee
                and is_in_reach
                and problem.vessels[listed.vessel].capacity_teu <= terminal.max_vessel_teu
            ):
                _seek_in_voyage(search, lane, listed, worth, ready_h - SLACK, due_h)


@inlined
def _list_voyages(search: Search) -> int:
    """Those with room for some of the cargo, and at a time that it can meet. Returns how many."""
    problem, plan, quest, count = search.problem, search.trial, search.quest, 0
    cargo = problem.cargo[quest.cargo]
    for index in range(plan.totals.voyage_slots):
        voyage, listed = plan.voyages[index], search.listed[count]
        listed.voyage, listed.vessel = index, plan.ships[max(voyage.ship, 0)].vessel
        aboard_teu = voyage.import_teu if cargo.is_import else voyage.export_teu
        listed.room_teu = problem.vessels[max(listed.vessel, 0)].capacity_teu + SLACK - aboard_teu
        is_late = (voyage.depart_h > cargo.deadline_h + SLACK) | (
            cargo.ready_h > voyage.latest_free_h + SLACK
        )
        count += (
            (voyage.ship != NONE) & (listed.room_teu >= quest.least_teu) & ~(is_late & (problem.timed > 0))
        )
    return count


@inlined
def _seek_in_voyage(
    search: Search, lane: int, listed: Listed, worth: float, ready_h: float, due_h: float
) -> None:
    problem, plan, quest = search.problem, search.trial, search.quest
    cargo, voyage = problem.cargo[quest.cargo], plan.voyages[listed.voyage]
    vessel = problem.vessels[listed.vessel]
    port, before, after, here = problem.lanes[lane].port, NONE, voyage.first_call, HUB
    while True:
        there = HUB if after == NONE else plan.calls[after].port
        out, on, direct = problem.legs[here, port], problem.legs[port, there], problem.legs[here, there]
        cost = (
            (out.nm + on.nm - direct.nm) * vessel.cost_per_nm + out.fee + on.fee - direct.fee
        ) * quest.hope
        if cost < worth and (not problem.timed or after == NONE or ready_h <= plan.calls[after].latest_h):
            teu, tonnes = voyage.peak_teu, voyage.peak_tonnes
            if cargo.is_import and after != NONE:
                teu, tonnes = plan.calls[after].teu_before, plan.calls[after].tonnes_before
            elif not cargo.is_import and before != NONE:
                teu, tonnes = plan.calls[before].teu_after, plan.calls[before].tonnes_after
            room_teu = _room(cargo, vessel, teu, tonnes)
            if room_teu >= quest.least_teu:
                cost += _slope_cost(search, vessel, voyage) + TIE
                _consider(
                    search, cost, room_teu, lane, NONE, before, listed.voyage, voyage.ship, listed.vessel
                )
        if after == NONE or (problem.timed and plan.calls[after].leave_h > due_h):
            return
        before, after, here = after, plan.calls[after].after, there


@kernel
def seek_new_voyages(search: Search) -> None:
    problem, plan, quest = search.problem, search.trial, search.quest
    cargo = problem.cargo[quest.cargo]
    if not has_room_for_voyage(plan):
        return
    for lane in range(cargo.first_lane, cargo.first_lane + cargo.lane_count):
        if _is_done(search, lane):
            return
        port, price = problem.lanes[lane].port, problem.lanes[lane].price
        out, home = problem.legs[HUB, port], problem.legs[port, HUB]
        least = problem.least_fixed_cost + (out.nm + home.nm) * problem.least_cost_per_nm + out.fee + home.fee
        if not _may_call(search, port) or price + quest.hope * least / quest.size_teu >= quest.whole_rate:
            continue
        # The ships that sail, and then one more of each type.
        for index in range(plan.totals.ship_slots + problem.vessel_count):
            ship, kind, count, after = NONE, index - plan.totals.ship_slots, 0, NONE
            if kind < 0:
                ship, kind = index, plan.ships[index].vessel
                count, after = plan.ships[index].voyage_count, plan.ships[index].first_voyage
            if kind == NONE or (ship == NONE and plan.used[kind] >= problem.vessels[kind].count):
                continue
            vessel = problem.vessels[kind]
            room_teu = _room(cargo, vessel, 0.0, 0.0)
            if count >= vessel.max_voyages or room_teu < quest.least_teu:
                continue
            if vessel.capacity_teu > problem.ports[port].max_vessel_teu:
                continue
            cost = vessel.fixed_cost + (out.nm + home.nm) * vessel.cost_per_nm + out.fee + home.fee
            cost = (cost + hire_for_one_more(search, vessel, count)) * (1 - vessel.favour)
            cost -= (
                search.weights.slope
                * vessel.fixed_cost
                * max(1 - quest.teu / (2 * vessel.capacity_teu), 0.5) ** 2
            )
            cost *= max(quest.hope, min(quest.teu / vessel.capacity_teu, 1.0))
            before, blank = NONE, search.blank
            while cost < (quest.whole_rate - price) * quest.size_teu + TIE * quest.size_teu:
                blank.free_h = vessel.free_h if before == NONE else plan.voyages[before].end_h
                blank.latest_end_h = vessel.empty_by_h if after == NONE else plan.voyages[after].latest_free_h
                blank.latest_back_h = blank.latest_depart_h = min(blank.latest_end_h, vessel.home_by_h)
                if not problem.timed or max(blank.free_h, cargo.ready_h) <= blank.latest_back_h + SLACK:
                    tie = TIE * quest.size_teu * (1 + uniform(search.dice))
                    _consider(search, cost + tie, room_teu, lane, NONE, before, NONE, ship, kind)
                if after == NONE or not problem.timed:
                    break
                before, after = after, plan.voyages[after].after


@kernel
def prepare_blank(search: Search) -> None:
    blank = search.blank
    blank.first_call, blank.export_count, blank.import_teu, blank.export_teu = NONE, 0, 0.0, 0.0
    blank.ready_h, blank.due_h, blank.depart_h = search.problem.ports[HUB].open_h, FAR_H, -math.inf


@inlined
def _is_done(search: Search, lane: int) -> bool:
    quest = search.quest
    tried = lane - search.problem.cargo[quest.cargo].first_lane
    return search.problem.lanes[lane].price >= quest.whole_rate or (
        tried >= LANES_TRIED and quest.best.lane != NONE
    )


@inlined
def _may_call(search: Search, port: int) -> bool:
    """Where a port's imports must land if it is called, they are the ones to open it."""
    plan, terminal = search.trial, search.problem.ports[port]
    own = terminal.own_cargo
    return (
        plan.berths[port].call_count < terminal.max_calls
        and (own == NONE or own == search.quest.cargo or plan.fates[own].part_count > 0)
        and has_room_for_call(plan)
    )


@inlined
def _slope_cost(search: Search, vessel: Vessel, voyage: Voyage) -> float:
    """What the voyage loses of its rebate, at first: the fuller one is the cheaper to fill."""
    if not search.weights.slope:
        return 0.0
    share = search.quest.teu / vessel.capacity_teu
    return search.weights.slope * vessel.fixed_cost * empty_share(vessel, voyage) * min(share, 0.5)


@kernel
def _may_ride(search: Search, before: int, voyage: int, vessel: int) -> bool:
    """What is aboard a vessel stays on its first voyage, which can load no other imports."""
    tied = tie_of(search.problem, search.quest.cargo)
    if voyage != NONE:
        tied, before = both_ties(tied, search.trial.voyages[voyage].tied), search.trial.voyages[voyage].before
    return tied in (NONE, FRESH) or (tied == vessel and before == NONE)


@inlined
def _room(cargo: Cargo, vessel: Vessel, teu: float, tonnes: float) -> float:
    room_teu, room_tonnes = vessel.capacity_teu + SLACK / 2 - teu, vessel.capacity_tonnes + SLACK / 2 - tonnes
    if room_tonnes < room_teu * cargo.tonnes_per_teu + cargo.bare_tonnes:
        return room_tonnes / cargo.tonnes_per_teu if cargo.tonnes_per_teu else -1.0
    return room_teu


@kernel
def _consider(
    search: Search,
    cost: float,
    room_teu: float,
    lane: int,
    call: int,
    before: int,
    voyage: int,
    ship: int,
    vessel: int,
) -> None:
    """`cost` is what the place costs whatever its load. Times are tried last, and only if it could win."""
    problem, quest = search.problem, search.quest
    best, price = quest.best, problem.lanes[lane].price
    if problem.lanes[lane].origins:
        origin = NONE if voyage == NONE else search.trial.voyages[voyage].origin
        price += problem.lanes[lane].stray_price * is_astray(problem.lanes[lane], origin)
    teu, rate = quest.teu, price + cost / quest.size_teu
    if rate >= quest.whole_rate or (
        room_teu < teu and price + (cost + quest.split_cost) / room_teu >= best.rate
    ):
        return
    if best.lane != NONE and chance(search.dice, BLINK):
        return
    if problem.has_aboard and not _may_ride(search, before, voyage, vessel):
        return
    place = search.place
    place.lane, place.call, place.before = lane, call, before
    place.voyage, place.ship, place.vessel = voyage, ship, vessel
    if room_teu >= teu and (not problem.timed or is_in_time(search, teu)):
        quest.whole_rate = rate
    elif quest.least_teu < teu:
        cost += quest.split_cost
        if price >= best.rate:
            return
        teu = largest_piece(search, min(room_teu, teu - SLACK))
        if teu <= 0 or price + cost / teu >= best.rate:
            return
        # Even with the rest on its cheapest lane, this must beat carrying it whole.
        if cost + teu * price + (quest.teu - teu) * quest.least_price >= quest.whole_rate * quest.teu:
            return
        if problem.timed:
            teu = fitting_teu(search, cost / (best.rate - price), teu)
        if teu <= 0:
            return
        rate = price + max(cost, 0.0) / teu
    else:
        return
    if rate < best.rate:
        place.rate, place.teu = rate, teu
        quest.best = place

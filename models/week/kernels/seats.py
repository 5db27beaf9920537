"""Which ship sails which voyage, and of which type the ship is."""

import math

from models.search.compiler import kernel
from models.search.kernels.dice import below, chance, uniform
from models.search.kernels.records import NONE, ZERO
from models.week.kernels.edits import add_ship, link_voyage, set_vessel, unlink_voyage
from models.week.kernels.records import SLACK, Search
from models.week.kernels.ships import end_on, hire_for_one_more, holds, rebate, refresh, voyage_cost


@kernel
def economise(search: Search, index: int) -> None:
    """Give a ship the cheapest type that is free and can sail its week."""
    problem, plan = search.problem, search.trial
    ship = plan.ships[index]
    if ship.vessel == NONE:
        return
    best, least = NONE, ship.cost * (1 - problem.vessels[ship.vessel].favour) - SLACK
    least -= rebate(search, problem.vessels[ship.vessel], ship.voyage_count)
    for kind in range(problem.vessel_count):
        vessel = problem.vessels[kind]
        if kind == ship.vessel or plan.used[kind] >= vessel.count or ship.voyage_count > vessel.max_voyages:
            continue
        cost, at = vessel.hire_cost, ship.first_voyage
        while at != NONE and holds(vessel, plan.voyages[at]):
            cost, at = cost + voyage_cost(vessel, plan.voyages[at]), plan.voyages[at].after
        cost = cost * (1 - vessel.favour) - rebate(search, vessel, ship.voyage_count)
        if at != NONE or cost >= least:
            continue
        clock_h, at = vessel.free_h, ship.first_voyage
        while at != NONE and problem.timed and clock_h < math.inf:
            clock_h, at = end_on(search, vessel, plan.voyages[at], clock_h), plan.voyages[at].after
        if clock_h < math.inf:
            best, least = kind, cost
    if best != NONE:
        set_vessel(search, index, best)
        refresh(search, index)


@kernel
def reseat(search: Search, index: int, tolerance: float) -> bool:
    """Move a voyage as it is to another ship, if that costs less than `tolerance` more."""
    problem, plan = search.problem, search.trial
    voyage = plan.voyages[index]
    home = voyage.ship
    former = problem.vessels[plan.ships[home].vessel]
    least = voyage_cost(former, voyage) + hire_for_one_more(search, former, plan.ships[home].voyage_count - 1)
    least = least * (1 - former.favour) + tolerance - SLACK
    best_ship, best_kind, best_before = NONE, NONE, NONE
    for place in range(plan.totals.ship_slots + problem.vessel_count):
        ship, kind, count, after = NONE, place - plan.totals.ship_slots, ZERO, NONE
        if kind < 0:
            ship, kind = place, plan.ships[place].vessel
            count, after = plan.ships[place].voyage_count, plan.ships[place].first_voyage
        if kind == NONE or ship == home:
            continue
        vessel = problem.vessels[kind]
        if ship == NONE and (plan.used[kind] >= vessel.count or plan.ships[home].voyage_count == 1):
            continue
        cost = voyage_cost(vessel, voyage) + hire_for_one_more(search, vessel, count)
        cost *= 1 - vessel.favour
        if count >= vessel.max_voyages or cost >= least or not holds(vessel, voyage):
            continue
        before = NONE
        while True:
            free_h = vessel.free_h if before == NONE else plan.voyages[before].end_h
            latest_h = vessel.empty_by_h if after == NONE else plan.voyages[after].latest_free_h
            if not problem.timed or (
                max(free_h, voyage.ready_h) <= latest_h + SLACK
                and end_on(search, vessel, voyage, free_h) <= latest_h + SLACK
            ):
                least = cost + (uniform(search.dice) - 0.5) * SLACK
                best_ship, best_kind, best_before = ship, kind, before
                break
            if after == NONE:
                break
            before, after = after, plan.voyages[after].after
    if best_kind == NONE:
        return False
    unlink_voyage(search, index)
    best_ship = add_ship(search, best_kind) if best_ship == NONE else best_ship
    link_voyage(search, index, best_ship, best_before)
    refresh(search, home)
    refresh(search, best_ship)
    return True


@kernel
def exchange(search: Search, index: int) -> None:
    """Trade a voyage, or the rest of its ship's week, with another's at about that time. Rules may break."""
    plan, dice = search.trial, search.dice
    voyage = plan.voyages[index]
    home, away = voyage.ship, below(dice, plan.totals.ship_slots)
    if plan.ships[away].vessel == NONE or away == home:
        # Within the ship: it trades places with the next.
        following = voyage.after
        if following != NONE:
            unlink_voyage(search, index)
            link_voyage(search, index, home, following)
        return
    other, away_before = plan.ships[away].first_voyage, NONE
    while other != NONE and (
        plan.voyages[other].end_h + plan.voyages[other].depart_h
        < 2 * voyage.free_h + (voyage.depart_h - voyage.free_h) * 2 * uniform(dice)
        if search.problem.timed
        else chance(dice, 0.5)
    ):
        other, away_before = plan.voyages[other].after, other
    home_before, kind = voyage.before, uniform(dice)
    given, taken = (1, 0) if kind < 0.15 else (1, 1) if kind < 0.55 else (1000, 1000)
    for turn in range(max(given, taken)):
        if index == NONE and other == NONE:
            return
        if index != NONE:
            following = plan.voyages[index].after
            unlink_voyage(search, index)
            link_voyage(search, index, away, away_before)
            away_before, index = index, following
        if other != NONE and turn < taken:
            following = plan.voyages[other].after
            unlink_voyage(search, other)
            link_voyage(search, other, home, home_before)
            home_before, other = other, following


@kernel
def retype(search: Search, index: int) -> None:
    """Give a ship another type at random. If none of it is free, a ship that has it takes this one's."""
    problem, plan = search.problem, search.trial
    former = plan.ships[index].vessel
    kind = (former + 1 + below(search.dice, problem.vessel_count - 1)) % problem.vessel_count
    if plan.used[kind] >= problem.vessels[kind].count:
        other = below(search.dice, plan.totals.ship_slots)
        while plan.ships[other].vessel != kind:
            other = (other + 1) % plan.totals.ship_slots
        set_vessel(search, other, former)
    set_vessel(search, index, kind)

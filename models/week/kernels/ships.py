"""A ship's week worked out: loads, the earliest times, and the latest, from which changes are judged."""

import math

from models.search.compiler import inlined, kernel
from models.search.kernels.records import HUB, NONE
from models.week.kernels.clock import empty_h, latest_start_h, leave_h, sailing_hours, stay_end_h
from models.week.kernels.edits import remove_empty_voyage, set_vessel
from models.week.kernels.marks import mark
from models.week.kernels.records import FRESH, SLACK, Search, Vessel, Voyage
from models.week.kernels.sums import add_up


@inlined
def holds(vessel: Vessel, voyage: Voyage) -> bool:
    return (
        voyage.peak_teu <= vessel.capacity_teu + SLACK
        and voyage.peak_tonnes <= vessel.capacity_tonnes + SLACK
        and vessel.capacity_teu <= voyage.limit_teu
        and (
            voyage.tied == NONE
            or voyage.tied == FRESH
            or (voyage.tied == vessel.kind and voyage.before == NONE)
        )
    )


@inlined
def voyage_cost(vessel: Vessel, voyage: Voyage) -> float:
    return vessel.fixed_cost + voyage.nm * vessel.cost_per_nm + voyage.fees


@inlined
def empty_share(vessel: Vessel, voyage: Voyage) -> float:
    return 1 - (voyage.import_teu + voyage.export_teu) / (2 * vessel.capacity_teu + SLACK)


@inlined
def rebate(search: Search, vessel: Vessel, voyage_count: int) -> float:
    """Hire is a step too high to climb by one voyage, so a young search is let off some of it."""
    share = vessel.hire_cost
    for _ in range(min(voyage_count, 12 if search.weights.rebate else 1)):
        share *= search.weights.rebate
    return share


@inlined
def hire_for_one_more(search: Search, vessel: Vessel, voyage_count: int) -> float:
    return rebate(search, vessel, voyage_count) * (1 - search.weights.rebate)


@kernel
def refresh_all(search: Search) -> bool:
    """Returns whether every ship that has changed keeps the rules."""
    marks, is_legal = search.changes.ships, True
    for place in range(marks.size):
        ship = search.trial.ships[marks.items[place]]
        if ship.stale:
            refresh(search, marks.items[place])
        is_legal = is_legal and not ship.broken
    return is_legal


@kernel
def refresh(search: Search, index: int) -> None:
    """Voyages with no call go, and so does a ship with no voyage."""
    problem, plan = search.problem, search.trial
    ship = plan.ships[index]
    vessel = problem.vessels[max(ship.vessel, 0)]
    cost, clock_h, broken, last, at = vessel.hire_cost, vessel.free_h, False, NONE, ship.first_voyage
    while at != NONE:
        voyage, following = plan.voyages[at], plan.voyages[at].after
        if voyage.first_call == NONE:
            remove_empty_voyage(search, at)
        else:
            mark(search.changes.voyages, at)
            if voyage.stale:
                add_up(search, voyage)
            if problem.timed and (voyage.timed_for != vessel.kind or voyage.free_h != clock_h):
                _time_forwards(search, vessel, voyage, clock_h)
            clock_h = voyage.end_h
            broken = broken or not holds(vessel, voyage)
            cost, last = cost + voyage_cost(vessel, voyage), at
        at = following
    let_off = ship_rebate(search, index)
    cost += _charge_for_seats(search, index) if problem.change_cost else 0.0
    if last == NONE:
        set_vessel(search, index, NONE)
        cost, let_off, clock_h = 0.0, 0.0, 0.0
    ship.broken = broken or clock_h == math.inf or ship.voyage_count > vessel.max_voyages
    plan.totals.cost += cost - ship.cost
    plan.totals.rebate += let_off - ship.rebate
    ship.cost, ship.rebate, ship.stale = cost, let_off, False
    clock_h = vessel.empty_by_h
    while last != NONE and problem.timed:
        voyage = plan.voyages[last]
        if voyage.timed_for != vessel.kind or voyage.latest_end_h != clock_h:
            _time_backwards(search, vessel, voyage, clock_h)
        voyage.timed_for, clock_h, last = vessel.kind, voyage.latest_free_h, voyage.before


@kernel
def ship_rebate(search: Search, index: int) -> float:
    plan = search.trial
    vessel, at = search.problem.vessels[max(plan.ships[index].vessel, 0)], plan.ships[index].first_voyage
    let_off = rebate(search, vessel, plan.ships[index].voyage_count)
    let_off += vessel.favour * vessel.hire_cost
    while at != NONE and (search.weights.slope or search.weights.haste or vessel.favour):
        let_off += search.weights.slope * vessel.fixed_cost * empty_share(vessel, plan.voyages[at]) ** 2
        let_off += (vessel.favour * (1 + search.weights.haste) - search.weights.haste) * voyage_cost(
            vessel, plan.voyages[at]
        )
        at = plan.voyages[at].after
    return let_off


@kernel
def _charge_for_seats(search: Search, index: int) -> float:
    """For each voyage on another type than before or another ship than the first one's, or moved in time."""
    problem, plan = search.problem, search.trial
    changes, former_ship, at = 0, NONE, plan.ships[index].first_voyage
    while at != NONE:
        if plan.voyages[at].origin != NONE:
            origin = problem.origins[plan.voyages[at].origin]
            former_ship = origin.ship if former_ship == NONE else former_ship
            changes += origin.ship != former_ship or origin.vessel != plan.ships[index].vessel
            end_h = plan.voyages[at].end_h
            changes += problem.timed and not origin.earliest_end_h <= end_h <= origin.latest_end_h
        at = plan.voyages[at].after
    return changes * problem.change_cost


@kernel
def end_on(search: Search, vessel: Vessel, voyage: Voyage, free_h: float) -> float:
    """When the voyage would end on another vessel, or at another time."""
    problem, calls = search.problem, search.trial.calls
    clock_h = stay_end_h(problem, HUB, max(free_h, voyage.ready_h), voyage.import_teu)
    here, at = HUB, voyage.first_call
    while at != NONE and clock_h < math.inf:
        call = calls[at]
        clock_h += sailing_hours(problem, vessel, here, call.port)
        clock_h = leave_h(problem, call.port, max(clock_h, call.ready_h), call.handled_teu, call.due_h)
        here, at = call.port, call.after
    clock_h += sailing_hours(problem, vessel, here, HUB)
    return empty_h(problem, vessel, clock_h, voyage.export_count, voyage.export_teu, voyage.due_h)


@inlined
def _time_forwards(search: Search, vessel: Vessel, voyage: Voyage, free_h: float) -> None:
    problem, calls = search.problem, search.trial.calls
    voyage.free_h = free_h
    voyage.depart_h = clock_h = stay_end_h(problem, HUB, max(free_h, voyage.ready_h), voyage.import_teu)
    here, at = HUB, voyage.first_call
    while at != NONE:
        call = calls[at]
        mark(search.changes.calls, at)
        clock_h += sailing_hours(problem, vessel, here, call.port)
        clock_h = leave_h(problem, call.port, max(clock_h, call.ready_h), call.handled_teu, call.due_h)
        call.leave_h = clock_h
        here, at = call.port, call.after
    clock_h += sailing_hours(problem, vessel, here, HUB)
    voyage.end_h = empty_h(problem, vessel, clock_h, voyage.export_count, voyage.export_teu, voyage.due_h)


@inlined
def _time_backwards(search: Search, vessel: Vessel, voyage: Voyage, clock_h: float) -> None:
    problem, calls = search.problem, search.trial.calls
    voyage.latest_end_h = clock_h
    if voyage.export_count:
        clock_h = min(clock_h, voyage.due_h) if problem.lands_by_deadline else clock_h
        clock_h = latest_start_h(problem, HUB, clock_h, voyage.export_teu)
    voyage.latest_back_h = clock_h = min(clock_h, voyage.due_h, vessel.home_by_h)
    there, at = HUB, voyage.last_call
    while at != NONE:
        call = calls[at]
        mark(search.changes.calls, at)
        clock_h = min(clock_h - sailing_hours(problem, vessel, call.port, there), call.due_h)
        clock_h = latest_start_h(problem, call.port, clock_h, call.handled_teu)
        call.latest_h = clock_h = min(clock_h, problem.ports[call.port].last_start_h)
        there, at = call.port, call.before
    voyage.latest_depart_h = clock_h - sailing_hours(problem, vessel, HUB, there)
    voyage.latest_free_h = latest_start_h(problem, HUB, voyage.latest_depart_h, voyage.import_teu)

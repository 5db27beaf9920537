"""A ship's week worked out: loads, the earliest times, and the latest, from which changes are judged."""

import math

from models.search.compiler import inlined, kernel
from models.search.kernels.records import HUB, NONE
from models.week.kernels.clock import empty_h, latest_start_h, leave_h, sailing_hours, stay_end_h
from models.week.kernels.edits import remove_empty_voyage, set_vessel
from models.week.kernels.marks import mark
from models.week.kernels.records import FAR_H, SLACK, Search, Vessel, Voyage


@inlined
def holds(vessel: Vessel, voyage: Voyage) -> bool:
    return (
        voyage.peak_teu <= vessel.capacity_teu + SLACK
        and voyage.peak_tonnes <= vessel.capacity_tonnes + SLACK
        and vessel.capacity_teu <= voyage.limit_teu
    )


@inlined
def voyage_cost(vessel: Vessel, voyage: Voyage) -> float:
    return vessel.fixed_cost + voyage.nm * vessel.cost_per_nm + voyage.fees


@inlined
def rebate(search: Search, vessel: Vessel, voyage_count: int) -> float:
    """Hire is a step too high to climb by one voyage, so a young search is let off some of it."""
    share = vessel.hire_cost
    for _ in range(min(voyage_count, 12)):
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
            refresh(search, int(marks.items[place]))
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
                _add_up(search, voyage)
            clock_h = _time_forwards(search, vessel, voyage, clock_h) if problem.timed else 0.0
            broken = broken or not holds(vessel, voyage)
            cost, last = cost + voyage_cost(vessel, voyage), at
        at = following
    let_off = rebate(search, vessel, ship.voyage_count)
    if last == NONE:
        set_vessel(search, index, NONE)
        cost, let_off, clock_h = 0.0, 0.0, 0.0
    ship.broken = broken or clock_h == math.inf or ship.voyage_count > vessel.max_voyages
    plan.totals.cost += cost - ship.cost
    plan.totals.rebate += let_off - ship.rebate
    ship.cost, ship.rebate, ship.stale = cost, let_off, False
    clock_h = vessel.empty_by_h
    while last != NONE and problem.timed:
        clock_h = _time_backwards(search, vessel, plan.voyages[last], clock_h)
        last = plan.voyages[last].before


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
def _time_forwards(search: Search, vessel: Vessel, voyage: Voyage, free_h: float) -> float:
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
    return voyage.end_h


@inlined
def _time_backwards(search: Search, vessel: Vessel, voyage: Voyage, clock_h: float) -> float:
    problem, calls = search.problem, search.trial.calls
    voyage.latest_end_h = clock_h
    if voyage.export_count:
        clock_h = min(clock_h, voyage.due_h) if problem.lands_by_deadline else clock_h
        clock_h = latest_start_h(problem, HUB, clock_h, voyage.export_teu)
    voyage.latest_back_h = clock_h = min(clock_h, voyage.due_h, vessel.home_by_h)
    there, at = HUB, voyage.last_call
    while at != NONE:
        call = calls[at]
        clock_h = min(clock_h - sailing_hours(problem, vessel, call.port, there), call.due_h)
        clock_h = latest_start_h(problem, call.port, clock_h, call.handled_teu)
        call.latest_h = clock_h = min(clock_h, problem.ports[call.port].last_start_h)
        there, at = call.port, call.before
    voyage.latest_depart_h = clock_h - sailing_hours(problem, vessel, HUB, there)
    voyage.latest_free_h = latest_start_h(problem, HUB, voyage.latest_depart_h, voyage.import_teu)
    return voyage.latest_free_h


@inlined
def _add_up(search: Search, voyage: Voyage) -> None:
    problem, plan = search.problem, search.trial
    nm = fees = import_teu = import_tonnes = export_teu = 0.0
    ready_h, due_h, limit_teu, export_count = problem.ports[HUB].open_h, FAR_H, math.inf, 0
    here, at, last = HUB, voyage.first_call, NONE
    while at != NONE:
        call = plan.calls[at]
        mark(search.changes.calls, at)
        off_teu = on_teu = gain_tonnes = 0.0
        call_ready_h, call_due_h, index = problem.ports[call.port].open_h, FAR_H, call.first_part
        while index != NONE:
            part = plan.parts[index]
            cargo, lane = problem.cargo[part.cargo], problem.lanes[part.lane]
            tonnes = part.teu * cargo.tonnes_per_teu + cargo.bare_tonnes
            if cargo.is_import:
                off_teu, import_tonnes, gain_tonnes = (
                    off_teu + part.teu,
                    import_tonnes + tonnes,
                    gain_tonnes - tonnes,
                )
                ready_h, call_due_h = max(ready_h, cargo.ready_h), min(call_due_h, lane.due_h)
            else:
                on_teu, export_count, gain_tonnes = on_teu + part.teu, export_count + 1, gain_tonnes + tonnes
                call_ready_h, due_h = max(call_ready_h, lane.ready_h), min(due_h, cargo.deadline_h)
            index = part.after
        call.handled_teu, call.gain_teu, call.gain_tonnes = off_teu + on_teu, on_teu - off_teu, gain_tonnes
        call.ready_h, call.due_h = call_ready_h, call_due_h
        import_teu, export_teu = import_teu + off_teu, export_teu + on_teu
        nm, fees = nm + problem.legs[here, call.port].nm, fees + problem.legs[here, call.port].fee
        limit_teu = min(limit_teu, problem.ports[call.port].max_vessel_teu)
        here, last, at = call.port, at, call.after
    voyage.nm, voyage.fees = nm + problem.legs[here, HUB].nm, fees + problem.legs[here, HUB].fee
    voyage.import_teu, voyage.export_teu, voyage.export_count = import_teu, export_teu, export_count
    voyage.ready_h, voyage.due_h, voyage.limit_teu, voyage.last_call = ready_h, due_h, limit_teu, last
    voyage.stale = False
    _find_peaks(search, voyage, import_tonnes)


@inlined
def _find_peaks(search: Search, voyage: Voyage, tonnes: float) -> None:
    calls = search.trial.calls
    teu, at = voyage.import_teu, voyage.first_call
    peak_teu, peak_tonnes = teu, tonnes
    while at != NONE:
        call = calls[at]
        call.teu_before, call.tonnes_before = peak_teu, peak_tonnes
        teu, tonnes = teu + call.gain_teu, tonnes + call.gain_tonnes
        call.teu_after, call.tonnes_after = teu, tonnes
        peak_teu, peak_tonnes, at = max(peak_teu, teu), max(peak_tonnes, tonnes), call.after
    voyage.peak_teu, voyage.peak_tonnes = peak_teu, peak_tonnes
    at = voyage.last_call
    while at != NONE:
        call = calls[at]
        call.teu_after = teu = max(teu, call.teu_after)
        call.tonnes_after = tonnes = max(tonnes, call.tonnes_after)
        at = call.before

"""How much of the quest's cargo a place has the time for."""

import math

from models.search.compiler import kernel
from models.search.kernels.records import HUB, NONE
from models.week.kernels.clock import empty_h, leave_h, sailing_hours, stay_end_h
from models.week.kernels.records import SLACK, Search


@kernel
def is_in_time(search: Search, teu: float) -> bool:
    """With so much at `search.place`. The rest of the ship's week is judged by its latest times."""
    problem, calls, place = search.problem, search.trial.calls, search.place
    cargo, lane = problem.cargo[search.quest.cargo], problem.lanes[place.lane]
    vessel = problem.vessels[place.vessel]
    voyage, before = search.blank, NONE
    if place.voyage != NONE:
        voyage, before = search.trial.voyages[place.voyage], place.before

    clock_h, here = voyage.depart_h, HUB
    if cargo.is_import or place.voyage == NONE:
        ready_h = max(voyage.free_h, voyage.ready_h, cargo.ready_h)
        clock_h = stay_end_h(problem, HUB, ready_h, voyage.import_teu + teu * cargo.is_import)
        if clock_h > voyage.latest_depart_h + SLACK:
            return False
    at = voyage.first_call if clock_h > voyage.depart_h else before
    if before != NONE and clock_h <= voyage.depart_h:
        clock_h, here = calls[before].leave_h, calls[before].port
    elif before != NONE:
        while True:
            call = calls[at]
            clock_h += sailing_hours(problem, vessel, here, call.port)
            clock_h = stay_end_h(problem, call.port, max(clock_h, call.ready_h), call.handled_teu)
            here = call.port
            if at == before:
                break
            at = call.after

    ready_h, handled_teu, due_h = max(lane.ready_h, problem.ports[lane.port].open_h), teu, lane.due_h
    at = voyage.first_call if before == NONE else calls[before].after
    if place.call != NONE:
        call = calls[place.call]
        ready_h, due_h = max(ready_h, call.ready_h), min(due_h, call.due_h)
        handled_teu, at = teu + call.handled_teu, call.after
    clock_h += sailing_hours(problem, vessel, here, lane.port)
    clock_h, here = leave_h(problem, lane.port, max(clock_h, ready_h), handled_teu, due_h), lane.port

    # An import leaves the rest of the voyage as it was, but an export lengthens the landing.
    while at != NONE:
        call = calls[at]
        clock_h += sailing_hours(problem, vessel, here, call.port)
        if clock_h > call.latest_h + SLACK:
            return False
        if cargo.is_import:
            return True
        clock_h = stay_end_h(problem, call.port, max(clock_h, call.ready_h), call.handled_teu)
        here, at = call.port, call.after
    clock_h += sailing_hours(problem, vessel, here, HUB)
    if clock_h > voyage.latest_back_h + SLACK:
        return False
    if cargo.is_import:
        return True
    due_h = min(voyage.due_h, cargo.deadline_h)
    end_h = empty_h(problem, vessel, clock_h, voyage.export_count + 1, voyage.export_teu + teu, due_h)
    return end_h <= voyage.latest_end_h + SLACK


@kernel
def largest_piece(search: Search, room_teu: float) -> float:
    """That leaves a legal rest: so many units, with or without the cargo's one odd remainder."""
    unit, odd = search.problem.cargo[search.quest.cargo].split_teu, search.quest.odd_teu
    even = math.floor(room_teu / unit + 1e-9) * unit
    if not odd or room_teu < odd:
        return even
    return even + odd if even + odd <= room_teu else max(even, even - unit + odd)


@kernel
def fitting_teu(search: Search, worth_teu: float, most_teu: float) -> float:
    """The largest piece up to `most_teu` that is in time, by bisection; 0 if it is below `worth_teu`."""
    if is_in_time(search, most_teu):
        return most_teu
    low = max(largest_piece(search, max(worth_teu, 0.0)), search.quest.least_teu)
    if low >= most_teu or not is_in_time(search, low):
        return 0.0
    fitting, high = low, most_teu
    while high - low > search.quest.least_teu / 2:
        middle = (low + high) / 2
        piece = largest_piece(search, middle)
        if piece <= fitting or is_in_time(search, piece):
            low, fitting = middle, max(fitting, piece)
        else:
            high = middle
    return fitting

"""What a route allows its exports: times, room, and the linear limits that follow from them."""

import math

from models.proof.kernels.records import MOST_LIMITS, SLACK, Loading, Problem
from models.search.compiler import inlined, kernel
from models.search.kernels.records import HUB, ZERO


@kernel
def time_route(problem: Problem, loading: Loading) -> None:
    """Given the calls' ports."""
    vessel, calls, hub = problem.vessels[loading.vessel], loading.calls, problem.ports[HUB]
    after, latest_h, import_teu = HUB, hub.close_h, 0.0
    for place in range(loading.call_count - 1, -1, -1):
        call = calls[place]
        port = problem.ports[call.port]
        call.leg_hours = vessel.leg_hours[call.port, after]
        call.leave_by_h = latest_h - call.leg_hours
        call.room_teu = vessel.capacity_teu - import_teu
        after, latest_h = call.port, min(port.close_h, call.leave_by_h - port.stay_hours)
        import_teu += port.import_teu
    clock_h = hub.open_h + hub.stay_hours + import_teu * hub.hours_per_teu + vessel.leg_hours[HUB, after]
    for place in range(loading.call_count):
        call = calls[place]
        port = problem.ports[call.port]
        call.earliest_h = max(clock_h, port.open_h)
        clock_h = call.earliest_h + port.stay_hours + call.leg_hours
    loading.back_h = clock_h


@inlined
def could_load(problem: Problem, loading: Loading, source: int, place: int) -> bool:
    """False only if the source cannot go at that call even alone."""
    call, teu = loading.calls[place], problem.teu[source]
    port = problem.ports[call.port]
    start_h = max(call.earliest_h, problem.at_port_h[call.port, source])
    leave_h = start_h + port.stay_hours + teu * port.hours_per_teu
    return (
        teu <= call.room_teu + SLACK
        and start_h <= port.close_h + SLACK
        and leave_h <= call.leave_by_h + SLACK
        and max(loading.back_h, leave_h + call.leg_hours) <= problem.deadline_h[source] + SLACK
    )


@inlined
def is_legal(problem: Problem, loading: Loading, due_h: float) -> bool:
    """Whether the route can carry what its calls have been given. More cargo never mends it."""
    clock_h, aboard_teu = loading.calls[0].earliest_h, 0.0
    for place in range(loading.call_count):
        call = loading.calls[place]
        port = problem.ports[call.port]
        start_h = max(clock_h, call.earliest_h, call.ready_h)
        aboard_teu += call.loaded_teu
        if start_h > port.close_h + SLACK or aboard_teu > call.room_teu + SLACK:
            return False
        clock_h = start_h + port.stay_hours + call.loaded_teu * port.hours_per_teu + call.leg_hours
    return clock_h <= due_h + SLACK


@kernel
def write_limits(problem: Problem, loading: Loading) -> None:
    """In TEU, so that their prices are alike in size. Any beyond the table's end only go unpriced."""
    loading.limit_count = 0
    calls = loading.calls
    for last in range(loading.call_count):
        _add_limit(problem, loading, ZERO, last, calls[last].room_teu + SLACK, 0.0, 0.0)
        if problem.ports[calls[last].port].import_teu == 0:
            source_teu = max(calls[last].room_teu / 4, 1.0)
            _add_limit(problem, loading, last, last, -source_teu, 0.0, -source_teu)
        after = calls[last + 1].port if last + 1 < loading.call_count else HUB
        spare_hours, slowest = problem.ports[after].close_h + SLACK, 0.0
        for first in range(last, -1, -1):
            call = calls[first]
            port = problem.ports[call.port]
            spare_hours -= port.stay_hours + call.leg_hours
            slowest = max(slowest, port.hours_per_teu)
            # From a call that does not wait, the limit from the call before says more.
            waits = first == 0 or call.earliest_h <= port.open_h
            hours = spare_hours - call.earliest_h
            if waits and math.isfinite(hours) and 0 <= hours < slowest * calls[last].room_teu:
                _add_limit(problem, loading, first, last, hours / slowest, slowest, 0.0)


@kernel
def _add_limit(
    problem: Problem,
    loading: Loading,
    first: int,
    last: int,
    most: float,
    unit_hours: float,
    per_source: float,
) -> None:
    """On the calls' sources if `per_source`, else on their handling time if `unit_hours`, else their TEU."""
    if loading.limit_count == MOST_LIMITS:
        return
    limit = loading.limits[loading.limit_count]
    loading.limit_count += 1
    limit.most, limit.price, limit.best_price = most, 0.0, 0.0
    for place in range(loading.call_count):
        hours_per_teu = problem.ports[loading.calls[place].port].hours_per_teu
        per_teu = 0.0 if per_source else hours_per_teu / unit_hours if unit_hours else 1.0
        inside = first <= place <= last
        limit.per_teu[place], limit.per_source[place] = inside * per_teu, inside * per_source

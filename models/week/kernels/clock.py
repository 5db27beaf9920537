"""The rules on time, for one stay. Each gives an infinite hour where a rule is broken."""

import math

from core.network import EPS
from models.search.compiler import inlined, kernel
from models.search.kernels.records import HUB, NONE
from models.week.kernels.records import SLACK, WATCH_H, WATCHES, Problem, Vessel


@inlined
def sailing_hours(problem: Problem, vessel: Vessel, origin: int, destination: int) -> float:
    leg = problem.legs[origin, destination]
    return leg.nm * vessel.hours_per_nm + leg.closed_h


@inlined
def stay_end_h(problem: Problem, port: int, ready_h: float, teu: float) -> float:
    terminal = problem.ports[port]
    hours = terminal.call_hours + teu * terminal.hours_per_teu
    return ready_h + hours if terminal.last_span == NONE else _work_forwards(problem, port, ready_h, hours)


@inlined
def latest_start_h(problem: Problem, port: int, end_h: float, teu: float) -> float:
    """The reverse of `stay_end_h`."""
    terminal = problem.ports[port]
    hours = terminal.call_hours + teu * terminal.hours_per_teu
    return end_h - hours if terminal.last_span == NONE else _work_backwards(problem, port, end_h, hours)


@inlined
def leave_h(problem: Problem, port: int, ready_h: float, teu: float, due_h: float) -> float:
    if ready_h > problem.ports[port].last_start_h + SLACK:
        return math.inf
    end_h = stay_end_h(problem, port, ready_h, teu)
    return end_h if end_h <= due_h + SLACK else math.inf


@inlined
def empty_h(
    problem: Problem, vessel: Vessel, back_h: float, export_count: int, teu: float, due_h: float
) -> float:
    """When a vessel that is back at the hub has landed its exports."""
    end_h = stay_end_h(problem, HUB, back_h, teu) if export_count else back_h
    late_h = max(back_h - vessel.home_by_h, end_h - vessel.empty_by_h)
    late_h = max(late_h, (end_h if problem.lands_by_deadline else back_h) - due_h)
    return end_h if late_h <= SLACK else math.inf


@inlined
def _watch_span(problem: Problem, port: int, hour: float) -> int:
    return problem.watch_spans[port, int(min(max(hour / WATCH_H, 0.0), WATCHES - 1))]


@kernel
def _work_forwards(problem: Problem, port: int, clock_h: float, hours: float) -> float:
    index = _watch_span(problem, port, clock_h)
    while problem.spans[index].to_h < clock_h - EPS:
        index += 1
    while True:
        span = problem.spans[index]
        clock_h = max(clock_h, span.from_h)
        if clock_h + hours <= span.to_h + EPS:
            return clock_h + hours
        hours -= max(span.to_h - clock_h, 0.0)
        index += 1


@kernel
def _work_backwards(problem: Problem, port: int, clock_h: float, hours: float) -> float:
    index = problem.ports[port].last_span
    if clock_h < problem.spans[index].from_h:
        index = _watch_span(problem, port, clock_h)
        while problem.spans[index].to_h < clock_h:
            index += 1
        while problem.spans[index].from_h > clock_h + SLACK:
            index -= 1
    while True:
        span = problem.spans[index]
        clock_h = min(clock_h, span.to_h)
        if clock_h - hours >= span.from_h - SLACK:
            return clock_h - hours
        hours -= max(clock_h - span.from_h, 0.0)
        index -= 1

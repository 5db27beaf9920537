"""The program's clock, and one function for each family of constraints on it.

A time here is no earlier than the evaluator's, so a plan that is in time here is in time there. Each stop
has the hub's two stays, which count when it is the first or the last of its voyage.
"""

import math
from collections.abc import Callable
from itertools import product

import numpy as np
import pyomo.environ as pyo

from core.arrays import Floats
from core.network import HUB
from core.network.calendar import ALWAYS
from models.mip.constraints import Rows
from models.mip.program import Expression, total
from models.mip.week.program import Program

LOADING, CALL, LANDING = STAYS = "loading", "call", "landing"
START, END = "start", "end"


class Clock:
    def __init__(self, program: Program) -> None:
        self.program, self.model, self.network = program, program.model, program.network
        network, reach, model, stops = program.network, program.reach, program.model, program.stops
        spans = {port: reach.spans(port) for port in set(program.port) if network.working[port] is not ALWAYS}
        self.horizon_h = _horizon_h(program, spans)
        self.spans = {
            (stay, stop): np.minimum(spans[port][spans[port][:, 0] <= self.horizon_h], self.horizon_h)
            for stay, stop in product(STAYS, stops)
            if (port := self.port_of(stay, stop)) in spans
        }

        def bounds(_: object, stay: str, stop: int, edge: str) -> tuple[float, float]:
            port = program.port[stop]
            first_h = network.open_h[HUB] if stay == LOADING else reach.earliest_h[port]
            closes_h = network.close_h[port] if (stay, edge) == (CALL, START) else math.inf
            home_by_h = math.inf if stay == LANDING else reach.home_by_h.max()
            return float(first_h), float(max(min(closes_h, home_by_h, self.horizon_h), first_h))

        model.hour = pyo.Var(STAYS, stops, (START, END), bounds=bounds)
        model.back_h = pyo.Var(stops, bounds=lambda _, stop: model.hour[CALL, stop, END].bounds)
        model.due_h = pyo.Var(stops, bounds=(0, self.horizon_h))  # of the exports aboard
        model.has_exports = pyo.Var(stops, bounds=(0, 1))
        model.lands = pyo.Var(stops, bounds=(0, 1))
        # The span of working time in which a stay starts or ends, and how far into it.
        edges = [(*stay, edge) for stay in self.spans for edge in (START, END)]
        choices = [(*edge, span) for edge in edges for span in range(len(self.spans[edge[:2]]))]
        model.in_span = pyo.Var(choices, domain=pyo.Binary)
        model.span_hours = pyo.Var(edges, bounds=(0, None))

    def port_of(self, stay: str, stop: int) -> int:
        return self.program.port[stop] if stay == CALL else HUB

    def happens(self, stay: str, stop: int) -> Expression:
        if stay == LOADING:
            return self.program.sailed((HUB, stop))
        return self.model.called[stop] if stay == CALL else self.model.lands[stop]

    def work_hours(self, stay: str, stop: int) -> Expression:
        program, model, port = self.program, self.model, self.port_of(stay, stop)
        if stay == CALL:
            teu = program.handled(stop, imports=True) + program.handled(stop, imports=False)
        else:
            flow, leg = (model.imports, (HUB, stop)) if stay == LOADING else (model.exports, (stop, HUB))
            teu = flow["teu", *leg] if leg in program.vessels_on else 0
        fixed_hours = float(self.network.call_hours[port]) * self.happens(stay, stop)
        return fixed_hours + float(self.network.hours_per_teu[port]) * teu

    def of_caller(self, stop: int, values: Floats) -> Expression:
        """The entry for the vessel type that calls, or 0. A type with an infinite entry cannot call."""
        finite = np.nan_to_num(values, posinf=0).tolist()
        return total(value * self.model.calls[vessel, stop] for vessel, value in enumerate(finite) if value)


def _horizon_h(program: Program, spans: dict[int, Floats]) -> float:
    """No plan that waits only when it must ends later: after the last wait, each call is a voyage."""
    network, reach, ports = program.network, program.reach, program.port
    waits_h = [reach.start_h[reach.can_load], *(its_spans[:, 0] for its_spans in spans.values())]
    last_wait_h = np.concatenate(waits_h).max(initial=0)
    most_teu = program.measures["teu"][1].max()
    stay_hours = network.call_hours + 2 * most_teu * network.hours_per_teu
    leg_hours = np.where(reach.can_sail, reach.leg_hours, 0).max(axis=0)
    call_hours = stay_hours + leg_hours.max(axis=0) + leg_hours[:, HUB] + 2 * stay_hours[HUB]
    last_end_h = network.working[HUB].stay(reach.home_by_h.max(), stay_hours[HUB])[1]
    return float(min(last_wait_h + call_hours[ports[1:]].sum(), last_end_h))


def _after(later: Expression, earlier: Expression, when: Expression, hours: Expression = 0) -> Expression:
    """Binds only when `when` is 1. `hours` is 0 otherwise."""
    return later >= earlier + hours - max(earlier.ub - later.lb, 0) * (1 - when)


def _not_before(time: Expression, hour: float, when: Expression) -> Rows:
    if hour > time.lb:
        yield time >= time.lb + (float(hour) - time.lb) * when


def _not_after(time: Expression, hour: float, when: Expression) -> Rows:
    if hour < time.ub:
        yield time <= time.ub - (time.ub - float(hour)) * when


def stays_take_their_hours(clock: Clock) -> Rows:
    hour = clock.model.hour
    for stay, stop in product(STAYS, clock.program.stops):
        yield hour[stay, stop, END] >= hour[stay, stop, START] + clock.work_hours(stay, stop)


def work_pauses_outside_working_time(clock: Clock) -> Rows:
    model = clock.model
    for (stay, stop), spans in clock.spans.items():
        happens, lengths, worked = clock.happens(stay, stop), spans[:, 1] - spans[:, 0], {}
        for edge in (START, END):
            chosen = [model.in_span[stay, stop, edge, span] for span in range(len(spans))]
            begin_h, length, worked_before = (
                total(value * choice for value, choice in zip(values.tolist(), chosen, strict=True))
                for values in (spans[:, 0], lengths, lengths.cumsum() - lengths)
            )
            hour, into = model.hour[stay, stop, edge], model.span_hours[stay, stop, edge]
            yield total(chosen) == happens
            yield into <= length
            yield hour >= begin_h + into
            yield hour <= begin_h + into + hour.ub * (1 - happens)
            worked[edge] = worked_before + into
        yield worked[END] >= worked[START] + clock.work_hours(stay, stop)


def loading_waits_for_the_imports(clock: Clock) -> Rows:
    """Of every later call too."""
    program, model = clock.program, clock.model
    for item, stop in program.lanes:
        if stop != HUB:
            ready_h = program.cargo.hub_ready_h[item]
            yield from _not_before(model.hour[LOADING, stop, START], ready_h, model.parts[item, stop])
    if (program.cargo.hub_ready_h > clock.network.open_h[HUB]).any():
        for origin, to in program.inner_legs:
            times = model.hour[LOADING, origin, START], model.hour[LOADING, to, START]
            yield _after(*times, program.sailed((origin, to)))


def loading_waits_for_the_vessel(clock: Clock) -> Rows:
    program, hour, open_h = clock.program, clock.model.hour, float(clock.network.open_h[HUB])
    if (wait_hours := np.maximum(clock.network.free_h - open_h, 0)).any():
        for stop in program.stops:
            yield hour[LOADING, stop, START] >= open_h + clock.of_caller(stop, wait_hours)
    for last, first in program.vessels_turning:
        yield _after(hour[LOADING, first, START], hour[LANDING, last, END], program.turned((last, first)))


def calls_follow_the_loading(clock: Clock) -> Rows:
    """By the leg out to a first call, and by the fastest way to any other."""
    program, reach, hour = clock.program, clock.program.reach, clock.model.hour
    for stop in program.stops:
        fastest_hours = np.nan_to_num(reach.out_hours[:, program.port[stop]], posinf=0)
        detour_hours = program.sailed(
            (HUB, stop), reach.leg_hours[:, HUB, program.port[stop]] - fastest_hours
        )
        out_hours = clock.of_caller(stop, fastest_hours) + detour_hours
        yield hour[CALL, stop, START] >= hour[LOADING, stop, END] + out_hours


def calls_in_sequence(clock: Clock) -> Rows:
    program, hour, port = clock.program, clock.model.hour, clock.program.port
    for leg in program.inner_legs:
        origin, to = leg
        sailing_hours = program.sailed(leg, program.reach.leg_hours[:, port[origin], port[to]])
        yield _after(hour[CALL, to, START], hour[CALL, origin, END], program.sailed(leg), sailing_hours)
    for first, second in program.layout.in_order:
        yield _after(hour[CALL, second, START], hour[CALL, first, START], clock.model.called[second])


def calls_suit_their_cargo(clock: Clock) -> Rows:
    """They wait for an export's trucks, and end in time for an import's."""
    program, model = clock.program, clock.model
    earliest_h = program.reach.start_h.min(axis=0)
    for item, stop in program.lanes:
        if stop != HUB:
            lane, used = (item, program.port[stop]), model.parts[item, stop]
            yield from _not_before(model.hour[CALL, stop, START], earliest_h[lane], used)
            yield from _not_after(model.hour[CALL, stop, END], program.cargo.due_h[lane], used)


def home_in_time(clock: Clock) -> Rows:
    """By the leg home from a last call, and by the fastest way home from any other."""
    program, reach, model = clock.program, clock.program.reach, clock.model
    for stop in program.stops:
        back_h, end_h, port = model.back_h[stop], model.hour[LANDING, stop, END], program.port[stop]
        fastest_hours = np.nan_to_num(reach.home_hours[:, port], posinf=0)
        detour_hours = program.sailed((stop, HUB), reach.leg_hours[:, port, HUB] - fastest_hours)
        yield back_h >= model.hour[CALL, stop, END] + clock.of_caller(stop, fastest_hours) + detour_hours
        yield model.hour[LANDING, stop, START] >= back_h
        for time, limits_h in ((back_h, reach.home_by_h), (end_h, clock.network.empty_by_h)):
            if (sooner_hours := np.maximum(time.ub - limits_h, 0)).any():
                yield time <= time.ub - clock.of_caller(stop, sooner_hours)


def exports_are_landed(clock: Clock) -> Rows:
    """A voyage has its second stay at the hub only with exports, though they be of 0 TEU."""
    program, model = clock.program, clock.model
    if clock.network.working[HUB] is ALWAYS and not clock.network.call_hours[HUB]:
        return
    for item, stop in program.lanes:
        if stop != HUB and not program.cargo.is_import[item]:
            yield model.has_exports[stop] >= model.parts[item, stop]
    for origin, to in program.inner_legs:
        yield model.has_exports[to] >= model.has_exports[origin] + program.sailed((origin, to)) - 1
    for stop in program.stops:
        yield model.lands[stop] >= model.has_exports[stop] + program.sailed((stop, HUB)) - 1


def exports_meet_their_deadlines(clock: Clock) -> Rows:
    program, model = clock.program, clock.model
    if not (program.cargo.hub_due_h < clock.horizon_h).any():
        return
    for item, stop in program.lanes:
        if stop != HUB:
            yield from _not_after(model.due_h[stop], program.cargo.hub_due_h[item], model.parts[item, stop])
    for origin, to in program.inner_legs:
        yield _after(model.due_h[origin], model.due_h[to], program.sailed((origin, to)))
    for stop in program.stops:
        yield (
            model.hour[LANDING, stop, END] if clock.network.is_week else model.back_h[stop]
        ) <= model.due_h[stop]


FAMILIES: tuple[Callable[[Clock], Rows], ...] = (
    stays_take_their_hours,
    work_pauses_outside_working_time,
    loading_waits_for_the_imports,
    loading_waits_for_the_vessel,
    calls_follow_the_loading,
    calls_in_sequence,
    calls_suit_their_cargo,
    home_in_time,
    exports_are_landed,
    exports_meet_their_deadlines,
)

"""One function for each family of constraints that needs no clock. They hold for pooled stops too."""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np
import pyomo.environ as pyo

from core.network import EPS, HUB
from models.mip.constraints import Rows
from models.mip.program import grouped, total
from models.mip.week.program import Program

_BRIEF_HOURS = 0.1

# Voyages and vessels


def vessels_arrive_and_leave(program: Program) -> Rows:
    """At the hub, that counts the voyages of each type."""
    model = program.model
    arriving = grouped(((vessel, to), sails) for (vessel, _, to), sails in model.sails.items())
    leaving = grouped(((vessel, origin), sails) for (vessel, origin, _), sails in model.sails.items())
    for vessel in program.vessels:
        for stop in (HUB, *program.stops):
            visits = model.voyages[vessel] if stop == HUB else model.calls[vessel, stop]
            yield total(arriving[vessel, stop]) == visits
            yield total(leaving[vessel, stop]) == visits
    for stop in program.stops:
        yield total(model.calls[vessel, stop] for vessel in program.vessels) == model.called[stop]


def calls_at_a_port(program: Program) -> Rows:
    for port, stops in grouped((program.port[stop], stop) for stop in program.stops).items():
        if len(stops) > (most := float(program.network.max_calls[port])):
            yield total(program.model.called[stop] for stop in stops) <= most


def turns_join_voyages(program: Program) -> Rows:
    model = program.model
    for (vessel, last), turns in grouped(((k, i), turn) for (k, i, _), turn in model.turns.items()).items():
        yield total(turns) <= model.sails[vessel, last, HUB]
    for (vessel, first), turns in grouped(((k, j), turn) for (k, _, j), turn in model.turns.items()).items():
        yield total(turns) <= model.sails[vessel, HUB, first]


def fleet_size(program: Program) -> Rows:
    """A voyage needs a vessel of its own unless a turn leads to it."""
    network, model = program.network, program.model
    turns = grouped((vessel, turn) for (vessel, _, _), turn in model.turns.items())
    for vessel in program.vessels:
        ships, voyages = model.ships[vessel], model.voyages[vessel]
        if not program.layout.pooled:
            yield ships == voyages - total(turns[vessel])
        yield voyages <= min(float(network.max_voyages[vessel]), program.most_voyages) * ships
        if math.isfinite(count := float(network.count[vessel])):
            yield ships <= count


def voyages_of_a_vessel(program: Program) -> Rows:
    """Numbers them. That also rules out a ring of voyages with no first one, where the clock does not."""
    network, model, reach, most = program.network, program.model, program.reach, program.most_voyages
    turning = sorted({vessel for vessel, _, _ in model.turns})
    voyage_hours = (reach.out_hours + reach.home_hours)[turning][:, program.port[1:]]
    timed = math.isfinite(reach.last_limit_h) and (voyage_hours > _BRIEF_HOURS).all()
    if not turning or (timed and (network.max_voyages[turning] >= most).all()):
        return
    model.number = pyo.Var(program.stops, bounds=(1, most))
    for origin, to in program.inner_legs:
        yield model.number[to] >= model.number[origin] - most * (1 - program.sailed((origin, to)))
    for last, first in program.vessels_turning:
        yield model.number[first] >= model.number[last] + 1 - most * (1 - program.turned((last, first)))
    fewer = np.maximum(most - np.maximum(network.max_voyages, 1), 0).tolist()
    for stop in program.stops:
        yield model.number[stop] <= most - total(fewer[k] * model.calls[k, stop] for k in turning)


# Cargo


def cargo_goes_once(program: Program) -> Rows:
    model, cargo = program.model, program.cargo
    for item, stops in program.stops_of.items():
        pieces = [(model.units, float(cargo.units[item]))] if cargo.units[item] else [(model.parts, 1.0)]
        pieces += [(model.rests, 1.0)] if cargo.units[item] and cargo.has_rest[item] else []
        for variables, count in pieces:
            carried = total(variables[item, stop] for stop in stops)
            yield carried == count if program.must_go(item) else carried <= count


def parts_hold_the_pieces(program: Program) -> Rows:
    """No part is empty, and none is more than a vessel holds."""
    model, cargo = program.model, program.cargo
    for (item, stop), units in model.units.items():
        parts, most_units = model.parts[item, stop], float(cargo.units[item])
        if stop != HUB:
            able = program.reach.can_load[:, item, program.port[stop]]
            for amounts, room in program.measures.values():
                if a_unit := amounts[item] * cargo.unit_teu[item] / cargo.teu[item]:
                    most_units = min(most_units, math.floor((room[able].max() + EPS) / a_unit))
        yield units <= most_units * parts
        if cargo.has_rest[item]:
            yield model.rests[item, stop] <= parts
        yield parts <= units + (model.rests[item, stop] if cargo.has_rest[item] else 0)


def splits_are_counted(program: Program) -> Rows:
    model = program.model
    for item, splits in model.splits.items():
        yield splits >= total(model.parts[item, stop] for stop in program.stops_of[item]) - 1


def cargo_meets_a_vessel(program: Program) -> Rows:
    """One of a type that can carry it."""
    model = program.model
    for item, stop in program.lanes:
        if stop != HUB:
            able = program.reach.can_load[:, item, program.port[stop]]
            calls = (model.calls[vessel, stop] for vessel in np.flatnonzero(able).tolist())
            yield model.parts[item, stop] <= (model.called[stop] if able.all() else total(calls))


def no_empty_calls(program: Program) -> Rows:
    model = program.model
    for stop in program.stops:
        yield model.called[stop] <= total(model.parts[item, stop] for item in program.cargo_at[stop])


def a_round_lands_the_imports(program: Program) -> Rows:
    """Of each port that it calls at."""
    model = program.model
    for item, port in enumerate(program.cargo.own_port.tolist()):
        if port != HUB and not program.network.is_week:
            landed = total(model.parts[item, stop] for stop in program.stops_of.get(item, ()))
            for stop in (stop for stop in program.stops if program.port[stop] == port):
                yield model.called[stop] <= float(program.layout.most_calls[stop]) * landed


def little_left_behind(program: Program) -> Rows:
    for level, most_teu in enumerate(program.most_left_teu.tolist()):
        if most_teu < math.inf:
            yield program.left_teu(level) <= most_teu + EPS / 2


# Loads, in TEU and tonnes. The flows also rule out any ring of calls that misses the hub and carries cargo.


def cargo_is_landed_and_loaded(program: Program) -> Rows:
    model = program.model
    for measure in program.measures:
        for stop in program.stops:
            origins, destinations = program.origins_of[stop], program.destinations_of[stop]
            arriving = total(model.imports[measure, origin, stop] for origin in origins)
            leaving = total(model.imports[measure, stop, to] for to in destinations if to != HUB)
            yield arriving - leaving == program.handled(stop, True, measure)
            arriving = total(model.exports[measure, origin, stop] for origin in origins if origin != HUB)
            leaving = total(model.exports[measure, stop, to] for to in destinations)
            yield leaving - arriving == program.handled(stop, False, measure)


def capacity(program: Program) -> Rows:
    flows = program.model.imports, program.model.exports
    for measure, (_, room) in program.measures.items():
        for leg in program.legs:
            aboard = total(flow[measure, *leg] for flow in flows if (measure, *leg) in flow)
            yield aboard <= program.sailed(leg, room)


# Met by some best plan, and there to tighten the relaxation


def alike_stops_in_order(program: Program) -> Rows:
    for first, second in program.layout.in_order:
        yield program.model.called[second] <= program.model.called[first]


def calls_need_a_vessel(program: Program) -> Rows:
    model = program.model
    for (vessel, stop), calls in model.calls.items():
        fleet = model.voyages if program.layout.pooled else model.ships
        yield calls <= float(program.layout.most_calls[stop]) * fleet[vessel]


def few_calls_in_a_row(program: Program) -> Rows:
    model = program.model
    for (vessel, origin, to), sails in model.sails.items():
        if origin == to:
            repeats = float(program.reach.most_repeats[program.port[to]])
            yield sails <= repeats * (model.calls[vessel, to] - sails)


def no_return_trips(program: Program) -> Rows:
    for origin, to in () if program.layout.pooled else program.inner_legs:
        if origin < to and (to, origin) in program.vessels_on:
            for stop in (origin, to):
                both_ways = program.sailed((origin, to)) + program.sailed((to, origin))
                yield both_ways <= program.model.called[stop]


def vessels_have_the_hours(program: Program) -> Rows:
    network, model, reach, port = program.network, program.model, program.reach, program.port
    spare_hours = reach.home_by_h + EPS - np.maximum(network.free_h, network.open_h[HUB])
    busy: Counter[int] = Counter()
    for (vessel, origin, to), sails in model.sails.items():
        hours = network.call_hours[port[origin]] + reach.leg_hours[vessel, port[origin], port[to]]
        busy[vessel] += float(hours) * sails
    for vessel, hours in busy.items():
        if math.isfinite(spare_hours[vessel]):
            yield hours <= max(float(spare_hours[vessel]), 0) * model.ships[vessel]


FAMILIES: tuple[Callable[[Program], Rows], ...] = (
    vessels_arrive_and_leave,
    calls_at_a_port,
    turns_join_voyages,
    fleet_size,
    voyages_of_a_vessel,
    cargo_goes_once,
    parts_hold_the_pieces,
    splits_are_counted,
    cargo_meets_a_vessel,
    no_empty_calls,
    a_round_lands_the_imports,
    little_left_behind,
    cargo_is_landed_and_loaded,
    capacity,
    alike_stops_in_order,
    calls_need_a_vessel,
    few_calls_in_a_row,
    no_return_trips,
    vessels_have_the_hours,
)

"""One function for each family of constraints."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from core.arrays import Floats
from core.network import EPS, HUB
from models.capacity import capacity_steps
from models.mip.program import Expression, Program, total

Rows = Iterator[Expression]


# Voyages


def one_call_at_most(program: Program) -> Rows:
    model = program.model
    for port in program.ports:
        yield total(model.calls[vessel, port] for vessel in program.vessels) == model.called[port]


def vessels_arrive_and_leave(program: Program) -> Rows:
    """At the hub, that counts the voyages of each type."""
    model, can_sail = program.model, program.choices.can_sail
    for vessel in program.vessels:
        for port in (HUB, *program.ports):
            visits = model.voyages[vessel] if port == HUB else model.calls[vessel, port]
            origins, destinations = (
                np.flatnonzero(can_sail[vessel, :, port]),
                np.flatnonzero(can_sail[vessel, port]),
            )
            yield total(model.sails[vessel, origin, port] for origin in origins.tolist()) == visits
            yield total(model.sails[vessel, port, to] for to in destinations.tolist()) == visits


def fleet_size(program: Program) -> Rows:
    for vessel in program.vessels:
        if math.isfinite(count := float(program.network.count[vessel])):
            yield program.model.voyages[vessel] <= count


# Cargo


def one_port_for_each_source(program: Program) -> Rows:
    model = program.model
    for source in program.sources:
        yield total(model.trucks[source, port] for port in program.ports_of[source]) == model.carried[source]


def sources_meet_a_vessel(program: Program) -> Rows:
    """One of a type that can carry them."""
    model, choices = program.model, program.choices
    can_call = np.asarray(choices.can_sail.any(axis=1))
    for source, port in program.lanes:
        able = choices.can_load[:, source, port]
        if (able != can_call[:, port]).any():
            vessels = np.flatnonzero(able).tolist()
            yield model.trucks[source, port] <= total(model.calls[vessel, port] for vessel in vessels)
        elif not model.called[port].fixed:
            yield model.trucks[source, port] <= model.called[port]


def no_empty_calls(program: Program) -> Rows:
    model = program.model
    for port in program.ports:
        if not program.network.import_teu[port]:
            yield model.called[port] <= total(
                model.trucks[source, port] for source in program.sources_at[port]
            )


def little_left_behind(program: Program) -> Rows:
    if program.spare_teu > EPS:
        yield program.left_teu() <= program.choices.impossible_teu + program.spare_teu + EPS / 2


# Loads. The two flows also rule out every round of calls that misses the hub, unless it carries nothing.


def imports_are_landed(program: Program) -> Rows:
    model = program.model
    for port in program.ports:
        arriving = total(model.imports_teu[origin, port] for origin in program.origins_of[port])
        leaving = total(model.imports_teu[port, to] for to in program.destinations_of[port] if to != HUB)
        yield arriving - leaving == float(program.network.import_teu[port]) * model.called[port]


def exports_are_loaded(program: Program) -> Rows:
    model, teu = program.model, program.network.export_teu
    for port in program.ports:
        trucked = total(
            float(teu[source]) * model.trucks[source, port] for source in program.sources_at[port]
        )
        arriving = total(
            model.exports_teu[origin, port] for origin in program.origins_of[port] if origin != HUB
        )
        leaving = total(model.exports_teu[port, to] for to in program.destinations_of[port])
        yield model.loaded_teu[port] == trucked
        yield leaving - arriving == model.loaded_teu[port]


def capacity(program: Program) -> Rows:
    model = program.model
    for leg in program.legs:
        aboard = total(flow[leg] for flow in (model.imports_teu, model.exports_teu) if leg in flow)
        yield aboard <= program.sailed(leg, program.network.capacity_teu)


# Times


def first_call_after_loading(program: Program) -> Rows:
    network, model = program.network, program.model
    for port in program.destinations_of[HUB]:
        earliest_h = float(program.choices.earliest_h[port])
        empty_h = network.open_h[HUB] + network.call_hours[HUB] + network.nm[HUB, port] / network.speed_knots
        loading_hours = float(network.hours_per_teu[HUB]) * model.imports_teu[HUB, port]
        yield (
            model.start_h[port]
            >= earliest_h + program.sailed((HUB, port), empty_h - earliest_h) + loading_hours
        )


def calls_in_sequence(program: Program) -> Rows:
    network, choices, model = program.network, program.choices, program.model
    for origin, to in program.inner_legs:
        sailing_hours = network.nm[origin, to] / network.speed_knots
        overlap_hours = float(
            choices.latest_h[origin] + choices.most_stay_hours[origin] - choices.earliest_h[to]
        )
        if overlap_hours + sailing_hours.max() > 0:
            gap_hours = program.sailed((origin, to), sailing_hours + overlap_hours) - overlap_hours
            yield model.start_h[to] >= program.leave_h(origin) + gap_hours


def wait_for_trucks(program: Program) -> Rows:
    model = program.model
    for source, port in program.lanes:
        earliest_h = float(program.choices.earliest_h[port])
        if (wait_hours := float(program.network.at_port_h[source, port]) - earliest_h) > 0:
            yield model.start_h[port] >= earliest_h + wait_hours * model.trucks[source, port]


def deadlines_come_aboard(program: Program) -> Rows:
    model, horizon_h = program.model, program.choices.horizon_h
    for source, port in program.lanes:
        if (sooner_hours := horizon_h - float(program.network.deadline_h[source])) > 0:
            yield model.due_h[port] <= horizon_h - sooner_hours * model.trucks[source, port]


def deadlines_stay_aboard(program: Program) -> Rows:
    model = program.model
    if (span_hours := program.choices.horizon_h - program.first_due_h) > 0:
        for origin, to in program.inner_legs:
            yield model.due_h[to] <= model.due_h[origin] + span_hours * (1 - program.sailed((origin, to)))


def home_in_time(program: Program) -> Rows:
    """By the leg home from the last call, and by the fastest way home from any other."""
    network, choices, model = program.network, program.choices, program.model
    for port in program.ports:
        vessels = np.flatnonzero(choices.can_sail[:, port].any(axis=1)).tolist()
        # A type with no way home from here cannot call, whatever the time.
        fastest_hours = np.nan_to_num(choices.home_hours[:, port], posinf=0)
        home_hours = total(float(fastest_hours[vessel]) * model.calls[vessel, port] for vessel in vessels)
        if HUB in program.destinations_of[port]:
            home_hours += program.sailed(
                (port, HUB), network.nm[port, HUB] / network.speed_knots - fastest_hours
            )
        yield program.leave_h(port) + home_hours <= model.due_h[port]


# Implied by the rest in whole numbers, and there to tighten the relaxation


def fleet_covers_the_cargo(program: Program) -> Rows:
    model, capacity_teu = program.model, program.network.capacity_teu[program.vessels]

    def fleet(sizes: Floats) -> Expression:
        pairs = zip(program.vessels, sizes.tolist(), strict=True)
        return total(size * model.voyages[vessel] for vessel, size in pairs)

    yield fleet(capacity_teu) >= program.import_teu()
    yield fleet(capacity_teu) >= program.export_teu()
    steps, steps_needed = capacity_steps(capacity_teu, program.choices.least_cargo_teu(program.spare_teu))
    yield fleet(steps) >= steps_needed


def imports_ride_to_their_port(program: Program) -> Rows:
    model, import_teu = program.model, program.network.import_teu
    for origin, to in program.legs:
        if to != HUB and import_teu[to]:
            yield model.imports_teu[origin, to] >= float(import_teu[to]) * program.sailed((origin, to))


def landed_imports_leave_room(program: Program) -> Rows:
    network, model = program.network, program.model
    for origin, to in program.inner_legs:
        if landed_teu := network.import_teu[origin]:
            room_teu = program.sailed((origin, to), np.maximum(network.capacity_teu - landed_teu, 0))
            yield model.imports_teu[origin, to] <= room_teu


def no_return_trips(program: Program) -> Rows:
    for origin, to in program.inner_legs:
        if origin < to and (to, origin) in program.vessels_on:
            for port in (origin, to):
                yield (
                    program.sailed((origin, to)) + program.sailed((to, origin)) <= program.model.called[port]
                )


FAMILIES: tuple[Callable[[Program], Rows], ...] = (
    one_call_at_most,
    vessels_arrive_and_leave,
    fleet_size,
    one_port_for_each_source,
    sources_meet_a_vessel,
    no_empty_calls,
    little_left_behind,
    imports_are_landed,
    exports_are_loaded,
    capacity,
    first_call_after_loading,
    calls_in_sequence,
    wait_for_trucks,
    deadlines_come_aboard,
    deadlines_stay_aboard,
    home_in_time,
    fleet_covers_the_cargo,
    imports_ride_to_their_port,
    landed_imports_leave_room,
    no_return_trips,
)

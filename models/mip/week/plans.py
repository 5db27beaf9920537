"""From the program's variables to a plan, and back."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyomo.environ as pyo

from core.evaluate import evaluate
from core.network import EPS, HUB, Network
from core.plan import Call, Part, Plan, Voyage
from core.plan.schedule import Schedule, TimedCall, TruckingOrder
from models.highs import Remaining
from models.mip.week.program import Program
from models.mip.week.reach import Reach
from models.mip.week.times import CALL, END, LANDING, LOADING, START, Clock

Routes = list[list[int]]  # by voyage of a schedule, the stop of each call


def read_plan(program: Program) -> Plan:
    """Follows each vessel from the hub. Any ring of calls that misses the hub carries nothing."""
    network, model = program.network, program.model
    sailings = [sailing for sailing, sails in model.sails.items() if sails.value]
    next_stop = {origin: destination for _, origin, destination in sailings}
    next_first = {last: first for (_, last, first), turn in model.turns.items() if turn.value}
    ships: Counter[int] = Counter()
    voyages = []
    for vessel, origin, first in sailings:
        if origin != HUB or first in next_first.values():
            continue
        ships[vessel] += 1
        while first != HUB:
            route = [first]
            while next_stop[route[-1]] != HUB:
                route.append(next_stop[route[-1]])
            calls = tuple(_call(program, stop) for stop in route)
            voyages.append(Voyage(network.vessels[vessel].id, calls, ships[vessel]))
            first = next_first.get(route[-1], HUB)
    return Plan(tuple(voyages), tuple(_source_parts(program, HUB)))


def _call(program: Program, stop: int) -> Call:
    port = program.port[stop]
    own = [teu for item, teu in _handled(program, stop) if program.cargo.own_port[item] != HUB]
    import_teu = own[0] if own else 0.0 if program.network.import_teu[port] else None
    return Call.of(program.network.ports[port].id, _source_parts(program, stop), import_teu)


def _source_parts(program: Program, stop: int) -> list[Part]:
    sources = program.network.sources
    return [Part(sources[item].id, teu) for item, teu in _handled(program, stop) if item < len(sources)]


def _handled(program: Program, stop: int) -> Iterator[tuple[int, float | None]]:
    """Each cargo with its TEU, or None for all of it."""
    for item in program.cargo_at[stop]:
        if program.model.parts[item, stop].value:
            whole_teu = program.cargo.teu[item]
            teu = round(float(pyo.value(program.amount(item, stop, whole_teu))), 9)
            yield item, None if teu > whole_teu - EPS else teu


def cargo_of(
    reach: Reach, orders: Sequence[TruckingOrder], call: TimedCall | None = None
) -> dict[int, float]:
    """The TEU of each cargo that these orders, and the call's own imports, hold."""
    network = reach.network
    teu: dict[int, float] = defaultdict(float)
    for order in orders:
        teu[network.source_index[order.source.id]] += order.teu
    if call and call.import_teu:
        teu[reach.cargo.own_port.tolist().index(network.port_index[call.port.id])] = call.import_teu
    return teu


def routes_in_order(network: Network, ports: Sequence[int], schedule: Schedule) -> Routes | None:
    """Gives each port's calls to its stops, the earliest first. None if the stops are too few."""
    routes = [[HUB] * len(voyage.calls) for voyage in schedule.voyages]
    calls = sorted(
        (call.start_h, number, place, network.port_index[call.port.id])
        for number, voyage in enumerate(schedule.voyages)
        for place, call in enumerate(voyage.calls)
    )
    free = list(ports)
    for _, number, place, port in calls:
        if port not in free:
            return None
        routes[number][place] = stop = free.index(port)
        free[stop] = HUB
    return routes


def write_plan(program: Program, clock: Clock | None, schedule: Schedule, routes: Routes) -> bool:
    """Set the integer variables to a legal plan, if the program holds it. HiGHS works out the rest."""
    model, reach, cargo = program.model, program.reach, program.cargo
    counts: Counter[tuple[str, object]] = Counter()
    last_stop: dict[tuple[int, int], int] = {}
    loads = {HUB: cargo_of(reach, schedule.trucked)}
    for voyage, route in zip(schedule.voyages, routes, strict=True):
        vessel = program.network.vessel_index[voyage.vessel.id]
        counts.update(
            [("voyages", vessel), *(("sails", (vessel, *leg)) for leg in pairwise([HUB, *route, HUB]))]
        )
        last = last_stop.get((vessel, voyage.ship)) if reach.sails_again[vessel] else None
        counts[("turns", (vessel, last, route[0])) if last else ("ships", vessel)] += 1
        last_stop[vessel, voyage.ship] = route[-1]
        stays = {(LOADING, route[0]): (voyage.load_h, voyage.depart_h)}
        for call, stop in zip(voyage.calls, route, strict=True):
            counts.update([("called", stop), ("calls", (vessel, stop))])
            loads[stop], stays[CALL, stop] = cargo_of(reach, call.orders, call), (call.start_h, call.leave_h)
            if not all(cargo.is_import[item] for item in loads[stop]):
                stays[LANDING, route[-1]] = voyage.land_h, voyage.end_h
        for stay, hours in stays.items():
            if clock and stay in clock.spans:
                spans = np.searchsorted(clock.spans[stay][:-1, 1], np.array(hours) - EPS).tolist()
                counts.update(("in_span", (*stay, *edge)) for edge in zip((START, END), spans, strict=True))
    for stop, load in loads.items():
        for item, teu in load.items():
            counts["parts", (item, stop)] = 1
            if cargo.units[item]:
                counts["units", (item, stop)] = units = int((teu + EPS) // cargo.unit_teu[item])
                counts["rests", (item, stop)] = int(teu - units * cargo.unit_teu[item] > EPS)
    for (name, index), count in (+counts).items():
        if index not in model.component(name):
            return False
        model.component(name)[index].set_value(count, skip_validation=True)
    return True


def legal_part(network: Network, plan: Plan, remaining_s: Remaining) -> Plan:
    """What is legal of the plan's road and voyages, and as many parts of its broken voyages as fit."""
    kept = Plan()

    def keep(longer: Plan) -> bool:
        nonlocal kept
        fits = remaining_s() > 0 and evaluate(network, longer).is_legal
        kept = longer if fits else kept
        return fits

    for voyage in plan.voyages:
        before = kept.voyages
        if keep(Plan((*before, voyage))):
            continue
        calls: tuple[Call, ...] = ()
        for call in voyage.calls:
            taken = None
            for own_teu in (call.import_teu, 0.0):
                for more in ((), *((part,) for part in call.parts)):
                    fuller = Call.of(call.port, (*(taken.parts if taken else ()), *more), own_teu)
                    if keep(Plan((*before, replace(voyage, calls=(*calls, fuller))))):
                        taken = fuller
                if taken:
                    calls += (taken,)
                    break
    for part in plan.trucked:
        keep(replace(kept, trucked=(*kept.trucked, part)))
    return kept


def with_source(plan: Plan, source: str) -> Iterator[Plan]:
    """The plan with all of one more source, in each place where it might go."""
    yield replace(plan, trucked=(*plan.trucked, Part(source)))
    for number, voyage in enumerate(plan.voyages):
        for place, call in enumerate(voyage.calls):
            calls, voyages = list(voyage.calls), list(plan.voyages)
            calls[place] = call.with_parts((*call.parts, Part(source)))
            voyages[number] = replace(voyage, calls=tuple(calls))
            yield replace(plan, voyages=tuple(voyages))

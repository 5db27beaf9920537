"""It is now Tuesday: a plan with what has happened written into it, so that no later edit retimes it."""

from collections.abc import Iterator
from dataclasses import replace

from core.errors import InputError
from core.evaluate import evaluate
from core.evaluate.past import teu_of
from core.language import _, words
from core.network import EPS, HUB, Network
from core.plan import Call, Hold, Lorry, Part, Past, Plan, Sailed, Stay, Voyage
from core.plan.schedule import Schedule, TimedCall, TimedVoyage


def begin(network: Network, schedule: Schedule, now_h: float) -> Plan:
    """The plan at `now_h`, taken to have run to this schedule until then."""
    plan, before = schedule.plan, schedule.plan.past or Past(0.0)
    if now_h < before.now_h - EPS:
        when = words.clock(before.now_h, network.scenario.settings.start)
        raise InputError(_("Now cannot be before {time}: the plan has already run until then.", time=when))
    voyages = list(plan.voyages)
    for timed in schedule.voyages:
        voyage = voyages[timed.number - 1]
        if voyage.sailed or timed.load_h < now_h - EPS:
            voyages[timed.number - 1] = _begun(network, voyage, timed, now_h)
    lorries = tuple(_lorries(schedule, before, now_h))
    gone = {(lorry.source, lorry.teu) for lorry in lorries if lorry.port is None}
    teu = {order.source.id: order.teu for order in schedule.trucked}
    trucked = tuple(
        Part(part.source, teu[part.source])
        if part.teu is None and (part.source, teu.get(part.source)) in gone
        else part
        for part in plan.trucked
    )
    holds = tuple(hold for hold in before.holds if hold.until_h is None or hold.until_h > now_h)
    return Plan(tuple(voyages), trucked, Past(now_h, lorries, holds))


def delayed(network: Network, plan: Plan, vessel: str, ship: int, hours: float) -> Plan:
    """Whatever that vessel is doing ends so much later. An idle one loads so much later."""
    assert plan.past is not None
    now_h = plan.past.now_h
    its = [v for v in evaluate(network, plan).voyages if (v.vessel.id, v.ship) == (vessel, ship)]
    timed = next((voyage for voyage in its if voyage.end_h > now_h + EPS), None)
    if timed is None or (sailed := plan.voyages[timed.number - 1].sailed) is None:
        return _held(plan, Hold(vessel, ship, (timed.load_h if timed else now_h) + hours))
    if sailed.landing:
        sailed = replace(sailed, landing=replace(sailed.landing, end_h=timed.end_h + hours))
    elif sailed.arrive_h is not None and sailed.arrive_h > now_h:
        sailed = replace(sailed, arrive_h=sailed.arrive_h + hours)
    elif sailed.arrive_h is not None:  # it was to be there and waiting, so it is its work that is late
        start_h = timed.land_h if sailed.is_homeward else timed.calls[len(sailed.calls)].start_h
        sailed = replace(sailed, arrive_h=start_h + hours)
    elif sailed.calls:
        call, stay = sailed.calls[-1]
        stay = replace(stay, end_h=timed.calls[len(sailed.calls) - 1].leave_h + hours)
        sailed = replace(sailed, calls=(*sailed.calls[:-1], (call, stay)))
    else:
        sailed = replace(sailed, loading=replace(sailed.loading, end_h=timed.depart_h + hours))
    voyages = list(plan.voyages)
    voyages[timed.number - 1] = replace(voyages[timed.number - 1], sailed=sailed)
    return replace(plan, voyages=tuple(voyages))


def broken_down(plan: Plan, vessel: str, ship: int) -> Plan:
    """That vessel loads nothing more. What it has aboard is assumed to arrive."""
    return _held(plan, Hold(vessel, ship))


def _held(plan: Plan, hold: Hold) -> Plan:
    assert plan.past is not None
    return replace(plan, past=replace(plan.past, holds=(*plan.past.holds, hold)))


def _begun(network: Network, voyage: Voyage, timed: TimedVoyage, now_h: float) -> Voyage:
    def stay(port: int, arrive_h: float, start_h: float, end_h: float, teu: float, tonnes: float) -> Stay:
        left_h = sum(
            to_h - from_h for from_h, to_h in network.working[port].between(now_h, max(end_h, now_h))
        )
        return Stay(arrive_h, start_h, end_h, teu, tonnes, left_h)

    made = [call for call in timed.calls if call.start_h < now_h - EPS]
    ahead = timed.calls[len(made) :]
    calls = tuple(
        (
            _handled(call),
            stay(
                network.port_index[call.port.id], call.arrive_h, call.start_h, call.leave_h,
                call.aboard_teu, call.aboard_tonnes,
            ),
        )
        for call in made
    )  # fmt: skip
    loading = stay(HUB, timed.load_h, timed.load_h, timed.depart_h, timed.import_teu, timed.import_tonnes)
    sailed = Sailed(
        now_h, voyage.vessel, timed.ship, loading, calls, _to_land(network, voyage, timed, len(made))
    )
    has_left = (made[-1].leave_h if made else timed.depart_h) < now_h - EPS
    if ahead and (has_left or not made):
        sailed = replace(sailed, bound_for=ahead[0].port.id, arrive_h=ahead[0].arrive_h if has_left else None)
    elif has_left:
        sailed = replace(sailed, arrive_h=timed.back_h)
        if timed.land_h < now_h - EPS:
            landing = stay(HUB, timed.back_h, timed.land_h, timed.end_h, 0.0, 0.0)
            sailed = replace(sailed, landing=landing, to_land=())
    planned = [call for call in voyage.calls if network.port_index.get(call.port, HUB) != HUB][len(made) :]
    later = map(_with_fixed_imports, planned, ahead)
    return replace(voyage, calls=(*(call for call, _stay in calls), *later), ship=timed.ship, sailed=sailed)


def _handled(call: TimedCall, only_imports: bool = False) -> Call:
    """In TEU, which stay as they were when a booking changes."""
    orders = (order for order in call.orders if order.source.is_import or not only_imports)
    return Call.of(call.port.id, (Part(order.source.id, order.teu) for order in orders), call.import_teu)


def _with_fixed_imports(call: Call, timed: TimedCall) -> Call:
    aboard = {part.source: part for part in _handled(timed, only_imports=True).parts}
    parts = (aboard.get(part.source, part) if part.teu is None else part for part in call.parts)
    return Call.of(call.port, parts, timed.import_teu)


def _to_land(network: Network, voyage: Voyage, timed: TimedVoyage, made: int) -> tuple[Call, ...]:
    """With any that an earlier re-plan found no port for."""
    calls = [_handled(call, only_imports=True) for call in timed.calls[made:]]
    if voyage.sailed:
        planned = teu_of(network, map(_handled, timed.calls[len(voyage.sailed.calls) :]))

        def unplanned_teu(cargo: tuple[str, str], teu: float | None) -> float:
            taken_teu = min(planned.get(cargo, 0.0), teu or 0.0)
            planned[cargo] = planned.get(cargo, 0.0) - taken_teu
            return (teu or 0.0) - taken_teu

        for call in voyage.sailed.to_land:
            parts = [
                Part(part.source, unplanned_teu(("source", part.source), part.teu)) for part in call.parts
            ]
            own_teu = unplanned_teu(("port", call.port), call.import_teu)
            calls.append(Call.of(call.port, (part for part in parts if (part.teu or 0) > EPS), own_teu))
    return tuple(call for call in calls if call.sources or call.import_teu)


def _lorries(schedule: Schedule, before: Past, now_h: float) -> Iterator[Lorry]:
    """A lorry leaves just in time for its call, and for the road as soon as its cargo is ready."""
    waiting = [lorry for lorry in before.lorries if lorry.port is not None]
    for call in (call for voyage in schedule.voyages for call in voyage.calls):
        for order in call.orders:
            if order.source.is_import or call.start_h - order.hours >= now_h - EPS:
                continue
            if call.start_h < before.now_h - EPS:
                continue  # loaded before the earlier lorries were listed
            wanted_teu, arrive_h = order.teu, 0.0
            for at, lorry in enumerate(waiting):
                if (lorry.source, lorry.port) == (order.source.id, call.port.id) and lorry.teu > EPS:
                    waiting[at] = replace(lorry, teu=max(lorry.teu - wanted_teu, 0.0))
                    wanted_teu, arrive_h = max(wanted_teu - lorry.teu, 0.0), lorry.arrive_h
            if call.start_h >= now_h - EPS:
                is_earlier = arrive_h and wanted_teu <= EPS
                yield Lorry(
                    order.source.id, order.teu, call.port.id, arrive_h if is_earlier else call.start_h
                )
    yield from (lorry for lorry in waiting if lorry.teu > EPS)
    for order in schedule.trucked:
        if order.delivered_h is not None and order.delivered_h - order.hours < now_h - EPS:
            yield Lorry(order.source.id, order.teu, None, order.delivered_h)

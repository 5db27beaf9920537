"""The one evaluator. Every figure a planner sees comes from here, for any plan, legal or not."""

import math
from collections import Counter
from collections.abc import Iterator

from core import words
from core.network import EPS, HUB, Network
from core.plan import Call, Plan, Voyage
from core.schedule import Costs, Rule, Schedule, TimedCall, TimedVoyage, TruckingOrder, Violation


def evaluate(network: Network, plan: Plan) -> Schedule:
    """Ids that the network lacks are violations and otherwise passed over, so a plan outlives an edit."""
    voyages, violations = [], []
    for number, voyage in enumerate(plan.voyages, start=1):
        timed, broken = evaluate_voyage(network, voyage, number)
        voyages += [timed] if timed else []
        violations += broken
    calls = [call for voyage in voyages for call in voyage.calls]
    called = Counter(call.port.id for call in calls)
    carried = Counter(order.source.id for call in calls for order in call.orders)
    violations += _repeats(network, called, carried)
    violations += _fleet_excess(network, voyages)

    left_ports = [
        i for i, port in enumerate(network.ports) if network.import_teu[i] and port.id not in called
    ]
    left_sources = [i for i, source in enumerate(network.sources) if source.id not in carried]
    return Schedule(
        plan=plan,
        voyages=tuple(voyages),
        left_ports=tuple(network.ports[i] for i in left_ports),
        left_sources=tuple(network.sources[i] for i in left_sources),
        left_teu=float(network.import_teu[left_ports].sum() + network.export_teu[left_sources].sum()),
        costs=sum((voyage.costs for voyage in voyages), Costs()),
        violations=tuple(violations),
    )


def evaluate_voyage(
    network: Network, voyage: Voyage, number: int = 1
) -> tuple[TimedVoyage | None, list[Violation]]:
    """One voyage by itself. It has no timing if its vessel type is unknown or it has no known call."""
    violations = list(_unknown_ids(network, voyage, number))
    calls = [call for call in voyage.calls if network.port_index.get(call.port, HUB) != HUB]
    if not voyage.calls:
        violations.append(Violation(Rule.EMPTY, number, voyage.vessel, 0, f"Voyage {number} has no calls"))
    if voyage.vessel not in network.vessel_index or not calls:
        return None, violations
    timed = _sail(network, network.vessel_index[voyage.vessel], calls, number)
    for rule, place, amount, text in _broken_rules(network, timed):
        violations.append(Violation(rule, number, place, amount, f"Voyage {number} {text}"))
    return timed, violations


def _sail(network: Network, vessel: int, calls: list[Call], number: int) -> TimedVoyage:
    speed_knots = float(network.speed_knots[vessel])
    ports = [network.port_index[call.port] for call in calls]
    import_teu = aboard_teu = float(network.import_teu[ports].sum())
    load_h = float(network.open_h[HUB])
    depart_h = clock_h = load_h + _stay_hours(network, HUB, import_teu)
    due_h, due_source = float(network.close_h[HUB]), None
    timed_calls, here = [], HUB
    for port, call in zip(ports, calls, strict=True):
        sources = [network.source_index[id_] for id_ in call.sources if id_ in network.source_index]
        orders = tuple(_order(network, source, port) for source in sources)
        for source in sources:
            if network.deadline_h[source] < due_h:
                due_h, due_source = float(network.deadline_h[source]), network.sources[source]
        leg_nm = float(network.nm[here, port])
        arrive_h = clock_h + leg_nm / speed_knots
        start_h = max(arrive_h, float(network.open_h[port]), *(order.at_port_h or 0 for order in orders))
        off_teu, on_teu = float(network.import_teu[port]), float(network.export_teu[sources].sum())
        aboard_teu += on_teu - off_teu
        clock_h = start_h + _stay_hours(network, port, off_teu + on_teu)
        times, loads = (arrive_h, start_h, clock_h), (off_teu, on_teu, aboard_teu)
        fee = float(network.leg_fee[here, port])
        timed_calls.append(TimedCall(network.ports[port], orders, leg_nm, *times, *loads, fee))
        here = port

    home_nm = float(network.nm[here, HUB])
    costs = Costs(
        fixed=float(network.fixed_cost[vessel]),
        sailing=(sum(call.leg_nm for call in timed_calls) + home_nm) * float(network.cost_per_nm[vessel]),
        call_fees=sum(call.fee for call in timed_calls) + float(network.leg_fee[here, HUB]),
        trucking=sum(order.cost for call in timed_calls for order in call.orders),
    )
    return TimedVoyage(
        number=number,
        vessel=network.vessels[vessel],
        calls=tuple(timed_calls),
        load_h=load_h,
        depart_h=depart_h,
        import_teu=import_teu,
        home_nm=home_nm,
        back_h=clock_h + home_nm / speed_knots,
        due_h=due_h,
        due_source=due_source,
        costs=costs,
    )


def _stay_hours(network: Network, port: int, teu: float) -> float:
    return float(network.call_hours[port] + teu * network.hours_per_teu[port])


def _order(network: Network, source: int, port: int) -> TruckingOrder:
    row, cost = network.sources[source], float(network.lane_cost[source, port])
    at_port_h = None if row.ready_h is None else float(network.at_port_h[source, port])
    hours = float(network.lane_hours[source, port])
    return TruckingOrder(row, cost if math.isfinite(cost) else 0.0, hours, at_port_h)


def _broken_rules(network: Network, voyage: TimedVoyage) -> Iterator[tuple[Rule, str, float, str]]:
    hub, capacity_teu = network.ports[HUB], voyage.vessel.capacity_teu
    for stop, aboard_teu in [(hub, voyage.import_teu), *((c.port, c.aboard_teu) for c in voyage.calls)]:
        if (over_teu := aboard_teu - capacity_teu) > EPS:
            text = (
                f"leaves {stop.label} with {words.teu(aboard_teu)} on a vessel of {words.teu(capacity_teu)}"
            )
            yield Rule.CAPACITY, stop.id, over_teu, text
    stops = [hub, *(call.port for call in voyage.calls)]
    for origin, destination in zip(stops, [*stops[1:], hub], strict=True):
        if not network.allowed[network.port_index[origin.id], network.port_index[destination.id]]:
            text = f"sails from {origin.label} to {destination.label}, which is not allowed"
            yield Rule.LEG, destination.id, 0, text
    for call in voyage.calls:
        yield from _broken_at_call(network, call, capacity_teu)
    if (late_h := voyage.back_h - voyage.due_h) > EPS:
        source = voyage.due_source
        limit = f"the deadline of {source.label}" if source else "it closes"
        text = f"is back at {hub.label} {words.hours(late_h)} after {limit}"
        yield Rule.DEADLINE, (source or hub).id, late_h, text


def _broken_at_call(
    network: Network, call: TimedCall, capacity_teu: float
) -> Iterator[tuple[Rule, str, float, str]]:
    id_, name = call.port.id, call.port.label
    port = network.port_index[id_]
    if not call.off_teu and not call.orders:
        yield Rule.EMPTY, id_, 0, f"calls at {name} with nothing to handle"
    limit_teu = float(network.max_vessel_teu[port])
    if capacity_teu > limit_teu + EPS:
        takes = f"takes vessels up to {words.teu(limit_teu)}" if limit_teu else "is shut"
        text = f"calls with a vessel of {words.teu(capacity_teu)} at {name}, which {takes}"
        yield Rule.SIZE, id_, capacity_teu - limit_teu, text
    if (late_h := call.start_h - float(network.close_h[port])) > EPS:
        verb = "waits for its trucks at {} until" if call.wait_h > EPS else "reaches {}"
        yield Rule.WINDOW, id_, late_h, f"{verb.format(name)} {words.hours(late_h)} after it closes"
    for source in (order.source for order in call.orders):
        if math.isinf(network.lane_cost[network.source_index[source.id], port]):
            pin = network.ports[network.port_index[source.port]] if source.port not in (None, id_) else None
            why = f"it is pinned to {pin.label}" if pin else "it has no trucking lane there"
            yield Rule.LANE, source.id, 0, f"loads {source.label} at {name}, but {why}"


def _unknown_ids(network: Network, voyage: Voyage, number: int) -> Iterator[Violation]:
    unknown = [("vessel type", voyage.vessel)] if voyage.vessel not in network.vessel_index else []
    unknown += [("feeder port", id_) for id_ in voyage.ports if network.port_index.get(id_, HUB) == HUB]
    unknown += [("source", id_) for id_ in voyage.sources if id_ not in network.source_index]
    for kind, id_ in unknown:
        message = f"Voyage {number} uses the {kind} {id_}, which the scenario does not have"
        yield Violation(Rule.UNKNOWN, number, id_, 0, message)


def _repeats(network: Network, called: Counter[str], carried: Counter[str]) -> Iterator[Violation]:
    for id_, times in called.items():
        if times > 1:
            message = f"{network.ports[network.port_index[id_]].label} is called {times} times"
            yield Violation(Rule.REPEATED, None, id_, times - 1, message)
    for id_, times in carried.items():
        if times > 1:
            message = f"{network.sources[network.source_index[id_]].label} is loaded {times} times"
            yield Violation(Rule.REPEATED, None, id_, times - 1, message)


def _fleet_excess(network: Network, voyages: list[TimedVoyage]) -> Iterator[Violation]:
    for id_, used in Counter(voyage.vessel.id for voyage in voyages).items():
        if used > (count := float(network.count[network.vessel_index[id_]])):
            message = (
                f"The plan sails {words.count(used, 'vessel')} of type {id_}, and the fleet has {count:.0f}"
            )
            yield Violation(Rule.FLEET, None, id_, used - count, message)

"""The rules that one timed voyage can break."""

import math
from collections.abc import Iterator, Sequence

from core.language import words
from core.network import EPS, HUB, Network
from core.plan.schedule import Rule, TimedCall, TimedVoyage

# The rule, the id at fault, the amount, and what follows "Voyage 3".
Broken = Iterator[tuple[Rule, str, float, str]]


def broken_by_voyage(network: Network, voyage: TimedVoyage, unfinished: Sequence[int]) -> Broken:
    yield from _overloads(network, voyage)
    hub = network.ports[HUB]
    stops = [hub, *(call.port for call in voyage.calls)]
    for origin, destination in zip(stops, [*stops[1:], hub], strict=True):
        if not network.allowed[network.port_index[origin.id], network.port_index[destination.id]]:
            text = f"sails from {origin.label} to {destination.label}, which is not allowed"
            yield Rule.LEG, destination.id, 0, text
    for port in (network.ports[index] for index in unfinished):
        yield (
            Rule.WORKING_TIME,
            port.id,
            0,
            f"cannot finish its stay at {port.label}, which does not work again",
        )
    for call in voyage.calls:
        yield from _broken_at_call(network, call, voyage.vessel.capacity_teu)
    yield from _late_home(network, voyage)


def _overloads(network: Network, voyage: TimedVoyage) -> Broken:
    capacity_teu = voyage.vessel.capacity_teu
    capacity_tonnes = float(network.capacity_tonnes[network.vessel_index[voyage.vessel.id]])
    loads = [(call.port, call.aboard_teu, call.aboard_tonnes) for call in voyage.calls]
    for stop, teu, tonnes in [(network.ports[HUB], voyage.import_teu, voyage.import_tonnes), *loads]:
        if teu - capacity_teu > EPS:
            text = f"leaves {stop.label} with {words.teu(teu)} on a vessel of {words.teu(capacity_teu)}"
            yield Rule.CAPACITY, stop.id, teu - capacity_teu, text
        if tonnes - capacity_tonnes > EPS:
            limit = words.tonnes(capacity_tonnes)
            text = f"leaves {stop.label} with {words.tonnes(tonnes)} on a vessel of {limit}"
            yield Rule.WEIGHT, stop.id, tonnes - capacity_tonnes, text


def _broken_at_call(network: Network, call: TimedCall, capacity_teu: float) -> Broken:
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
        trucks_h = max((order.at_port_h or 0 for order in call.orders), default=0)
        verb = "reaches {}" if call.wait_h <= EPS else "cannot start work at {} until"
        verb = "waits for its trucks at {} until" if call.wait_h > EPS >= call.start_h - trucks_h else verb
        yield Rule.WINDOW, id_, late_h, f"{verb.format(name)} {words.hours(late_h)} after it closes"
    for order in call.orders:
        source, index = order.source, network.source_index[order.source.id]
        if math.isinf(network.lane_cost[index, port]):
            pin = network.ports[network.port_index[source.port]] if source.port not in (None, id_) else None
            why = f"it is pinned to {pin.label}" if pin else "it has no trucking lane there"
            verb = "lands" if source.is_import else "loads"
            yield Rule.LANE, source.id, 0, f"{verb} {source.label} at {name}, but {why}"
        if order.delivered_h is not None and (late_h := order.delivered_h - network.deadline_h[index]) > EPS:
            text = f"delivers {source.label} through {name} {words.hours(late_h)} after its deadline"
            yield Rule.DELIVERY, source.id, float(late_h), text


def _late_home(network: Network, voyage: TimedVoyage) -> Broken:
    hub, vessel = network.ports[HUB], network.vessel_index[voyage.vessel.id]
    exports = [order.source for call in voyage.calls for order in call.orders if not order.source.is_import]
    due_h = {source.id: float(network.deadline_h[network.source_index[source.id]]) for source in exports}
    first = min(exports, key=lambda source: due_h[source.id], default=None)
    if network.is_week and first and (late_h := voyage.end_h - due_h[first.id]) > EPS:
        text = (
            f"has landed its exports at {hub.label} {words.hours(late_h)} after the deadline of {first.label}"
        )
        yield Rule.DEADLINE, first.id, late_h, text
    elif (late_h := voyage.back_h - voyage.due_h) > EPS:
        source = voyage.due_source
        limit = f"the deadline of {source.label}" if source else "it closes"
        yield (
            Rule.DEADLINE,
            (source or hub).id,
            late_h,
            f"is back at {hub.label} {words.hours(late_h)} after {limit}",
        )
    late_h = float(max(voyage.back_h - network.until_h[vessel], voyage.end_h - network.empty_by_h[vessel]))
    if late_h > EPS:
        text = f"is back at {hub.label} {words.hours(late_h)} after {voyage.ship_label} must be"
        yield Rule.VESSEL_DUE, voyage.vessel.id, late_h, text

"""The rules that one timed voyage can break."""

import math
from collections.abc import Iterator, Sequence

from core.language import _, words
from core.network import EPS, HUB, Network
from core.plan.schedule import Rule, TimedCall, TimedVoyage
from core.scenario.columns import Source

# The rule, the id at fault, the amount and the message.
Broken = Iterator[tuple[Rule, str, float, str]]


def subject(number: int) -> str:
    """The field `voyage` of each message, which `Violation.said_of` replaces."""
    return _("Voyage {number}", number=number)


def broken_by_voyage(network: Network, voyage: TimedVoyage, unfinished: Sequence[int]) -> Broken:
    yield from _overloads(network, voyage)
    hub = network.ports[HUB]
    stops = [hub, *(call.port for call in voyage.calls)]
    for origin, destination in zip(stops, [*stops[1:], hub], strict=True):
        if not network.allowed[network.port_index[origin.id], network.port_index[destination.id]]:
            text = _(
                "{voyage} sails from {origin} to {destination}, which is not allowed",
                voyage=subject(voyage.number),
                origin=origin.label,
                destination=destination.label,
            )
            yield Rule.LEG, destination.id, 0, text
    for port in (network.ports[index] for index in unfinished):
        text = _(
            "{voyage} cannot finish its stay at {port}, which does not work again",
            voyage=subject(voyage.number),
            port=port.label,
        )
        yield Rule.WORKING_TIME, port.id, 0, text
    for call in (call for call in voyage.calls if not call.is_passing):
        yield from _broken_at_call(network, call, voyage.number, voyage.vessel.capacity_teu)
        yield from _broken_by_cargo(network, call, voyage.number)
    yield from _late_home(network, voyage)


def _overloads(network: Network, voyage: TimedVoyage) -> Broken:
    capacity_teu = voyage.vessel.capacity_teu
    capacity_tonnes = float(network.capacity_tonnes[network.vessel_index[voyage.vessel.id]])
    loads = [(call.port, call.aboard_teu, call.aboard_tonnes) for call in voyage.calls]
    for stop, teu, tonnes in [(network.ports[HUB], voyage.import_teu, voyage.import_tonnes), *loads]:
        if teu - capacity_teu > EPS:
            text = _overloaded(voyage.number, stop.label, words.teu(teu), words.teu(capacity_teu))
            yield Rule.CAPACITY, stop.id, teu - capacity_teu, text
        if tonnes - capacity_tonnes > EPS:
            text = _overloaded(voyage.number, stop.label, words.tonnes(tonnes), words.tonnes(capacity_tonnes))
            yield Rule.WEIGHT, stop.id, tonnes - capacity_tonnes, text


def _overloaded(number: int, port: str, load: str, capacity: str) -> str:
    return _(
        "{voyage} leaves {port} with {load} on a vessel of {capacity}",
        voyage=subject(number),
        port=port,
        load=load,
        capacity=capacity,
    )


def _broken_at_call(network: Network, call: TimedCall, number: int, capacity_teu: float) -> Broken:
    id_, name = call.port.id, call.port.label
    port = network.port_index[id_]
    if not call.off_teu and not call.orders:
        yield (
            Rule.EMPTY,
            id_,
            0,
            _("{voyage} calls at {port} with nothing to handle", voyage=subject(number), port=name),
        )
    limit_teu = float(network.max_vessel_teu[port])
    if capacity_teu > limit_teu + EPS:
        yield Rule.SIZE, id_, capacity_teu - limit_teu, _too_large(number, name, capacity_teu, limit_teu)
    if (late_h := call.start_h - float(network.close_h[port])) > EPS:
        yield Rule.WINDOW, id_, late_h, _after_closing(number, call, late_h)


def _too_large(number: int, port: str, capacity_teu: float, limit_teu: float) -> str:
    voyage, teu = subject(number), words.teu(capacity_teu)
    if not limit_teu:
        return _(
            "{voyage} calls with a vessel of {teu} at {port}, which is shut",
            voyage=voyage,
            teu=teu,
            port=port,
        )
    return _(
        "{voyage} calls with a vessel of {teu} at {port}, which takes vessels up to {limit}",
        voyage=voyage,
        teu=teu,
        port=port,
        limit=words.teu(limit_teu),
    )


def _after_closing(number: int, call: TimedCall, late_h: float) -> str:
    voyage, port, hours = subject(number), call.port.label, words.hours(late_h)
    if call.wait_h <= EPS:
        return _("{voyage} reaches {port} {hours} after it closes", voyage=voyage, port=port, hours=hours)
    if call.start_h - max((order.at_port_h or 0 for order in call.orders), default=0) <= EPS:
        return _(
            "{voyage} waits for its trucks at {port} until {hours} after it closes",
            voyage=voyage,
            port=port,
            hours=hours,
        )
    return _(
        "{voyage} cannot start work at {port} until {hours} after it closes",
        voyage=voyage,
        port=port,
        hours=hours,
    )


def _broken_by_cargo(network: Network, call: TimedCall, number: int) -> Broken:
    port = network.port_index[call.port.id]
    for order in call.orders:
        source, index = order.source, network.source_index[order.source.id]
        if math.isinf(network.lane_cost[index, port]):
            yield Rule.LANE, source.id, 0, _no_lane(network, number, call, source)
        if order.delivered_h is not None and (late_h := order.delivered_h - network.deadline_h[index]) > EPS:
            text = _(
                "{voyage} delivers {source} through {port} {hours} after its deadline",
                voyage=subject(number),
                source=source.label,
                port=call.port.label,
                hours=words.hours(late_h),
            )
            yield Rule.DELIVERY, source.id, float(late_h), text


def _no_lane(network: Network, number: int, call: TimedCall, source: Source) -> str:
    voyage, name, port = subject(number), source.label, call.port.label
    if source.port in (None, call.port.id):
        if source.is_import:
            return _(
                "{voyage} lands {source} at {port}, but it has no trucking lane there",
                voyage=voyage,
                source=name,
                port=port,
            )
        return _(
            "{voyage} loads {source} at {port}, but it has no trucking lane there",
            voyage=voyage,
            source=name,
            port=port,
        )
    pin = network.ports[network.port_index[source.port]].label
    if source.is_import:
        return _(
            "{voyage} lands {source} at {port}, but it is pinned to {pin}",
            voyage=voyage,
            source=name,
            port=port,
            pin=pin,
        )
    return _(
        "{voyage} loads {source} at {port}, but it is pinned to {pin}",
        voyage=voyage,
        source=name,
        port=port,
        pin=pin,
    )


def _late_home(network: Network, voyage: TimedVoyage) -> Broken:
    hub, vessel = network.ports[HUB], network.vessel_index[voyage.vessel.id]
    exports = [order.source for call in voyage.calls for order in call.orders if not order.source.is_import]
    due_h = {source.id: float(network.deadline_h[network.source_index[source.id]]) for source in exports}
    first = min(exports, key=lambda source: due_h[source.id], default=None)
    if network.is_week and first and (late_h := voyage.end_h - due_h[first.id]) > EPS:
        text = _(
            "{voyage} has landed its exports at {hub} {hours} after the deadline of {source}",
            voyage=subject(voyage.number),
            hub=hub.label,
            hours=words.hours(late_h),
            source=first.label,
        )
        yield Rule.DEADLINE, first.id, late_h, text
    elif (late_h := voyage.back_h - voyage.due_h) > EPS:
        who, hours = subject(voyage.number), words.hours(late_h)
        if source := voyage.due_source:
            text = _(
                "{voyage} is back at {hub} {hours} after the deadline of {source}",
                voyage=who,
                hub=hub.label,
                hours=hours,
                source=source.label,
            )
        else:
            text = _(
                "{voyage} is back at {hub} {hours} after it closes", voyage=who, hub=hub.label, hours=hours
            )
        yield Rule.DEADLINE, (source or hub).id, late_h, text
    late_h = float(max(voyage.back_h - network.until_h[vessel], voyage.end_h - network.empty_by_h[vessel]))
    if late_h > EPS:
        text = _(
            "{voyage} is back at {hub} {hours} after {vessel} must be",
            voyage=subject(voyage.number),
            hub=hub.label,
            hours=words.hours(late_h),
            vessel=voyage.ship_label,
        )
        yield Rule.VESSEL_DUE, voyage.vessel.id, late_h, text

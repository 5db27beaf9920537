"""The rules that hold across a plan's voyages, and on the road."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from core.evaluate.cargo import Carried
from core.evaluate.voyage_rules import subject
from core.language import _, plural, words
from core.network import EPS, HUB, Network
from core.plan import Plan, Voyage
from core.plan.schedule import Rule, TimedShip, TruckingOrder, Violation
from core.scenario.columns import Place


def unknown_ids(network: Network, voyage: Voyage, number: int) -> Iterator[Violation]:
    unknown = []
    if voyage.vessel not in network.vessel_index:
        message = _(
            "{voyage} uses the vessel type {id}, which the scenario does not have",
            voyage=subject(number),
            id=voyage.vessel,
        )
        unknown.append((voyage.vessel, message))
    for id_ in (id_ for id_ in voyage.ports if network.port_index.get(id_, HUB) == HUB):
        message = _(
            "{voyage} uses the feeder port {id}, which the scenario does not have",
            voyage=subject(number),
            id=id_,
        )
        unknown.append((id_, message))
    for id_ in (id_ for id_ in voyage.sources if id_ not in network.source_index):
        message = _(
            "{voyage} uses the source {id}, which the scenario does not have", voyage=subject(number), id=id_
        )
        unknown.append((id_, message))
    return (Violation(Rule.UNKNOWN, number, id_, 0, message) for id_, message in unknown)


def broken_by_plan(
    network: Network,
    plan: Plan,
    ships: Sequence[TimedShip],
    trucked: Sequence[TruckingOrder],
    carried: Carried,
) -> Iterator[Violation]:
    yield from _calls(network, carried)
    for id_, parts in carried.sources.items():
        index = network.source_index[id_]
        whole_teu, split_teu = float(network.source_teu[index]), float(network.split_teu[index])
        yield from _parts(network.sources[index], network.sources[index].label, parts, whole_teu, split_teu)
    yield from _fleet(network, ships)
    for id_ in (part.source for part in plan.trucked if part.source not in network.source_index):
        message = _("The plan sends the source {id} by road, which the scenario does not have", id=id_)
        yield Violation(Rule.UNKNOWN, None, id_, 0, message)
    for order in trucked:
        yield from _road(network, order)


def _calls(network: Network, carried: Carried) -> Iterator[Violation]:
    for id_, times in carried.calls.items():
        index = network.port_index[id_]
        port, most, whole_teu = (
            network.ports[index],
            network.max_calls[index],
            float(network.import_teu[index]),
        )
        if network.is_round and times > 1:
            yield Violation(
                Rule.REPEATED,
                None,
                id_,
                times - 1,
                _("{port} is called {times} times", port=port.label, times=times),
            )
            continue
        if times > most:
            message = plural(
                "{port} has {count:,} call, and takes {most:.0f}",
                "{port} has {count:,} calls, and takes {most:.0f}",
                times,
                port=port.label,
                most=most,
            )
            yield Violation(Rule.CALLS, None, id_, float(times - most), message)
        if parts := carried.ports.get(id_):
            yield from _parts(
                port, _("The cargo for {port}", port=port.label), parts, whole_teu, network.import_split_teu
            )
        elif whole_teu and not network.is_week:
            message = _("{port} is called, and its imports are not landed", port=port.label)
            yield Violation(Rule.IMPORTS, None, id_, whole_teu, message)


def _parts(
    cargo: Place, name: str, parts: list[float], whole_teu: float, split_teu: float
) -> Iterator[Violation]:
    left_teu = whole_teu - sum(parts)
    pieces = [*parts, left_teu] if left_teu > EPS else parts
    if len(parts) > 1 and all(teu == whole_teu for teu in parts):
        yield Violation(
            Rule.REPEATED,
            None,
            cargo.id,
            len(parts) - 1,
            _("{cargo} is loaded {times} times", cargo=name, times=len(parts)),
        )
    elif left_teu < -EPS:
        message = _(
            "{cargo} has {teu}, and the plan carries {carried}",
            cargo=name,
            teu=words.teu(whole_teu),
            carried=words.teu(sum(parts)),
        )
        yield Violation(Rule.REPEATED, None, cargo.id, -left_teu, message)
    elif whole_teu and min(parts) <= EPS:
        yield Violation(Rule.SPLIT, None, cargo.id, 0, _("{cargo} has a part with nothing in it", cargo=name))
    elif len(pieces) > 1:
        sizes = words.listing([words.number(teu) for teu in pieces])
        if not split_teu or not whole_teu:
            message = _("{cargo} is split into {sizes} TEU, but must travel whole", cargo=name, sizes=sizes)
            yield Violation(Rule.SPLIT, None, cargo.id, len(pieces) - 1, message)
        elif (odd := sum(abs(math.remainder(teu, split_teu)) > EPS for teu in pieces)) > 1:
            message = _(
                "{cargo} is split into {sizes} TEU, but divides only by {teu}",
                cargo=name,
                sizes=sizes,
                teu=words.teu(split_teu),
            )
            yield Violation(Rule.SPLIT, None, cargo.id, odd - 1, message)


def _fleet(network: Network, ships: Sequence[TimedShip]) -> Iterator[Violation]:
    for id_, used in Counter(ship.vessel.id for ship in ships).items():
        if used > (count := float(network.count[network.vessel_index[id_]])):
            message = plural(
                "The plan sails {count:,} vessel of type {vessel}, and the fleet has {most:.0f}",
                "The plan sails {count:,} vessels of type {vessel}, and the fleet has {most:.0f}",
                used,
                vessel=network.vessels[network.vessel_index[id_]].label,
                most=count,
            )
            yield Violation(Rule.FLEET, None, id_, used - count, message)
    for ship in ships:
        sailed, most = len(ship.voyages), float(network.max_voyages[network.vessel_index[ship.vessel.id]])
        if sailed > most:
            message = plural(
                "{vessel} sails {count:,} voyage, and may sail {most:.0f}",
                "{vessel} sails {count:,} voyages, and may sail {most:.0f}",
                sailed,
                vessel=ship.label,
                most=most,
            )
            yield Violation(
                Rule.VOYAGES, ship.voyages[int(most)].number, ship.vessel.id, sailed - most, message
            )


def road_late_h(network: Network, order: TruckingOrder) -> float:
    """As the network's, for a lorry that may leave later than its cargo is ready."""
    index = network.source_index[order.source.id]
    waited_h = (order.delivered_h or 0) - order.hours - network.ready_h[index]
    return float(network.road_late_h[index] + (waited_h if math.isfinite(order.hours) else 0))


def _road(network: Network, order: TruckingOrder) -> Iterator[Violation]:
    source, index = order.source, network.source_index[order.source.id]
    if math.isinf(network.lane_cost[index, HUB]):
        message = _("{source} goes by road, but it has no trucking lane to the hub", source=source.label)
        if not network.scenario.settings.direct_trucking:
            message = _(
                "{source} goes by road, but the scenario does not allow the road", source=source.label
            )
        elif source.port not in (None, network.ports[HUB].id):
            pin = network.ports[network.port_index[source.port]].label
            message = _("{source} goes by road, but it is pinned to {pin}", source=source.label, pin=pin)
        yield Violation(Rule.ROAD, None, source.id, 0, message)
    elif (late_h := road_late_h(network, order)) > EPS:
        message = _(
            "{source} goes by road, and arrives {hours} too late",
            source=source.label,
            hours=words.hours(late_h),
        )
        yield Violation(Rule.ROAD, None, source.id, late_h, message)

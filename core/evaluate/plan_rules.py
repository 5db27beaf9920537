"""The rules that hold across a plan's voyages, and on the road."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from core.evaluate.cargo import Carried
from core.language import words
from core.network import EPS, HUB, Network
from core.plan import Plan, Voyage
from core.plan.schedule import Rule, TimedShip, TruckingOrder, Violation
from core.scenario.columns import Place


def unknown_ids(network: Network, voyage: Voyage, number: int) -> Iterator[Violation]:
    unknown = [("vessel type", voyage.vessel)] if voyage.vessel not in network.vessel_index else []
    unknown += [("feeder port", id_) for id_ in voyage.ports if network.port_index.get(id_, HUB) == HUB]
    unknown += [("source", id_) for id_ in voyage.sources if id_ not in network.source_index]
    for kind, id_ in unknown:
        message = f"Voyage {number} uses the {kind} {id_}, which the scenario does not have"
        yield Violation(Rule.UNKNOWN, number, id_, 0, message)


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
        message = f"The plan sends the source {id_} by road, which the scenario does not have"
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
            yield Violation(Rule.REPEATED, None, id_, times - 1, f"{port.label} is called {times} times")
            continue
        if times > most:
            message = f"{port.label} has {words.count(times, 'call')}, and takes {most:.0f}"
            yield Violation(Rule.CALLS, None, id_, float(times - most), message)
        if parts := carried.ports.get(id_):
            yield from _parts(port, f"The cargo for {port.label}", parts, whole_teu, network.import_split_teu)
        elif whole_teu and not network.is_week:
            message = f"{port.label} is called, and its imports are not landed"
            yield Violation(Rule.IMPORTS, None, id_, whole_teu, message)


def _parts(
    cargo: Place, name: str, parts: list[float], whole_teu: float, split_teu: float
) -> Iterator[Violation]:
    left_teu = whole_teu - sum(parts)
    pieces = [*parts, left_teu] if left_teu > EPS else parts
    if len(parts) > 1 and all(teu == whole_teu for teu in parts):
        yield Violation(Rule.REPEATED, None, cargo.id, len(parts) - 1, f"{name} is loaded {len(parts)} times")
    elif left_teu < -EPS:
        message = f"{name} has {words.teu(whole_teu)}, and the plan carries {words.teu(sum(parts))}"
        yield Violation(Rule.REPEATED, None, cargo.id, -left_teu, message)
    elif whole_teu and min(parts) <= EPS:
        yield Violation(Rule.SPLIT, None, cargo.id, 0, f"{name} has a part with nothing in it")
    elif len(pieces) > 1:
        sizes = words.listing([words.number(teu) for teu in pieces])
        if not split_teu or not whole_teu:
            message = f"{name} is split into {sizes} TEU, but must travel whole"
            yield Violation(Rule.SPLIT, None, cargo.id, len(pieces) - 1, message)
        elif (odd := sum(abs(math.remainder(teu, split_teu)) > EPS for teu in pieces)) > 1:
            message = f"{name} is split into {sizes} TEU, but divides only by {words.teu(split_teu)}"
            yield Violation(Rule.SPLIT, None, cargo.id, odd - 1, message)


def _fleet(network: Network, ships: Sequence[TimedShip]) -> Iterator[Violation]:
    for id_, used in Counter(ship.vessel.id for ship in ships).items():
        if used > (count := float(network.count[network.vessel_index[id_]])):
            message = (
                f"The plan sails {words.count(used, 'vessel')} of type {id_}, and the fleet has {count:.0f}"
            )
            yield Violation(Rule.FLEET, None, id_, used - count, message)
    for ship in ships:
        sailed, most = len(ship.voyages), float(network.max_voyages[network.vessel_index[ship.vessel.id]])
        if sailed > most:
            message = f"{ship.label} sails {words.count(sailed, 'voyage')}, and may sail {most:.0f}"
            yield Violation(
                Rule.VOYAGES, ship.voyages[int(most)].number, ship.vessel.id, sailed - most, message
            )


def _road(network: Network, order: TruckingOrder) -> Iterator[Violation]:
    source, index = order.source, network.source_index[order.source.id]
    if math.isinf(network.lane_cost[index, HUB]):
        why = "it has no trucking lane to the hub"
        if not network.scenario.settings.direct_trucking:
            why = "the scenario does not allow the road"
        elif source.port not in (None, network.ports[HUB].id):
            why = f"it is pinned to {network.ports[network.port_index[source.port]].label}"
        yield Violation(Rule.ROAD, None, source.id, 0, f"{source.label} goes by road, but {why}")
    elif (late_h := float(network.road_late_h[index])) > EPS:
        message = f"{source.label} goes by road, and arrives {words.hours(late_h)} too late"
        yield Violation(Rule.ROAD, None, source.id, late_h, message)

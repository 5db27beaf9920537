"""The parts in which a plan carries each cargo, and what they leave."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from core.network import EPS, HUB, Network
from core.plan import Part, Past
from core.plan.schedule import TimedVoyage, TruckingOrder


def order_of(network: Network, part: Part, port: int, past: Past | None = None) -> TruckingOrder:
    """A part on its lane, at no cost if there is no such lane. Only the road's has its delivery time yet."""
    source = network.source_index[part.source]
    row, whole_teu = network.sources[source], float(network.source_teu[source])
    teu = whole_teu if part.teu is None else part.teu
    share = teu / whole_teu if whole_teu else 1.0
    cost, hours = float(network.lane_cost[source, port]), float(network.lane_hours[source, port])
    is_timed = row.ready_h is not None and not network.is_import[source]
    order = TruckingOrder(
        source=row,
        cost=cost * share if math.isfinite(cost) else 0.0,
        hours=hours,
        at_port_h=float(network.at_port_h[source, port]) if is_timed else None,
        teu=teu,
        tonnes=float(network.source_tonnes[source]) * share,
        delivered_h=float(network.ready_h[source]) + hours if port == HUB else None,
    )
    return order if past is None else _from_now(order, None if port == HUB else network.ports[port].id, past)


def _from_now(order: TruckingOrder, port: str | None, past: Past) -> TruckingOrder:
    """It is on lorries that have left, or else leaves no sooner than now."""
    gone = [lorry for lorry in past.lorries if (lorry.source, lorry.port) == (order.source.id, port)]
    soonest_h = past.now_h + order.hours
    if port is None:
        hours = (lorry.arrive_h for lorry in gone if abs(lorry.teu - order.teu) <= EPS)
        return replace(order, delivered_h=next(hours, max(order.delivered_h or 0, soonest_h)))
    if order.source.is_import:
        return order
    if gone and order.teu <= sum(lorry.teu for lorry in gone) + EPS:
        return replace(order, at_port_h=min(lorry.arrive_h for lorry in gone))
    return replace(order, at_port_h=max(order.at_port_h or 0, soonest_h))


class Carried:
    """By id: the calls at each port, and the TEU of each part of its imports and of each source."""

    def __init__(
        self, network: Network, voyages: Iterable[TimedVoyage], trucked: Iterable[TruckingOrder]
    ) -> None:
        self._network = network
        calls = [call for voyage in voyages for call in voyage.calls if not call.is_passing]
        self.calls = Counter(call.port.id for call in calls)
        self.ports: dict[str, list[float]] = defaultdict(list)
        self.sources: dict[str, list[float]] = defaultdict(list)
        for call in calls:
            if call.import_teu:
                self.ports[call.port.id].append(call.import_teu)
        for order in (*(order for call in calls for order in call.orders), *trucked):
            self.sources[order.source.id].append(order.teu)

    @property
    def splits(self) -> int:
        return sum(len(parts) - 1 for parts in self.sources.values())

    def left_of_ports(self) -> dict[str, float]:
        cargo = zip(self._network.ports, self._network.import_teu.tolist(), strict=True)
        left = {port.id: teu - sum(self.ports.get(port.id, ())) for port, teu in cargo}
        return {id_: teu for id_, teu in left.items() if teu > EPS}

    def left_of_sources(self) -> dict[str, float]:
        """A source of 0 TEU is left too, unless it is carried."""
        cargo = zip(self._network.sources, self._network.source_teu.tolist(), strict=True)
        left = {source.id: teu - sum(self.sources.get(source.id, ())) for source, teu in cargo}
        return {id_: teu for id_, teu in left.items() if teu > EPS or id_ not in self.sources}


def left_by_priority(
    network: Network, port_left_teu: dict[str, float], source_left_teu: dict[str, float]
) -> dict[float, float]:
    left: dict[float, float] = defaultdict(float, {0.0: sum(port_left_teu.values())})
    for id_, teu in source_left_teu.items():
        left[float(network.priority[network.source_index[id_]])] += teu
    return {priority: teu for priority, teu in sorted(left.items(), reverse=True) if teu}

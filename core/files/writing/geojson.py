"""A plan as GeoJSON: voyages along the rivers, trucking lanes, ports and sources."""

import json
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from core.evaluate import evaluate
from core.geo.sphere import Position
from core.network import HUB, Network
from core.plan import Plan
from core.schedule import Schedule

Feature = dict[str, Any]


def plan_geojson(network: Network, plan: Plan) -> bytes:
    """A feature that lacks a position has a null geometry."""
    schedule = evaluate(network, plan)
    features = [*_voyages(network, schedule), *_lanes(schedule), *_places(network, schedule)]
    collection = {"type": "FeatureCollection", "name": network.scenario.name, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()


def _voyages(network: Network, schedule: Schedule) -> Iterator[Feature]:
    # Imported here, since scipy is slow to load and no other export needs it.
    from core.geo.waterways import waterways_between

    waterways = waterways_between(tuple(port.position for port in network.ports))
    for voyage in schedule.voyages:
        stops = [HUB, *(network.port_index[call.port.id] for call in voyage.calls), HUB]
        line = [network.ports[stop].position for stop in stops]
        if all(line):
            line[1:-1] = [point for leg in pairwise(stops) for point in waterways.route(*leg)[1:]][:-1]
        yield _feature(
            "voyage",
            line,
            voyage=voyage.number,
            vessel=voyage.vessel.id,
            route=" → ".join(network.ports[stop].label for stop in stops),
            nm=round(voyage.nm, 2),
            import_teu=voyage.import_teu,
            export_teu=voyage.export_teu,
            cost=round(voyage.costs.total, 2),
        )


def _lanes(schedule: Schedule) -> Iterator[Feature]:
    for voyage in schedule.voyages:
        for call in voyage.calls:
            for order in call.orders:
                yield _feature(
                    "lane",
                    [order.source.position, call.port.position],
                    voyage=voyage.number,
                    source=order.source.id,
                    port=call.port.id,
                    teu=order.source.teu,
                    cost=round(order.cost, 2),
                )


def _places(network: Network, schedule: Schedule) -> Iterator[Feature]:
    calls = {
        call.port.id: {"voyage": voyage.number, "call": number}
        for voyage in schedule.voyages
        for number, call in enumerate(voyage.calls, start=1)
    }
    for port in network.ports:
        kind = "hub" if port.role == "hub" else "port"
        visit = calls.get(port.id, {})
        yield _feature(kind, [port.position], id=port.id, name=port.label, teu=port.import_teu, **visit)
    allocation = schedule.plan.allocation
    for source in network.sources:
        sent_to = allocation.get(source.id)
        yield _feature(
            "source", [source.position], id=source.id, name=source.label, teu=source.teu, port=sent_to
        )


def _feature(kind: str, positions: Sequence[Position | None], **properties: Any) -> Feature:
    points = [[round(position[1], 6), round(position[0], 6)] for position in positions if position]
    geometry: dict[str, Any] | None = None
    if len(points) == len(positions):
        is_line = len(points) > 1
        geometry = {
            "type": "LineString" if is_line else "Point",
            "coordinates": points if is_line else points[0],
        }
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **properties}}

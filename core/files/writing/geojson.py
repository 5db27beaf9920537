"""A plan as GeoJSON: voyages along the rivers, trucking lanes, the road, ports and sources."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from core.evaluate import evaluate
from core.files import layout
from core.files.plan_json import format_of_plan, staleness
from core.geo.sphere import Position
from core.language import _, said
from core.network import HUB, Network
from core.plan import Plan
from core.plan.schedule import Schedule, TruckingOrder
from core.scenario.columns import Port

Feature = dict[str, Any]
_Line = list[list[float]]  # of longitude and latitude


def plan_geojson(network: Network, plan: Plan, out_of_date: bool = False) -> bytes:
    """A feature that lacks a position has a null geometry."""
    schedule, in_parts = evaluate(network, plan), format_of_plan(network, plan) > 1
    features = [
        *_voyages(network, schedule, in_parts),
        *_lanes(network, schedule, in_parts),
        *(_places_of_week if in_parts else _places_of_round)(network, schedule),
    ]
    name = said(network.scenario.name)
    if out_of_date:
        # A map program shows only the layer's name and the features' properties.
        name = _("{flag}: {title}", flag=layout.OUT_OF_DATE, title=name)
        for feature in features:
            feature["properties"] = {"out_of_date": True, **feature["properties"]}
    collection = {**staleness(out_of_date), "type": "FeatureCollection", "name": name, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()


def _voyages(network: Network, schedule: Schedule, in_parts: bool) -> Iterator[Feature]:
    # Imported here, since scipy is slow to load and no other export needs it.
    from core.geo.waterways import waterways_between

    waterways = waterways_between(tuple(port.position for port in network.ports))
    for voyage in schedule.voyages:
        stops = [HUB, *(network.port_index[call.port.id] for call in voyage.calls), HUB]
        line = [network.ports[stop].position for stop in stops]
        if all(line):
            line[1:-1] = [point for leg in pairwise(stops) for point in waterways.route(*leg)[1:]][:-1]
        of_week = {
            "ship": voyage.ship,
            "ship_name": voyage.ship_label,
            "depart_h": round(voyage.depart_h, 4),
            "back_h": round(voyage.back_h, 4),
        }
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
            **(of_week if in_parts else {}),
        )


def _lanes(network: Network, schedule: Schedule, in_parts: bool) -> Iterator[Feature]:
    def lane(kind: str, order: TruckingOrder, port: Port, **voyage: Any) -> Feature:
        source, ends = order.source, [order.source.position, port.position]
        return _feature(
            kind,
            ends[::-1] if source.is_import else ends,
            **voyage,
            source=source.id,
            port=port.id,
            teu=order.teu,
            cost=round(order.cost, 2),
            **({"direction": source.direction} if in_parts else {}),
        )

    for voyage in schedule.voyages:
        for call in voyage.calls:
            yield from (lane("lane", order, call.port, voyage=voyage.number) for order in call.orders)
    yield from (lane("road", order, network.ports[HUB]) for order in schedule.trucked)


def _places_of_round(network: Network, schedule: Schedule) -> Iterator[Feature]:
    calls = {
        call.port.id: {"voyage": voyage.number, "call": number}
        for voyage in schedule.voyages
        for number, call in enumerate(voyage.calls, start=1)
    }
    yield from (_port(port, **calls.get(port.id, {})) for port in network.ports)
    allocation = schedule.plan.allocation
    for source in network.sources:
        sent_to = allocation.get(source.id)
        yield _feature(
            "source", [source.position], id=source.id, name=source.label, teu=source.teu, port=sent_to
        )


def _places_of_week(network: Network, schedule: Schedule) -> Iterator[Feature]:
    calls, by_barge, by_road = defaultdict(list), defaultdict(list), defaultdict(list)
    for call in (call for voyage in schedule.voyages for call in voyage.calls):
        calls[call.port.id].append(call)
        for order in call.orders:
            by_barge[order.source.id].append(order.teu)
    for order in schedule.trucked:
        by_road[order.source.id].append(order.teu)
    yield _port(network.ports[HUB])
    for port in network.ports[1:]:
        yield _port(
            port,
            calls=len(calls[port.id]),
            off_teu=sum(call.off_teu for call in calls[port.id]),
            on_teu=sum(call.on_teu for call in calls[port.id]),
            left_teu=schedule.port_left_teu.get(port.id, 0),
        )
    for source in network.sources:
        yield _feature(
            "source",
            [source.position],
            id=source.id,
            name=source.label,
            teu=source.teu,
            direction=source.direction,
            barge_teu=sum(by_barge[source.id]),
            road_teu=sum(by_road[source.id]),
            left_teu=schedule.source_left_teu.get(source.id, 0),
        )


def _port(port: Port, **properties: Any) -> Feature:
    kind = "hub" if port.role == "hub" else "port"
    return _feature(kind, [port.position], id=port.id, name=port.label, teu=port.import_teu, **properties)


def _feature(kind: str, positions: Sequence[Position | None], **properties: Any) -> Feature:
    points = [[round(position[1], 6), round(position[0], 6)] for position in positions if position]
    geometry = _geometry(points) if len(points) == len(positions) else None
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **properties}}


def _geometry(points: _Line) -> dict[str, Any]:
    if len(points) == 1:
        return {"type": "Point", "coordinates": points[0]}
    if len(lines := _cut_at_antimeridian(points)) == 1:
        return {"type": "LineString", "coordinates": lines[0]}
    return {"type": "MultiLineString", "coordinates": lines}


def _cut_at_antimeridian(points: _Line) -> list[_Line]:
    """As RFC 7946 asks, or a map would draw the leg the long way round the world."""
    lines = [[points[0]]]
    for (from_lon, from_lat), (lon, lat) in pairwise(points):
        if abs(lon - from_lon) > 180:
            edge = math.copysign(180, from_lon)
            across = lon + 2 * edge - from_lon
            edge_lat = round(from_lat + (lat - from_lat) * ((edge - from_lon) / across if across else 0), 6)
            lines[-1].append([edge, edge_lat])
            lines.append([[-edge, edge_lat]])
        lines[-1].append([lon, lat])
    # A port on the antimeridian itself leaves a piece of no length.
    return [line for line in lines if any(point != line[0] for point in line)] or lines[:1]

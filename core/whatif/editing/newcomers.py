"""Distances and lanes for a port or source that the planner adds.

Positions alone serve where the scenario has no table of its own. Otherwise rows are filled in, from
positions where there are any and from the table's typical figures where there are none. They are
recorded, so that they follow a position typed later while the planner's own rows stay.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from statistics import median

import numpy as np

from core.geo import delta
from core.geo.sphere import KM_PER_NM, as_points, great_circle_km
from core.scenario import Draft
from core.whatif.editing.cells import Cells, changed, figure, is_hub, position, rows_of, with_rows
from core.whatif.identity import identities, recorded, with_record

_LANES_SAMPLED = 2000


def connect_newcomers(draft: Draft, table: str, before: Draft, ids: Mapping[str, str | None]) -> Draft:
    """Fill in rows for those that an edit of `table` added or placed. `ids` are that edit's renames."""
    if table == "vessels":
        return draft
    placed = {
        ids.get(identity.known_as, identity.known_as): position(row)
        for row, identity in zip(rows_of(before, table), identities(before, table), strict=True)
        if identity.known_as
    }
    for index, identity in enumerate(identities(draft, table)):
        row = rows_of(draft, table)[index]
        if identity.was is not None or identity.known_as is None or identity.known_as != row.get("id"):
            continue
        if table == "ports" and "lat" not in row and "lon" not in row:
            rows = rows_of(draft, table)
            row = rows[index] = changed(row, _known_position(row, rows))
            draft = with_rows(draft, table, rows)
        if row["id"] not in placed or placed[row["id"]] != position(row):
            draft = _connect_port(draft, row) if table == "ports" else _connect_source(draft, row)
    return draft


def with_road_lanes(draft: Draft) -> Draft:
    """A lane to the hub for each source that is free to take one, and whose trucking rows lack it."""
    hub, tariff = next(filter(is_hub, _named(draft, "ports")), None), Tariff(draft)
    if hub is None:
        return draft
    served = {lane.get("source") for lane in rows_of(draft, "trucking") if lane.get("port") == hub["id"]}
    sources = (row for row in _named(draft, "sources") if tariff.has_rows(row) and "port" not in row)
    return _fill(draft, "trucking", (tariff.lane(row, hub) for row in sources if row["id"] not in served))


class Tariff:
    """What the scenario's own trucking table suggests for a lane that it lacks."""

    def __init__(self, draft: Draft) -> None:
        self._lanes: dict[tuple[str, object], list[Cells]] = defaultdict(list)
        lanes = [row for row in rows_of(draft, "trucking") if _price(row) is not None]
        for lane in lanes:
            for end in ("source", "port"):
                self._lanes[end, lane.get(end)].append(lane)
        sources, ports = (
            {row.get("id"): position(row) for row in rows_of(draft, table)} for table in ("sources", "ports")
        )
        sample = lanes[:: len(lanes) // _LANES_SAMPLED + 1]
        km = great_circle_km(
            as_points(sources.get(lane.get("source")) for lane in sample),
            as_points(ports.get(lane.get("port")) for lane in sample),
        )
        measured = [(lane, float(km[index])) for index, lane in enumerate(sample) if km[index] > 0]
        if measured:
            self._price_per_km = median(lane["cost_per_teu"] / km for lane, km in measured)
            self._hours_per_km = median(_hours(lane) / km for lane, km in measured)
        else:
            road = _setting(draft, "road_factor")
            self._price_per_km = road * _setting(draft, "truck_cost_per_teu_km")
            self._hours_per_km = road / (_setting(draft, "truck_kmh") or np.inf)

    def has_rows(self, source: Cells) -> bool:
        return ("source", source.get("id")) in self._lanes

    def lane(self, source: Cells, port: Cells, like: str | None = None) -> Cells | None:
        """By distance, or else the middle figure of the other lanes of that "source" or "port"."""
        if not np.isnan(km := _km(source, port)):
            price, hours = km * self._price_per_km, km * self._hours_per_km
        elif like and (others := self._lanes.get((like, (source if like == "source" else port)["id"]))):
            price, hours = median(lane["cost_per_teu"] for lane in others), median(map(_hours, others))
        else:
            return None
        cells = {"cost_per_teu": round(price, 2), "hours": round(hours, 2)}
        return changed({"source": source["id"], "port": port["id"]}, cells)


def _connect_port(draft: Draft, port: Cells) -> Draft:
    draft = _withdraw(_withdraw(draft, "sailing", ("from", "to"), port), "trucking", ("port",), port)
    draft = _fill(draft, "sailing", _missing_legs(draft, port))
    tariff = Tariff(draft)
    served = {lane.get("source") for lane in rows_of(draft, "trucking") if lane.get("port") == port["id"]}
    sources = [row for row in _named(draft, "sources") if tariff.has_rows(row) and row["id"] not in served]
    lanes = () if is_hub(port) else (tariff.lane(source, port, like="source") for source in sources)
    return _fill(draft, "trucking", lanes)


def _connect_source(draft: Draft, source: Cells) -> Draft:
    draft = _withdraw(draft, "trucking", ("source",), source)
    tariff = Tariff(draft)
    if not rows_of(draft, "trucking") or tariff.has_rows(source):
        return draft
    by_road = rows_of(draft, "settings")[0].get("direct_trucking")
    ports = [port for port in _named(draft, "ports") if by_road or not is_hub(port)]
    return _fill(draft, "trucking", (tariff.lane(source, port, like="port") for port in ports))


def _missing_legs(draft: Draft, port: Cells) -> Iterator[Cells]:
    """To each port that cannot be measured from here: that port's middle distance to the others."""
    miles: dict[object, list[float]] = defaultdict(list)
    linked = {port["id"]}
    for leg in rows_of(draft, "sailing"):
        ends = (leg.get("from"), leg.get("to"))
        if port["id"] in ends:
            linked.update(ends)
        elif (nm := figure(leg, "sailing", "nm")) is not None:
            for end in ends:
                miles[end].append(nm)
    ports = _named(draft, "ports")
    points = as_points(map(position, ports))
    for other, point in zip(ports, points, strict=True):
        if other["id"] in linked or (position(port) and position(other)):
            continue
        linked.add(other["id"])
        straight_nm = great_circle_km(point, points) / KM_PER_NM * _setting(draft, "water_factor")
        if known := miles[other["id"]] or straight_nm[straight_nm > 0].tolist():
            yield changed({"from": port["id"], "to": other["id"]}, {"nm": round(median(known), 1)})


def _withdraw(draft: Draft, table: str, columns: tuple[str, ...], place: Cells) -> Draft:
    """Take back the rows filled in for a place, but for those that the planner has changed since."""
    filled = recorded(draft, "filled").get(table, [])
    stale = {frozenset(row.items()) for row in filled if place["id"] in map(row.get, columns)}
    if not stale:
        return draft

    def fresh(rows: list[Cells]) -> list[Cells]:
        return [row for row in rows if frozenset(row.items()) not in stale]

    return with_record(with_rows(draft, table, fresh(rows_of(draft, table))), "filled", table, fresh(filled))


def _fill(draft: Draft, table: str, rows: Iterable[Cells | None]) -> Draft:
    if not (new := [row for row in rows if row]):
        return draft
    draft = with_record(draft, "filled", table, recorded(draft, "filled").get(table, []) + new)
    return with_rows(draft, table, rows_of(draft, table) + new)


def _known_position(port: Cells, ports: list[Cells]) -> Cells:
    """That of the delta's port of this name or code, in a scenario that has positions."""
    names = {str(port.get(column, "")).casefold() for column in ("id", "name")} - {""}
    for known in delta.ports() if any(map(position, ports)) else ():
        if names & {known.id.casefold(), known.name.casefold(), known.name_zh}:
            return {"lat": known.lat, "lon": known.lon}
    return {}


def _named(draft: Draft, table: str) -> list[Cells]:
    """The rows under the ids that other rows know them by."""
    pairs = zip(rows_of(draft, table), identities(draft, table), strict=True)
    return [{**row, "id": identity.known_as} for row, identity in pairs if identity.known_as]


def _km(origin: Cells, destination: Cells) -> float:
    points = as_points([position(origin), position(destination)])
    return float(great_circle_km(points[0], points[1]))


def _setting(draft: Draft, column: str) -> float:
    return figure(rows_of(draft, "settings")[0], "settings", column) or 0


def _price(lane: Cells) -> float | None:
    return figure(lane, "trucking", "cost_per_teu")


def _hours(lane: Cells) -> float:
    return figure(lane, "trucking", "hours") or 0

"""What each reader's page says."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from core.language import _, in_context, said, words
from core.orders.facts import Cargo, Orders, Sailing, Stop, Trip
from core.orders.marks import MAIN, Mark, Page, Row, Section, Words, row_of
from core.orders.pairing import Pair, Paired, paired

Cell = dict[Hashable, str]


def pages_of(orders: Orders, sent: Orders | None = None) -> list[Page]:
    """Marked against `sent`. A reader with nothing left to do still has a page, which says so."""
    both = paired(sent or orders, orders)
    return [*_vessel_pages(both), *_port_pages(both), *_haulier_pages(both)]


def _vessel_pages(both: Paired) -> Iterator[Page]:
    by_ship = defaultdict(list)
    for sailing, stops in both.sailings:
        by_ship[sailing.latest.vessel, sailing.latest.ship].append((sailing, stops))
    for ship, sailings in sorted(by_ship.items()):
        name = said(sailings[-1][0].latest.ship_name)
        sections = [_voyage(both, sailing, stops) for sailing, stops in sailings]
        numbers = frozenset(sailing.now.number for sailing, _stops in sailings if sailing.now)
        yield Page("vessel", ship, name, _("Sailing orders: {vessel}", vessel=name), sections, numbers)


def _voyage(both: Paired, sailing: Pair[Sailing], stops: list[Pair[Stop]]) -> Section:
    def told(stop: Stop | None, start: datetime | None) -> Words | None:
        if stop is None:
            return None
        itemised = stop.kind == "call"  # the hub's cargo is that of the calls
        return {
            "port": {MAIN: stop.port_name},
            **_times(stop, start),
            "leave_by": {} if sailing.latest.has_begun else _time(stop.leave_by_h, start),
            "off": _load(stop.off, itemised),
            "on": _load(stop.on, itemised),
            "aboard": {MAIN: words.teu(stop.aboard_teu)} if stop.kind != "land" else {},
        }

    rows = [row_of(told(stop.was, both.was.start), told(stop.now, both.now.start)) for stop in stops]
    columns = {
        "port": _("Port"),
        **_time_titles(),
        "leave_by": _("Leave by"),
        **_load_titles(),
        "aboard": _("Aboard"),
    }
    was, now, note = sailing.was, sailing.now, ""
    mark: Mark = "new" if not was else "cancelled" if not now else ""
    if was and now and was.number != now.number:
        note = _("It was voyage {number}.", number=was.number)
    if not mark and (note or any(row.mark for row in rows)):
        mark = "changed"
    if mark in ("new", "cancelled"):
        rows = [replace(row, mark="") for row in rows]
    return Section(_("Voyage {number}", number=sailing.latest.number), columns, rows, mark, note)


def _port_pages(both: Paired) -> Iterator[Page]:
    by_port = defaultdict(list)
    for sailing, stops in both.sailings:
        for stop in stops:
            by_port[stop.latest.port].append((sailing, stop))
    by_road = defaultdict(list)
    for trip in both.trips:
        if trip.latest.ship_name is None:
            by_road[trip.latest.port].append(trip)
    names = {port: trips[0].latest.cargo.via for port, trips in by_road.items()}
    names |= {port: visits[-1][1].latest.port_name for port, visits in by_port.items()}
    columns = {"vessel": _("Vessel"), **_time_titles(), **_load_titles()}
    for port, name in sorted(names.items(), key=lambda item: (item[0] != both.now.hub, item[1])):
        visits = sorted(by_port[port], key=lambda visit: visit[1].hour)
        rows = [
            row_of(
                _visit(sailing.was, stop.was, both.was.start), _visit(sailing.now, stop.now, both.now.start)
            )
            for sailing, stop in visits
        ]
        sections = [Section(_("Vessels"), columns, rows), _trips(both, _("By road"), by_road[port])]
        numbers = frozenset(sailing.now.number for sailing, stop in visits if sailing.now and stop.now)
        title = _("Port calls: {port}", port=name)
        yield Page(
            "port", port, said(name), title, [section for section in sections if section.rows], numbers
        )


def _visit(sailing: Sailing | None, stop: Stop | None, start: datetime | None) -> Words | None:
    if sailing is None or stop is None:
        return None
    at_hub = stop.kind != "call"
    return {
        "vessel": {MAIN: sailing.ship_name, "voyage": _("Voyage {number}", number=sailing.number)},
        **_times(stop, start),
        "off": _load(stop.off, with_port=at_hub),
        "on": _load(stop.on, with_port=at_hub),
    }


def _haulier_pages(both: Paired) -> Iterator[Page]:
    by_port = defaultdict(list)
    for trip in both.trips:
        by_port[trip.latest.ship_name is None, trip.latest.port].append(trip)
    sections = []
    for (by_road, _port), trips in sorted(by_port.items(), key=lambda item: (item[0][0], _via(item[1]))):
        title = _("All the way by road") if by_road else _("To and from {port}", port=_via(trips))
        sections.append(_trips(both, title, trips))
    if sections:
        yield Page("hauliers", "", _("Hauliers"), _("Trucking orders"), sections)


def _via(trips: Sequence[Pair[Trip]]) -> str:
    return trips[-1].latest.cargo.via


def _trips(both: Paired, title: str, trips: Sequence[Pair[Trip]]) -> Section:
    columns = {
        "booking": _("Booking"),
        "load": in_context("cargo", "Load"),
        "from": in_context("place", "Collect at"),
        "collect": in_context("time", "Ready from"),
        "to": _("Deliver to"),
        "deliver": _("Deliver by"),
        "drive": in_context("time on the road", "Drive"),
        "vessel": _("Vessel"),
    }
    rows: list[Row] = [row_of(_trip(t.was, both.was.start), _trip(t.now, both.now.start)) for t in trips]
    return Section(title, columns, rows)


def _trip(trip: Trip | None, start: datetime | None) -> Words | None:
    if trip is None:
        return None
    cargo = trip.cargo
    origin, destination = (cargo.via, cargo.name) if cargo.is_import else (cargo.name, cargo.via)
    return {
        "booking": {MAIN: cargo.source or "", "direction": _("Import") if cargo.is_import else _("Export")},
        "load": _load([cargo], itemised=False),
        "from": {MAIN: origin},
        "collect": _time(trip.collect_h, start),
        "to": {MAIN: destination},
        "deliver": _time(trip.deliver_h, start),
        "drive": {MAIN: words.hours(trip.drive_h)} if trip.drive_h else {},
        "vessel": {MAIN: trip.ship_name} if trip.ship_name else {},
    }


def _time_titles() -> dict[str, str]:
    return {"arrive": _("Arrives"), "start": _("Work starts"), "end": _("Work ends")}


def _load_titles() -> dict[str, str]:
    return {"off": _("Boxes off"), "on": _("Boxes on")}


def _times(stop: Stop, start: datetime | None) -> dict[str, Cell]:
    hours = {"arrive": stop.arrive_h, "start": stop.start_h, "end": stop.end_h}
    return {column: _time(hour, start) for column, hour in hours.items()}


def _time(hour: float | None, start: datetime | None) -> Cell:
    return {} if hour is None else {MAIN: words.clock(hour, start)}


def _load(cargo: Sequence[Cargo], itemised: bool = True, with_port: bool = False) -> Cell:
    if not cargo:
        return {}
    cell: Cell = {MAIN: words.teu(sum(part.teu for part in cargo))}
    if itemised:
        return cell | {(part.source, part.via): cargo_in_words(part, with_port) for part in cargo}
    # A total that left out cargo of unknown weight would be too low.
    if all(part.tonnes for part in cargo):
        cell["weight"] = words.tonnes(sum(part.tonnes for part in cargo))
    return cell


def cargo_in_words(cargo: Cargo, with_port: bool = False) -> str:
    if cargo.source is None:
        name, with_port = _("Imports for {port}", port=cargo.via), False
    else:
        name = cargo.source if cargo.name == cargo.source else f"{cargo.source} {cargo.name}"
    amount = words.clauses([words.teu(cargo.teu), words.tonnes(cargo.tonnes) if cargo.tonnes else ""])
    if not with_port:
        return _("{cargo}: {amount}", cargo=name, amount=amount)
    if cargo.is_import:
        return _("{cargo}: {amount}, for {port}", cargo=name, amount=amount, port=cargo.via)
    return _("{cargo}: {amount}, from {port}", cargo=name, amount=amount, port=cargo.via)

"""Input checks that look at more than one cell. Each lists the rows at fault."""

from collections.abc import Callable, Iterator
from difflib import get_close_matches
from itertools import combinations, islice
from typing import Any

from core.errors import Fault
from core.language import _
from core.scenario.columns import COLUMNS
from core.scenario.limits import LEAST_SPLIT_TEU, MOST_REPEATS, MOST_SPLIT_TEU, YEAR_H

# A row's cells by column. A blank cell is absent, and one already reported as faulty is None.
Cells = dict[str, Any]
Tables = dict[str, list[Cells]]  # with the settings as a table of one row

_KEYS = {
    "ports": ("id",),
    "sources": ("id",),
    "vessels": ("id",),
    "sailing": ("from", "to"),
    "trucking": ("source", "port"),
}
_MOST_SUGGESTIONS = 50
_MOST_PAIRS_NAMED = 20


def one_hub(tables: Tables) -> Iterator[Fault]:
    ports = tables["ports"]
    hubs = [index for index, port in enumerate(ports) if port.get("role") == "hub"]
    if not ports:
        yield Fault(_("there are no ports: a network needs at least its hub"), "ports")
    elif not hubs:
        yield Fault(_("no port is the hub: give exactly one the role hub"), "ports", None, "role")
    for index in hubs[1:]:
        message = _("a second hub: {port} is the hub already", port=ports[hubs[0]].get("id"))
        yield Fault(message, "ports", index, "role")


def some_vessel(tables: Tables) -> Iterator[Fault]:
    if not tables["vessels"]:
        yield Fault(_("there are no vessel types: add at least one"), "vessels")


def no_duplicates(tables: Tables) -> Iterator[Fault]:
    for table, columns in _KEYS.items():
        seen = set()
        for index, row in enumerate(tables[table]):
            key = tuple(map(row.get, columns))
            if key in seen and None not in key:
                yield Fault(_duplicate(*key), table, index, columns[-1])
            seen.add(key)


def _duplicate(first: object, second: object = None) -> str:
    if second is None:
        return _("duplicate: an earlier row has {id} too", id=first)
    return _("duplicate: an earlier row has {origin} to {destination} too", origin=first, destination=second)


def known_references(tables: Tables) -> Iterator[Fault]:
    hints: dict[tuple[str, str], str | None] = {}
    for table, rows in tables.items():
        for column in COLUMNS[table].values():
            if (target := column.refers_to) is None:
                continue
            ids = {row.get("id") for row in tables[target]}
            for index, row in enumerate(rows):
                if (value := row.get(column.name)) is None or value in ids:
                    continue
                if (target, value) not in hints and len(hints) < _MOST_SUGGESTIONS:
                    hints[target, value] = _nearest(value, tables[target])
                yield Fault(_unknown(target, value, hints.get((target, value))), table, index, column.name)


def _unknown(table: str, name: str, nearest: str | None) -> str:
    fault = _("unknown port {name}", name=name) if table == "ports" else _("unknown source {name}", name=name)
    return _("{fault}: did you mean {nearest}?", fault=fault, nearest=nearest) if nearest else fault


def _nearest(value: str, rows: list[Cells]) -> str | None:
    known = {text.casefold(): text for row in rows for text in (row.get("name"), row.get("id")) if text}
    matches = get_close_matches(value.casefold(), known, n=1, cutoff=0.5)
    return known[matches[0]] if matches else None


def windows_in_order(tables: Tables) -> Iterator[Fault]:
    for index, port in enumerate(tables["ports"]):
        opens, closes = port.get("open_h"), port.get("close_h")
        if opens is not None and closes is not None and closes < opens:
            message = _("the window closes {hours:g} h before it opens", hours=opens - closes)
            yield Fault(message, "ports", index, "close_h")
    for index, vessel in enumerate(tables["vessels"]):
        free, back = vessel.get("ready_h"), vessel.get("until_h")
        if free is not None and back is not None and back < free:
            message = _("it is due back {hours:g} h before it is free", hours=free - back)
            yield Fault(message, "vessels", index, "until_h")
    for index, period in enumerate(tables.get("calendar", ())):
        begins, ends = period.get("from_h"), period.get("to_h")
        if begins is not None and ends is not None and ends <= begins:
            message = _("must be after the row's beginning: a night shift runs from hour 22 to hour 30")
            yield Fault(message, "calendar", index, "to_h")


def calendar_within_limits(tables: Tables) -> Iterator[Fault]:
    repeats = 0.0
    for index, period in enumerate(tables.get("calendar", ())):
        if every_h := period.get("every_h"):
            ends = period.get("to_h") or 0
            if max(abs(ends), abs(period.get("from_h") or 0)) > YEAR_H:
                message = _("a row that repeats must lie within a year of the start")
                yield Fault(message, "calendar", index, "to_h")
            else:
                repeats += (YEAR_H + ends) / every_h
    if repeats > MOST_REPEATS:
        message = _(
            "its rows repeat {times:,.0f} times in a year, and the limit is {most:,}",
            times=repeats,
            most=MOST_REPEATS,
        )
        yield Fault(message, "calendar", None, "every_h")


def splitting_within_limits(tables: Tables) -> Iterator[Fault]:
    by_rules = _setting(tables, "rules") == "week"
    cargo = [
        (port.get("import_teu") or 0, "ports", at, "import_teu") for at, port in enumerate(tables["ports"])
    ]
    cargo *= by_rules
    for index, source in enumerate(tables["sources"]):
        if split_teu := source.get("split_teu", by_rules):
            cargo.append((source.get("teu") or 0, "sources", index, "teu"))
            if split_teu < LEAST_SPLIT_TEU:
                message = _(
                    "must be 0, which keeps the source whole, or at least {least}", least=LEAST_SPLIT_TEU
                )
                yield Fault(message, "sources", index, "split_teu")
    if (total_teu := sum(entry[0] for entry in cargo)) > MOST_SPLIT_TEU:
        teu, table, index, column = max(cargo)
        message = _(
            "is {teu:,.0f} TEU, of {total:,.0f} TEU in all that may be split, and the limit is {most:,}",
            teu=teu,
            total=total_teu,
            most=MOST_SPLIT_TEU,
        )
        yield Fault(message, table, index, column)


def _setting(tables: Tables, name: str) -> Any:
    return tables.get("settings", [{}])[0].get(name)


def whole_positions(tables: Tables) -> Iterator[Fault]:
    for table in ("ports", "sources"):
        for index, row in enumerate(tables[table]):
            if ("lat" in row) != ("lon" in row):
                missing = "lon" if "lat" in row else "lat"
                message = _("is blank: a position needs both latitude and longitude")
                yield Fault(message, table, index, missing)


def cargo_at_feeders_only(tables: Tables) -> Iterator[Fault]:
    hubs = {port.get("id") for port in tables["ports"] if port.get("role") == "hub"} - {None}
    for index, port in enumerate(tables["ports"]):
        if len(hubs) == 1 and port.get("id") in hubs and port.get("import_teu"):
            message = _("imports go from the hub to feeder ports: leave it blank")
            yield Fault(message, "ports", index, "import_teu")
    for index, source in enumerate(tables["sources"]):
        if len(hubs) == 1 and source.get("port") in hubs and not _setting(tables, "direct_trucking"):
            yield Fault(_("a source is pinned to a feeder port, not to the hub"), "sources", index, "port")


def every_leg_measurable(tables: Tables) -> Iterator[Fault]:
    ports = [(index, port) for index, port in enumerate(tables["ports"]) if port.get("id") is not None]
    if all("lat" in port for _, port in ports):
        return
    given = {
        (leg.get("from"), leg.get("to")): "nm" in leg or leg.get("allowed") not in (True, None)
        for leg in tables["sailing"]
    }
    given = {(b, a): known for (a, b), known in given.items()} | given
    missing = (
        (j if "lat" in a else i, a["id"], b["id"])
        for (i, a), (j, b) in combinations(ports, 2)
        if not ("lat" in a and "lat" in b)
        and a["id"] != b["id"]
        and not (given.get((a["id"], b["id"])) and given.get((b["id"], a["id"])))
    )
    for index, a, b in islice(missing, _MOST_PAIRS_NAMED):
        message = _("no distance between {a} and {b}: give both a position, or add a sailing row", a=a, b=b)
        yield Fault(message, "ports", index, "lat")
    if more := sum(1 for _ in missing):
        yield Fault(_("{pairs:,} more pairs of ports have no distance", pairs=more), "sailing")


def every_source_priced(tables: Tables) -> Iterator[Fault]:
    with_rows = {lane.get("source") for lane in tables["trucking"]}
    feeders = [port for port in tables["ports"] if port.get("role") != "hub"]
    some_port_placed = not feeders or any("lat" in port for port in feeders)
    for index, source in enumerate(tables["sources"]):
        if source.get("id") is None or source["id"] in with_rows or "port" in source:
            continue
        if "lat" not in source or not some_port_placed:
            message = _(
                "no trucking price for {source}: give it and the ports positions, or add trucking rows",
                source=source["id"],
            )
            yield Fault(message, "sources", index, "lat")


CHECKS: tuple[Callable[[Tables], Iterator[Fault]], ...] = (
    one_hub,
    some_vessel,
    no_duplicates,
    known_references,
    windows_in_order,
    calendar_within_limits,
    splitting_within_limits,
    whole_positions,
    cargo_at_feeders_only,
    every_leg_measurable,
    every_source_priced,
)

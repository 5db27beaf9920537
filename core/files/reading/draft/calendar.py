"""One calendar from its sheets, and from the working hours and closures that stand beside the ports."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

from core.files.reading.draft.cells import NO_VALUE
from core.files.reading.draft.dates import needs_start
from core.files.reading.log import Log, Spot, quoted
from core.files.reading.sheet import Broken, Cell, as_text
from core.files.reading.tables.table import REPORTED, Field, Table, check_row_count
from core.files.reading.values.folding import fold
from core.files.reading.values.lookup import Lookup
from core.files.reading.values.working_hours import NeedsStart, working_hours
from core.language import _, lazy, said, words
from core.scenario.columns import COLUMNS

_EVERY_PORT = (
    "all",
    "all ports",
    "every port",
    "全部",
    "所有",
    "全部港口",
    "所有港口",
    "各港",
    "各港口",
    "全港",
)
_BETWEEN_PORTS = re.compile(r"[,;/&、，；\n]| and ")
_KEPT = {
    False: lazy("The working hours of the open scenario stay as they were."),
    True: lazy("The closures of the open scenario stay as they were."),
}

Row = dict[str, Any]


def calendar_parts(tables: dict[str, Table]) -> list[Table]:
    own = [tables["calendar"], *tables["calendar"].calendars] if "calendar" in tables else []
    return own + (tables["ports"].calendars if "ports" in tables else [])


def joined_calendar(parts: Sequence[Table], kept: list[Row], ports: Lookup, start: Cell, log: Log) -> Table:
    """`kept` is the open scenario's calendar, whose closures stay if only hours came, and the reverse."""
    given = frozenset[bool]().union(*(part.kinds for part in parts))
    found: list[tuple[Row, Table | None, int]] = []
    for part in parts:
        for index, cells in enumerate(part.rows()):
            rows = list(_with_hours(cells, part.hours.cells[index] if part.hours else "", start))
            found += [
                (row | port, part, index) for port in _ports_of(cells, part, ports, log) for row in rows
            ]
            check_row_count("calendar", len(found), part.header_spot)
    given |= {row.get("closed") is True for row, part, index in found}
    for index, row in enumerate(kept):
        if (closed := bool(row.get("closed"))) not in given and row["port"] in ports.ids:
            found.append((row, None, index))
            log.note(said(_KEPT[closed]))
    _note_hours_given_twice(found, ports, log)

    def spot(column: str | None, at: int) -> Spot:
        part, index = found[at][1:]
        if part is None:
            return Spot("", file=_("the open scenario"), row=index + 1)
        if part.hours and part.hours.cells[index] != "" and column != "port":
            return part.hours.spot(index)
        return part.spot(index, column)

    first = parts[0]
    fields = {
        name: Field(
            name, [row.get(name) for row, part, index in found], partial(spot, name), first.header_spot
        )
        for name in COLUMNS["calendar"]
    }
    return replace(first, size=len(found), row_spot=partial(spot, None), fields=fields)


def _with_hours(cells: Row, hours: Cell, start: Cell) -> Iterator[Row]:
    """The row itself, or the rows that its working hours come to."""
    rest = {name: cell for name, cell in cells.items() if name != "port"}
    if not isinstance(hours, Broken) and fold(as_text(hours)) in ("", *NO_VALUE):
        if rest.keys() - {"closed"} or cells.get("closed"):
            yield rest
        return
    try:
        if isinstance(hours, Broken):
            yield {"from_h": hours, "to_h": REPORTED}
        elif "from_h" in cells or "to_h" in cells or cells.get("closed"):
            raise ValueError(_("gives working hours in a row that has other times or is a closure"))
        else:
            yield from working_hours(as_text(hours), start if isinstance(start, datetime) else None)
    except NeedsStart:
        why = _("{text} names days of the week", text=quoted(hours))
        yield {"from_h": REPORTED if start else needs_start(why), "to_h": REPORTED}
    except ValueError as error:
        yield {"from_h": Broken(error.args[0]), "to_h": REPORTED}


def _ports_of(cells: Row, part: Table, ports: Lookup, log: Log) -> list[Row]:
    """A typhoon shuts several ports, or all."""
    text = cells.get("port")
    if "port" not in part.fields or (
        isinstance(text, str) and fold(text) in _EVERY_PORT and not ports.find(text)
    ):
        log.note(
            _(
                "In {place}, a row that names no one port holds for all of them, the hub included.",
                place=part.label,
            )
        )
        return [{"port": port} for port in sorted(ports.ids)]
    if isinstance(text, str) and not ports.find(text):
        several = [name.strip() for name in _BETWEEN_PORTS.split(text) if name.strip()]
        if several and any(map(ports.find, several)):
            return [{"port": name} for name in several]
    return [{"port": text}]


def _note_hours_given_twice(found: list[tuple[Row, Table | None, int]], ports: Lookup, log: Log) -> None:
    labels: dict[str, dict[str, None]] = {}
    for row, part, _index in found:
        if part and not row.get("closed") and isinstance(row["port"], str):
            labels.setdefault((*ports.find(row["port"]), row["port"])[0], {})[part.label] = None
    for port, places in labels.items():
        if len(places) > 1:
            log.note_among(partial(_given_twice, words.listing(list(places))), port)


def _given_twice(places: str, ports: str) -> str:
    return _(
        "Working hours stand in {places}, and a port works during all of them: {ports}.",
        places=places,
        ports=ports,
    )

"""Which sheet or document holds which table."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import partial
from pathlib import PurePosixPath

from core.files import layout
from core.files.reading.containers.json_text import Document
from core.files.reading.log import Log, Spot
from core.files.reading.sheet import Sheet, passed_as_empty, passed_as_foreign
from core.files.reading.tables.documents import json_tables
from core.files.reading.tables.habits.extras import extra
from core.files.reading.tables.lists import Header, find_header, read_list
from core.files.reading.tables.matrix import add_times, find_matrix, read_matrix
from core.files.reading.tables.names import table_called
from core.files.reading.tables.settings import find_settings, sheet_settings
from core.files.reading.tables.table import Table
from core.files.reading.tables.two_ways import go_opposite_ways
from core.files.reading.values.lookup import Lookup
from core.files.reading.values.working_hours import only_days
from core.language import _, lazy
from core.scenario import Scenario
from core.scenario.columns import COLUMNS, TABLES
from core.scenario.titles import table_in_words

_TIMES = lazy("trucking times", "matrix")
_AXES = ({"from", "to"}, {"source", "port"})
_SAYS_LITTLE = {"id", "name", "lat", "lon"}


class Evidence(IntEnum):
    """Why a sheet is taken for a table, the best reason first."""

    NAME_AND_HEADERS = 0
    HINT_AND_HEADERS = 1
    HEADERS = 2
    NAME = 3


@dataclass(frozen=True)
class Claim:
    table: str
    evidence: Evidence
    label: str
    spot: Spot
    read: Callable[[], Table]
    hidden: bool = False
    empty: bool = False
    glance: Callable[[], Table] | None = None  # reads a list, and reports nothing

    @property
    def weakness(self) -> tuple[bool, int, bool, bool]:
        # A matrix added to the template wins over the template's unused sheet.
        return self.empty and self.table in ("sailing", "trucking"), self.evidence, self.empty, self.hidden


def find_tables(found: Sequence[Sheet | Document], into: Scenario | None, log: Log) -> dict[str, Table]:
    claims = [
        Claim(table.name, Evidence.NAME_AND_HEADERS, table.label, table.header_spot, partial(_same, table))
        for document in found
        if isinstance(document, Document)
        for table in json_tables(document, log)
    ]
    sheets = [sheet for sheet in found if isinstance(sheet, Sheet) and sheet.rows]
    for sheet in found:
        if isinstance(sheet, Sheet) and not sheet.rows and table_called(sheet.title)[0]:
            log.note_among(passed_as_empty, sheet.label)
    per_file = Counter(sheet.file for sheet in sheets)
    names = {sheet: _name(sheet, alone=per_file[sheet.file] == 1) for sheet in sheets}
    by_sheet = {sheet: _list_claim(sheet, *names[sheet], log) for sheet in sheets}
    tables = _read_best([*claims, *filter(None, by_sheet.values())], ("ports", "sources"), log)

    # A matrix is known by its labels, so only now that the ports and sources are.
    ports, sources = (_lookup(name, tables, into) for name in ("ports", "sources"))
    for sheet, claim in by_sheet.items():
        if claim is None or (claim.evidence == Evidence.NAME and claim.table not in ("ports", "sources")):
            claim = _matrix_claim(sheet, *names[sheet], ports, sources, log) or claim
        if claim:
            claims.append(claim)
        elif sheet.title not in layout.spellings(layout.HELP):
            log.note_among(passed_as_foreign, sheet.label)
    tables |= _read_best(claims, ("settings", "vessels", "sailing", "trucking", _TIMES), log)
    tables |= _read_calendars([claim for claim in claims if claim.table == "calendar"], log)
    if times := tables.pop(_TIMES, None):
        lanes = tables.get("trucking")
        if lanes and not any(lanes.texts("hours")):
            add_times(lanes, times, ports, sources, log)
        else:
            log.note(
                _("Passed over {place}: its times go with trucking prices that have none.", place=times.label)
            )
    return {name: tables[name] for name in COLUMNS if name in tables}


def _same(table: Table) -> Table:
    return table


def _name(sheet: Sheet, alone: bool) -> tuple[str | None, bool]:
    """A workbook of one sheet may be named after its table."""
    name, exact = table_called(sheet.title)
    return table_called(PurePosixPath(sheet.file).stem) if alone and not name else (name, exact)


def _list_claim(sheet: Sheet, hint: str | None, exact: bool, log: Log) -> Claim | None:
    def claim(table: str, evidence: Evidence, read: Callable[[], Table], empty: bool = False) -> Claim:
        return Claim(table, evidence, sheet.label, sheet.spot(), read, sheet.hidden, empty)

    def of_list(table: str, evidence: Evidence) -> Claim:
        read = partial(read_list, sheet, table, headers[table], log)
        found = claim(table, evidence, read, empty=headers[table].last_row == max(sheet.rows))
        return replace(found, glance=partial(read_list, sheet, table, headers[table], Log(log.choices)))

    def of_settings(evidence: Evidence) -> Claim:
        return claim("settings", evidence, partial(sheet_settings, sheet, log))

    named = Evidence.NAME_AND_HEADERS if exact else Evidence.HINT_AND_HEADERS
    if hint == "settings" and find_settings(sheet, log.choices)[1]:
        return of_settings(named)
    headers = {table: header for table in TABLES if (header := find_header(sheet, table, log.choices))}
    calendar = headers.pop("calendar", None)
    others = max((len(header.columns) for header in headers.values()), default=0)
    # A sheet of ports with their opening hours is still the ports.
    is_ports = "ports" in headers and bool(headers["ports"].columns & {"role", "import_teu"})
    may_be = calendar and (hint == "calendar" or (not exact and len(calendar.columns) >= others))
    if calendar and may_be and not is_ports and _is_calendar(calendar, hint == "calendar"):
        headers["calendar"] = calendar
        return of_list("calendar", named if hint == "calendar" else Evidence.HEADERS)
    if hint == "calendar":
        hint, exact = "ports" if is_ports else None, False
    if hint in ("sailing", "trucking") and headers[hint].columns in _AXES:
        return of_list(hint, Evidence.NAME)  # perhaps the captions of a matrix
    if hint in headers and exact and len(headers[hint].columns) > 1:
        return of_list(hint, named)
    if fitting := [table for table, header in headers.items() if _fits(table, header, table == hint)]:
        best = max(fitting, key=lambda table: (len(headers[table].columns), table == hint))
        if headers[best].columns <= {"id", "name"}:  # such as a sheet of port contacts
            return of_list(best, Evidence.NAME)
        return of_list(best, named if best == hint else Evidence.HEADERS)
    if exact and hint:
        return of_settings(Evidence.NAME) if hint == "settings" else of_list(hint, Evidence.NAME)
    if sheet.title not in layout.spellings(layout.HELP) and find_settings(sheet, log.choices)[1] > 1:
        return of_settings(Evidence.HEADERS)
    return None


def _is_calendar(header: Header, hinted: bool) -> bool:
    """Any timetable has ports and two times, so its name or a header must say that it is a calendar."""
    if hinted:
        return len(header.columns - {"port", "closed"}) > 1 or {"port", "closed"} <= header.columns
    texts = header.texts.values()
    named = (text for text in texts if not only_days(text))  # a timetable has a column for each day too
    telling = any(text == "from_h" or extra(text, "calendar") in ("closed from", "hours") for text in named)
    whole = {"port", "from_h", "to_h"} <= header.columns and header.share_known > 0.6
    return whole and (telling or "every_h" in header.columns) and "Hours" not in texts


def _fits(table: str, header: Header, hinted: bool) -> bool:
    """Whether the headers alone, or with a name such as "Sources week 9", show it to be this table."""
    columns = header.columns | ({"id"} if "name" in header.columns else set())
    lacking = sum(column.required and name not in columns for name, column in COLUMNS[table].items())
    telling = len(columns - _SAYS_LITTLE)
    if (
        table == "sources"
        and len(header.columns) < 3
        and not hinted
        and "size" in map(_extra, header.texts.values())
    ):
        return False  # "Type" alone does not make a list of bookings
    if hinted:
        return len(header.columns) > 1 and (header.share_known >= 0.5 or (not lacking and telling > 0))
    if not lacking:
        enough = {"ports": 1 if "role" in columns and header.share_known > 0.6 else 2, "sailing": 3}
        return telling >= enough.get(table, 1)
    # One required header may be misspelt.
    return lacking == 1 and telling > 0 and len(header.columns) > 2 and header.share_known > 0.6


def _extra(header: str) -> str | None:
    return extra(header, "sources")


def _matrix_claim(
    sheet: Sheet, hint: str | None, exact: bool, ports: Lookup, sources: Lookup, log: Log
) -> Claim | None:
    if (matrix := find_matrix(sheet, hint, ports, sources)) is None:
        return None
    named = Evidence.NAME_AND_HEADERS if exact else Evidence.HINT_AND_HEADERS
    table = _TIMES if matrix.column == "hours" else matrix.table
    read = partial(read_matrix, matrix, ports, log)
    return Claim(
        table,
        named if hint == matrix.table else Evidence.HEADERS,
        sheet.label,
        sheet.spot(),
        read,
        sheet.hidden,
    )


def _ranked(rivals: list[Claim]) -> list[Claim]:
    """What the planner sees wins over a hidden sheet, whatever the two are called."""
    seen = any(not (claim.hidden or claim.empty) and claim.evidence < Evidence.NAME for claim in rivals)
    return sorted(rivals, key=lambda claim: (seen and claim.hidden, claim.weakness))


def _read_calendars(claims: list[Claim], log: Log) -> dict[str, Table]:
    """Working hours and closures may each have a sheet, so these are no rivals."""
    seen = any(not (claim.hidden or claim.empty) for claim in claims)
    tables: list[Table] = []
    for claim in claims:
        if claim.hidden and seen:
            log.note(_("Passed over {place}, which is hidden.", place=claim.label))
        else:
            tables += _read_best([claim], ["calendar"], log).values()
    for table in tables[:1]:
        table.calendars += tables[1:]
    return {"calendar": tables[0]} if tables else {}


def _read_best(claims: list[Claim], names: Sequence[str], log: Log) -> dict[str, Table]:
    tables = {}
    for name in names:
        if rivals := _ranked([claim for claim in claims if claim.table == name]):
            tables[name] = rivals[0].read()
            if name == "sources" and (second := _other_way(rivals, tables[name], log)):
                rivals.remove(second)
            _note_choice(rivals[0], rivals[1:], log)
    return tables


def _other_way(rivals: list[Claim], best: Table, log: Log) -> Claim | None:
    """The rival that holds the imports to the best one's exports, or the reverse. It is read into `best`."""
    for claim in rivals[1:]:
        if claim.glance and not (claim.hidden or claim.empty) and go_opposite_ways(best, claim.glance()):
            best.other_way = claim.read()
            places = {"one": best.label, "other": claim.label}
            log.note(_("The sources are those of {one} and of {other} together.", **places))
            return claim
    return None


def _note_choice(best: Claim, others: list[Claim], log: Log) -> None:
    table = table_in_words(best.table)
    facts = {"table": table, "place": best.label}
    if best.hidden:
        log.note(_("The {table} came from {place}, which is hidden.", **facts))
    if best.evidence == Evidence.HEADERS:
        log.note(_("Took {place} for the {table}, by what it holds.", **facts))
    for other in others:
        if other.weakness == best.weakness and not other.empty:
            message = _(
                "holds {table}, and so does {place}: keep only one of them",
                table=table,
                place=best.spot.place,
            )
            log.fault(other.spot, message)
        elif other.hidden:
            log.note(
                _(
                    "Passed over {other}, which is hidden: the {table} came from {place}.",
                    other=other.label,
                    **facts,
                )
            )
        else:
            log.note(_("Passed over {other}: the {table} came from {place}.", other=other.label, **facts))


def _lookup(name: str, tables: dict[str, Table], into: Scenario | None) -> Lookup:
    return Lookup(_labels(name, tables, into), ports=name == "ports")


def _labels(name: str, tables: dict[str, Table], into: Scenario | None) -> Iterator[tuple[str, str]]:
    if name in tables:
        for table in filter(None, (tables[name], tables[name].other_way)):
            for id_, label in zip(table.texts("id"), table.texts("name"), strict=True):
                yield id_ or label, label
    elif into:
        yield from ((place.id, place.label) for place in getattr(into, name))

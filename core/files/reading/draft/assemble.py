"""The tables as one draft."""

from core.files.reading.draft import boxes, places
from core.files.reading.draft.calendar import calendar_parts, joined_calendar
from core.files.reading.draft.cells import all_series, read_cells
from core.files.reading.draft.clock import settle_times
from core.files.reading.draft.faults import validated
from core.files.reading.draft.merge import tidy_kept_tables
from core.files.reading.draft.quantities import settle_currency, settle_numbers
from core.files.reading.draft.two_ways import join_sources
from core.files.reading.log import Log
from core.files.reading.tables.table import Table
from core.scenario import Draft, Scenario
from core.scenario.columns import TABLES

__all__ = ["build_draft", "validated"]


def build_draft(tables: dict[str, Table], into: Scenario | None, log: Log) -> Draft:
    """A cell that cannot be read stays in the draft as `Broken`, which validation then finds.

    `tables` is kept in step with the draft, row for row, so that each fault can be placed in its file.
    """
    draft: Draft = {"settings": {}} | {table: [] for table in TABLES} | (into.to_draft() if into else {})
    calendars = calendar_parts(tables)
    tables.pop("calendar", None)
    second = tables["sources"].other_way if "sources" in tables else None
    everything = list(all_series([*tables.values(), *calendars, *filter(None, [second])]))
    for series in everything:
        read_cells(series, log)
    stated = next((s.field.cells[0] for s in everything if s.column.name == "currency"), None)
    stated = stated if isinstance(stated, str) else into.settings.currency if into else None
    currency = settle_currency(everything, stated, log)
    settle_numbers(everything, log)
    open_start = into.settings.start if into else None
    assumed = settle_times(everything, open_start, log)

    settings = tables["settings"].rows()[0] if "settings" in tables else {}
    draft["settings"] |= settings | {k: v for k, v in (("currency", currency), ("start", assumed)) if v}
    draft |= {name: table.rows() for name, table in tables.items() if name != "settings"}
    for name in ("ports", "sources"):
        if name in tables:
            _settle_rows(draft, tables[name], log)
    if "ports" in tables:
        places.place_delta_ports(draft, log)
    if "sources" in tables:
        boxes.keep_long_boxes_whole(draft, tables["sources"], log)
    if second:
        more = draft | {"sources": second.rows()}
        _settle_rows(more, second, log)
        boxes.keep_long_boxes_whole(more, second, log)
        tables["sources"] = join_sources(draft, tables["sources"], more, second, log)
    lookups = {name: places.lookup(draft, name) for name in ("ports", "sources")}
    if calendars:
        start = settings.get("start") or open_start or assumed
        tables["calendar"] = joined_calendar(calendars, draft["calendar"], lookups["ports"], start, log)
        draft["calendar"] = tables["calendar"].rows()
    for table in tables.values():
        places.resolve_references(draft, table, lookups, log)
    places.drop_rows_of_the_struck(draft, tables, lookups, log)
    if into:
        tidy_kept_tables(draft, into, tables, log)
    return draft


def _settle_rows(draft: Draft, table: Table, log: Log) -> None:
    places.names_as_ids(draft, table, log)
    places.check_swapped_positions(draft, table)
    boxes.weigh_in_tonnes(draft, table, log)

"""The tables as one draft, validated, with every fault placed in its file."""

from dataclasses import replace

from core.columns import COLUMNS, TABLES
from core.errors import Fault, InputError
from core.files.reading.draft import places
from core.files.reading.draft.cells import all_series, read_cells
from core.files.reading.draft.clock import settle_times
from core.files.reading.draft.merge import tidy_kept_tables
from core.files.reading.draft.quantities import settle_currency, settle_numbers
from core.files.reading.log import Log, Spot
from core.files.reading.sheet import Broken, as_text
from core.files.reading.tables.table import Table
from core.scenario import Draft, Scenario
from core.validate import parse_scenario


def build_draft(tables: dict[str, Table], into: Scenario | None, log: Log) -> Draft:
    """A cell that cannot be read stays in the draft as `Broken`, which validation then finds."""
    draft: Draft = {"settings": {}} | {table: [] for table in TABLES} | (into.to_draft() if into else {})
    everything = list(all_series(tables.values()))
    for series in everything:
        read_cells(series, log)
    stated = next((s.field.cells[0] for s in everything if s.column.name == "currency"), None)
    stated = stated if isinstance(stated, str) else into.settings.currency if into else None
    currency = settle_currency(everything, stated, log)
    settle_numbers(everything, log)
    start = settle_times(everything, into.settings.start if into else None, log)

    for name, table in tables.items():
        rows = _rows(table)
        draft[name] = draft["settings"] | rows[0] if name == "settings" else rows
    draft["settings"] |= {name: value for name, value in (("currency", currency), ("start", start)) if value}
    for name in ("ports", "sources"):
        if name in tables:
            places.names_as_ids(draft, tables[name], log)
            places.check_swapped_positions(draft, tables[name])
    if "ports" in tables:
        places.place_delta_ports(draft, log)
    lookups = {name: places.lookup(draft, name) for name in ("ports", "sources")}
    for table in tables.values():
        places.resolve_references(draft, table, lookups, log)
    if into:
        tidy_kept_tables(draft, into, tables, log)
    return draft


def _rows(table: Table) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = [{} for _ in range(table.size)]
    for name, field in table.fields.items():
        for row, cell in zip(rows, field.cells, strict=True):
            if cell is not None:
                row[name] = cell
    return rows


def validated(
    draft: Draft, tables: dict[str, Table], whole: Spot, merged: bool, partial: bool, log: Log
) -> Scenario | None:
    """None if there are faults, which join the log. `partial` says that a file could not be opened."""
    try:
        return parse_scenario(draft)
    except InputError as error:
        faults = error.faults
    unsure = _unsure(draft) | ({table for table in TABLES if table not in tables} if partial else set())
    listed: set[tuple[Spot, str]] = set()
    for fault in faults:
        cell = _cell(draft, fault)
        message = cell.why if isinstance(cell, Broken) else fault.message
        if isinstance(cell, float):  # a sheet's -5 comes as -5.0
            message = message.replace(repr(cell), as_text(cell))
        if not message or (not isinstance(cell, Broken) and _follows_from_another(fault, draft, unsure)):
            continue
        if fault.table in tables:
            index = 0 if fault.table == "settings" else fault.index
            spot = tables[fault.table].spot(index, fault.column)
            spot = replace(spot, table=fault.table, index=fault.index, column=fault.column)
        else:
            spot = replace(fault, file="the open scenario" if merged else whole.file)
        # A label of a matrix stands in many rows of its table.
        if (key := (replace(spot, index=None, row=spot.row or spot.index), message)) not in listed:
            listed.add(key)
            log.fault(spot, message)
    if not log.faults:
        log.faults += faults
    return None


def _cell(draft: Draft, fault: Fault) -> object:
    if fault.table == "settings":
        return draft["settings"].get(fault.column)
    return (
        None
        if fault.table is None or fault.index is None
        else draft[fault.table][fault.index].get(fault.column)
    )


def _unsure(draft: Draft) -> set[str]:
    """The tables whose keys could not all be read, and "role" if a role could not."""
    keys = {"ports": ["id"], "sources": ["id"], "sailing": ["from", "to"], "trucking": ["source"]}
    unsure = {
        table
        for table, columns in keys.items()
        if any(isinstance(row.get(column), Broken) for row in draft[table] for column in columns)
    }
    if any(isinstance(port.get("role"), Broken) for port in draft["ports"]):
        unsure.add("role")
    return unsure


def _follows_from_another(fault: Fault, draft: Draft, unsure: set[str]) -> bool:
    if fault.index is None and fault.table in unsure and not draft[fault.table]:
        return True
    column = COLUMNS[fault.table or "settings"].get(fault.column or "")
    if column and column.refers_to and isinstance(_cell(draft, fault), str):
        return column.refers_to in unsure or not draft["ports"]
    if fault.column == "role" and fault.index is None:
        return "role" in unsure
    if fault.column == "lat" and _cell(draft, fault) is None:
        return ("sailing" if fault.table == "ports" else "trucking") in unsure
    return False

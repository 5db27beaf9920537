"""A draft validated, with every fault placed in its file, and one message for each cause."""

from collections.abc import Hashable
from dataclasses import replace

from core.errors import Fault, InputError
from core.files.reading.draft.examples import example_rows, where_rows_are
from core.files.reading.log import Log, Spot
from core.files.reading.sheet import Broken
from core.files.reading.tables.markings import rows_in_words
from core.files.reading.tables.table import Table
from core.language import _, plural, said
from core.scenario import Draft, Scenario
from core.scenario.columns import COLUMNS, TABLES
from core.scenario.parsing import parse_scenario


def validated(
    draft: Draft, tables: dict[str, Table], whole: Spot, merged: bool, partial: bool, log: Log
) -> Scenario | None:
    """None if there are faults, which join the log. `partial` says that a file could not be opened."""
    try:
        return parse_scenario(draft)
    except InputError as error:
        faults = error.faults
    unsure = _unsure(draft) | ({table for table in TABLES if table not in tables} if partial else set())
    faults = _without_examples(faults, draft, tables, log)
    causes: dict[Hashable, dict[Spot, Fault]] = {}
    for fault in faults:
        cell = _cell(draft, fault)
        message = said(cell.why) if isinstance(cell, Broken) else fault.message
        if not message or (not isinstance(cell, Broken) and _follows_from_another(fault, draft, unsure)):
            continue
        if fault.table in tables:
            index = 0 if fault.table == "settings" else fault.index
            spot = tables[fault.table].spot(index, fault.column)
            spot = replace(spot, table=fault.table, index=fault.index, column=fault.column)
        else:
            spot = replace(fault, file=_("the open scenario") if merged else whole.file)
        # A label of a matrix stands in many rows of its table.
        place = replace(spot, index=None, row=spot.row or spot.index)
        same = causes.setdefault(_cause(fault, cell, tables) or (place, message), {})
        same.setdefault(place, replace(spot, message=message))
    for first, *others in (same.values() for same in causes.values()):
        log.fault(first, _with_others(first, others))
    if not log.faults:
        log.faults += faults
    return None


def _with_others(first: Fault, others: list[Fault]) -> str:
    if not others:
        return first.message
    if all(
        other.row and (other.file, other.sheet, other.header) == (first.file, first.sheet, first.header)
        for other in others
    ):
        rows = rows_in_words([other.row or 0 for other in others])
        return _("{fault} (also in {rows})", fault=first.message, rows=rows)
    return plural(
        "{fault} (also in {count:,} other cell)",
        "{fault} (also in {count:,} other cells)",
        len(others),
        fault=first.message,
    )


def _cause(fault: Fault, cell: object, tables: dict[str, Table]) -> Hashable:
    """What the faults share that one correction clears."""
    if isinstance(cell, Broken):
        return cell.cause
    if fault.column == "lat" and cell is None and fault.table in tables:
        # A port with no position has no distance to any other, and a whole list may have no positions.
        return fault.table, fault.index if "lat" in tables[fault.table].fields else None
    column = COLUMNS[fault.table or "settings"].get(fault.column or "")
    return (column.refers_to, cell, fault.message) if column and column.refers_to and cell else None


def _without_examples(
    faults: tuple[Fault, ...], draft: Draft, tables: dict[str, Table], log: Log
) -> tuple[Fault, ...]:
    """Rows left from the template refer to ports and sources that the planner has overwritten."""
    examples = example_rows(draft, tables)
    theirs = [fault for fault in faults if fault.index in examples.get(fault.table or "", ())]
    hubs = [at for at, port in enumerate(draft["ports"]) if port.get("role") == "hub"]
    if len(hubs) > 1 and not set(hubs).isdisjoint(examples.get("ports", ())):
        theirs += [fault for fault in faults if fault.column == "role" and fault.index in hubs]
    elif not (theirs := list(filter(_refers, theirs))):
        return faults
    table, rows = next(iter(examples.items()))
    spot = replace(tables[table].row_spot(rows[0]), table=table, index=rows[0])
    places = where_rows_are(examples, tables)
    log.fault(spot, _("the template's example is still in {places}: delete those rows", places=places))
    return tuple(fault for fault in faults if fault not in theirs)


def _refers(fault: Fault) -> bool:
    column = COLUMNS[fault.table or "settings"].get(fault.column or "")
    return bool(column and column.refers_to)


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

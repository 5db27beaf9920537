"""The tables of a JSON document."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from core.files.reading.containers.json_text import Document
from core.files.reading.log import Log, Spot, quoted
from core.files.reading.tables.headers import meanings, resemblance
from core.files.reading.tables.names import calendar_kinds, table_called
from core.files.reading.tables.naming import name_fields
from core.files.reading.tables.settings import Entry, check_format, read_settings
from core.files.reading.tables.table import Field, Table, check_row_count
from core.language import _
from core.scenario.columns import COLUMNS, TABLES


def json_tables(document: Document, log: Log) -> Iterator[Table]:
    """A scenario, or one table as a list of rows."""
    data, whole = document.data, Spot("", file=document.file)
    if isinstance(data, list) and (name := _list_name(data, document.file)):
        stem = PurePosixPath(document.file).stem
        data = {"closures" if name == "calendar" and calendar_kinds(stem) == {True} else name: data}
    if not isinstance(data, dict):
        log.fault(whole, _("a scenario is an object with settings, ports, sources and vessels"))
        return
    check_format(_cell(data.get("format")), whole, log)
    parts: dict[str, Any] = {}
    calendars: dict[str, Any] = {}
    for key in sorted(data.keys() - {"format"}, key=lambda key: (key not in COLUMNS, key)):
        name, exact = table_called(key)
        missing = [name for name in COLUMNS if name not in data and resemblance(key[:30], name) >= 0.8]
        if name == "calendar" and exact and (key == name or isinstance(data[key], list)):
            calendars[key] = data[key]
        elif name and exact and name not in parts and (key == name or isinstance(data[key], dict | list)):
            parts[name] = data[key]
        elif missing:
            log.fault(
                whole, _("{key} is not a table: did you mean {table}?", key=quoted(key), table=missing[0])
            )
        else:
            log.note(
                _("In file {file}, passed over the key {key}.", file=quoted(document.file), key=quoted(key))
            )
    named = [
        *((name, name, part) for name, part in parts.items()),
        *(("calendar", *i) for i in calendars.items()),
    ]
    for name, _key_of_rows, rows in named:
        check_row_count(name, len(rows) if isinstance(rows, list) else 0, whole)

    for name, key, content in named:
        spot, label = (
            replace(whole, table=name),
            _("the {key} of {file}", key=key, file=quoted(document.file)),
        )
        if content is None:
            continue
        if name == "settings" and isinstance(content, dict):
            entries = [
                Entry(own, _cell(value), replace(spot, header=_key(own))) for own, value in content.items()
            ]
            yield read_settings(entries, label, spot, log, is_json=True)
        elif name != "settings" and isinstance(content, list) and all(type(row) is dict for row in content):
            yield _table(name, content, label, spot, calendar_kinds(key), log)
        elif name == "settings":
            log.fault(spot, _("must be an object of names and values"))
        else:
            log.fault(spot, _("must be a list of rows, each an object"))


def _list_name(rows: list[Any], file: str) -> str | None:
    keys = list(rows[0])[:50] if rows and isinstance(rows[0], dict) else []
    known = {table: sum(bool(meanings(key, table)) for key in keys) for table in TABLES}
    best = max(known, key=lambda table: known[table])
    return table_called(PurePosixPath(file).stem)[0] or (best if known[best] > 1 else None)


def _table(
    name: str, rows: list[dict[str, Any]], label: str, whole: Spot, kinds: frozenset[bool], log: Log
) -> Table:
    def spot(key: str | None, index: int) -> Spot:
        return replace(whole, row=index + 1, header=key and _key(key))

    keys = {key: None for row in rows for key in row}
    log.budget.take_cells(len(keys) * len(rows), whole.file or "")
    fields = []
    for key in keys:
        cells = [_cell(row.get(key)) for row in rows]
        first = next((index for index, cell in enumerate(cells) if cell != ""), 0)
        fields.append(Field(key, cells, partial(spot, key), spot(key, first)))
    table = Table(name, label, len(rows), whole, partial(spot, None), is_json=True)
    table.kinds = kinds
    name_fields(table, fields, log)
    return table


def _cell(value: Any) -> Any:
    return "" if value is None else value


def _key(key: str) -> str:
    return key if key.isidentifier() and len(key) < 40 else quoted(key)

"""The settings: names down a column with their values beside them, or across a row with them below."""

from dataclasses import dataclass, replace
from itertools import islice

from core.files.reading.log import Log, Spot
from core.files.reading.result import Choices
from core.files.reading.sheet import Cell, Sheet, as_text
from core.files.reading.tables.headers import meanings
from core.files.reading.tables.lists import ROWS_SEARCHED
from core.files.reading.tables.markings import cell_as_seen, note_hidden
from core.files.reading.tables.naming import header_meanings, name_fields
from core.files.reading.tables.table import Field, Table
from core.files.reading.values.folding import squeeze, terms
from core.files.reading.values.units import unit_alone
from core.language import _
from core.scenario import format_refusal
from core.scenario.titles import VALUE, translations

_VALUE = terms("value|values|值|数值|取值|参数值|设置值|设定值|内容")
_UNIT = terms("unit|units|单位")
_FORMAT = terms("format|format version|格式|格式版本")
_COLUMNS_SEARCHED = 30


@dataclass(frozen=True)
class Entry:
    key: str
    value: Cell
    spot: Spot
    place: tuple[int, int] = (0, 0)  # the value's row and column in its sheet


def find_settings(sheet: Sheet, choices: Choices) -> tuple[list[Entry], int]:
    """The layout that names the most settings, and how many it names."""
    rows = list(islice(sheet.rows, ROWS_SEARCHED))
    layouts = [_downwards(sheet, rows, at) for at in range(_COLUMNS_SEARCHED)]
    layouts += [_across(sheet, *rows[-2:])] if len(rows) == len(sheet.rows) > 1 else []

    def merit(entries: list[Entry]) -> tuple[int, int]:
        known = [entry for entry in entries if header_meanings(entry.key, "settings", choices)]
        named = {header_meanings(entry.key, "settings", choices)[0].column for entry in known}
        return len(named), sum(entry.value != "" for entry in known or entries)

    best = max(layouts, key=merit)
    return best, merit(best)[0]


def _downwards(sheet: Sheet, rows: list[int], at: int) -> list[Entry]:
    entries: list[Entry] = []
    value_at, unit_at, headed = at + 1, None, False
    near = [*range(at + 1, at + 5), *range(max(at - 2, 0), at)]
    for row in rows:
        key = as_text(sheet.cell(row, at))
        if not key:
            continue
        beside = {i: squeeze(as_text(sheet.cell(row, i))[:20]) for i in near}
        values = [i for i, text in beside.items() if _is_value_header(text)]
        # "name, value" is a row of headers at first, but under one it is a scenario called "value".
        keys = [*(entry.key for entry in entries), *[key] * headed]
        if values and not any(meanings(text, "settings") for text in keys):
            entries, value_at, headed = [], values[0], True
            unit_at = next((i for i, text in beside.items() if text in _UNIT), None)
            continue
        if unit_at is not None and unit_alone(unit := as_text(sheet.cell(row, unit_at))):
            key = f"{key} ({unit})"
        entries.append(Entry(key, sheet.cell(row, value_at), sheet.spot(row, value_at, key), (row, value_at)))
    return entries


def _is_value_header(text: str) -> bool:
    return text in _VALUE or (not text.isascii() and text in map(squeeze, translations(VALUE)))


def _across(sheet: Sheet, names: int, values: int) -> list[Entry]:
    keys = {at: as_text(cell) for at, cell in enumerate(sheet.rows[names][:_COLUMNS_SEARCHED]) if cell != ""}
    return [
        Entry(key, sheet.cell(values, at), sheet.spot(values, at, key), (values, at))
        for at, key in keys.items()
    ]


def sheet_settings(sheet: Sheet, log: Log) -> Table:
    entries = [
        replace(entry, value=cell_as_seen(sheet, *entry.place, log)) if entry.value != "" else entry
        for entry in find_settings(sheet, log.choices)[0]
    ]
    note_hidden(sheet, dict.fromkeys(entry.place[0] for entry in entries if entry.value != ""), (), log)
    table = read_settings(entries, sheet.label, sheet.spot(), log)
    table.delimiter, table.from_1904 = sheet.delimiter, sheet.looks.from_1904
    return table


def read_settings(entries: list[Entry], label: str, whole: Spot, log: Log, is_json: bool = False) -> Table:
    fields = []
    for entry in entries:
        if squeeze(entry.key) in _FORMAT:
            check_format(entry.value, entry.spot, log)
        else:
            fields.append(_field(entry))
    table = Table("settings", label, 1, whole, lambda _: whole, is_json=is_json)
    name_fields(table, fields, log)
    return table


def _field(entry: Entry) -> Field:
    return Field(entry.key, [entry.value], lambda _: entry.spot, entry.spot)


def check_format(version: Cell, spot: Spot, log: Log) -> None:
    """Nothing else is worth reporting about a file of another format."""
    if refusal := format_refusal(as_text(version)):
        log.faults.clear()
        log.fault(spot, _("this is {format_and_advice}", format_and_advice=refusal))
        raise log.error()

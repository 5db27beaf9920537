"""A table laid out as a list: a row of headers, and rows under it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Literal

from core.files.reading.log import Log, Spot, quoted
from core.files.reading.result import Choices
from core.files.reading.sheet import Sheet, as_text, letter
from core.files.reading.tables.habits.captions import apply_captions, captions
from core.files.reading.tables.habits.extras import extra
from core.files.reading.tables.habits.headings import add_directions, direction_headings
from core.files.reading.tables.habits.split_times import CLOCK_WORDS, DATE_WORDS
from core.files.reading.tables.headers import meanings, stated_date_format
from core.files.reading.tables.markings import (
    cell_as_seen,
    is_hidden_column,
    is_plain,
    merged_upwards,
    note_hidden,
    struck_rows,
)
from core.files.reading.tables.names import calendar_kinds
from core.files.reading.tables.naming import chosen, header_meanings, name_fields
from core.files.reading.tables.rows import Columns, data_rows, note_cancelled
from core.files.reading.tables.table import Field, Table, check_row_count
from core.files.reading.values.boxes import box_size
from core.files.reading.values.folding import fold, squeeze
from core.files.reading.values.units import unit_alone
from core.language import _, lazy, words
from core.scenario.columns import COLUMNS, NUMERIC_KINDS

ROWS_SEARCHED = 40
_HEADERS_SEARCHED = 100
_SPARE_ROWS = 1000  # for totals and footnotes, before a table is plainly too long
_FROM = re.compile("from|start|begins?|开始|起|开始(?:时间|日期)")
_ENDS = {
    "closure": (lazy("Closed from", "column"), lazy("Closed to", "column")),
    "window": (lazy("Opens", "column"), lazy("Closes", "column")),
    "hours": (lazy("Works from", "column"), lazy("Works to", "column")),
}
# The columns that other headers stand for.
_GIVES: dict[str, dict[str, tuple[str, ...]]] = {
    "ports": {"position": ("lat", "lon"), "window": ("open_h",)},
    "sources": {"position": ("lat", "lon"), "size": ("id", "teu"), "container": ("id",), "booking": ("id",)},
    "calendar": {
        "hours": ("from_h", "to_h"),
        "closure": ("from_h", "to_h"),
        "works from": ("from_h",),
        "works to": ("to_h",),
        "opens": ("from_h",),
        "closes": ("to_h",),
        "closed from": ("from_h",),
        "closed to": ("to_h",),
    },
}


@dataclass(frozen=True)
class Header:
    row: int
    last_row: int  # a header may take two rows
    texts: dict[int, str]  # by column of the sheet
    columns: frozenset[str]  # those that it names
    share_known: float


def find_header(sheet: Sheet, table: str, choices: Choices) -> Header | None:
    """The row that names the most columns or, if none names two, the first that could be a header."""
    best: Header | None = None
    for row in islice(sheet.rows, ROWS_SEARCHED):
        texts = _labels(sheet, row)
        header = _header(row, row, texts, table, choices)
        if texts and (best is None or _merit(header) > _merit(best)):
            best = header
    return best and _with_neighbours(sheet, best, table, choices)


def _merit(header: Header) -> tuple[int, bool, int]:
    return len(header.columns) * (len(header.columns) > 1), len(header.texts) > 1, len(header.columns)


def _labels(sheet: Sheet, row: int) -> dict[int, str]:
    return {at: as_text(cell) for at, cell in enumerate(sheet.rows.get(row, ())) if cell != ""}


def _header(row: int, last_row: int, texts: dict[int, str], table: str, choices: Choices) -> Header:
    wordy = (text for text in islice(texts.values(), _HEADERS_SEARCHED) if not text[0].isdigit())
    found = [names[0] for text in wordy if (names := _meant(text, table, choices))]
    if table == "sources" and found and "size" not in found:  # a column for each size, such as 20GP and 40HQ
        found += ["size" for text in islice(texts.values(), _HEADERS_SEARCHED) if _is_size(text)]
    columns = frozenset(column for name in found for column in _columns_from(name, table))
    known = sum(bool(_columns_from(name, table)) for name in found)
    return Header(row, last_row, texts, columns, known / max(len(texts), 1))


def _is_size(text: str) -> bool:
    return not text.isdecimal() and extra(text, "sources") == "of one size"


def _meant(text: str, table: str, choices: Choices) -> list[str]:
    """The columns that a header could be, the likeliest first, or else what it holds that is no column."""
    fits = sorted(header_meanings(text, table, choices), key=lambda meaning: meaning.rank)
    if fits or (choices.columns and chosen(text, table, choices)):
        return [meaning.column for meaning in fits]
    return [name] if (name := extra(text, table)) else []


def _columns_from(name: str, table: str) -> tuple[str, ...]:
    return (name,) if name in COLUMNS[table] else _GIVES.get(table, {}).get(name, ())


def _with_neighbours(sheet: Sheet, header: Header, table: str, choices: Choices) -> Header:
    """Add a second row of units, translations or sub-headers, and headers merged down from above."""
    texts, last_row = dict(header.texts), header.row
    for at, text in _labels(sheet, header.row - 1).items():
        if at not in texts and _meant(text, table, choices):
            texts[at] = text
    below = _labels(sheet, header.row + 1)
    parts = {at: _part(texts.get(at, ""), text, table) for at, text in below.items()}
    for at, text in below.items():  # "Date" and "Time", under one header that is merged across them
        if (
            squeeze(text) in DATE_WORDS
            and at + 1 not in texts
            and squeeze(below.get(at + 1, "")) in CLOCK_WORDS
        ):
            parts[at], parts[at + 1] = "other", "name"
    for at, text in below.items():  # "From" and "To", under "Closure" or "Working hours"
        group = extra(texts.get(at, ""), table)
        if group in _ENDS and at + 1 not in texts and _FROM.fullmatch(fold(text)) and at + 1 in below:
            parts[at] = parts[at + 1] = "name"
            below[at], below[at + 1] = _ENDS[group]
            del texts[at]
    if table == "sources":  # a column for each size, under one header such as "Quantity"
        sizes = [at for at, text in below.items() if box_size(text)]
        if any(at + 1 in sizes and at + 1 not in texts for at in sizes) and _all_labels(below, parts, sizes):
            for at in sizes:
                parts[at] = "name"
                texts.pop(at, None)
    ruled = len(set(below.values())) == 1 and not "".join(below.values()).strip("-–—=_")
    telling = sum(part in ("unit", "name") for part in parts.values()) + ruled
    in_data = {at for at, part in parts.items() if part == "data"}
    # Translations may include a few unknown here, but no figure.
    translated = telling > 2 and not any(re.search(r"\d", below[at]) for at in in_data)
    if telling and (translated or not in_data) and list(below) != [min(texts)]:
        last_row += 1
        for at, text in below.items():
            if parts[at] == "unit":
                texts[at] = f"{texts.get(at, '')} ({text.strip('()（）[]')})".strip()
            elif parts[at] == "name" and not meanings(texts.get(at, ""), table):
                texts[at] = text
    return _header(header.row, last_row, dict(sorted(texts.items())), table, choices)


def _all_labels(below: dict[int, str], parts: Mapping[int, str], sizes: list[int]) -> bool:
    return all(at in sizes or parts[at] != "data" for at in below)


def _part(above: str, text: str, table: str) -> Literal["unit", "name", "other", "data"]:
    """What a cell under a header is to it."""
    columns = {meaning.column for meaning in meanings(above, table)}
    named = {meaning.column for meaning in meanings(text, table)}
    if (
        not re.search(r"[\w°$¥￥€£]", text)
        or stated_date_format(text)
        or fold(text) in ("text", "date", "文本")
    ):
        return "other"
    if unit_alone(text) and not text[0].isdigit():
        quantity = any(COLUMNS[table][name].kind in NUMERIC_KINDS for name in columns)
        return "unit" if quantity or (named and not columns) else "data" if columns else "other"
    if named and (not columns or named & columns) and fold(text) != "hub":
        return "name"
    return "data" if columns or text[0].isdigit() else "other"


def read_list(sheet: Sheet, name: str, header: Header, log: Log) -> Table:
    repeated = sheet.rows[header.row]
    numbers = [row for row, cells in sheet.rows.items() if row > header.last_row and cells != repeated]
    check_row_count(name, len(numbers) - _SPARE_ROWS, sheet.spot())
    meant = {at: names for at, text in header.texts.items() if (names := _meant(text, name, log.choices))}
    columns = Columns.of(name, meant)
    headings = direction_headings(sheet, numbers) if name == "sources" else {}
    numbers = [row for row in numbers if row not in headings]
    numbers, remarks = data_rows(sheet, name, columns, numbers, header.last_row + 1, log)
    struck = struck_rows(sheet, numbers, columns.keys, columns.known, log)
    numbers = [row for row in numbers if row not in struck]
    check_row_count(name, len(numbers), sheet.spot())

    def spot(at: int | None, index: int) -> Spot:
        return sheet.spot(numbers[index], at, "" if at is None else header.texts[at])

    fields = {}
    for at, text in header.texts.items():
        if at in meant and all((row, at) in sheet.looks.struck for row in _own_rows(sheet, header, at)):
            log.note(
                _(
                    "In {place}, the header {text} is struck through, so it was left out.",
                    place=sheet.label,
                    text=quoted(text),
                )
            )
            continue
        if is_plain(sheet) or at not in meant:
            cells = [sheet.cell(row, at) for row in numbers]
        else:
            needed = (column := COLUMNS[name].get(meant[at][0])) is not None and column.required
            cells = [cell_as_seen(sheet, row, at, log, needed) for row in numbers]
        fields[at] = Field(text, cells, partial(spot, at), sheet.spot(header.row, at, text))
        fields[at].hidden = is_hidden_column(sheet, at)
        fields[at].merged = merged_upwards(sheet, numbers, at)
    table = Table(name, sheet.label, len(numbers), sheet.spot(header.row), partial(spot, None))
    table.delimiter, table.from_1904 = sheet.delimiter, sheet.looks.from_1904
    table.left_out = {as_text(sheet.cell(row, at)) for row in struck for at in columns.keys}
    table.kinds = calendar_kinds(sheet.title)
    name_fields(table, list(fields.values()), log)
    if name == "sources":
        add_directions(table, sheet, header.row, numbers, headings, log)
        note_cancelled(sheet, numbers, [at for at in header.texts if at not in meant], log)
    above = captions(sheet, range(header.row, header.last_row + 1), header.texts, remarks)
    apply_captions(table, above, fields, log)
    used = {field.header_spot for field in table.fields.values() if field.filled}
    note_hidden(sheet, numbers, [at for at, field in fields.items() if field.header_spot in used], log)
    _check_unheaded(sheet, header, numbers, log)
    return table


def _own_rows(sheet: Sheet, header: Header, at: int) -> list[int]:
    rows = range(header.row, header.last_row + 1)
    return [row for row in rows if sheet.cell(row, at) != ""] or [header.row]


def _check_unheaded(sheet: Sheet, header: Header, numbers: list[int], log: Log) -> None:
    width = len(sheet.rows[header.row])
    unheaded = set()
    for row in numbers:
        cells = sheet.rows[row]
        if sheet.delimiter and any(cells[max(width, max(header.texts) + 1) :]):
            mark = _("a tab") if sheet.delimiter == "\t" else quoted(sheet.delimiter)
            log.fault(
                sheet.spot(row),
                _("has more cells than the header: put a value that holds {mark} in quotes", mark=mark),
            )
        else:
            unheaded |= {at for at, cell in enumerate(cells) if at not in header.texts and cell != ""}
    if unheaded:
        letters = words.listing([letter(at) for at in sorted(unheaded)])
        log.note(
            _(
                "In {place}, passed over values with no header in column {columns}.",
                place=sheet.label,
                columns=letters,
            )
        )

"""A table laid out as a list: a row of headers, and rows under it."""

import math
import re
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Literal

from core import words
from core.columns import COLUMNS, NUMERIC_KINDS
from core.files.reading.log import Log, Spot
from core.files.reading.result import Choices
from core.files.reading.sheet import Cell, Sheet, as_text, letter
from core.files.reading.tables.headers import meanings, stated_date_format
from core.files.reading.tables.naming import header_meanings, name_fields
from core.files.reading.tables.split_times import CLOCK_WORDS, DATE_WORDS
from core.files.reading.tables.table import Field, Table, check_row_count
from core.files.reading.values.folding import fold, squeeze
from core.files.reading.values.numbers import read_number
from core.files.reading.values.units import unit_alone

ROWS_SEARCHED = 40
_HEADERS_SEARCHED = 100
_SPARE_ROWS = 200  # for totals and footnotes, before a table is plainly too long

_TOTAL = r"(?:grand |sub-? ?)?totals?|sum|(?:合|总|小|共) ?计|汇总|总和|总数"
_TOTAL_ALONE = re.compile(rf"(?:{_TOTAL})(?: ?teu| ?\(.*\))? ?:?")
_TOTAL_WITHIN = re.compile(rf"(?:{_TOTAL})(?:[ :].*)?|.*(?: totals?|合计|小计|汇总)")
_FOOTNOTE = re.compile(
    r"(?:notes?|remarks?|source|nb|注|备注|说明|制表人?|数据来源) ?\d?:.+|[*#※] ?\w+ .+|※.+"
)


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
    found = [fits for text in wordy if (fits := header_meanings(text, table, choices))]
    columns = frozenset(min(fits, key=lambda meaning: meaning.rank).column for fits in found)
    return Header(row, last_row, texts, columns, len(found) / max(len(texts), 1))


def _with_neighbours(sheet: Sheet, header: Header, table: str, choices: Choices) -> Header:
    """Add a second row of units, translations or sub-headers, and headers merged down from above."""
    texts, last_row = dict(header.texts), header.row
    for at, text in _labels(sheet, header.row - 1).items():
        if at not in texts and meanings(text, table):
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
    numbers = _data_rows(sheet, name, header, numbers, log)
    check_row_count(name, len(numbers), sheet.spot())

    def spot(at: int | None, index: int) -> Spot:
        return sheet.spot(numbers[index], at, "" if at is None else header.texts[at])

    fields = [
        Field(text, _cells(sheet, at, numbers, log), partial(spot, at), sheet.spot(header.row, at, text))
        for at, text in header.texts.items()
    ]
    table = Table(name, sheet.label, len(numbers), sheet.spot(header.row), partial(spot, None))
    table.delimiter = sheet.delimiter
    name_fields(table, fields, log)
    _check_unheaded(sheet, header, numbers, log)
    return table


def _cells(sheet: Sheet, at: int, numbers: list[int], log: Log) -> list[Cell]:
    cells = {row: sheet.cell(row, at) for row in numbers}
    for column, top, bottom in sheet.merged:
        if column == at and cells.get(top, "") != "":
            for row in range(top + 1, min(bottom, numbers[-1]) + 1):
                if cells.get(row) == "":
                    cells[row] = cells[top]
                    log.note(f"In {sheet.label}, a merged cell of column {letter(at)} counts in each row.")
    return list(cells.values())


def _data_rows(sheet: Sheet, table: str, header: Header, numbers: list[int], log: Log) -> list[int]:
    """Without totals, footnotes and rows that fill no column of the table."""
    known = {
        at: fits for at, text in header.texts.items() if (fits := header_meanings(text, table, log.choices))
    }
    keys = [at for at, fits in known.items() if any(_identifies(table, fit.column) for fit in fits)]
    marks = [at for at, fits in known.items() if fits[0].column in ("lat", "role", "speed_knots")]
    kept: list[int] = []
    passed_over: dict[str, list[str]] = {"totals": [], "remarks": []}
    for row in numbers:
        labels = [sheet.cell(row, at) for at in keys]
        if table in ("sailing", "trucking") and "" not in labels:
            kept.append(row)
        elif _is_total(sheet, row, labels, known=list(known), marks=marks, above=kept):
            passed_over["totals"].append(str(row))
        elif _is_remark(sheet, row, table, header) or (
            keys and all(sheet.cell(row, at) == "" for at in known)
        ):
            passed_over["remarks"].append(str(row))
        else:
            kept.append(row)
    for kind, rows in passed_over.items():
        if rows:
            where = f"row{'s' * (len(rows) > 1)} {words.listing(rows)}"
            log.note_each(f"Passed over the {kind} in", f"{where} of {sheet.label}")
    return kept


def _identifies(table: str, name: str) -> bool:
    column = COLUMNS[table][name]
    return name == "name" or (column.kind == "id" and column.required)


def _is_total(
    sheet: Sheet, row: int, labels: list[Cell], known: list[int], marks: list[int], above: list[int]
) -> bool:
    first = next(cell for cell in sheet.rows[row] if cell != "")
    label = fold(first) if isinstance(first, str) else ""
    unnamed = bool(labels) and all(cell == "" for cell in labels)
    if not (_TOTAL_ALONE.fullmatch(label) or _TOTAL_WITHIN.fullmatch(label)):
        return (
            unnamed
            and len(above) > 1
            and row == next(reversed(sheet.rows))
            and _sums(sheet, row, known, above)
        )
    # A shipper can be called Total, but then it has a place, and its figures are not the sums.
    placed = any(sheet.cell(row, at) != "" for at in marks)
    plainly = not placed and (unnamed or not marks or bool(_TOTAL_ALONE.fullmatch(label)))
    return plainly or (bool(above) and _sums(sheet, row, known, above))


def _sums(sheet: Sheet, row: int, columns: list[int], above: list[int]) -> bool:
    """Whether every figure of the row is the sum of those above it."""
    totals = {at: total for at in columns if (total := _figure(sheet.cell(row, at))) is not None}
    return any(totals.values()) and all(
        math.isclose(total, sum(_figure(sheet.cell(r, at)) or 0 for r in above), abs_tol=0.01)
        for at, total in totals.items()
    )


def _figure(cell: Cell) -> float | None:
    if isinstance(cell, str) and (number := read_number(cell)):
        return number.comma if number.point is None else number.point
    return cell if isinstance(cell, int | float) else None


def _is_remark(sheet: Sheet, row: int, table: str, header: Header) -> bool:
    """A sentence alone in its row: marked as a note, set off by an empty row, or ending the sheet."""
    filled = [cell for cell in sheet.rows[row] if cell != ""]
    if len(filled) > 1 or not isinstance(filled[0], str):
        return False
    text = fold(filled[0])
    sentence = ":" in text or len(text.split()) > 2 or (len(text) > 9 and not text.isascii())
    set_off = row - 1 not in sheet.rows and row > header.last_row + 2
    # A port can be given by its name alone.
    last = row == next(reversed(sheet.rows)) and table != "ports"
    return bool(_FOOTNOTE.fullmatch(text)) or (sentence and (set_off or last))


def _check_unheaded(sheet: Sheet, header: Header, numbers: list[int], log: Log) -> None:
    width = len(sheet.rows[header.row])
    unheaded = set()
    for row in numbers:
        cells = sheet.rows[row]
        if sheet.delimiter and any(cells[max(width, max(header.texts) + 1) :]):
            mark = "a tab" if sheet.delimiter == "\t" else f'"{sheet.delimiter}"'
            log.fault(
                sheet.spot(row), f"has more cells than the header: put a value that holds {mark} in quotes"
            )
        else:
            unheaded |= {at for at, cell in enumerate(cells) if at not in header.texts and cell != ""}
    if unheaded:
        letters = words.listing([letter(at) for at in sorted(unheaded)])
        log.note(f"In {sheet.label}, passed over values with no header in column {letters}.")

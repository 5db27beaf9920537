"""Tables as the sheets of a workbook that reads well on screen and prints on A4."""

import io
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from core.errors import InputError
from core.files.layout import FIRST_DATE
from core.files.writing.table import Field, Kind, Table, typed
from core.language import _, in_context, lazy, said, words
from core.scenario.titles import choice_title

Sheet = Any  # an xlsxwriter worksheet

_FONT = {"font_name": "Arial", "font_size": 10}
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F4E79", "text_wrap": True}
_EDITABLE = "#FFF8DC"
_ALARM = {"bold": True, "font_color": "#9C0006", "bg_color": "#FFE3E0"}
_RULE = "#9FB3C8"
_DATE_FORMATS = {
    "moment": lazy("ddd d mmm hh:mm", "spreadsheet format"),  # as the dashboard shows it
    "date": lazy("ddd yyyy-mm-dd hh:mm", "spreadsheet format"),
}
_WIDEST_MOMENT, _WIDEST_HOUR = datetime(2027, 12, 28), 500
_NUMBER_FORMATS = {
    "count": "#,##0",
    "money": "#,##0.00",
    "percent": "0.0%",
    "exact": "General",
    **_DATE_FORMATS,
}
_A4 = 9
_UNUSED_COLUMN = 99
_PORTRAIT_WIDTH = 95  # in characters
_LINE_POINTS = 13.5
_TALLEST_POINTS = 400
_ROWS_MEASURED = 2500
_LONGEST_TEXT = 32767


class _Exact(float):
    """xlsxwriter formats a number to 16 digits, and some need 17 to read back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


class Book:
    def __init__(self, title: str = "", stamp: str = "") -> None:
        """`stamp` is a warning at the head of every printed page."""
        self._title, self._stamp = said(title), said(stamp)
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True, "default_format_properties": _FONT})
        self._styles: dict[tuple[tuple[str, Any], ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self._book.add_format({"valign": "top", **properties})
        return self._styles[key]

    def add(self, table: Table) -> Sheet:
        table = replace(table, fields=[replace(field, title=said(field.title)) for field in table.fields])
        sheet = self._book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", said(table.sheet or table.name))[:31])
        rows = [*table.rows, table.total] if table.total else table.rows
        width = 0.0
        lines: dict[int, int] = {}
        for column, field in enumerate(table.fields):
            cells = [typed(row[column], field) for row in rows]
            width += self._add_column(sheet, table, column, cells)
            for row, (value, _kind) in enumerate(cells, start=1):
                if isinstance(value, str) and (needed := _lines(value, field)) > lines.get(row, 1):
                    lines[row] = needed
        # Not every spreadsheet program makes a row as tall as its wrapped text.
        for row, needed in lines.items():
            sheet.set_row(row, min(needed * _LINE_POINTS + 2, _TALLEST_POINTS))
        sheet.set_row(0, 29 if any(" " in field.title for field in table.fields) else 18)
        sheet.freeze_panes(1, 0)
        if table.filtered and table.rows:
            # With the hidden columns, so that sorting keeps a row together.
            sheet.autofilter(0, 0, len(table.rows), len(table.fields) - 1)
            sheet.set_row(0, 44)  # the buttons sit under the titles
        if self._stamp:
            sheet.set_tab_color(_ALARM["font_color"])
        self._set_up_page(sheet, width)
        if table.printed:
            sheet.repeat_rows(0)
        else:
            # Short of hiding a sheet, only an empty print area keeps it off the paper.
            sheet.print_area(0, _UNUSED_COLUMN, 0, _UNUSED_COLUMN)
        return sheet

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()

    def _add_column(self, sheet: Sheet, table: Table, column: int, cells: list[tuple[Any, Kind]]) -> float:
        """Returns the width that it takes on a page."""
        field = table.fields[column]
        width = _width(field, cells)
        look: dict[str, Any] = {"align": "left" if field.kind == "text" else "right"}
        before = [other for other in table.fields[:column] if not other.hidden]
        if field.kind == "text" and before and before[-1].kind != "text":
            look["indent"] = 1
        sheet.write_string(0, column, field.title, self.style(**_HEADER, **look))
        # What a planner types into a text column stays text, so that 001 does not turn into 1.
        empty = self.style(**look, num_format="@" if field.kind == "text" else "General")
        sheet.set_column(column, column, width, empty, {"hidden": field.hidden})

        formats = _NUMBER_FORMATS | {"number": _decimals(value for value, kind in cells if kind == "number")}
        if width >= field.widest:
            look["text_wrap"] = True
        for index, (value, kind) in enumerate(cells):
            marks: dict[str, Any] = (
                {"bg_color": _EDITABLE} if field.editable and index not in table.fixed_rows else {}
            )
            marks |= _ALARM if index in table.alarm_rows else {}
            if index == len(table.rows):
                self._write(sheet, index + 1, column, value, formats.get(kind), look | {"bold": 1, "top": 1})
            elif index and _is_ruled(table, index):
                rule = {"top": 1, "top_color": _RULE}
                self._write(sheet, index + 1, column, value, formats.get(kind), look | marks | rule)
            elif value is not None or (marks and table.filtered):
                self._write(sheet, index + 1, column, value, formats.get(kind), look | marks)
        return 0 if field.hidden else width

    def _write(
        self, sheet: Sheet, row: int, column: int, value: Any, number_format: str | None, look: dict[str, Any]
    ) -> None:
        if isinstance(value, datetime) and (value.tzinfo or value.microsecond or value < FIRST_DATE):
            value = _date_as_text(value)  # a date cell cannot hold it
        match value:
            case None:
                sheet.write_blank(row, column, None, self.style(**look))
            case str():
                # Old versions of Excel show long text in a text cell as ####.
                as_text = {"num_format": "@"} if len(value) < 256 else {"quote_prefix": True}
                _write_text(sheet, row, column, value, self.style(**look, **as_text))
            case bool():
                sheet.write_string(row, column, choice_title(value), self.style(**look))
            case datetime():
                shown = said(number_format) if number_format in _DATE_FORMATS.values() else "yyyy-mm-dd hh:mm"
                sheet.write_datetime(row, column, value, self.style(**look, num_format=shown))
            case timedelta():
                # A number to calculate with, shown as the dashboard shows it.
                of_day = in_context("spreadsheet format", '"day {day}, "hh:mm', day=value.days + 1)
                shown = of_day if value.days < 100 else "[h]:mm"
                days = _Exact(value / timedelta(days=1))
                sheet.write_number(row, column, days, self.style(**look, num_format=shown))
            case _:
                style = self.style(**look, num_format=number_format or "General")
                sheet.write_number(row, column, _Exact(value), style)

    def _set_up_page(self, sheet: Sheet, width: float) -> None:
        sheet.set_paper(_A4)
        if width > _PORTRAIT_WIDTH:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.8, bottom=0.7)
        # & starts a code in a page header.
        title = "".join(filter(str.isprintable, self._title[:80])).replace("&", "&&")
        sheet.set_header(f"&L&B&A{f'&C&B{self._stamp}' if self._stamp else ''}&R{title}")
        sheet.set_footer("&C" + _("Page {page} of {pages}", page="&P", pages="&N"))


def tables_workbook(tables: Iterable[Table], title: str = "") -> bytes:
    """A sheet for each table. `title` heads the printed pages."""
    book = Book(title)
    for table in tables:
        book.add(table)
    return book.close()


def column_range(sheet_name: str, column: int, rows: int) -> str:
    """The cells under a header, as the source of a drop-down."""
    letter = xl_col_to_name(column)
    return f"={quote_sheetname(sheet_name)}!${letter}$2:${letter}${rows + 1}"


def _is_ruled(table: Table, index: int) -> bool:
    return index in table.ruled_rows or (table.grouped and table.rows[index][0] != table.rows[index - 1][0])


def _date_as_text(value: datetime) -> str:
    if value.tzinfo or value.second or value.microsecond:
        return value.isoformat()
    return value.isoformat(" ", "minutes")


def _write_text(sheet: Sheet, row: int, column: int, text: str, style: Any) -> None:
    if len(text) > _LONGEST_TEXT:
        why = _(
            "a workbook's cell holds {most:,} characters, too few for {text}…",
            most=_LONGEST_TEXT,
            text=text[:40],
        )
        raise InputError(why)
    sheet.write_string(row, column, text, style)


def _decimals(values: Iterable[Any]) -> str:
    """The number format of a column: decimals only if some cell has them."""
    rounded = {round(value, 2) for value in values if isinstance(value, float)}
    return "#,##0.00" if any(value % 1 for value in rounded) else "#,##0"


def _width(field: Field, cells: Sequence[tuple[Any, Kind]]) -> float:
    title = _characters(field.title)
    # A header may take two lines.
    header = max(title * 0.65, *map(_characters, field.title.split() or [""])) * 1.1
    widest = max((_characters(_shown(*cell)) for cell in cells[:_ROWS_MEASURED]), default=0)
    # A date that is typed into too narrow a column shows as ####.
    least = {"money": 13, "date": 21, "moment": 16 if field.editable else 6}.get(field.kind, 6)
    return min(max(header, widest, least) + 2, field.widest)


def _lines(text: str, field: Field) -> int:
    room = field.widest - 2
    if len(text) * 2 <= room:
        return 1
    return sum(math.ceil(_characters(line) / room) or 1 for line in text.splitlines())


def _shown(value: Any, kind: Kind) -> str:
    match value:
        case None | bool():
            return ""
        case str():
            return value
        case datetime():
            return words.day_and_time(_WIDEST_MOMENT)
        case timedelta():
            return words.clock(_WIDEST_HOUR, None)
    return f"{value:.10g}" if kind == "exact" else f"{words.number(value, 0)}.00"


def _characters(text: str) -> int:
    """Chinese characters are twice as wide as others."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)

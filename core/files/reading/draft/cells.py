"""Each cell by itself: as its value, as something that the other cells will settle, or as `Broken`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from core.files.reading.log import Log, quoted
from core.files.reading.sheet import Broken, Cell, Measured, as_text
from core.files.reading.tables.table import Field, Table
from core.files.reading.values.choices import WORDED_KINDS, read_choice
from core.files.reading.values.folding import fold
from core.files.reading.values.numbers import Number, read_degrees, read_number
from core.files.reading.values.times import (
    NamedDay,
    TimeOfDay,
    WrittenDate,
    read_time,
    split_period,
    time_of_day,
)
from core.files.reading.values.units import SHARE
from core.language import _
from core.scenario.columns import COLUMNS, NUMERIC_KINDS, Column
from core.scenario.parsing import wrong_kind

NO_VALUE = frozenset(("-", "--", "—", "——", "–", "/", "n/a", "n.a.", "na", "none", "null", "无"))
_NO_LIMIT = frozenset(("unlimited", "no limit", "any", "never", "不限", "无限", "无限制"))
_LIMITS = (
    "close_h",
    "deadline_h",
    "max_vessel_teu",
    "count",
    "max_calls",
    "max_voyages",
    "until_h",
    "capacity_tonnes",
)
_WHOLE_OR_NOT = {
    "yes": 1.0,
    "是": 1.0,
    "可拆": 1.0,
    "no": 0.0,
    "否": 0.0,
    "whole": 0.0,
    "不拆": 0.0,
    "不可拆": 0.0,
}
_REPEATS = {"daily|every day|每天|每日": 24.0, "weekly|every week|每周": 168.0, "once|一次|不重复": None}

_NO_LATER = re.compile(r"(?:by|before) (.+)|(.+?)(?:[之以]?前|截止|截关|截港)")
_COMPACT_DATE = re.compile(r"20\d\d[01]\d[0-3]\d(?:\d{4}|\d{6})?")


@dataclass(frozen=True)
class Series:
    """A column of a table, with its cells."""

    table: Table
    column: Column
    field: Field

    @property
    def where(self) -> dict[str, str]:
        """The fields of a note that begins "In {place}, {header}"."""
        return {"place": self.table.label, "header": quoted(self.field.header)}

    @property
    def label(self) -> str:
        return _("In {place}, {header}", **self.where) if self.field.header else self.table.label


def all_series(tables: Iterable[Table]) -> Iterator[Series]:
    for table in tables:
        for name, field in table.fields.items():
            yield Series(table, COLUMNS[table.name][name], field)


def read_cells(series: Series, log: Log) -> None:
    """Blank cells become None."""
    column, cells = series.column, series.field.cells
    plain = (float, int) if column.kind in NUMERIC_KINDS else (str,) if column.kind in ("id", "text") else ()
    seen: dict[str, Cell] = {}
    for index, cell in enumerate(cells):
        if cell == "":
            cells[index] = None
        elif type(cell) in plain and column.kind != "time":
            continue
        elif type(cell) is str:
            cells[index] = seen[cell] = seen[cell] if cell in seen else _from_text(cell, series, log)
        elif isinstance(cell, Measured) and column.kind in NUMERIC_KINDS:
            cells[index] = _from_measured(cell, series, log)
        else:
            cells[index] = _from_value(cell, series)


def refusal(cell: Cell, column: Column) -> Broken:
    value = quoted(as_text(cell))
    if column.kind == "time":
        return Broken(
            _(
                "must be hours from the start, a duration such as 36:00, "
                "or a date and time such as 2027-03-01 08:00, not {value}",
                value=value,
            )
        )
    if column.kind == "hours":
        return Broken(_("must be a number of hours, or a duration such as 1:30, not {value}", value=value))
    if column.kind == "date":
        return Broken(_("must be a date and time such as 2027-03-01 08:00, not {value}", value=value))
    return Broken(wrong_kind(value, column))


def _worded(cell: Cell, column: Column) -> Cell:
    choice = read_choice(as_text(cell), column)
    return refusal(cell, column) if choice is None else choice


def _from_text(text: str, series: Series, log: Log) -> Cell:
    column, folded = series.column, fold(text[:200])
    if not folded:
        return None
    if column.kind == "money" and re.fullmatch(r"(?:[¥$€£]|hk\$) ?-", folded):  # zero, as accountants show it
        return 0.0
    if not column.required and (folded in NO_VALUE or (folded in _NO_LIMIT and column.name in _LIMITS)):
        log.note(
            _(
                "In {place}, {header} has {text}, which was read as blank: {meaning}.",
                **series.where,
                text=quoted(text),
                meaning=column.blank,
            )
        )
        return None
    if column.kind in WORDED_KINDS:
        return _worded(text, column)
    if column.unit == "°" and (degrees := read_degrees(text, column.name)) is not None:
        # Kept as a number with its mark, which tells how the other columns write theirs.
        plain = read_number(text)
        if plain and degrees in (plain.point, plain.comma) and plain.point != plain.comma:
            return replace(plain, point=None) if degrees == plain.comma else replace(plain, comma=None)
        return degrees
    if column.kind in ("time", "date") and _COMPACT_DATE.fullmatch(folded):
        return read_time(folded) or refusal(text, column)
    if column.name == "split_teu" and folded in _WHOLE_OR_NOT:
        return _WHOLE_OR_NOT[folded]
    for listed, hours in _REPEATS.items() if column.name == "every_h" else ():
        if folded in listed.split("|"):
            return hours and timedelta(hours=hours)
    if column.kind == "hours" and re.fullmatch(r"0\d[0-5]\d", folded):
        return Broken(
            _("{text} could be hours and minutes, or hours: write it with a colon", text=quoted(text))
        )
    if column.name in ("deadline_h", "close_h", "until_h") and (by := _NO_LATER.fullmatch(folded)):
        moment = read_time(by[1] or by[2])
        if isinstance(moment, TimeOfDay) or getattr(moment, "clock", None) is not None:
            return moment
    if column.kind == "hours" and folded in ("半小时", "半个小时", "half an hour"):
        return timedelta(minutes=30)
    # 0800 hrs and 17日 would also pass for lengths of time.
    if column.kind == "time" and isinstance(named := read_time(text), TimeOfDay | NamedDay):
        return named
    if (number := read_number(text)) and number.unit.factor(column):
        return (number.point or number.comma or 0) if column.kind == "date" else number
    if column.kind in ("time", "hours", "date") and (moment := read_time(text)) is not None:
        return moment
    if column.kind == "time" and split_period(text):
        return Broken(_("{text} is a period, and must be a date and time, or hours", text=quoted(text)))
    if folded.lstrip("+-") in ("nan", "inf", "infinity", "∞"):
        return Broken(_("must be a finite number, not {value}", value=quoted(text)))
    return refusal(text, column)


def _from_measured(cell: Measured, series: Series, log: Log) -> Cell:
    """A number whose format shows a unit is read as it looks."""
    column, number = series.column, float(cell)
    if cell.unit == SHARE:
        return round(100 * number, 9) if column.unit == "%" else number
    if cell.unit.currency and not cell.unit.symbol and column.kind != "money":
        log.note(
            _(
                "In {place}, {header} is formatted as money, as in {text}, and that was ignored.",
                **series.where,
                text=quoted(cell.shown),
            )
        )
        return number
    if column.kind == "time" and isinstance(
        named := read_time(cell.shown.replace(" ", "")), TimeOfDay | NamedDay
    ):
        return named
    if cell.unit.factor(column):
        return Number(as_text(number), number, number, cell.unit)
    return _from_text(cell.shown, series, log)


def _from_value(cell: Cell, series: Series) -> Cell:
    column = series.column
    is_number = isinstance(cell, int | float)
    if isinstance(cell, Broken):
        return cell
    if column.kind in ("id", "text"):
        if is_number or (column.kind == "text" and isinstance(cell, date)):
            return as_text(cell)
        if isinstance(cell, date | time | timedelta):
            return Broken(
                _(
                    "the spreadsheet has turned this id into {value}: format it as text and retype it",
                    value=cell,
                )
            )
    elif column.kind in WORDED_KINDS:
        return _worded(cell, column)
    elif column.kind in ("time", "hours", "date") and not isinstance(cell, bool):
        if is_number:
            compact = not series.table.is_json and cell > 2e7 and _COMPACT_DATE.fullmatch(as_text(cell))
            return (compact and read_time(as_text(cell))) or cell
        if isinstance(cell, date | time | timedelta):
            return _moment(cell)
    return refusal(cell, column)


def _moment(cell: date | time | timedelta) -> datetime | timedelta | WrittenDate:
    if isinstance(cell, timedelta):
        return cell
    if isinstance(cell, time):
        return time_of_day(datetime.combine(date.min, cell) - datetime.min)
    moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    # 36:00 in a cell formatted as a time of day is noon on the first day of the spreadsheet's calendar.
    if datetime(1899, 12, 30) <= moment < datetime(1906, 1, 1):
        epoch = datetime(1899, 12, 31) if datetime(1900, 1, 1) <= moment < datetime(1900, 3, 1) else None
        return moment - (datetime(1904, 1, 1) if moment.year >= 1904 else epoch or datetime(1899, 12, 30))
    return moment if isinstance(cell, datetime) else WrittenDate(cell.year, cell.month, cell.day, None)

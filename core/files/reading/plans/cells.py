"""The rows of a plan's sheets, and the ids, numbers and times in their cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from difflib import get_close_matches
from functools import cache, cached_property
from itertools import islice

from core.files import layout
from core.files.layout import Exported
from core.files.reading.log import Log, Spot, quoted
from core.files.reading.sheet import Broken, Sheet, as_text
from core.files.reading.values.folding import fold
from core.files.reading.values.lookup import Lookup
from core.files.reading.values.numbers import read_number
from core.files.reading.values.times import PlanDay, WrittenDate, read_time
from core.language import ENGLISH, LANGUAGES, _, in_language, words
from core.scenario import Scenario
from core.scenario.columns import LARGEST_NUMBER
from core.scenario.limits import YEAR_H

_ROWS_SEARCHED = 10
_HOUR = timedelta(hours=1)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


@dataclass(frozen=True)
class Row:
    sheet: Sheet
    number: int
    columns: dict[str, int]  # by folded header

    def cell(self, header: str) -> object:
        column = self._column(header)
        return "" if column is None else self.sheet.cell(self.number, column)

    def text(self, header: str) -> str:
        return as_text(self.cell(header))

    @property
    def voyage(self) -> str:
        """Some programs save 1 as 1.0."""
        return re.sub(r"^(\d+)[.,]0+$", r"\1", self.text(layout.VOYAGE))

    @cached_property
    def exported(self) -> Exported | None:
        return Exported.read(self.text(layout.AS_EXPORTED))

    def spot(self, header: str) -> Spot:
        return self.sheet.spot(self.number, self._column(header), as_in(self.sheet, header))

    def sheet_called(self, name: str) -> str:
        """Another of its workbook's sheets, for a message."""
        return quoted(as_in(self.sheet, name))

    def _column(self, header: str) -> int | None:
        return next((self.columns[spelt] for spelt in _folded(header) if spelt in self.columns), None)


@cache
def _folded(title: str) -> tuple[str, ...]:
    return tuple(sorted(map(fold, layout.spellings(title))))


def as_in(sheet: Sheet, title: str) -> str:
    """One of the layout's titles in the language of this sheet, which may not be its reader's."""
    for language in LANGUAGES:
        names = (in_language(language, name) for name in (*layout.PLAN_SHEETS, *layout.WEEK_SHEETS))
        if fold(sheet.title) in map(fold, names):
            return in_language(language, title)
    return in_language(ENGLISH, title)


def header_row(sheet: Sheet, headers: Sequence[str]) -> int | None:
    for row, cells in islice(sheet.rows.items(), _ROWS_SEARCHED):
        found = {fold(as_text(cell)) for cell in cells}
        if all(found.intersection(_folded(header)) for header in headers):
            return row
    return None


def rows_of(sheet: Sheet, headers: Sequence[str]) -> Iterator[Row]:
    if (top := header_row(sheet, headers)) is None:
        return iter(())
    columns = {fold(as_text(cell)): at for at, cell in reversed(list(enumerate(sheet.rows[top])))}
    return (Row(sheet, number, columns) for number in sheet.rows if number > top)


def _unknown(header: str, text: str) -> str:
    if header == layout.PORT:
        return _("unknown port {text}", text=text)
    if header == layout.SOURCE:
        return _("unknown source {text}", text=text)
    return _("unknown vessel {text}", text=text)


class CellReader:
    """A cell that cannot be read is a fault in the log, and comes back blank."""

    def __init__(self, scenario: Scenario, log: Log) -> None:
        self.scenario, self.log, self.hub = scenario, log, scenario.hub.id
        self.labels = {
            layout.PORT: {port.id: port.label for port in scenario.ports},
            layout.SOURCE: {source.id: source.label for source in scenario.sources},
            layout.VESSEL: {vessel.id: vessel.id for vessel in scenario.vessels},
        }
        self.lookups = {kind: Lookup(ids.items(), kind == layout.PORT) for kind, ids in self.labels.items()}

    def id_in(self, row: Row, header: str) -> str:
        text, cell = row.text(header), row.cell(header)
        if len(ids := self.lookups[header].find(text)) == 1:
            return ids[0]
        if isinstance(cell, Broken) or not text:
            message = cell.why if isinstance(cell, Broken) else _("is blank, and needs a value")
        elif ids:
            message = _(
                "{text} could be {ids}: use the id", text=quoted(text), ids=words.alternatives(ids[:5])
            )
        else:
            message = _unknown(header, quoted(text))
            if near := get_close_matches(text, [*self.labels[header], *self.labels[header].values()], 1, 0.5):
                message = _("{fault}: did you mean {near}?", fault=message, near=near[0])
        self.log.fault(row.spot(header), message)
        return ""

    def number(self, row: Row, header: str) -> float | None:
        """With either decimal mark, and no unit."""
        cell, text = row.cell(header), row.text(header)
        if not text:
            return None
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return float(cell)
        if (number := read_number(text)) is None or re.search(r"[^\d\s.,'+\-eE]", fold(text)):
            why = (
                cell.why if isinstance(cell, Broken) else _("must be a number, not {text}", text=quoted(text))
            )
            self.log.fault(row.spot(header), why)
            return None
        if number.point is None or number.comma is None:
            return number.comma if number.point is None else number.point
        mark = self.log.choices.decimal or ("comma" if row.sheet.delimiter == ";" else "point")
        return number.comma if mark == "comma" and "," in text else number.point

    def amount(self, row: Row, header: str) -> float | None:
        if (number := self.number(row, header)) is None or 0 <= number <= LARGEST_NUMBER:
            return number
        why = _("must be from 0 to {most:,.0f}, not {text}", most=LARGEST_NUMBER, text=row.text(header))
        self.log.fault(row.spot(header), why)
        return None

    def hour(self, row: Row, header: str, exported_h: float | None) -> float | None:
        """Hours from the start. A cell that shows `exported_h` to the minute is exactly that."""
        cell, text = row.cell(header), row.text(header)
        if not text:
            return None
        readings = self._hours(cell, text)
        if exported_h is not None and any(abs(hour - exported_h) < 1 / 60 for hour in readings):
            return exported_h
        if len(readings) == 1 and 0 <= readings[0] <= LARGEST_NUMBER:
            return readings[0]
        example = "2027-03-01 08:00" if self.scenario.settings.start else quoted(words.clock(38.5, None))
        why = _(
            "must be hours from the start, or a day and time such as {example}, not {text}",
            example=example,
            text=quoted(text),
        )
        if isinstance(cell, date) and cell.year < layout.FIRST_DATE.year:  # a number typed into a date cell
            why = _(
                "shows as a day in {year}: type a day and time such as {example}",
                year=cell.year,
                example=example,
            )
        elif len(readings) == 1 and readings[0] < 0:
            why = _("{text} is before the scenario's start", text=quoted(text))
        self.log.fault(row.spot(header), cell.why if isinstance(cell, Broken) else why)
        return None

    def _hours(self, cell: object, text: str) -> list[float]:
        """Each way to read it. A time with no day has none, since a week has seven of them."""
        start = self.scenario.settings.start and self.scenario.settings.start.replace(tzinfo=None)
        if re.fullmatch(r"\d+(?:[.,]\d+)?", text):
            number = float(text.replace(",", "."))
            # A date that has lost its format is a number of days.
            date_h = number * 24 - (start - _SPREADSHEET_EPOCH) / _HOUR if start else -1
            return [date_h if number > YEAR_H and 0 <= date_h <= YEAR_H else number]
        value = read_time(text) if isinstance(cell, str) else cell
        if type(value) is date:
            value = datetime.combine(value, time())
        if isinstance(value, PlanDay):
            since_midnight = start - datetime.combine(start.date(), time()) if start else timedelta()
            return [(value.since_first_midnight - since_midnight) / _HOUR]
        if start and isinstance(value, WrittenDate):
            return [(when - start) / _HOUR for when in self._moments(value, start.year)]
        return [(value.replace(tzinfo=None) - start) / _HOUR] if start and isinstance(value, datetime) else []

    def _moments(self, written: WrittenDate, year: int) -> list[datetime]:
        order = self.log.choices.date_order or written.order
        try:
            if order is None and written.ambiguous:
                return [written.moment("day-first", year), written.moment("month-first", year)]
            return [] if written.zone else [written.moment(order, year)]
        except (ValueError, OverflowError):
            return []

"""Dates as they were written: the order of day and month, a missing year, a lost format."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from types import UnionType

from core.files.reading.draft.cells import Series
from core.files.reading.draft.spelling import spelt_day, wrong_weekday
from core.files.reading.log import Log
from core.files.reading.result import DateOrder, Question
from core.files.reading.sheet import Broken, Cell
from core.files.reading.tables.headers import stated_date_format
from core.files.reading.tables.table import REPORTED
from core.files.reading.values.times import WrittenDate
from core.language import _, lazy, said

_EPOCHS = datetime(1899, 12, 30), datetime(1904, 1, 1)
# The numbers that spreadsheets hold for 2020 to 2039, from either epoch. As hours they would be years.
_DAY_NUMBERS = (43_831, 51_136), (42_369, 49_674)
# How far before and after the start a date with no year may lie and still be in the start's year.
_SAME_YEAR = timedelta(days=-180), timedelta(days=300)


_READ_IN_ORDER = {
    "day-first": lazy("Dates were read with the day first."),
    "month-first": lazy("Dates were read with the month first."),
}
_NO_SUCH_DAY = {
    None: lazy("is not a day of the calendar"),
    "day-first": lazy("is not a day of the calendar when read with the day first"),
    "month-first": lazy("is not a day of the calendar when read with the month first"),
}


class WholeDay(datetime):
    """A date that was given with no time, as its first moment."""


def needs_start(why: str) -> Broken:
    return Broken(
        _("{fault}: give the settings a start, such as 2027-03-01 00:00", fault=why), cause="no start"
    )


def cells_of(timed: Sequence[Series], kind: type | UnionType) -> Iterator[tuple[Series, int, Cell]]:
    for series in timed:
        yield from (
            (series, at, cell) for at, cell in enumerate(series.field.cells) if isinstance(cell, kind)
        )


def date_order(timed: Sequence[Series], log: Log) -> DateOrder | None:
    shown = {date.order for _, _, date in cells_of(timed, WrittenDate)} | set(map(_stated_order, timed))
    shown.discard(None)
    return log.choices.date_order or (next(iter(shown)) if len(shown) == 1 else None)


def earliest_date(timed: Sequence[Series], order: DateOrder | None) -> datetime | None:
    """Of those that have a year."""
    moments = [cell for _, _, cell in cells_of(timed, datetime)]
    for _series, _index, date in cells_of(timed, WrittenDate):
        with suppress(ValueError, OverflowError):
            moments += [date.moment(order or date.order, date.year)] if date.year else []
    return min((moment.replace(tzinfo=None) for moment in moments), default=None)


def settle_written(timed: Sequence[Series], order: DateOrder | None, near: Cell, log: Log) -> None:
    """`near` is the date that lends its year to those with none."""
    for series, index, date in list(cells_of(timed, WrittenDate)):
        series.field.cells[index] = _settled(date, series, order, near, log)


def _settled(date: WrittenDate, series: Series, order: DateOrder | None, near: Cell, log: Log) -> Cell:
    if date.ambiguous and order is None:
        return _ask_order(date, log)
    if not date.year and not isinstance(near, datetime):
        if series.column.kind == "date":
            return Broken(_("has no year: write it such as 2027-03-01 00:00"))
        return needs_start(_("this date has no year")) if near is None else REPORTED
    if date.maybe_window and series.column.kind == "time" and getattr(near, "tzinfo", None) != date.zone:
        return Broken(_("is a period, and must be one date and time"))
    if date.ambiguous:
        log.note(said(_READ_IN_ORDER[str(order)]))
    try:
        moment = date.moment(order or date.order, date.year or near.year)
        if not date.year:
            after = moment.replace(tzinfo=None) - near.replace(tzinfo=None)
            year = near.year + (after < _SAME_YEAR[0]) - (after > _SAME_YEAR[1])
            moment = date.moment(order or date.order, year)
            log.note_among(
                lambda years: _("Dates with no year were taken as in {years}.", years=years), str(year)
            )
    except (ValueError, OverflowError):
        return Broken(said(_NO_SUCH_DAY[order if date.swappable else None]))
    day = moment - (date.clock or timedelta())
    if date.weekday not in (None, day.weekday()):
        return wrong_weekday(date.weekday or 0, day)
    return WholeDay(moment.year, moment.month, moment.day) if date.clock is None else moment


def _stated_order(series: Series) -> DateOrder | None:
    orders: dict[str, DateOrder] = {"d": "day-first", "m": "month-first"}
    return orders.get(stated_date_format(series.field.header)[:1])


def _ask_order(date: WrittenDate, log: Log) -> Broken:
    if not (date.day and date.month):
        return Broken(said(_NO_SUCH_DAY[None]))
    figures = f"{date.month}/{date.day}" + (f"/{date.year}" if date.year else "")
    day_first = spelt_day(datetime(2000, date.day, date.month))
    month_first = spelt_day(datetime(2000, date.month, date.day))
    options = {
        "day-first": _("{day} (day first)", day=day_first),
        "month-first": _("{day} (month first)", day=month_first),
    }
    if any(question.topic == "date_order" for question in log.questions):
        return REPORTED
    log.ask(Question("date_order", _("Which day is {figures}?", figures=figures), options))
    return Broken(
        _(
            "{figures} could be {day_first} or {month_first}: say whether day or month comes first, "
            "or write dates as year-month-day",
            figures=figures,
            day_first=day_first,
            month_first=month_first,
        )
    )


def settle_day_numbers(series: Series, start: Cell, log: Log) -> None:
    """A date pasted as a value would otherwise be a deadline five years away."""
    cells, own = series.field.cells, series.table.from_1904
    for index, cell in enumerate(() if series.table.is_json else cells):
        if type(cell) not in (int, float) or not _DAY_NUMBERS[1][0] <= cell < _DAY_NUMBERS[0][1]:
            continue
        # A number pasted from another workbook may count from the other epoch, which only a start shows.
        for epoch in (own, not own) if isinstance(start, datetime) else (own,):
            moment = _EPOCHS[epoch] + timedelta(seconds=round(cell * 86_400))
            near = not isinstance(start, datetime) or abs(moment - start.replace(tzinfo=None)).days < 366
            if near and _DAY_NUMBERS[epoch][0] <= cell < _DAY_NUMBERS[epoch][1]:
                cells[index] = WholeDay(moment.year, moment.month, moment.day) if cell % 1 == 0 else moment
                if series.column.kind == "time":
                    log.note(
                        _(
                            "In {place}, {header} has dates that lost their format, "
                            "and they were read as dates.",
                            **series.where,
                        )
                    )
                break

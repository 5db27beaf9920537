"""Settling times: the order of day and month, the start, and dates as hours from it."""

from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta

from core.files.reading.draft.cells import Series, refusal
from core.files.reading.log import Log
from core.files.reading.result import DateOrder, Question
from core.files.reading.sheet import Broken, Cell
from core.files.reading.tables.headers import stated_date_format
from core.files.reading.tables.table import REPORTED
from core.files.reading.values.times import PlanDay, WrittenDate

_HOUR = timedelta(hours=1)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
# The numbers that spreadsheets hold for 2020 to 2039. As hours they would be five years and more.
_DAY_NUMBERS = (43_831, 51_136)


def settle_times(everything: Sequence[Series], start: datetime | None, log: Log) -> datetime | None:
    """`start` is the open scenario's. Returns a start if one had to be assumed."""
    timed = [series for series in everything if series.column.kind in ("time", "date")]
    times = [series for series in timed if series.column.kind == "time"]
    _settle_written(timed, start, log)
    start_cell: Cell = start
    for series in timed:
        if series.column.kind == "date":
            series.field.cells[0] = _start(series.field.cells[0], series)
            start_cell = series.field.cells[0] or start
    for series in times:
        _settle_day_numbers(series, start_cell, log)

    assumed = None
    if moments := [cell for _, _, cell in _cells(times, datetime)]:
        _one_zone(times, start_cell if isinstance(start_cell, datetime) else None, moments, log)
        if start_cell is None:
            earliest = min(cell for _, _, cell in _cells(times, datetime))
            start_cell = assumed = datetime.combine(earliest.date(), time())
            log.note(
                f"There is no start, so hour 0 is {_spelt(assumed)}, the midnight before the earliest date."
            )
    for series in everything:
        if series.column.kind in ("time", "hours"):
            _to_hours(series, start_cell, log)
    return assumed


def _cells(timed: Sequence[Series], kind: type) -> Iterator[tuple[Series, int, Cell]]:
    for series in timed:
        yield from (
            (series, at, cell) for at, cell in enumerate(series.field.cells) if isinstance(cell, kind)
        )


def _settle_written(timed: Sequence[Series], start: datetime | None, log: Log) -> None:
    written = list(_cells(timed, WrittenDate))
    shown = {date.order for _, _, date in written} | {_stated_order(series) for series in timed}
    shown.discard(None)
    order = log.choices.date_order or (next(iter(shown)) if len(shown) == 1 else None)
    dated = [cell for _, _, cell in (*written, *_cells(timed, datetime)) if cell.year]
    year = start.year if start else min((cell.year for cell in dated), default=None)

    asked = False
    for series, index, date in written:
        cells = series.field.cells
        if date.ambiguous and order is None:
            cells[index], asked = REPORTED if asked else _ask_order(date, log), True
        elif not (date.year or year):
            cells[index] = Broken("this date has no year, and there is no start to take one from")
        else:
            if date.ambiguous:
                log.note(f"Dates were read with the {str(order).replace('-', ' ')}.")
            if date.year is None:
                log.note(f"Dates with no year were taken as in {year}.")
            try:
                cells[index] = date.moment(order or date.order, year or 0)
            except (ValueError, OverflowError):
                how = f" when read with the {order.replace('-', ' ')}" if order and date.swappable else ""
                cells[index] = Broken(f"is not a day of the calendar{how}")


def _stated_order(series: Series) -> DateOrder | None:
    orders: dict[str, DateOrder] = {"d": "day-first", "m": "month-first"}
    return orders.get(stated_date_format(series.field.header)[:1])


def _ask_order(date: WrittenDate, log: Log) -> Broken:
    if not (date.day and date.month):
        return Broken("is not a day of the calendar")
    figures = f"{date.month}/{date.day}" + (f"/{date.year}" if date.year else "")
    day_first = f"{date.month} {datetime(2000, date.day, 1):%B}"
    month_first = f"{date.day} {datetime(2000, date.month, 1):%B}"
    options = {"day-first": f"{day_first} (day first)", "month-first": f"{month_first} (month first)"}
    log.ask(Question("date_order", f"Which day is {figures}?", options))
    return Broken(
        f"{figures} could be {day_first} or {month_first}: say whether day or month comes first, "
        "or write dates as year-month-day"
    )


def _start(cell: Cell, series: Series) -> Cell:
    if type(cell) in (int, float) and not series.table.is_json and _DAY_NUMBERS[0] <= cell < _DAY_NUMBERS[1]:
        return _from_day_number(cell)
    return cell if cell is None or isinstance(cell, datetime | Broken) else refusal(cell, series.column)


def _from_day_number(days: float) -> datetime:
    return _SPREADSHEET_EPOCH + timedelta(seconds=round(days * 86_400))


def _settle_day_numbers(series: Series, start: Cell, log: Log) -> None:
    """A date pasted as a value would otherwise be a deadline five years away."""
    cells = series.field.cells
    for index, cell in enumerate(() if series.table.is_json else cells):
        if type(cell) in (int, float) and _DAY_NUMBERS[0] <= cell < _DAY_NUMBERS[1]:
            moment = _from_day_number(cell)
            if not isinstance(start, datetime) or abs(moment - start.replace(tzinfo=None)).days < 366:
                cells[index] = moment
                log.note(f"{series.label} has dates that lost their format, and they were read as dates.")


def _one_zone(times: Sequence[Series], start: datetime | None, moments: list[datetime], log: Log) -> None:
    zoned = [moment for moment in moments if moment.tzinfo]
    if not zoned:
        return
    zone = (start and start.tzinfo) or zoned[0].tzinfo
    if len(zoned) < len(moments) or (start and not start.tzinfo):
        log.note(f"Times with no time zone were taken as {zone}, like the others.")
    for series, index, moment in list(_cells(times, datetime)):
        try:
            series.field.cells[index] = (
                moment.astimezone(zone).replace(tzinfo=None) if moment.tzinfo else moment
            )
        except OverflowError:
            series.field.cells[index] = moment.replace(tzinfo=None)


def _to_hours(series: Series, start: Cell, log: Log) -> None:
    cells, is_time = series.field.cells, series.column.kind == "time"
    origin = start.replace(tzinfo=None) if isinstance(start, datetime) else None
    since_midnight = origin - datetime.combine(origin.date(), time()) if origin else timedelta()
    dates = [cell for cell in cells if isinstance(cell, datetime)]
    if dates and series.column.name in ("close_h", "deadline_h") and all(d.time() == time() for d in dates):
        log.note(f"{series.label} has dates with no time, which mean 00:00 at the beginning of the day.")
    for index, cell in enumerate(cells):
        if isinstance(cell, timedelta):
            cells[index] = cell / _HOUR
            if is_time and since_midnight:
                log.note("Times such as 14:00 were read as hours after the start, not as times of day.")
        elif isinstance(cell, PlanDay | datetime | WrittenDate) and not is_time:
            cells[index] = Broken("is a date, and must be a number of hours or a duration such as 1:30")
        elif isinstance(cell, PlanDay):
            cells[index] = (cell.since_first_midnight - since_midnight) / _HOUR
        elif isinstance(cell, datetime):
            if origin is None:
                cells[index] = REPORTED  # the start is at fault
            elif cell < origin:
                cells[index] = Broken(f"{_spelt(cell)} is before the scenario's start, {_spelt(origin)}")
            else:
                cells[index] = (cell - origin) / _HOUR


def _spelt(moment: datetime) -> str:
    return f"{moment.day} {moment:%B} {moment.year} {moment:%H:%M}"

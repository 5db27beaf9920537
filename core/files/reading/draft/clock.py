"""Settling times: the start, time zones, and which figures are times of day."""

import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta, timezone, tzinfo

from core.files.reading.draft import dates
from core.files.reading.draft.cells import Series, refusal
from core.files.reading.draft.dates import WholeDay, cells_of
from core.files.reading.draft.placing import Origin, place_times
from core.files.reading.draft.spelling import spelt
from core.files.reading.log import Log
from core.files.reading.sheet import Broken, Cell
from core.files.reading.values.days import clock_in_figures
from core.files.reading.values.folding import fold
from core.files.reading.values.times import ClockInFigures, TimeOfDay, time_of_day
from core.language import _

_DAY = timedelta(days=1)
_COUNTS_FROM_START = re.compile(r"(?:from|after) (?:the )?start")
_LEAST_LIKE_A_CLOCK = 400  # as hours, more than two weeks


def settle_times(everything: Sequence[Series], start: datetime | None, log: Log) -> datetime | None:
    """`start` is the open scenario's. Returns a start if one had to be assumed."""
    times = [series for series in everything if series.column.kind == "time"]
    starts = [series for series in everything if series.column.kind == "date"]
    order = dates.date_order([*starts, *times], log)
    earliest = dates.earliest_date(times, order)
    given: Cell = start
    for series in starts:
        dates.settle_written([series], order, start or earliest, log)
        dates.settle_day_numbers(series, None, log)
        series.field.cells[0] = _start(series.field.cells[0], series)
        given = series.field.cells[0] or start
    dates.settle_written(times, order, earliest if given is None else given, log)
    for series in times:
        dates.settle_day_numbers(series, given, log)

    zone = _common_zone(times, starts, given, log)
    assumed = _assumed_start(times, zone, log) if given is None else None
    origin = Origin(given or assumed, zone, assumed=given is None)
    for table in dict.fromkeys(series.table for series in times):
        own = [series for series in times if series.table is table]
        if not table.is_json:
            _settle_figures(own, log)
        _settle_clocks(own, origin, log)
        place_times(own, origin, log)
    for series in everything:
        if series.column.kind == "hours":
            series.field.cells[:] = map(_length, series.field.cells)
    return assumed


def _start(cell: Cell, series: Series) -> Cell:
    if isinstance(cell, WholeDay):
        return datetime.combine(cell, time())
    return cell if cell is None or isinstance(cell, datetime | Broken) else refusal(cell, series.column)


def _length(cell: Cell) -> Cell:
    if isinstance(cell, timedelta):
        return cell / timedelta(hours=1)
    if cell is None or isinstance(cell, int | float | Broken):
        return cell
    return Broken(_("is a date, and must be a number of hours or a duration such as 1:30"))


def _common_zone(times: Sequence[Series], starts: Sequence[Series], start: Cell, log: Log) -> tzinfo | None:
    """The zone of the start, and of every time that names none."""
    own = start.tzinfo if isinstance(start, datetime) else None
    own = own or next((series.field.zone for series in starts), None)
    zones = [
        getattr(cell, "tzinfo", None) or series.field.zone
        for series in times
        for cell in series.field.cells
        if not (cell is None or isinstance(cell, int | float | Broken))
    ]
    zone = own or next(filter(None, zones), None)
    if any(zones) and (not all(zones) or (start and not own)):
        if own:
            log.note(_("Times with no time zone were taken as {zone}, like the start.", zone=zone))
        else:
            log.note(_("Times with no time zone were taken as {zone}, like the others.", zone=zone))
    for series in times:
        if zone and series.field.zone and series.field.zone.utcoffset(None) != zone.utcoffset(None):
            log.note(
                _(
                    "In {place}, {header} was converted from {given} to {own}.",
                    **series.where,
                    given=series.field.zone,
                    own=_named(zone),
                )
            )
    return zone


def _named(zone: tzinfo) -> str:
    return str(timezone(zone.utcoffset(None) or timedelta()))


def _assumed_start(times: Sequence[Series], zone: tzinfo | None, log: Log) -> datetime | None:
    """A closure may lie long before the week, so the calendar counts only if nothing else has dates."""
    found = list(cells_of(times, datetime))
    found = [item for item in found if item[0].table.name != "calendar"] or found
    if not found:
        return None
    local = Origin(None, zone).local
    start = datetime.combine(min(local(cell, series.field.zone) for series, at, cell in found), time())
    log.note(
        _(
            "There is no start, so hour 0 is {start}, the midnight before the earliest date.",
            start=spelt(start),
        )
    )
    return start


def _settle_figures(own: Sequence[Series], log: Log) -> None:
    """800 and 1800 are times of day beside 0600, or where all of a table's times look like them."""
    shown = any(cells_of(own, ClockInFigures))
    everywhere = {cell for _, _, cell in cells_of(own, int | float) if cell}
    for series in own:
        cells = series.field.cells
        figures = {cell for cell in cells if isinstance(cell, int | float) and cell}
        if not figures or not all(figure >= 100 and clock_in_figures(figure) for figure in figures):
            if shown and any(figure >= 100 and clock_in_figures(figure) for figure in figures):
                log.note(
                    _(
                        "In {place}, {header} has plain numbers, which were read as hours after the start.",
                        **series.where,
                    )
                )
            continue
        if not shown and (min(figures) < _LEAST_LIKE_A_CLOCK or any(figure % 5 for figure in figures)):
            continue
        says_hours = series.field.unit.symbol or series.field.header == series.column.name
        alike = len(everywhere) > 1 and min(everywhere) >= 100 and all(map(clock_in_figures, everywhere))
        example = min(figures)
        clock = f"{example // 100:02.0f}:{example % 100:02.0f}"
        if shown or (alike and not says_hours):
            cells[:] = [
                time_of_day(clock_in_figures(cell) or timedelta()) if isinstance(cell, int | float) else cell
                for cell in cells
            ]
            log.note(
                _(
                    "In {place}, {header} has {example:g}, which was read as the time of day {clock}.",
                    **series.where,
                    example=example,
                    clock=clock,
                )
            )
        else:
            log.note(
                _(
                    "In {place}, {header} has {example:g}, which was read as that many hours after the "
                    "start. For a time of day, write {clock}.",
                    **series.where,
                    example=example,
                    clock=clock,
                )
            )


def _settle_clocks(own: Sequence[Series], origin: Origin, log: Log) -> None:
    """Beside 36:00, which no clock shows, 14:00 counts hours too."""
    found = list(cells_of(own, timedelta))
    counting = any(type(cell) is timedelta and cell != _DAY for _, _, cell in found)
    has_clocks = any(isinstance(cell, TimeOfDay) for _, _, cell in found)
    for series, index, cell in found:
        if counting or _COUNTS_FROM_START.search(fold(series.field.header)):
            series.field.cells[index] = timedelta(seconds=cell.total_seconds())
            if isinstance(cell, TimeOfDay) and origin.since_midnight:
                log.note(
                    _(
                        "In {place}, times count hours after the start, "
                        "so one such as 14:00 was not read as a time of day.",
                        place=series.table.label,
                    )
                )
        elif has_clocks:  # a spreadsheet keeps 24:00 as a length of time
            series.field.cells[index] = time_of_day(cell)

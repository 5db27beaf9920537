"""Dates, days and times of day as hours from the start."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta, tzinfo

from core.files.reading.draft.cells import Series
from core.files.reading.draft.dates import WholeDay, needs_start
from core.files.reading.draft.spelling import spelt, spelt_day, wrong_weekday
from core.files.reading.log import Log
from core.files.reading.sheet import Broken, Cell
from core.files.reading.tables.table import REPORTED
from core.files.reading.values.folding import fold
from core.files.reading.values.times import NamedDay, PlanDay, TimeOfDay
from core.language import _

_HOUR, _DAY, _WEEK = timedelta(hours=1), timedelta(days=1), timedelta(days=7)
_BEGINNINGS = ("open_h", "ready_h", "from_h")
_ENDS = ("close_h", "deadline_h", "until_h", "to_h")
_ANY_MIDNIGHT = datetime(2000, 1, 1)  # hour 0 of a scenario with no start
_DAYS_LOOKED_BACK = 10  # with a start on the 15th, the 14th is yesterday and not next month
_REOPENING = ("reopen", "解封", "复工")


@dataclass(frozen=True)
class Origin:
    start: Cell  # a date and time, None, or `Broken`
    zone: tzinfo | None
    assumed: bool = False

    @property
    def moment(self) -> datetime:
        return self.start.replace(tzinfo=None) if isinstance(self.start, datetime) else _ANY_MIDNIGHT

    @property
    def since_midnight(self) -> timedelta:
        return self.moment - _midnight(self.moment)

    def ahead(self, zone: tzinfo | None) -> timedelta:
        """How far the clocks of a zone are ahead of the start's."""
        offsets = [(own and own.utcoffset(None)) or timedelta() for own in (zone or self.zone, self.zone)]
        return offsets[0] - offsets[1]

    def local(self, moment: datetime, zone: tzinfo | None) -> datetime:
        """On the start's clock. `zone` is that of its column."""
        plain = datetime.combine(moment, moment.time())
        try:
            return plain - self.ahead(moment.tzinfo or zone)
        except OverflowError:
            return plain


def place_times(own: Sequence[Series], origin: Origin, log: Log) -> None:
    """Of one table, whose rows each have at most one beginning and one end."""
    begins = next((series for series in own if series.column.name in _BEGINNINGS), None)
    ends = next((series for series in own if series.column.name in _ENDS), None)
    for series in own:
        _note_whole_days(series, log)
    for index in range(own[0].table.size):
        begin, end = (series.field.cells[index] if series else None for series in (begins, ends))
        try:
            first = begins and _placed(begin, begins, origin, None, None, log)
            last = ends and _placed(end, ends, origin, begin, first, log)
        except (OverflowError, ValueError):
            for series in own:
                series.field.cells[index] = Broken(_("is too far from the start"), cause="too far")
            continue
        if begins:
            begins.field.cells[index] = _begin_hours(begin, first, end, last, begins, origin, log)
        if ends:
            ends.field.cells[index] = _hours(last, ends, origin)


def _placed(cell: Cell, series: Series, origin: Origin, begin: Cell, after: Cell, log: Log) -> Cell:
    """A moment on the start's clock, if the cell names one. An end also gets its row's beginning."""
    if not isinstance(cell, datetime | PlanDay | NamedDay | TimeOfDay):
        return cell / _HOUR if isinstance(cell, timedelta) else cell
    if isinstance(origin.start, Broken):
        return REPORTED
    if isinstance(cell, datetime):
        whole = isinstance(cell, WholeDay) and _includes_last_day(series)
        return origin.local(cell, series.field.zone) + _DAY * whole
    ahead = origin.ahead(series.field.zone)
    start = origin.moment + ahead
    if isinstance(cell, PlanDay):
        return _midnight(start) + cell.since_first_midnight - ahead
    after = after + ahead if isinstance(after, datetime) else None
    if isinstance(cell, NamedDay) and (cell.weekday is not None or cell.day):
        if origin.assumed:
            return needs_start(_("names a day and no date"))
        day = _named_day(cell, series, start, after, log)
        return day if isinstance(day, Broken) else day - ahead
    return _clock_time(cell, series, start, begin, after, log) - ahead


def _clock_time(
    cell: TimeOfDay | NamedDay, series: Series, start: datetime, begin: Cell, after: datetime | None, log: Log
) -> datetime:
    """On the day that its row begins, or else on the day of the start. An end comes after both."""
    dated = isinstance(begin, datetime | PlanDay) or (
        isinstance(begin, NamedDay) and (begin.weekday is not None or bool(begin.day))
    )
    day = _midnight(after if after and dated else start)
    if isinstance(cell, NamedDay):
        if dated:
            log.note(
                _(
                    "In {place}, {header} has times marked as on a later day, "
                    "which count from the day that its row begins.",
                    **series.where,
                )
            )
        else:
            log.note(
                _(
                    "In {place}, {header} has times marked as on a later day, "
                    "which count from the day of the start.",
                    **series.where,
                )
            )
        return day + _DAY * cell.days_later + (cell.clock or timedelta())
    moment, calendar = day + cell, series.table.name == "calendar"
    if not dated and not calendar:
        log.note(
            _(
                "In {place}, {header} has times of day with no date, which were taken as on the first day.",
                **series.where,
            )
        )
        if series.column.name == "close_h":
            log.note(_('A port opens and closes once. Give hours that repeat in a column "Working hours".'))
    if series.column.name in _ENDS:
        floor = after or start if calendar or dated else max(after or start, start)
        if moment < floor or (calendar and moment == floor):
            moment += _DAY * max(-((moment - floor) // _DAY), 1)
            log.note(
                _(
                    "In {place}, {header} has a time of day that is already past, so it means the next day.",
                    **series.where,
                )
            )
    return moment


def _named_day(cell: NamedDay, series: Series, start: datetime, after: datetime | None, log: Log) -> Cell:
    is_end = series.column.name in _ENDS
    whole = cell.clock is None and _includes_last_day(series)
    into_day = (cell.clock or timedelta()) + _DAY * (cell.days_later + whole)
    # Cargo that is ready on Sunday and due on Wednesday is a slip, but a port can be shut over a weekend.
    floor = after if after and series.table.name != "sources" else start
    if cell.day:
        days = (_midnight(start) + _DAY * step for step in range(-_DAYS_LOOKED_BACK, 62))
        day = next(day for day in days if day.day == cell.day)
        if cell.weekday not in (None, day.weekday()):
            return wrong_weekday(cell.weekday or 0, day)
    elif cell.weeks_later is not None:
        day = _midnight(start) + _DAY * ((cell.weekday or 0) - start.weekday()) + _WEEK * cell.weeks_later
    else:
        day = _midnight(floor) + _DAY * (((cell.weekday or 0) - floor.weekday()) % 7)
        if is_end and day + into_day <= floor:
            day += _WEEK
    log.note_among(
        lambda days: _(
            "In {place}, {header} names days with no date, which were taken as {days}.",
            **series.where,
            days=days,
        ),
        spelt_day(day, weekday=True),
    )
    return day + into_day


def _begin_hours(
    begin: Cell, first: Cell, end: Cell, last: Cell, series: Series, origin: Origin, log: Log
) -> Cell:
    """With a start of 06:00, a port that opens at 05:00 is open already, unless it has closed again."""
    undated = isinstance(begin, TimeOfDay) or (
        isinstance(begin, NamedDay) and isinstance(first, datetime) and first.date() == origin.moment.date()
    )
    if undated and isinstance(first, datetime) and first < origin.moment and series.table.name != "calendar":
        if (
            isinstance(begin, TimeOfDay)
            and isinstance(end, TimeOfDay)
            and begin <= end < origin.since_midnight
        ):
            return _hours(first + _DAY, series, origin)
        log.note(
            _(
                "In {place}, {header} has a time earlier on the day of the start, which was read as hour 0.",
                **series.where,
            )
        )
        return 0.0
    return _hours(first, series, origin)


def _hours(cell: Cell, series: Series, origin: Origin) -> Cell:
    if not isinstance(cell, datetime):
        return cell
    if cell < origin.moment and series.column.low == 0:
        if origin.start is None:
            return Broken(_("is before the scenario's start"))
        why = _(
            "{time} is before the scenario's start, {start}", time=spelt(cell), start=spelt(origin.moment)
        )
        return Broken(why, cause="before the start")
    return (cell - origin.moment) / _HOUR


def _includes_last_day(series: Series) -> bool:
    """Closed from 2 March to 3 March is two days."""
    return series.column.name == "to_h" and not any(word in fold(series.field.header) for word in _REOPENING)


def _note_whole_days(series: Series, log: Log) -> None:
    cells = series.field.cells
    whole = any(isinstance(c, WholeDay) or (isinstance(c, NamedDay) and c.clock is None) for c in cells)
    if _includes_last_day(series):
        if whole:
            log.note(
                _(
                    "In {place}, {header} has a last day with no time, and all of that day is included.",
                    **series.where,
                )
            )
    elif series.column.name in _ENDS and whole:
        log.note(
            _(
                "In {place}, {header} has a date with no time, "
                "which means 00:00 at the beginning of that day.",
                **series.where,
            )
        )


def _midnight(moment: datetime) -> datetime:
    return datetime.combine(moment, time())

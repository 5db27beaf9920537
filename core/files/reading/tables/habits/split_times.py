"""A moment given as two columns: its date, and its time of day."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta

from core.files.reading.log import Log, quoted
from core.files.reading.sheet import Broken, Cell, as_text
from core.files.reading.tables.table import Field
from core.files.reading.values.folding import squeeze, terms
from core.files.reading.values.times import NamedDay, PlanDay, WrittenDate, read_time
from core.language import _

DATE_WORDS = terms("date|day|日期")
CLOCK_WORDS = terms("time|time of day|time hh:mm|hh:mm|时间|时刻")
_DAY = timedelta(days=1)
_MIDNIGHT = re.compile(r"[ T]0?0:00(?::00)?$")  # how programs write a date with no time


def join_split_times(
    fields: Sequence[Field], moment_of: Callable[[Field], str | None], label: str, log: Log
) -> list[Field]:
    """The fields without those of times of day, which have joined their dates.

    Both headers name the same moment (`moment_of`), or the second is a bare "Time" right after the first.
    """
    kept = list(fields)
    for at, dates in enumerate(fields):
        if (column := moment_of(dates)) is None:
            continue
        beside = [field for field in fields[at + 1 : at + 2] if squeeze(field.header) in CLOCK_WORDS]
        others = [field for field in kept if field is not dates and moment_of(field) == column] + beside
        clocks = next((field for field in others if _kinds(field) == {"clock"}), None)
        if not clocks and _kinds(dates) == {"day"}:
            clocks = next((field for field in others if _in_figures(field)), None)
        if clocks and _kinds(dates) == {"day"}:
            dates.cells = list(map(_joined, dates.cells, clocks.cells))
            kept.remove(clocks)
            log.note(
                _(
                    "In {place}, {first} and {second} were read as one date and time. "
                    "A date with no time means 00:00.",
                    place=label,
                    first=quoted(dates.header),
                    second=quoted(clocks.header),
                )
            )
    return kept


def _in_figures(field: Field) -> bool:
    """Whether it has times such as 800 and 1430, which it then writes with a colon."""
    texts = [as_text(cell) for cell in field.cells]
    if not field.filled or not all(re.fullmatch(r"(?:[012]?\d[0-5]\d)?", text) for text in texts):
        return False
    field.cells = [text and f"{text[:-2]}:{text[-2:]}" for text in texts]
    return True


def _kinds(field: Field) -> set[str]:
    """What cannot be read says nothing here, and is refused once it has been joined."""
    return set(filter(None, map(_kind, field.cells)))


def _kind(cell: Cell) -> str | None:
    match read_time(cell) if isinstance(cell, str) and cell else cell:
        case time():
            return "clock"
        case timedelta() as span:
            return "clock" if timedelta() <= span <= _DAY else "moment"
        case datetime() as moment:
            return "moment" if moment.time() != time() else "day"
        case WrittenDate(clock=clock) | NamedDay(clock=clock):
            return "moment" if clock else "day"
        case PlanDay(since_first_midnight=span):
            return "moment" if span % _DAY else "day"
        case date():
            return "day"
    return None


def _joined(day: Cell, clock: Cell) -> Cell:
    """As text, so that it is read like any other date and time."""
    if isinstance(day, Broken) or isinstance(clock, Broken):
        return day if isinstance(day, Broken) else clock
    if as_text(clock).strip("-–— ") == "":
        return day
    if day == "":
        return Broken(_("is blank, but has the time {text}: give its date", text=quoted(as_text(clock))))
    written = f"{day:%Y-%m-%d}" if isinstance(day, date) else _MIDNIGHT.sub("", as_text(day))
    return f"{written} {clock_text(clock)}"


def clock_text(cell: Cell) -> str:
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return as_text(cell)

"""A scenario's times as a planner would type them, wherever that reads back as exactly the same hours."""

from collections.abc import Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import Any

from core.files.layout import FIRST_DATE
from core.language import words
from core.scenario.limits import YEAR_H

_HOUR = timedelta(hours=1)
_MINUTE = timedelta(minutes=1)
_LATEST_H = 10 * YEAR_H  # anything later stands for "never"


def typed_times(rows: Sequence[Mapping[str, Any]], column: str, start: datetime | None) -> list[Any] | None:
    """A column's cells as dates. None if one of them has to stay in hours, since a mix would be misread."""
    origin = start and start.replace(tzinfo=None)
    cells: list[datetime | str | None] = []
    for row in rows:
        if (hour := row.get(column)) is None:
            cells.append(None)
        elif cell := _typed(hour, origin, repeats=bool(row.get("every_h"))):
            cells.append(cell)
        else:
            return None
    return cells


def _typed(hour: float, start: datetime | None, repeats: bool) -> datetime | str | None:
    if not 0 <= hour <= _LATEST_H or (elapsed := timedelta(seconds=round(hour * 3600))) / _HOUR != hour:
        return None
    if start is None or repeats:  # daily hours belong to no date, and hold when the start is moved
        on_clock = elapsed + (start - datetime.combine(start.date(), time()) if start else timedelta())
        return None if on_clock % _MINUTE else words.clock(on_clock / _HOUR, None)
    fits = start >= FIRST_DATE and not start.microsecond and elapsed < datetime.max - start
    return start + elapsed if fits else None

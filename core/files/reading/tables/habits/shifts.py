"""Working hours that are spread over several columns, gathered as if all were typed in one cell."""

import re
from dataclasses import replace
from datetime import date

from core.files.reading.sheet import Broken, Cell, as_text
from core.files.reading.tables.habits.extras import Layout, days_in_header
from core.files.reading.tables.habits.split_times import clock_text
from core.files.reading.tables.table import Field
from core.files.reading.values.folding import fold
from core.files.reading.values.numbers import read_number
from core.files.reading.values.times import read_time
from core.files.reading.values.working_hours import looks_like_hours, names_days, only_days

_NOTHING = ("", "-", "--", "—", "–", "/", "n/a", "na", "none", "no", "无", "否")


def is_given(cell: Cell) -> bool:
    return fold(as_text(cell)) not in _NOTHING


def take_hours(layout: Layout) -> Field | None:
    """From one column, from one for each day, or from when work starts and ends."""
    fields = layout.extras("hours")
    if not any(map(_holds_hours, fields)):
        return _take_ends(layout)
    fields = [field for field in fields if _holds_hours(field) or days_in_header(field.header)]
    fields = [field for field in fields if not field.hidden] or fields
    # Two for the same days, such as the gate's and the berth's, do not add up.
    fields.sort(key=lambda field: not any(looks_like_hours(as_text(cell)) for cell in field.cells))
    fields = [*{days_in_header(field.header): field for field in reversed(fields)}.values()][::-1]
    layout.drop(fields)
    # Those for every day come first, or they would be taken for more hours of the days before them.
    fields.sort(key=lambda field: bool(days_in_header(field.header)))
    columns = [[on_days(days_in_header(field.header), cell) for cell in field.cells] for field in fields]
    return replace(fields[0], cells=[_together(*cells) for cells in zip(*columns, strict=True)])


def add_port_days(layout: Layout, hours: Field) -> None:
    """The days on which a port works, and those on which it never does."""
    if (days := layout.extra("days")) and any(names_days(as_text(cell)) for cell in days.cells):
        layout.drop([days])
        hours.cells = [
            on_days(as_text(own), cell if is_given(cell) else "24h") if is_given(own) else cell
            for own, cell in zip(days.cells, hours.cells, strict=True)
        ]
    if (off := layout.extra("days off")) and any(names_days(as_text(cell)) for cell in off.cells):
        layout.drop([off])
        _append(hours, off, "except")


def add_breaks(layout: Layout, hours: Field | None) -> None:
    breaks = layout.extra("break")
    if hours and breaks and any(looks_like_hours(as_text(cell)) for cell in breaks.cells):
        layout.drop([breaks])
        _append(hours, breaks, "break")


def on_days(days: str, hours: Cell) -> Cell:
    if not days or isinstance(hours, Broken):
        return hours
    if not is_given(hours):
        return ""
    # Days of its own must not join these: the two together are then refused.
    return f"{days}{'; ' if names_days(as_text(hours)) else ' '}{as_text(hours)}"


def _append(hours: Field, more: Field, word: str) -> None:
    for index, cell in enumerate(more.cells):
        if is_given(cell):
            own = hours.cells[index] if is_given(hours.cells[index]) else "24h"
            hours.cells[index] = _together(
                own, cell if isinstance(cell, Broken) else f"{word} {as_text(cell)}"
            )


def _together(*cells: Cell) -> Cell:
    given = [cell for cell in cells if is_given(cell)]
    if len(given) < 2:
        return given[0] if given else ""
    return next((cell for cell in given if isinstance(cell, Broken)), "; ".join(map(as_text, given)))


def _holds_hours(field: Field) -> bool:
    """Right or wrong. A length of time is something else, and "Hours" or "Monday" could head anything."""
    if any(isinstance(cell, str) and looks_like_hours(cell) for cell in field.cells):
        return True
    if only_days(field.header) or re.fullmatch("hours|shifts", fold(field.header)):
        return False
    return any(
        isinstance(cell, date)  # what a spreadsheet makes of 8-18
        or (isinstance(cell, str) and is_given(cell) and (names_days(cell) or not _is_length(cell)))
        for cell in field.cells
    )


def _is_length(text: str) -> bool:
    return bool(read_number(text)) or read_time(text) is not None


def _take_ends(layout: Layout) -> Field | None:
    begins, ends = layout.extra("works from"), layout.extra("works to")
    if not (begins and ends):
        return None
    layout.drop([begins, ends])
    pairs = zip(map(clock_text, begins.cells), map(clock_text, ends.cells), strict=True)
    return replace(begins, cells=[a if b in ("", a) else f"{a}-{b}" for a, b in pairs])

"""A sheet of working hours or of closures, as people lay one out."""

import re
from dataclasses import replace
from datetime import time

from core.files.reading.sheet import Broken, as_text
from core.files.reading.tables.habits.extras import Layout
from core.files.reading.tables.habits.periods import (
    closed_from,
    holds_periods,
    is_all_day,
    is_clock,
    parts_of,
    period_in,
)
from core.files.reading.tables.habits.shifts import add_breaks, take_hours
from core.files.reading.tables.habits.split_times import clock_text
from core.files.reading.tables.table import Field
from core.files.reading.values.choices import read_choice
from core.files.reading.values.days import WEEKDAY
from core.files.reading.values.folding import fold
from core.files.reading.values.times import NamedDay, TimeOfDay, WrittenDate, read_time, split_period
from core.files.reading.values.working_hours import DAY_H, WEEK_H, looks_like_hours
from core.language import _
from core.scenario.columns import COLUMNS


def read_calendar_periods(layout: Layout) -> None:
    """Brings a sheet of working hours or closures to the calendar's columns."""
    table = layout.table
    for first in [] if layout.column("from_h") else closed_from(layout):
        first.means = "from_h"
    opens, closes = layout.extra("opens"), layout.extra("closes")
    if opens and closes and table.kinds != {True} and not layout.column("from_h"):
        opens.means, closes.means = "from_h", "to_h"
    for name, column in (("closed from", "from_h"), ("closed to", "to_h")):
        if field := layout.extra(name):
            field.means, table.kinds = column, frozenset([True])
    periods = next(filter(holds_periods, layout.extras("closure")), None)
    if periods and not layout.column("from_h"):
        layout.drop([periods])
        if re.search("clos|shut|[封停]", fold(periods.header)):
            table.kinds = frozenset([True])
        ends = [period_in(cell) if parts_of(cell) else ("", "") for cell in periods.cells]
        layout.fields += [periods.giving(c, [e[at] for e in ends]) for at, c in enumerate(("from_h", "to_h"))]
    begins, ends_at = layout.column("from_h"), layout.column("to_h")
    table.hours = take_hours(layout)
    if begins and not layout.table.is_json:
        ends_at = _periods_under_from(layout, begins, ends_at)
    if days := layout.extra("days") or _weekdays_under_repeats(layout):
        _add_days(layout, days, begins, ends_at)
    _add_breaks(layout, begins, ends_at)
    if not (begins and ends_at):
        if table.hours:
            table.kinds = frozenset([False])
            layout.drop([begins, ends_at])
            layout.fields += [table.hours.giving(name, [""] * table.size) for name in ("from_h", "to_h")]
        return
    if table.kinds == {True}:
        closed = layout.column_like("closed", begins)
        closed.cells = [True if cell == "" else cell for cell in closed.cells]
        layout.log.note(_("In {place}, each row is a closure.", place=layout.label))
    _repeat_clock_times(layout, begins, ends_at)


def _periods_under_from(layout: Layout, begins: Field, ends: Field | None) -> Field | None:
    """Both ends typed into the first of the two columns, or merged across them."""
    table, closed = layout.table, layout.column("closed")
    for index, cell in enumerate(begins.cells):
        if not (isinstance(cell, str) and cell) or (ends and ends.cells[index] not in ("", cell)):
            continue
        period, shut = split_period(cell), table.kinds == {True} or _is_closed(closed, index)
        if period and (shut or isinstance(read_time(period[0]), WrittenDate)):
            ends = ends or layout.column_like("to_h", begins)
            begins.cells[index], ends.cells[index] = period
        elif not shut and looks_like_hours(cell) and (period or read_time(cell) is None or is_all_day(cell)):
            table.hours = table.hours or replace(begins, cells=[""] * table.size)
            table.hours.cells[index], begins.cells[index] = cell, ""
            if ends:
                ends.cells[index] = ""
    return ends


def _weekdays_under_repeats(layout: Layout) -> Field | None:
    every = layout.column("every_h")
    return every if every and any(re.search(WEEKDAY, fold(as_text(cell))) for cell in every.cells) else None


def _add_days(layout: Layout, days: Field, begins: Field | None, ends: Field | None) -> None:
    """Days in a column of their own join the hours, as if all were typed in one cell."""
    table, closed = layout.table, layout.column("closed")
    if table.kinds == {True} or not (table.hours or (begins and ends)):
        return
    layout.drop([days])
    hours = table.hours = table.hours or replace(days, cells=[""] * table.size)
    for index, cell in enumerate(days.cells):
        if cell == "":
            continue
        if hours.cells[index] != "":
            hours.cells[index] = f"{as_text(cell)} {as_text(hours.cells[index])}"
        elif begins and ends and is_clock(clock_text(begins.cells[index])) and not _is_closed(closed, index):
            span = f"{clock_text(begins.cells[index])}-{clock_text(ends.cells[index])}"
            hours.cells[index], begins.cells[index], ends.cells[index] = f"{as_text(cell)} {span}", "", ""
        else:
            hours.cells[index] = Broken(_("days of the week go with working hours, such as 08:00 to 18:00"))


def _add_breaks(layout: Layout, begins: Field | None, ends: Field | None) -> None:
    table, breaks = layout.table, layout.extra("break")
    if not breaks or table.kinds == {True}:
        return
    for index, cell in enumerate(breaks.cells):
        if begins and ends and looks_like_hours(as_text(cell)) and is_clock(clock_text(begins.cells[index])):
            table.hours = table.hours or replace(breaks, cells=[""] * table.size)
            table.hours.cells[index] = f"{clock_text(begins.cells[index])}-{clock_text(ends.cells[index])}"
            begins.cells[index] = ends.cells[index] = ""
    add_breaks(layout, table.hours)


def _is_closed(closed: Field | None, index: int) -> bool:
    return bool(closed and read_choice(as_text(closed.cells[index]), COLUMNS["calendar"]["closed"]))


def _repeat_clock_times(layout: Layout, begins: Field, ends: Field) -> None:
    """Nobody means by 08:00 to 18:00 that a port works once and never again."""
    every, closed = layout.column("every_h"), layout.column("closed")
    for index, (begin, end) in enumerate(zip(begins.cells, ends.cells, strict=True)):
        if not isinstance(begin, str | time) or (every and every.cells[index] != ""):
            continue
        named = read_time(begin) if isinstance(begin, str) and begin else begin
        weekly = isinstance(named, NamedDay) and named.weekday is not None and not _is_closed(closed, index)
        if weekly or (isinstance(named, time | TimeOfDay) and is_clock(clock_text(end))):
            every = every if every and every.filled else layout.column_like("every_h", begins)
            every.cells[index] = f"{WEEK_H if weekly else DAY_H} h"
            if weekly:
                layout.log.note(
                    _("In {place}, a row with days of the week repeats every week.", place=layout.label)
                )
            else:
                layout.log.note(
                    _("In {place}, a row with times of day alone repeats every day.", place=layout.label)
                )

"""Windows, working hours and closures, which people write in one cell or beside their ports."""

import re
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from core.files.reading.log import quoted
from core.files.reading.sheet import Broken, Cell, as_text
from core.files.reading.tables.habits.extras import Layout
from core.files.reading.tables.habits.shifts import add_breaks, add_port_days, is_given, take_hours
from core.files.reading.tables.table import REPORTED, Field, Table
from core.files.reading.values.days import DASH
from core.files.reading.values.folding import fold
from core.files.reading.values.times import NamedDay, TimeOfDay, WrittenDate, read_time, split_period
from core.files.reading.values.working_hours import ALL_DAY, DAY_H, looks_like_hours
from core.language import _

_SEVERAL = re.compile(r"[;；、\n]|[,，] ?(?=\d{4}[-/.年]|\d\d?月)")
_DATED = re.compile(r"\d[月/]\d|\d{4}-\d|\d ?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)")
_IN_HOURS = re.compile(r"[\d.]+ ?(?:h|hrs?|hours?|小时)")


def read_port_periods(layout: Layout) -> None:
    """Takes the working hours and closures out of the ports' fields, for `port_calendars`."""
    if (window := layout.extra("window")) and _holds_windows(layout, window):
        _split_windows(layout, window)
    hours = take_hours(layout)
    if opens := layout.column("open_h"):
        hours = _periods_under_opens(layout, opens, hours)
    if hours:
        add_port_days(layout, hours)
        add_breaks(layout, hours)
        layout.table.calendars.append(_calendar(layout.table, {}, closed=False, hours=hours))
        layout.log.note(
            _(
                "In {place}, {header} was read as working hours, which repeat.",
                place=layout.label,
                header=quoted(hours.header),
            )
        )
    firsts = closed_from(layout)
    for field in filter(_holds_closures, [] if firsts else layout.extras("closure")):
        layout.drop([field])
        layout.table.calendars.append(_closures_in_one(layout.table, field))
        layout.log.note(
            _("In {place}, {header} was read as closures.", place=layout.label, header=quoted(field.header))
        )
    for begins, ends in zip(firsts or layout.extras("closed from"), layout.extras("closed to"), strict=False):
        layout.drop([begins, ends])
        whole = _calendar(layout.table, {"from_h": begins, "to_h": ends}, closed=True)
        rows = enumerate(zip(begins.cells, ends.cells, strict=True))
        if filled := [index for index, (begin, end) in rows if parts_of(begin) or parts_of(end)]:
            layout.table.calendars.append(whole.only(filled))
            both = {"first": quoted(begins.header), "second": quoted(ends.header)}
            layout.log.note(
                _("In {place}, {first} and {second} were read as closures.", place=layout.label, **both)
            )


def _calendar(ports: Table, fields: dict[str, Field], closed: bool, hours: Field | None = None) -> Table:
    """With a row for each port, whose own field it gets once the ports' fields are named."""
    if closed:
        fields = fields | {"closed": fields["from_h"].giving("closed", [True] * ports.size)}
    first = hours or fields["from_h"]
    fields = fields | {"port": first.giving("port", list(range(ports.size)))}
    return replace(
        ports, name="calendar", fields=fields, hours=hours, calendars=[], kinds=frozenset([closed])
    )


def _closures_in_one(ports: Table, field: Field) -> Table:
    periods = [(index, period_in(part)) for index, cell in enumerate(field.cells) for part in parts_of(cell)]
    ends = {name: field.giving(name, field.cells) for name in ("from_h", "to_h")}
    table = _calendar(ports, ends, closed=True).only([index for index, _ in periods])
    for at, name in enumerate(ends):
        table.fields[name].cells = [period[at] for _, period in periods]
    return table


def name_calendar_ports(ports: Table) -> None:
    """Until the ports' fields are named, their calendars know each port by its row."""
    keys = [ports.fields[name].cells for name in ("id", "name") if name in ports.fields]
    for calendar in ports.calendars:
        field = calendar.fields["port"]
        labels = (next((cells[row] for cells in keys if cells[row] != ""), REPORTED) for row in field.cells)
        field.cells = [REPORTED if isinstance(label, Broken) else as_text(label) for label in labels]


def closed_from(layout: Layout) -> list[Field]:
    """Beside "Reopens", a column "Closed" is when the closure begins."""
    if layout.extras("closed from") or not layout.extra("closed to"):
        return []
    return [field for field in layout.extras("closure") if any(map(_is_moment, field.cells))][:1]


def _holds_closures(field: Field) -> bool:
    """Right or wrong. One moment alone is more likely when the port closes."""
    texts = [cell for cell in field.cells if isinstance(cell, str) and not _is_moment(cell)]
    return holds_periods(field) or any(_DATED.search(fold(text[:100])) for text in texts)


def _is_moment(cell: Cell) -> bool:
    return isinstance(read_time(cell) if isinstance(cell, str) else cell, date | WrittenDate | NamedDay)


def _holds_windows(layout: Layout, window: Field) -> bool:
    """Right or wrong. Beside "Opens" it may be a remark, and a plain number may be a length."""
    texts = [cell for cell in window.cells if isinstance(cell, str)]
    if any(map(split_period, texts)):
        return True
    timed = any(re.search(rf"\d.*(?:{DASH}).*\d", fold(text[:100])) for text in texts)
    return timed and not (layout.column("open_h") or layout.column("close_h"))


def holds_periods(field: Field) -> bool:
    return any(not isinstance(period_in(part)[0], Broken) for cell in field.cells for part in parts_of(cell))


def is_all_day(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(rf"(?:{ALL_DAY})(?:作业|开放)?", fold(cell)))


def _split_windows(layout: Layout, window: Field) -> None:
    layout.drop([window])
    opens, closes = layout.column_like("open_h", window), layout.column_like("close_h", window)
    for index, cell in enumerate(window.cells):
        if not is_given(cell) or is_all_day(cell):
            continue
        if opens.cells[index] != "" or closes.cells[index] != "":
            opens.cells[index] = Broken(
                _("is given a second time by {header}: keep only one", header=quoted(window.header))
            )
        elif ends := split_period(as_text(cell)):
            opens.cells[index], closes.cells[index] = ends
        else:
            opens.cells[index] = Broken(
                _("must be a window such as 08:00-18:00, not {text}", text=quoted(as_text(cell)))
            )
    layout.log.note(
        _(
            "In {place}, {header} was read as when each port opens and closes, once.",
            place=layout.label,
            header=quoted(window.header),
        )
    )


def _periods_under_opens(layout: Layout, opens: Field, hours: Field | None) -> Field | None:
    """A dated period, or one merged across Opens and Closes, is a window. Others are working hours."""
    closes = layout.column("close_h")
    later = list(closes.cells) if closes else [""] * layout.table.size
    # Among "6 h" and "8 h", "24 h" is an hour like them.
    counts_hours = any(
        isinstance(cell, str) and _IN_HOURS.fullmatch(fold(cell)) and not is_all_day(cell)
        for cell in (*opens.cells, *later)
    )
    for index, cell in enumerate(opens.cells):
        if not isinstance(cell, str) or not cell or later[index] not in ("", cell):
            continue
        merged, ends = later[index] == cell, split_period(cell)
        if is_all_day(cell) and (merged or not (counts_hours and _IN_HOURS.fullmatch(fold(cell)))):
            ends = ("", "")
            layout.log.note(
                _(
                    "In {place}, a port with {text} is open at all hours.",
                    place=layout.label,
                    text=quoted(cell),
                )
            )
        elif ends and (merged or not all(map(is_clock, ends))):
            layout.log.note(
                _(
                    "In {place}, a window in one cell of {header} was read as its opening and closing.",
                    place=layout.label,
                    header=quoted(opens.header),
                )
            )
        elif read_time(cell) is None and looks_like_hours(cell) and not (hours and hours.cells[index] != ""):
            hours = hours or replace(opens, cells=[""] * layout.table.size)
            hours.cells[index], ends = cell, ("", "")
        else:
            continue
        if ends[1] or merged:
            closes = closes or layout.column_like("close_h", opens)
            closes.cells[index] = ends[1]
        opens.cells[index] = ends[0]
    return hours


def is_clock(cell: Cell) -> bool:
    if isinstance(cell, str) and cell.isdecimal():
        return int(cell) <= DAY_H or len(cell) == 4
    match read_time(cell) if isinstance(cell, str) and cell else cell:
        case time() | TimeOfDay() | NamedDay(weekday=None, day=None):
            return True
        case timedelta() as span:
            return not isinstance(cell, str) and span == timedelta(hours=DAY_H)
    return False


def parts_of(cell: Cell) -> list[Cell]:
    parts = [part.strip() for part in _SEVERAL.split(cell)] if isinstance(cell, str) else [cell]
    return [part for part in parts if is_given(part)]


def period_in(cell: Cell) -> tuple[Cell, Cell]:
    """A day alone is the whole of that day."""
    if isinstance(cell, Broken):
        return cell, REPORTED
    if isinstance(cell, str) and (
        day := re.fullmatch(r"(.+?)[ (（]*(?:全天|all day)[)）]?", cell[:100], re.I)
    ):
        cell = day[1]
    if isinstance(cell, str) and (ends := split_period(cell)):
        return ends
    moment = read_time(cell) if isinstance(cell, str) else None
    if type(cell) is date or (isinstance(moment, WrittenDate | NamedDay) and moment.clock is None):
        return cell, cell
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date(), cell.date()
    why = _(
        "must be a day, or a period such as 2027-03-02 08:00 to 2027-03-03 12:00, not {text}",
        text=quoted(as_text(cell)),
    )
    return Broken(why), REPORTED

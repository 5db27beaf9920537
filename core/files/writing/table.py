"""A table of typed cells, and that table as CSV."""

import csv
import io
import math
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from core.files.layout import guard
from core.language import _, said, words

# How a figure is shown. A `percent` is a share (0.5 for 50%), `exact` is never rounded, and a `date` is a
# `moment` with its year.
Kind = Literal["text", "count", "number", "money", "percent", "moment", "date", "exact"]


@dataclass(frozen=True)
class Field:
    title: str
    kind: Kind = "text"
    editable: bool = False  # tinted, as a column that the planner may change
    hidden: bool = False
    widest: int = 60  # in characters; longer text wraps


@dataclass(frozen=True)
class Figure:
    """A cell of another kind than its column."""

    value: Any
    kind: Kind


@dataclass(frozen=True)
class Table:
    """Cells are text, numbers, booleans, `moment`s or `Figure`s. None, NaN and infinity are left blank."""

    name: str
    fields: Sequence[Field]
    rows: Sequence[Sequence[Any]]
    total: Sequence[Any] = ()  # a last row, in bold
    grouped: bool = False  # a line is drawn wherever the first column changes
    fixed_rows: frozenset[int] = frozenset()  # not tinted, since a change there would not be read
    sheet: str = ""  # what its sheet or file is called, if not its name
    ruled_rows: frozenset[int] = frozenset()  # a line is drawn above these too
    alarm_rows: frozenset[int] = frozenset()  # what the reader must not miss
    filtered: bool = False  # the headers have filter buttons
    printed: bool = True  # with the rest of its workbook


def money_field(title: str, currency: str) -> Field:
    return Field(_("{title} ({unit})", title=title, unit=currency), "money")


def moment(hour: float | None, start: datetime | None) -> datetime | timedelta | None:
    """An hour as a cell, to the minute: a date and time or, with no start, the time since hour 0."""
    if hour is None or math.isinf(hour):
        return None
    elapsed = timedelta(minutes=round(min(hour, timedelta.max.days) * 60))
    if start is None or elapsed > datetime.max - start.replace(tzinfo=None):
        return elapsed
    return start.replace(tzinfo=None) + elapsed


def typed(cell: Any, field: Field) -> tuple[Any, Kind]:
    """A cell's value in the language spoken, None if it is blank, and its kind."""
    value, kind = (cell.value, cell.kind) if isinstance(cell, Figure) else (cell, field.kind)
    return None if isinstance(value, float) and not math.isfinite(value) else said(value), kind


def table_csv(table: Table) -> bytes:
    """UTF-8 with a byte order mark, without which Excel reads it in the computer's own code page."""
    lines = io.StringIO()
    writer = csv.writer(lines)
    writer.writerow(guard(said(field.title)) for field in table.fields)
    for row in [*table.rows, table.total] if table.total else table.rows:
        writer.writerow(_text(*typed(cell, field)) for cell, field in zip(row, table.fields, strict=True))
    return lines.getvalue().encode("utf-8-sig", errors="replace")


def tables_csv(tables: Iterable[Table]) -> bytes:
    """A zip with a CSV file for each table."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for table in tables:
            archive.writestr(f"{table.sheet or table.name}.csv", table_csv(table))
    return packed.getvalue()


def _text(value: Any, kind: Kind) -> str:
    match value:
        case None:
            return ""
        case str():
            return guard(value)
        case bool():
            return "yes" if value else "no"
        case datetime():
            return value.isoformat(" ", "auto" if value.second or value.microsecond else "minutes")
        case timedelta():
            return words.clock(value.total_seconds() / 3600, None)
    if kind == "percent":
        return f"{value:.2%}"
    number = float(value) if kind == "exact" else round(float(value), 2 if kind == "money" else 4) + 0.0
    return repr(number).removesuffix(".0")

"""A grid of cells, whatever kind of file it came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from core.files.reading.log import Spot, quoted
from core.files.reading.values.units import Unit
from core.language import _, lazy, words

# Text, a number, a boolean, a date, a time, a duration or a `Broken`. A blank is "".
Cell = Any
Rows = dict[int, list[Cell]]

_UNSEEN = " \t\r\n\xa0\u3000\u2007\u2009\u202f\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"


@dataclass(frozen=True)
class Broken:
    """A cell that has no value but is not blank, where blank could mean "no limit"."""

    why: str
    cause: str = ""  # cells with the same cause make one fault

    @staticmethod
    def error(code: str) -> "Broken":
        if not code.strip():
            return Broken(_("holds a spreadsheet error: correct its formula"))
        return Broken(_("holds the spreadsheet error {code}: correct its formula", code=code[:20].strip()))


UNCALCULATED = Broken(
    lazy("is a formula with no stored value: open the file in a spreadsheet and save it again")
)


class Measured(float):
    """A number whose unit stands outside its cell's value, as in the format 0"min"."""

    unit: Unit
    shown: str

    def __new__(cls, number: float, unit: Unit, shown: str) -> "Measured":
        measured = super().__new__(cls, number)
        measured.unit, measured.shown = unit, shown
        return measured


class Span(NamedTuple):
    """Merged cells. Rows count from 1 and columns from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Looks:
    """What a spreadsheet shows of a sheet besides its values."""

    spans: list[Span] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    struck: set[tuple[int, int]] = field(default_factory=set)  # by row and column
    amended: set[tuple[int, int]] = field(default_factory=set)  # struck in part, and read without that part
    from_1904: bool = False  # its day numbers count from then


@dataclass(frozen=True, eq=False)
class Sheet:
    file: str
    name: str | None  # a CSV file has none
    rows: Rows  # those that hold something, under the numbers that a spreadsheet shows
    hidden: bool = False
    delimiter: str = ""
    merged: tuple[tuple[int, int, int], ...] = ()  # cells merged downwards: column, first and last row
    looks: Looks = field(default_factory=Looks)

    @property
    def title(self) -> str:
        return self.name or PurePosixPath(self.file).stem

    @property
    def label(self) -> str:
        """How a note refers to it."""
        if self.name:
            return _("sheet {quoted_name}", quoted_name=quoted(self.name))
        return file_label(PurePosixPath(self.file).name)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else ""

    def span_at(self, row: int, column: int) -> Span | None:
        return self._spans.get((row, column))

    @cached_property
    def _spans(self) -> dict[tuple[int, int], Span]:
        """By each cell that one covers, as far as the sheet has values."""
        spans = [*(Span(top, at, bottom, at) for at, top, bottom in self.merged), *self.looks.spans]
        height, width = max(self.rows, default=0), max(map(len, self.rows.values()), default=0)
        covered: dict[tuple[int, int], Span] = {}
        for span in spans:
            # Cells are merged once, so a span that begins inside another is damage.
            if self.cell(span.top, span.left) != "" and (span.top, span.left) not in covered:
                rows = range(span.top, min(span.bottom, height) + 1)
                columns = range(span.left, min(span.right + 1, width))
                covered |= {(row, at): span for row in rows if row in self.rows for at in columns}
        return covered

    def spot(self, row: int | None = None, column: int | None = None, header: str = "") -> Spot:
        shown = None if column is None else letter(column)
        if shown and header:
            shown = words.joined(" ", [shown, quoted(header)])
        return Spot("", file=self.file, sheet=self.name, row=row, header=shown)


def file_label(file: str) -> str:
    return _("file {file}", file=quoted(file))


def passed_as_empty(labels: str) -> str:
    return _("Passed over, as empty: {places}.", places=labels)


def passed_as_foreign(labels: str) -> str:
    return _("Passed over, as holding none of the tables: {places}.", places=labels)


def filled_rows(grid: Iterable[list[Cell]]) -> Rows:
    """Numbered from 1, with the spaces round each text removed."""
    rows = {}
    for number, cells in enumerate(grid, start=1):
        if cells.count("") < len(cells):
            cells = [cell.strip(_UNSEEN) if type(cell) is str else cell for cell in cells]
            if cells.count("") < len(cells):
                rows[number] = cells
    return rows


def letter(column: int) -> str:
    """0 is A, and 26 is AA."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def as_text(cell: Cell) -> str:
    """As a spreadsheet shows a label: the number 1 is "1"."""
    if isinstance(cell, Broken):
        return "#error"
    if isinstance(cell, bool):
        return str(cell).upper()
    return float.__repr__(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)

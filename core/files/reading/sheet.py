"""A grid of cells, whatever kind of file it came from."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from core.files.reading.log import Spot, quoted

# Text, a number, a boolean, a date, a time, a duration or a `Broken`. A blank is "".
Cell = Any
Rows = dict[int, list[Cell]]

_UNSEEN = " \t\r\n\xa0\u3000\u2007\u2009\u202f\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"


@dataclass(frozen=True)
class Broken:
    """A cell that has no value but is not blank, where blank could mean "no limit"."""

    why: str

    @staticmethod
    def error(code: str) -> "Broken":
        return Broken(f"holds the spreadsheet error {code[:20]}".strip() + ": correct its formula")


UNCALCULATED = Broken("is a formula with no stored value: open the file in a spreadsheet and save it again")


@dataclass(frozen=True, eq=False)
class Sheet:
    file: str
    name: str | None  # a CSV file has none
    rows: Rows  # those that hold something, under the numbers that a spreadsheet shows
    hidden: bool = False
    delimiter: str = ""
    merged: tuple[tuple[int, int, int], ...] = ()  # cells merged downwards: column, first and last row

    @property
    def title(self) -> str:
        return self.name or PurePosixPath(self.file).stem

    @property
    def label(self) -> str:
        """How a note refers to it."""
        return f"sheet {quoted(self.name)}" if self.name else f"file {quoted(PurePosixPath(self.file).name)}"

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else ""

    def spot(self, row: int | None = None, column: int | None = None, header: str = "") -> Spot:
        shown = None if column is None else f"{letter(column)} {quoted(header) if header else ''}".strip()
        return Spot("", file=self.file, sheet=self.name, row=row, header=shown)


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
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)

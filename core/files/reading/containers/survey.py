"""A pass over a workbook's XML for what calamine does not tell.

Calamine reads error cells and formulas with no stored value as blank, and it allocates the whole
rectangle up to a sheet's last value, which one stray cell can make gigabytes. Nor does it tell what
is hidden or struck through, or which unit a number format shows.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from xml.parsers import expat

from core.files.reading.sheet import Cell, Looks


@dataclass
class Survey:
    """Of one sheet. Rows count from 1 and columns from 0."""

    height: int = 0
    width: int = 0
    text_bytes: int = 0  # of texts that the file holds once and the sheet repeats
    corrections: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    looks: Looks = field(default_factory=Looks)
    hidden: bool = False

    def strike(self, place: tuple[int, int], left: str) -> None:
        """A cell is struck through, but for the text that is left."""
        if left.strip():
            self.corrections[place] = left
            self.looks.amended.add(place)
        else:
            self.looks.struck.add(place)

    def corrected(self, grid: list[list[Cell]]) -> list[list[Cell]]:
        for (row, column), cell in self.corrections.items():
            grid += [[] for _ in range(row - len(grid))]
            grid[row - 1] += [""] * (column + 1 - len(grid[row - 1]))
            grid[row - 1][column] = cell
        return grid


def walk(
    xml: Iterable[bytes],
    on_start: Callable[[str, dict[str, str]], None],
    on_text: Callable[[str], None],
    on_end: Callable[[str], None] | None = None,
) -> None:
    def refuse(*_: object) -> None:
        raise ValueError("no spreadsheet declares entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = on_start, on_text
    parser.EndElementHandler, parser.EntityDeclHandler = on_end, refuse
    for chunk in xml:
        parser.Parse(chunk)
    parser.Parse(b"", True)

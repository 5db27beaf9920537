"""A page as rows of text, each marked by comparing what it says with what it said.

Comparing the words, and not the figures behind them, marks exactly what its reader would see differ.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from core.language import said

Mark = Literal["", "new", "changed", "cancelled"]
Reader = Literal["vessel", "port", "hauliers"]
# By column, the lines of a cell. A line's key says which it is; the main one has the key MAIN.
Words = Mapping[str, Mapping[Hashable, str]]
MAIN = ()


@dataclass(frozen=True)
class Line:
    text: str
    is_main: bool
    mark: Mark = ""
    was: str = ""


@dataclass(frozen=True)
class Row:
    cells: Mapping[str, Sequence[Line]]
    mark: Mark


@dataclass(frozen=True)
class Section:
    title: str
    columns: Mapping[str, str]  # their titles
    rows: Sequence[Row]
    mark: Mark = ""  # of the whole, which is then never shown in part
    note: str = ""

    @property
    def used_columns(self) -> dict[str, str]:
        return {key: title for key, title in self.columns.items() if any(r.cells.get(key) for r in self.rows)}


@dataclass(frozen=True)
class Page:
    reader: Reader
    key: Hashable  # a vessel's type and number, or a port's id
    name: str
    title: str
    sections: Sequence[Section]
    voyages: frozenset[int] = frozenset()  # the numbers of those on it

    @property
    def marks(self) -> list[Mark]:
        """One for each thing that is not as it was sent."""
        return [
            mark
            for section in self.sections
            for mark in ([section.mark] if section.mark else [row.mark for row in section.rows])
            if mark
        ]

    def only_changes(self) -> "Page":
        sections = (
            section if section.mark else replace(section, rows=[row for row in section.rows if row.mark])
            for section in self.sections
        )
        return replace(self, sections=[section for section in sections if section.rows])


def row_of(was: Words | None, now: Words | None) -> Row:
    if was is None or now is None:
        words = now or was or {}
        return Row(
            {key: list(_lines(cell, cell)) for key, cell in words.items()}, "new" if now else "cancelled"
        )
    cells = {key: list(_lines(was.get(key, {}), now.get(key, {}))) for key in {**now, **was}}
    return Row(cells, "changed" if any(line.mark for lines in cells.values() for line in lines) else "")


def _lines(was: Mapping[Hashable, str], now: Mapping[Hashable, str]) -> Iterator[Line]:
    was, now = ({key: said(text) for key, text in cell.items()} for cell in (was, now))
    for key, text in now.items():
        if key not in was:
            yield Line(text, key == MAIN, "new")
        elif was[key] != text:
            yield Line(text, key == MAIN, "changed", was[key])
        else:
            yield Line(text, key == MAIN)
    yield from (Line(text, key == MAIN, "cancelled") for key, text in was.items() if key not in now)

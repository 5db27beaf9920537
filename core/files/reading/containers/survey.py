"""A pass over a workbook's XML for what calamine does not tell.

Calamine reads error cells and formulas with no stored value as blank, and it allocates the whole
rectangle up to a sheet's last value, which one stray cell can make gigabytes.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from xml.parsers import expat

from core.files.reading.sheet import Cell


@dataclass
class Survey:
    """Of one sheet. Rows count from 1 and columns from 0."""

    height: int = 0
    width: int = 0
    text_bytes: int = 0  # of texts that the file holds once and the sheet repeats
    corrections: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)


def walk(
    xml: Iterable[bytes], on_start: Callable[[str, dict[str, str]], None], on_text: Callable[[str], None]
) -> None:
    def refuse(*_: object) -> None:
        raise ValueError("no spreadsheet declares entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = on_start, on_text
    parser.EntityDeclHandler = refuse
    for chunk in xml:
        parser.Parse(chunk)
    parser.Parse(b"", True)

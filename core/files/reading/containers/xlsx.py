"""The survey of an xlsx workbook."""

import posixpath
import re
import zipfile
from datetime import datetime, timedelta
from functools import cache

from core.files.reading.containers.archive import chunks
from core.files.reading.containers.survey import Survey, walk
from core.files.reading.sheet import UNCALCULATED, Broken, Cell

# Built-in formats of Chinese Excel and WPS, such as 2027年3月1日, that calamine takes for plain numbers.
_CHINESE_DATES = frozenset(map(str, (*range(27, 37), *range(50, 59))))
_DATE = "date"


def survey_xlsx(archive: zipfile.ZipFile) -> dict[str, Survey]:
    book = _elements(archive, "xl/workbook.xml")
    links = _elements(archive, "xl/_rels/workbook.xml.rels")
    parts = {link["Id"]: posixpath.join("/xl", link["Target"])[1:] for tag, link in links if "Target" in link}
    options = {name: value in ("1", "true") for _, element in book for name, value in element.items()}
    epoch = datetime(1904, 1, 1) if options.get("date1904") else datetime(1899, 12, 30)
    formats, text_sizes = _unusual_formats(archive), _text_sizes(archive)

    surveys = {}
    for sheet in (element for tag, element in book if tag == "sheet"):
        part = parts.get(next((value for name, value in sheet.items() if name.endswith(":id")), ""))
        if part and "chartsheets" not in part:
            cells = _Cells(formats, text_sizes, epoch)
            walk(chunks(archive, posixpath.normpath(part)), cells.on_start, cells.on_text)
            surveys[sheet["name"]] = cells.finish(never_calculated=options.get("fullCalcOnLoad", False))
    return surveys


class _Cells:
    def __init__(self, formats: dict[str, str], text_sizes: list[int], epoch: datetime) -> None:
        self.formats, self.text_sizes, self.epoch = formats, text_sizes, epoch
        self.survey = Survey()
        self.row, self.column = 0, -1
        self.cell: dict[str, str] | None = None
        self.value: str | None = None
        self.has_formula = False
        self.formulas: dict[tuple[int, int], str | None] = {}

    def on_start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.partition(":")[2]
        if tag == "v" or tag == "is":
            self.value = ""
        elif tag == "c":
            self.end_cell()
            self.cell, self.value, self.has_formula = attributes, None, False
            self.row, self.column = (
                _place(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
            )
        elif tag == "f":
            self.has_formula = True
        elif tag == "row":
            self.end_cell()
            self.row, self.column = int(attributes.get("r", self.row + 1)), -1
        elif tag != "t" and tag != "r":
            self.end_cell()
            if tag == "mergeCell" and ":" in attributes["ref"]:
                (top, column), (bottom, _) = map(_place, attributes["ref"].split(":"))
                self.survey.merged.append((column, top, bottom))

    def on_text(self, text: str) -> None:
        if self.value is not None and len(self.value) < 100:
            self.value += text.strip()

    def end_cell(self) -> None:
        cell, value, survey = self.cell, self.value, self.survey
        self.cell = self.value = None
        if cell is None or (value is None and not self.has_formula):
            return
        survey.height, survey.width = max(survey.height, self.row), max(survey.width, self.column + 1)
        kind, place = cell.get("t", "n"), (self.row, self.column)
        if self.has_formula:
            self.formulas[place] = value
        if kind == "e":
            survey.corrections[place] = Broken.error(value or "")
        elif self.has_formula and (value is None or (not value and kind != "str")):
            survey.corrections[place] = UNCALCULATED
        elif kind == "s" and value:
            survey.text_bytes += self.text_sizes[int(value)]
        elif kind == "n" and value and cell.get("s") in self.formats:
            survey.corrections[place] = self.as_shown(float(value), self.formats[cell["s"]])

    def as_shown(self, number: float, format_: str) -> Cell:
        if format_ != _DATE:
            return f"{number:0{len(format_)}.0f}" if number.is_integer() else number
        elapsed = timedelta(milliseconds=round(number * 86_400_000))
        return elapsed if number < 366 else self.epoch + elapsed if number < 1e6 else number

    def finish(self, never_calculated: bool) -> Survey:
        self.end_cell()
        # Programs that cannot calculate store 0 for every formula, and ask the spreadsheet to redo them.
        if never_calculated and all(value in ("0", "", None) for value in self.formulas.values()):
            zeros = (place for place, value in self.formulas.items() if value == "0")
            self.survey.corrections |= dict.fromkeys(zeros, UNCALCULATED)
        return self.survey


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), _column(letters)


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(sign) - ord("A") + 1) * 26**at for at, sign in enumerate(letters.upper()[::-1])) - 1


def _elements(archive: zipfile.ZipFile, part: str) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    if part in archive.namelist():
        walk(chunks(archive, part), lambda tag, values: found.append((tag.split(":")[-1], values)), _skip)
    return found


def _skip(text: str) -> None:
    """Only attributes matter here."""


def _unusual_formats(archive: zipfile.ZipFile) -> dict[str, str]:
    """By style: the dates above, and formats such as 000 that show the number 1 as the id 001."""
    elements = _elements(archive, "xl/styles.xml")
    codes = {e.get("numFmtId"): e.get("formatCode", "") for tag, e in elements if tag == "numFmt"}
    first = next((at for at, (tag, _) in enumerate(elements) if tag == "cellXfs"), len(elements))
    formats = {}
    for style, number in enumerate(e.get("numFmtId") for tag, e in elements[first:] if tag == "xf"):
        if number in _CHINESE_DATES and number not in codes:
            formats[str(style)] = _DATE
        elif re.fullmatch("0{2,20}", codes.get(number, "")):
            formats[str(style)] = codes[number]
    return formats


def _text_sizes(archive: zipfile.ZipFile) -> list[int]:
    sizes: list[int] = []

    def on_start(tag: str, _: dict[str, str]) -> None:
        if tag == "si" or tag.endswith(":si"):
            sizes.append(0)

    def on_text(text: str) -> None:
        if sizes:
            sizes[-1] += len(text)

    for part in archive.namelist():
        if part.lower() == "xl/sharedstrings.xml":
            walk(chunks(archive, part), on_start, on_text)
    return sizes

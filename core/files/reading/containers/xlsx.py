"""The survey of an xlsx workbook."""

import posixpath
import re
import zipfile
from functools import cache

from core.files.reading.containers.archive import chunks
from core.files.reading.containers.number_formats import NumberFormat
from core.files.reading.containers.survey import Survey, walk
from core.files.reading.containers.xlsx_parts import (
    BOOK,
    LINKS,
    Text,
    elements,
    is_on,
    link_of,
    shared_texts,
    styles,
)
from core.files.reading.sheet import UNCALCULATED, Broken, Span

_LAST_DAY = 2_958_465  # 31 December 9999
_WITHIN_TEXT = frozenset(
    [
        "t",
        "r",
        "rPr",
        "rPh",
        "phoneticPr",
        "strike",
        "b",
        "i",
        "u",
        "sz",
        "color",
        "rFont",
        "family",
        "charset",
        "scheme",
        "vertAlign",
        "outline",
        "shadow",
        "condense",
        "extend",
    ]
)


def survey_xlsx(archive: zipfile.ZipFile) -> dict[str, Survey]:
    book, links = elements(archive, BOOK), elements(archive, LINKS)
    parts = {link["Id"]: posixpath.join("/xl", link["Target"])[1:] for tag, link in links if "Target" in link}
    options = {name: value in ("1", "true") for _, element in book for name, value in element.items()}
    (formats, struck), texts = styles(archive), shared_texts(archive)

    surveys = {}
    for sheet in (element for tag, element in book if tag == "sheet"):
        if (part := parts.get(link_of(sheet))) and "chartsheets" not in part:
            cells = _Cells(formats, struck, texts)
            cells.survey.looks.from_1904 = options.get("date1904", False)
            walk(chunks(archive, posixpath.normpath(part)), cells.on_start, cells.on_text)
            surveys[sheet["name"]] = cells.finish(never_calculated=options.get("fullCalcOnLoad", False))
    return surveys


class _Cells:
    def __init__(self, formats: dict[str, NumberFormat], struck: set[str], texts: list[Text]) -> None:
        self.formats, self.struck, self.texts = formats, struck, texts
        self.survey = Survey()
        self.row, self.column = 0, -1
        self.cell: dict[str, str] | None = None
        self.value: str | None = None
        self.inline: Text | None = None
        self.has_formula = False
        self.formulas: dict[tuple[int, int], str | None] = {}

    def on_start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.partition(":")[2]
        if tag == "v":
            self.value = ""
        elif tag == "c":
            self.end_cell()
            self.cell, self.value, self.has_formula = attributes, None, False
            self.row, self.column = (
                _place(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
            )
        elif tag == "is":
            self.value, self.inline = "", Text()
        elif tag == "f":
            self.has_formula = True
        elif tag == "row":
            self.end_cell()
            self.row, self.column = int(attributes.get("r", self.row + 1)), -1
            if is_on(attributes, "hidden"):
                self.survey.looks.hidden_rows.append(range(self.row, self.row + 1))
        elif self.inline and tag in _WITHIN_TEXT:
            self.inline.on_start(tag, attributes)
        else:
            self.end_cell()
            self.on_layout(tag, attributes)

    def on_layout(self, tag: str, attributes: dict[str, str]) -> None:
        looks = self.survey.looks
        if tag == "mergeCell" and ":" in attributes["ref"]:
            first, last = map(_place, attributes["ref"].split(":"))
            looks.spans.append(Span(*first, *last))
        elif tag == "col" and is_on(attributes, "hidden"):
            looks.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))

    def on_text(self, text: str) -> None:
        if self.inline:
            self.inline.on_text(text)
        elif self.value is not None and len(self.value) < 100:
            self.value += text.strip()

    def end_cell(self) -> None:
        cell, value, text, survey = self.cell, self.value, self.inline, self.survey
        self.cell = self.value = self.inline = None
        if cell is None or (value is None and not self.has_formula):
            return
        survey.height, survey.width = max(survey.height, self.row), max(survey.width, self.column + 1)
        kind, style, place = cell.get("t", "n"), cell.get("s", "0"), (self.row, self.column)
        if self.has_formula:
            self.formulas[place] = value
        if kind == "e":
            survey.corrections[place] = Broken.error(value or "")
        elif self.has_formula and not text and (value is None or (not value and kind != "str")):
            survey.corrections[place] = UNCALCULATED
        elif kind == "s" and value:
            text = self.texts[int(value)]
            survey.text_bytes += text.size
        elif kind == "n" and value and (shown := self.formats.get(style)):
            if not (shown.has_date or shown.has_clock):
                survey.corrections[place] = shown.number(float(value))
            elif abs(days := float(value)) < _LAST_DAY - 1462:
                survey.corrections[place] = shown.moment(days, survey.looks.from_1904)
        struck = style in self.struck
        if (left := text.left(struck) if text else "" if struck else None) is not None:
            survey.strike(place, left)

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

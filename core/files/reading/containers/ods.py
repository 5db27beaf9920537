"""The survey of an OpenDocument workbook."""

import re
import zipfile
from datetime import datetime, timedelta

from core.files.reading.containers.archive import chunks
from core.files.reading.containers.number_formats import as_displayed
from core.files.reading.containers.survey import Survey, walk
from core.files.reading.sheet import UNCALCULATED, Broken, Cell, Measured, Span
from core.files.reading.values.units import SHARE

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_PLAIN = re.compile(r"[-\d.,]*")
_DURATION = re.compile(r"PT(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_MOST_REPEATS_CORRECTED = 100_000
_LONGEST_TEXT = 1000


def is_locked(archive: zipfile.ZipFile) -> bool:
    manifest = "META-INF/manifest.xml"
    return manifest in archive.namelist() and b"encryption-data" in next(chunks(archive, manifest), b"")


def survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    cells = _Cells()
    if "styles.xml" in archive.namelist():
        walk(chunks(archive, "styles.xml"), cells.styles.on_start, lambda text: None)
    walk(chunks(archive, "content.xml"), cells.on_start, cells.on_text, cells.on_end)
    return cells.surveys


class _Styles:
    def __init__(self) -> None:
        self.name = ""
        self.struck: dict[str | None, bool] = {}
        self.hidden: set[str | None] = set()  # of sheets
        self.elapsed: set[str | None] = set()  # such as [h]:mm

    def on_start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("style:style", "style:default-style") or (tag.startswith("number:") and "-style" in tag):
            self.name = attributes.get("style:name", "")
            if (parent := attributes.get("style:parent-style-name")) in self.struck:
                self.struck[self.name] = self.struck[parent]
            counts_on = attributes.get("number:truncate-on-overflow") == "false"
            if counts_on or attributes.get("style:data-style-name") in self.elapsed:
                self.elapsed.add(self.name)
        elif tag == "style:text-properties":
            # Within a cell, LibreOffice may give only the line's type.
            lines = {attributes.get(f"style:text-line-through-{part}") for part in ("style", "type")}
            if lines != {None}:
                self.struck[self.name] = "none" not in lines
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden.add(self.name)


class _Cells:
    """One element stands for a run of equal rows or cells."""

    def __init__(self) -> None:
        self.styles = _Styles()
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey()
        self.from_1904 = False
        self.rows, self.columns = range(1, 1), range(0)
        self.column_styles: list[tuple[range, str | None]] = []
        self.row_style: str | None = None
        self.cell: dict[str, str] = {}
        self.text: str | None = None
        self.kept = ""  # the text that is not struck through
        self.struck = [False]  # for the cell, and each span of text within it
        self.in_comment = self.in_text = False

    def on_start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.cell, self.text, self.kept = attributes, None, ""
            self.columns = _after(self.columns, attributes.get("table:number-columns-repeated"))
            self.struck = [any(self.styles.struck.values()) and self.styles.struck.get(self.style(), False)]
        elif tag == "text:p" and not self.in_comment:
            self.text, self.in_text = "" if self.text is None else self.text, True
        elif tag == "text:span":
            self.struck.append(self.styles.struck.get(attributes.get("text:style-name"), self.struck[-1]))
        elif tag == "text:s":
            self.count_text(int(attributes.get("text:c", 1)) - 1)
            self.on_text(" ")
        elif tag == "office:annotation":
            self.in_comment = True
        elif tag.startswith("table:"):
            self.on_layout(tag, attributes)
        else:
            self.styles.on_start(tag, attributes)

    def on_layout(self, tag: str, attributes: dict[str, str]) -> None:
        hidden = attributes.get("table:visibility", "visible") != "visible"
        style = attributes.get("table:default-cell-style-name")
        if tag == "table:table-row":
            self.rows = _after(self.rows, attributes.get("table:number-rows-repeated"))
            self.columns, self.row_style = range(0), style
            self.survey.looks.hidden_rows += [self.rows] * hidden
        elif tag == "table:table-column":
            self.columns = _after(self.columns, attributes.get("table:number-columns-repeated"))
            self.column_styles.append((self.columns, style))
            self.survey.looks.hidden_columns += [self.columns] * hidden
        elif tag == "table:table":
            self.survey = self.surveys.setdefault(attributes["table:name"], Survey())
            self.survey.hidden = attributes.get("table:style-name") in self.styles.hidden
            self.survey.looks.from_1904 = self.from_1904
            self.rows, self.columns, self.column_styles = range(1, 1), range(0), []
        elif tag == "table:null-date":
            self.from_1904 = attributes.get("table:date-value", "").startswith("1904")

    def style(self) -> str | None:
        of_column = (style for columns, style in self.column_styles if self.columns[0] in columns)
        return self.cell.get("table:style-name") or self.row_style or next(of_column, None)

    def on_text(self, text: str) -> None:
        self.count_text(len(text))
        if self.in_text and self.text is not None and len(self.text) < _LONGEST_TEXT:
            self.text += text
            self.kept += "" if self.struck[-1] else text

    def on_end(self, tag: str) -> None:
        if tag in _CELLS:
            self.end_cell()
        elif tag == "text:p":
            self.in_text = False
        elif tag == "text:span":
            self.struck.pop()
        elif tag == "office:annotation":
            self.in_comment = False

    def count_text(self, size: int) -> None:
        self.survey.text_bytes += size * len(self.rows) * len(self.columns)

    def end_cell(self) -> None:
        cell, text, survey = self.cell, self.text, self.survey
        kind, has_formula = cell.get("office:value-type"), "table:formula" in cell
        if not (kind or has_formula):
            return
        survey.height, survey.width = max(survey.height, self.rows[-1]), max(survey.width, self.columns.stop)
        down, across = (int(cell.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            top, left = self.rows[0], self.columns[0]
            survey.looks.spans.append(Span(top, left, top + down, left + across))
        if "error" in (cell.get("calcext:value-type"), kind) or (
            has_formula and _ERROR.fullmatch(text or "")
        ):
            self.correct(Broken.error(text or ""))
        elif not kind and text is None:
            self.correct(UNCALCULATED)
        elif kind != "string" and (shown := self.as_shown(kind, text or "")) is not None:
            self.correct(shown)
        if self.kept != text if text else self.struck[0]:
            for place in self.places():
                survey.strike(place, self.kept)

    def as_shown(self, kind: str | None, text: str) -> Cell:
        """None if it is shown as calamine reads it."""
        if kind == "float" and re.fullmatch(r"0\d+", text):
            return text  # shown with its zeros, so perhaps an id
        if kind == "percentage":
            return Measured(float(self.cell.get("office:value", 0)), SHARE, text)
        if kind in ("float", "currency") and not _PLAIN.fullmatch(text):
            value = float(self.cell.get("office:value", 0))
            return shown if type(shown := as_displayed(value, text)) is not float else None
        if kind == "date" and re.fullmatch(r"\d{4}-\d\d-\d\d(?:T00:00:00)?", self.cell["office:date-value"]):
            moment = datetime.fromisoformat(self.cell["office:date-value"])
            return moment if ":" in text else moment.date()
        if kind == "time" and (parts := _DURATION.fullmatch(self.cell.get("office:time-value", ""))):
            span = timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
            return span if span.days or self.style() in self.styles.elapsed else (datetime.min + span).time()
        return None

    def places(self) -> list[tuple[int, int]]:
        if len(self.rows) * len(self.columns) > _MOST_REPEATS_CORRECTED:
            raise ValueError("one odd cell is repeated over a whole sheet")
        return [(row, column) for row in self.rows for column in self.columns]

    def correct(self, cell: Cell) -> None:
        self.survey.corrections |= dict.fromkeys(self.places(), cell)


def _after(run: range, repeats: str | None) -> range:
    return range(run.stop, run.stop + max(int(repeats or 1), 1))

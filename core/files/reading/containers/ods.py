"""The survey of an OpenDocument workbook."""

import re
import zipfile

from core.files.reading.containers.archive import chunks
from core.files.reading.containers.survey import Survey, walk
from core.files.reading.sheet import UNCALCULATED, Broken

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_MOST_REPEATS_CORRECTED = 100_000


def is_locked(archive: zipfile.ZipFile) -> bool:
    manifest = "META-INF/manifest.xml"
    return manifest in archive.namelist() and b"encryption-data" in next(chunks(archive, manifest), b"")


def survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    cells = _Cells()
    walk(chunks(archive, "content.xml"), cells.on_start, cells.on_text)
    cells.end_cell()
    return cells.surveys


class _Cells:
    """One element stands for a run of equal rows or cells."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey()
        self.rows, self.columns = range(1, 1), range(0)
        self.cell: dict[str, str] = {}
        self.text: str | None = None

    def on_start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.end_cell()
            self.cell = attributes
            self.columns = _after(self.columns, attributes.get("table:number-columns-repeated"))
        elif tag == "text:p":
            self.text = self.text or ""
        elif tag == "text:s":
            self.count_text(int(attributes.get("text:c", 1)))
        elif tag == "table:table-row":
            self.end_cell()
            self.rows, self.columns = (
                _after(self.rows, attributes.get("table:number-rows-repeated")),
                range(0),
            )
        elif tag == "table:table":
            self.end_cell()
            self.survey = self.surveys.setdefault(attributes["table:name"], Survey())
            self.rows = range(1, 1)

    def on_text(self, text: str) -> None:
        self.count_text(len(text))
        if self.text == "":
            self.text = text

    def count_text(self, size: int) -> None:
        self.survey.text_bytes += size * len(self.rows) * len(self.columns)

    def end_cell(self) -> None:
        cell, text, survey = self.cell, self.text, self.survey
        self.cell, self.text = {}, None
        has_value, has_formula = "office:value-type" in cell, "table:formula" in cell
        if not (has_value or has_formula):
            return
        survey.height, survey.width = max(survey.height, self.rows[-1]), max(survey.width, self.columns.stop)
        if (spanned := int(cell.get("table:number-rows-spanned", 1))) > 1:
            survey.merged.append((self.columns[0], self.rows[0], self.rows[0] + spanned - 1))
        kinds = cell.get("calcext:value-type"), cell.get("office:value-type")
        if "error" in kinds or (has_formula and _ERROR.fullmatch(text or "")):
            self.correct(Broken.error(text or ""))
        elif not has_value and text is None:
            self.correct(UNCALCULATED)
        elif cell.get("office:value-type") == "float" and re.fullmatch(r"0\d+", text or ""):
            self.correct(text)  # shown with its zeros, so perhaps an id

    def correct(self, cell: Broken | str | None) -> None:
        if len(self.rows) * len(self.columns) > _MOST_REPEATS_CORRECTED:
            raise ValueError("one faulty cell is repeated over a whole sheet")
        self.survey.corrections |= {(row, column): cell for row in self.rows for column in self.columns}


def _after(run: range, repeats: str | None) -> range:
    return range(run.stop, run.stop + max(int(repeats or 1), 1))

"""The sheets of an xlsx or ods workbook."""

import io
import re
import zipfile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.errors import Fault, InputError
from core.files.reading.containers.archive import chunks, repacked
from core.files.reading.containers.ods import survey_ods
from core.files.reading.containers.xlsx import survey_xlsx
from core.files.reading.limits import MB, Budget
from core.files.reading.sheet import Sheet, filled_rows, letter
from core.language import _

_TAGS_PER_CELL = 4
_SLOW_BYTES = 8 * MB
_ROW_END = re.compile(rb".*</((?:\w+:)?)(row|table-row)>", re.DOTALL)


def admit(archive: zipfile.ZipFile, file: str, budget: Budget) -> None:
    """Hold a workbook to the limits that can be checked without parsing it."""
    if "xl/workbook.bin" in archive.namelist():
        raise InputError([Fault(_("is a binary workbook (xlsb): save it as xlsx"), file=file)])
    budget.unpack(sum(entry.file_size for entry in archive.infolist()), file)
    tags = 0
    for entry in archive.infolist():
        for chunk in chunks(archive, entry):
            tags += chunk.count(b"<")
            budget.expect_cells(tags // _TAGS_PER_CELL, file)


def read_workbook(data: bytes, archive: zipfile.ZipFile, file: str, budget: Budget) -> list[Sheet]:
    surveys = survey_ods(archive) if "content.xml" in archive.namelist() else survey_xlsx(archive)
    for name, survey in surveys.items():
        column = letter(min(survey.width, 10**9) - 1)
        advice = _("its values reach row {row:,} and column {column}", row=survey.height, column=column)
        budget.take_cells(survey.height * survey.width, file, name, advice)
        budget.unpack(survey.text_bytes, file)

    sheets = []
    with _opened(data, archive) as book:
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                survey = surveys[about.name]
                grid = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                rows = filled_rows(survey.corrected(grid))
                hidden = about.visible != SheetVisibleEnum.Visible or survey.hidden
                sheets.append(Sheet(file, about.name, rows, hidden, looks=survey.looks))
    return sheets


def _opened(data: bytes, archive: zipfile.ZipFile) -> CalamineWorkbook:
    try:
        return CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:  # it is stricter about a zip than spreadsheets are, such as that its times agree
        return CalamineWorkbook.from_filelike(io.BytesIO(repacked(archive)))


def shortened(archive: zipfile.ZipFile) -> bytes | None:
    """A copy with only the first few thousand rows of each sheet, if the whole is slow to read."""
    if sum(entry.file_size for entry in archive.infolist()) < _SLOW_BYTES:
        return None
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            is_ods = part == "content.xml"
            if is_ods or part.startswith("xl/worksheets/"):
                with archive.open(part) as stream:
                    copy.writestr(
                        part, _closed(stream.read(4 * MB if is_ods else MB), more=bool(stream.read(1)))
                    )
            elif part.endswith((".xml", ".rels", "mimetype")):
                copy.writestr(part, b"".join(chunks(archive, part)))
    return packed.getvalue()


def _closed(xml: bytes, more: bool) -> bytes:
    if not more or not (rows := _ROW_END.match(xml)):
        return xml
    if rows[2] == b"row":
        return rows[0] + b"</%bsheetData></%bworksheet>" % (rows[1], rows[1])
    return rows[0] + b"</table:table></office:spreadsheet></office:body></office:document-content>"

"""Excel 97-2003 workbooks. Read with xlrd, because calamine gives their error cells as blank."""

import io

import xlrd

from core.errors import Fault, InputError
from core.files.reading.containers.archive import LOCKED
from core.files.reading.containers.number_formats import BUILT_IN_FORMATS, number_format
from core.files.reading.containers.survey import Survey
from core.files.reading.log import Log
from core.files.reading.sheet import Broken, Cell, Looks, Sheet, Span, filled_rows
from core.language import said

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


def read_xls(data: bytes, file: str, log: Log) -> list[Sheet]:
    if _ENCRYPTED_XLSX in data:
        raise InputError([Fault(said(LOCKED), file=file)])
    _check_chains(data)
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError([Fault(said(LOCKED), file=file)]) from None
        raise
    sheets = []
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        log.budget.take_cells(sum(map(sheet.row_len, range(sheet.nrows))), file, sheet.name)
        survey = _survey(sheet, book)
        grid = [[_value(cell, book) for cell in row] for row in sheet.get_rows()]
        rows = filled_rows(survey.corrected(grid))
        sheets.append(Sheet(file, sheet.name, rows, bool(sheet.visibility), looks=survey.looks))
        book.unload_sheet(index)
    return sheets


def _check_chains(data: bytes) -> None:
    """xlrd would follow a damaged chain of short sectors round and round."""
    document = xlrd.compdoc.CompDoc(data, logfile=io.StringIO())
    for stream in document.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < document.min_size_std_stream:
            sector = stream.first_SID
            for _ in document.SSAT:
                sector = document.SSAT[sector] if sector >= 0 else sector
            if sector >= 0:
                raise ValueError("a chain of sectors has no end")


def _value(cell: xlrd.sheet.Cell, book: xlrd.Book) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Broken.error(xlrd.error_text_from_code.get(cell.value, ""))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype not in (xlrd.XL_CELL_DATE, xlrd.XL_CELL_NUMBER):
        return cell.value
    known = book.format_map.get(key := book.xf_list[cell.xf_index].format_key)
    # The built-in currency formats show the sign of whichever computer opens the file.
    shown = number_format(BUILT_IN_FORMATS.get(key) or (known and key > 49 and known.format_str) or "")
    if (shown.has_date or shown.has_clock or cell.ctype == xlrd.XL_CELL_DATE) and abs(cell.value) < 1e6:
        return shown.moment(cell.value, bool(book.datemode))
    return shown.number(float(cell.value))


def _survey(sheet: xlrd.sheet.Sheet, book: xlrd.Book) -> Survey:
    looks = Looks(
        [Span(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells],
        [range(at + 1, at + 2) for at, row in sheet.rowinfo_map.items() if row.hidden],
        [range(at, at + 1) for at, column in sheet.colinfo_map.items() if column.hidden],
        from_1904=bool(book.datemode),
    )
    survey = Survey(looks=looks)
    struck = {at for at, font in enumerate(book.font_list) if font.struck_out}
    for row, cells in enumerate(sheet.get_rows() if struck else ()):
        for at, cell in enumerate(cells):
            if cell.value == "":
                continue
            runs = [(0, book.xf_list[cell.xf_index].font_index)]
            runs += sheet.rich_text_runlist_map.get((row, at), ())
            text = str(cell.value)
            ends = [*(begin for begin, _ in runs[1:]), len(text)]
            left = "".join(text[a:b] for (a, font), b in zip(runs, ends, strict=True) if font not in struck)
            if left != text:
                survey.strike((row + 1, at), left)
    return survey

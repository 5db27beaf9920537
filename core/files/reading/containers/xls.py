"""Excel 97-2003 workbooks. Read with xlrd, because calamine gives their error cells as blank."""

import io
import re
from datetime import timedelta

import xlrd

from core.errors import Fault, InputError
from core.files.reading.containers.archive import LOCKED
from core.files.reading.log import Log
from core.files.reading.sheet import Broken, Cell, Sheet, filled_rows

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


def read_xls(data: bytes, file: str, log: Log) -> list[Sheet]:
    if _ENCRYPTED_XLSX in data:
        raise InputError([Fault(LOCKED, file=file)])
    _check_chains(data)
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError([Fault(LOCKED, file=file)]) from None
        raise
    sheets = []
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        log.budget.take_cells(sum(map(sheet.row_len, range(sheet.nrows))), file, sheet.name)
        rows = filled_rows([_value(cell, book) for cell in row] for row in sheet.get_rows())
        merged = tuple((column, top + 1, bottom) for top, bottom, column, _ in sheet.merged_cells)
        sheets.append(Sheet(file, sheet.name, rows, bool(sheet.visibility), merged=merged))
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
    if cell.ctype == xlrd.XL_CELL_DATE and abs(cell.value) < 1e6:
        if cell.value < 20_000:  # before 1954, so a length of time
            return timedelta(milliseconds=round(cell.value * 86_400_000))
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_NUMBER and float(cell.value).is_integer():
        shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        if shown and re.fullmatch("0{2,20}", shown.format_str or ""):  # the number 1 as the id 001
            return f"{cell.value:0{len(shown.format_str)}.0f}"
    return cell.value

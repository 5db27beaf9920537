"""CSV and TSV text as a sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from core.errors import Fault, InputError
from core.files.layout import unguard
from core.files.reading.log import Log
from core.files.reading.sheet import Broken, Cell, Sheet, filled_rows
from core.files.reading.tables.headers import is_header
from core.language import _

_DELIMITERS = "\t;,|，"
_DECLARED = re.compile(r'"?sep=(.)"?[\r\n]+', re.IGNORECASE)
_ERROR = re.compile(r"#(?:N/A|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!|NAME\?)")
_LINES_TRIED = 60


def read_delimited(text: str, file: str, log: Log) -> Sheet:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1] if declared[1] in _DELIMITERS else ",", text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda delimiter: _fit(text[:100_000], delimiter))
    log.budget.take_cells(text.count(delimiter) + max(text.count("\n"), text.count("\r")), file)

    grid: list[list[Cell]] = []
    try:
        for cells in _reader(text, delimiter, strict=True):
            grid.append(cells)
    except csv.Error:
        message = _('a quotation mark (") opens a cell here and does not close it')
        raise InputError([Fault(message, file=file, row=len(grid) + 1)]) from None
    rows = filled_rows(grid)
    for row in rows.values():
        row[:] = [_unwrapped(cell) if cell[:1] in "'=#" else cell for cell in row]
    return Sheet(file, None, rows, delimiter=delimiter)


def _reader(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    # A strict reader, which notices an unclosed quotation mark, would refuse a space after a closed one.
    text = re.sub(rf'(?<!")" +(?=[\r\n{delimiter}]|\Z)', '"', text) if '" ' in text else text
    lines = io.StringIO(text.replace("\r\r\n", "\n"), newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit(text: str, delimiter: str) -> tuple[int, int]:
    """The right delimiter shows the most headers or, in a matrix, the most rows of one width."""
    rows = [row for row in islice(_reader(text, delimiter, strict=False), _LINES_TRIED) if len(row) > 1]
    headers = max((sum(map(is_header, row[:50])) for row in rows[:20]), default=0)
    return headers if headers > 1 else 0, max(Counter(map(len, rows)).values(), default=0)


def _unwrapped(cell: str) -> Cell:
    """Undo the two ways of keeping text from being taken for a number or a formula."""
    if _ERROR.fullmatch(cell):
        return Broken.error(cell)
    return cell[2:-1] if len(cell) > 2 and cell.startswith('="') and cell.endswith('"') else unguard(cell)

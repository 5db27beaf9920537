"""Imports that are marked by what stands over them: a heading, a title or the sheet's name."""

import re
from collections.abc import Sequence

from core.files.reading.log import Log, quoted
from core.files.reading.sheet import Sheet
from core.files.reading.tables.table import Field, Table
from core.files.reading.values.folding import fold
from core.language import _

# "Import" alone, or in "import template", may be about bringing the file in.
_CARGO = r"(?:bookings?|boxes|containers?|cargo)"
_IMPORTS = re.compile(
    rf"^(?:week \d+\W+)?(?:imports(?:\W*$|\W+(?:week|\d))|(?:import|inbound) {_CARGO}\b(?! (?:are|is|not)))"
    r"|^[^:,;]*(?<![含括除非无])进口(?:重?箱|集装箱|货[源物]?|订舱)?"
    r"(?:清单|明细|列表|计划|表|单)*(?: ?\(.*\))?$"
)
_EXPORTS = re.compile(r"export|outbound|出口|进出")
_HEADING = re.compile(
    rf"\W*(?:(?:(?:im|ex)ports?|(?:in|out)bound)(?: {_CARGO})?\W*"
    rf"|[进出]口(?:箱|重箱|货源?|订舱|部分)?\W*){{1,2}}"
)


def direction_headings(sheet: Sheet, rows: Sequence[int]) -> dict[int, str]:
    """The rows that say only which way the cargo under them goes."""
    alone = ((row, set(sheet.rows[row]) - {""}) for row in rows)
    texts = {row: cells.pop() for row, cells in alone if len(cells) == 1}
    return {row: t for row, t in texts.items() if isinstance(t, str) and _HEADING.fullmatch(fold(t[:40]))}


def add_directions(
    table: Table, sheet: Sheet, header_row: int, rows: Sequence[int], headings: dict[int, str], log: Log
) -> None:
    """Otherwise imports would be planned as exports. A column of directions comes first."""
    if "direction" in table.fields and table.fields["direction"].filled:
        return
    above = [row for row in sheet.rows if row < header_row]
    headings = direction_headings(sheet, above) | headings
    titles = [cell for row in reversed(above) for cell in sheet.rows[row] if isinstance(cell, str)]
    titles = [fold(text[:200]) for text in (*titles, sheet.title.replace("_", " "))]
    title = next(filter(_IMPORTS.search, titles), "") if not any(map(_EXPORTS.search, titles)) else ""
    over, said = title, {}
    for row in sorted({*rows, *headings}):
        said[row] = over = headings.get(row, over)
    imports = {text for text in set(said.values()) if text and not _EXPORTS.search(fold(text))}
    for text in sorted(imports):
        log.note(
            _("In {place}, the cargo under {text} was read as imports.", place=table.label, text=quoted(text))
        )
    if imports:
        cells = ["import" if said[row] in imports else "" for row in rows]
        table.fields["direction"] = Field("direction", [*cells], table.row_spot, table.header_spot)

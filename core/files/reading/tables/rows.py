"""Which rows of a list are data, and which are totals, headings and remarks."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from core.files.reading.log import Log, quoted
from core.files.reading.sheet import Cell, Sheet
from core.files.reading.tables.markings import rows_of
from core.files.reading.values.folding import fold
from core.files.reading.values.numbers import read_number
from core.language import _
from core.scenario.columns import COLUMNS

_TOTAL = r"(?:grand |sub-? ?)?totals?|sum|(?:合|总|小|共) ?计|汇总|总和|总数"
_TOTAL_ALONE = re.compile(
    rf"(?:{_TOTAL}|平均值?|average)(?: ?teu| ?\(.*\))? ?:?|(?:{_TOTAL})[ :]*[\d,]+ ?(?:teu|boxes|个?箱|标箱)"
)
_TOTAL_WITHIN = re.compile(rf"(?:{_TOTAL})(?:[ :].*)?|.*(?: totals?|合计|小计|汇总)")
_FOOTNOTE = re.compile(
    r"(?:notes?|remarks?|source|nb|注|备注|说明|制表人?|数据来源) ?\d?:.+|[*#※] ?\w+ .+|※.+"
    r"|\W*(?:以下空白|以下无内容|nothing follows|end of (?:list|report))\W*"
)
_SIGN_OFF = re.compile(
    r"(?:制 ?表|填 ?表|填报|审 ?核|复 ?核|审批|批准|经办|负责|签字|签名|盖章|日期|打印)"
    r"[人员日期时间]* ?(?::.*)?"
    r"|(?:prepared|checked|approved|reviewed|issued|made|compiled|printed|signed) (?:by|on)\b.*"
    r"|(?:signed|signature|date|page \d+ of \d+) ?(?::.*)?"
)
_CANCELLED = re.compile(
    r"(?:booking )?(?:cancell?ed|cancel|cxl|void|withdrawn)\b.*|(?:客户)?已?(?:取消|退关|退舱|作废).*"
)
_PLACING = ("lat", "role", "speed_knots")  # a row that has one of these is no total


@dataclass(frozen=True)
class Columns:
    """Where a sheet has a table's columns."""

    known: list[int]
    keys: list[int]  # those that identify a row
    placing: list[int]

    @staticmethod
    def of(table: str, meant: Mapping[int, Sequence[str]]) -> "Columns":
        def identifies(name: str) -> bool:
            column = COLUMNS[table].get(name)
            return name in ("name", "container", "booking") or bool(
                column and column.kind == "id" and column.required
            )

        keys = [at for at, names in meant.items() if any(map(identifies, names))]
        return Columns(list(meant), keys, [at for at, names in meant.items() if names[0] in _PLACING])


def data_rows(
    sheet: Sheet, table: str, columns: Columns, numbers: list[int], first_row: int, log: Log
) -> tuple[list[int], list[int]]:
    """Also the rows of remarks, which may name a unit."""
    kept: list[int] = []
    passed_over: dict[str, list[int]] = {"totals": [], "remarks": []}
    for row in numbers:
        labels = [sheet.cell(row, at) for at in columns.keys]
        if is_sign_off(sheet, row, columns.known):
            passed_over["remarks"].append(row)
        elif table in ("sailing", "trucking") and "" not in labels:
            kept.append(row)
        elif _is_total(sheet, row, labels, columns, kept):
            passed_over["totals"].append(row)
        elif _is_remark(sheet, row, table, first_row) or (
            columns.known and all(sheet.cell(row, at) == "" for at in columns.known)
        ):
            passed_over["remarks"].append(row)
        else:
            kept.append(row)
    if rows := passed_over["totals"]:
        log.note_among(
            lambda places: _("Passed over the totals in {places}.", places=places), rows_of(rows, sheet.label)
        )
    if rows := passed_over["remarks"]:
        log.note_among(
            lambda places: _("Passed over the remarks in {places}.", places=places),
            rows_of(rows, sheet.label),
        )
    return kept, passed_over["remarks"]


def note_cancelled(sheet: Sheet, rows: Sequence[int], unread: Sequence[int], log: Log) -> None:
    """A remark may be about part of its row, so the planner decides."""
    marked = {
        row: cell
        for row in rows
        for at in unread
        if isinstance(cell := sheet.cell(row, at), str) and cell and _CANCELLED.match(fold(cell[:40]))
    }
    if marked:
        log.note(
            _(
                "Cargo marked as {text} was read like the rest, in {rows}. "
                "To leave it out, delete it or strike it through.",
                text=quoted(next(iter(marked.values()))),
                rows=rows_of(list(marked), sheet.label),
            )
        )


def _first_text(sheet: Sheet, row: int) -> str:
    return fold(next((cell for cell in sheet.rows[row] if isinstance(cell, str) and cell), "")[:200])


def is_sign_off(sheet: Sheet, row: int, columns: Iterable[int]) -> bool:
    """Such as "Prepared by: Li    Checked by:    Date:", spread over the columns."""
    return bool(_SIGN_OFF.fullmatch(_first_text(sheet, row))) and not any(
        _figure(sheet.cell(row, at)) is not None for at in columns
    )


def _is_total(sheet: Sheet, row: int, labels: list[Cell], columns: Columns, above: list[int]) -> bool:
    label = _first_text(sheet, row)
    unnamed = bool(labels) and all(
        cell == "" and not sheet.span_at(row, at) for cell, at in zip(labels, columns.keys, strict=True)
    )
    placed = any(sheet.cell(row, at) != "" for at in columns.placing)
    if not (_TOTAL_ALONE.fullmatch(label) or _TOTAL_WITHIN.fullmatch(label)):
        last = row == next(reversed(sheet.rows))
        bare = not label and not placed and bool(columns.placing)
        return unnamed and len(above) > 1 and (last or bare) and _sums(sheet, row, columns.known, above, bare)
    # A shipper can be called Total, but then it has a place, and its figures are not the sums.
    # In a list with no positions, its place is a second text, such as its port.
    texts = [cell for at in columns.known if (cell := sheet.cell(row, at)) != "" and _figure(cell) is None]
    is_firm = len(texts) > 1 and bool(re.match(r"(?:total|sum) ", label))
    unplaceable = not columns.placing and not is_firm
    plainly = not placed and (unnamed or unplaceable or bool(_TOTAL_ALONE.fullmatch(label)))
    return plainly or _sums(sheet, row, columns.known, above, of_some=not placed)


def _sums(sheet: Sheet, row: int, columns: list[int], above: list[int], of_some: bool) -> bool:
    """Whether every figure of the row is the sum of those above it or, for a subtotal, of the nearest."""
    left = {at: total for at in columns if (total := _figure(sheet.cell(row, at))) is not None}
    if not any(left.values()):
        return False
    for other in reversed(above):
        left = {at: total - (_figure(sheet.cell(other, at)) or 0) for at, total in left.items()}
        if (of_some or other == above[0]) and all(math.isclose(x, 0, abs_tol=0.01) for x in left.values()):
            return True
        if min(left.values()) < -360:  # only a position is ever negative
            break
    return False


def _figure(cell: Cell) -> float | None:
    if isinstance(cell, str) and (number := read_number(cell)):
        return number.comma if number.point is None else number.point
    return cell if isinstance(cell, int | float) else None


def _is_remark(sheet: Sheet, row: int, table: str, first_row: int) -> bool:
    """A sentence alone in its row: marked as a note, set off by an empty row, or ending the sheet."""
    filled = [cell for cell in sheet.rows[row] if cell != ""]
    if len(filled) > 1 or not isinstance(filled[0], str):
        return False
    if (span := sheet.span_at(row, sheet.rows[row].index(filled[0]))) and span.right - span.left > 1:
        return True  # a heading over a group of rows
    text = fold(filled[0])
    sentence = ":" in text or len(text.split()) > 2 or (len(text) > 9 and not text.isascii())
    set_off = row - 1 not in sheet.rows and row > first_row + 1
    # A port can be given by its name alone.
    last = row == next(reversed(sheet.rows)) and table != "ports"
    return bool(_FOOTNOTE.fullmatch(text)) or (sentence and (set_off or last))

"""What is merged, hidden or struck through in a sheet, and what that does to its cells."""

from collections.abc import Iterable, Sequence

from core.files.reading.log import Log, quoted
from core.files.reading.sheet import Broken, Cell, Sheet, as_text, letter
from core.language import _, lazy, plural, words

STRUCK = Broken(lazy("is struck through, and nothing stands in its place"))


def cell_as_seen(sheet: Sheet, row: int, at: int, log: Log, needed: bool = False) -> Cell:
    """A merged cell counts wherever it reaches. One that is struck through is blank, unless `needed`."""
    cell = sheet.cell(row, at)
    if cell == "" and (span := sheet.span_at(row, at)):
        merged = {"place": sheet.label, "column": letter(span.left)}
        if row > span.top:
            log.note(_("In {place}, a merged cell of column {column} counts in each row.", **merged))
        else:
            log.note(_("In {place}, a merged cell of column {column} counts in each column.", **merged))
        row, at = span.top, span.left
        cell = sheet.cell(row, at)
    if (row, at) in sheet.looks.amended:
        log.note_among(
            lambda texts: _(
                "In {place}, what is struck through within a cell was left out, leaving {texts}.",
                place=sheet.label,
                texts=texts,
            ),
            _("{text} in {cell}", text=quoted(as_text(cell)), cell=f"{letter(at)}{row}"),
        )
    elif (row, at) in sheet.looks.struck and cell != "":
        if needed:
            return STRUCK
        log.note_among(
            lambda cells: _(
                "In {place}, a cell that is struck through was read as blank: {cells}.",
                place=sheet.label,
                cells=cells,
            ),
            f"{letter(at)}{row}",
        )
        return ""
    return cell


def merged_upwards(sheet: Sheet, rows: Sequence[int], at: int) -> list[int]:
    """The indices of the rows that share their cell with the row before."""
    spans = [sheet.span_at(row, at) for row in rows] if sheet.merged or sheet.looks.spans else []
    return [index for index in range(1, len(spans)) if spans[index] and spans[index] == spans[index - 1]]


def is_plain(sheet: Sheet) -> bool:
    return not (sheet.merged or sheet.looks.spans or sheet.looks.struck or sheet.looks.amended)


def struck_rows(
    sheet: Sheet, rows: Iterable[int], keys: Sequence[int], columns: Sequence[int], log: Log
) -> set[int]:
    """Those with a line through all that identifies them or, with no such cell, through all `columns`."""
    found = set()
    for row in rows if sheet.looks.struck else ():
        filled = [at for at in keys if sheet.cell(row, at) != ""]
        filled = filled or [at for at in columns if sheet.cell(row, at) != ""]
        if filled and all((row, at) in sheet.looks.struck for at in filled):
            found.add(row)
    if found:
        log.note(
            plural(
                "Row {rows} of {place} is struck through, and was left out.",
                "Rows {rows} of {place} are struck through, and were left out.",
                len(found),
                rows=_numbers(sorted(found)),
                place=sheet.label,
            )
        )
    return found


def note_hidden(sheet: Sheet, rows: Iterable[int], columns: Iterable[int], log: Log) -> None:
    """Of the rows and columns that were read."""
    single = {run.start for run in sheet.looks.hidden_rows if len(run) == 1}
    runs = [run for run in sheet.looks.hidden_rows if len(run) > 1]
    if hidden := [row for row in rows if row in single or any(row in run for run in runs)]:
        log.note(
            plural(
                "Row {rows} of {place} is hidden, and was read like the others.",
                "Rows {rows} of {place} are hidden, and were read like the others.",
                len(hidden),
                rows=_numbers(hidden),
                place=sheet.label,
            )
        )
    for at in columns:
        if is_hidden_column(sheet, at):
            log.note_among(
                lambda letters: _(
                    "In {place}, a hidden column was read like the others: {columns}.",
                    place=sheet.label,
                    columns=letters,
                ),
                letter(at),
            )


def is_hidden_column(sheet: Sheet, at: int) -> bool:
    return any(at in run for run in sheet.looks.hidden_columns)


def rows_in_words(rows: Sequence[int]) -> str:
    return plural("row {rows}", "rows {rows}", len(rows), rows=_numbers(rows))


def rows_of(rows: Sequence[int], place: str) -> str:
    return _("{rows} of {place}", rows=rows_in_words(rows), place=place)


def _numbers(rows: Sequence[int]) -> str:
    return words.listing([str(row) for row in rows], 10)

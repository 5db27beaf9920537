"""What is merged, hidden or struck through in a sheet, and what that does to its cells."""

from collections.abc import Iterable, Sequence

from core.files.reading.log import Log, quoted
from core.files.reading.sheet import Broken, Cell, Sheet, as_text, letter
from core.language import words

STRUCK = Broken("is struck through, and nothing stands in its place")


def cell_as_seen(sheet: Sheet, row: int, at: int, log: Log, needed: bool = False) -> Cell:
    """A merged cell counts wherever it reaches. One that is struck through is blank, unless `needed`."""
    cell = sheet.cell(row, at)
    if cell == "" and (span := sheet.span_at(row, at)):
        way = "row" if row > span.top else "column"
        log.note(f"In {sheet.label}, a merged cell of column {letter(span.left)} counts in each {way}.")
        row, at = span.top, span.left
        cell = sheet.cell(row, at)
    if (row, at) in sheet.looks.amended:
        opening = f"In {sheet.label}, what is struck through within a cell was left out, leaving"
        log.note_each(opening, f"{quoted(as_text(cell))} in {letter(at)}{row}")
    elif (row, at) in sheet.looks.struck and cell != "":
        if needed:
            return STRUCK
        log.note_each(
            f"In {sheet.label}, a cell that is struck through was read as blank:", f"{letter(at)}{row}"
        )
        return ""
    return cell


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
        verb = "is struck through, and was" if len(found) == 1 else "are struck through, and were"
        log.note(f"{rows_in_words(sorted(found)).capitalize()} of {sheet.label} {verb} left out.")
    return found


def note_hidden(sheet: Sheet, rows: Iterable[int], columns: Iterable[int], log: Log) -> None:
    """Of the rows and columns that were read."""
    single = {run.start for run in sheet.looks.hidden_rows if len(run) == 1}
    runs = [run for run in sheet.looks.hidden_rows if len(run) > 1]
    if hidden := [row for row in rows if row in single or any(row in run for run in runs)]:
        verb = "is hidden, and was" if len(hidden) == 1 else "are hidden, and were"
        log.note(f"{rows_in_words(hidden).capitalize()} of {sheet.label} {verb} read like the others.")
    for at in columns:
        if is_hidden_column(sheet, at):
            log.note_each(f"In {sheet.label}, a hidden column was read like the others:", letter(at))


def is_hidden_column(sheet: Sheet, at: int) -> bool:
    return any(at in run for run in sheet.looks.hidden_columns)


def rows_in_words(rows: Sequence[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {words.listing([str(row) for row in rows], 10)}"

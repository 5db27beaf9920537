"""The rows that are still the template's example."""

from collections.abc import Mapping
from typing import Any

from core.files.reading.log import Log
from core.files.reading.tables.markings import rows_of
from core.files.reading.tables.table import Table
from core.language import _, words
from core.scenario import Draft
from core.scenario.columns import COLUMNS, TABLES


def example_rows(draft: Draft, tables: Mapping[str, Table]) -> dict[str, list[int]]:
    """By table, the indices of those that came from a sheet."""
    from core.files.writing.template import every_example  # it brings the writers of workbooks

    examples = [example.cells for example in every_example()]
    found = {}
    for name in TABLES:
        if name in tables and not tables[name].is_json:
            theirs = [_telling(name, row) for cells in examples for row in cells[name]]
            found[name] = [at for at, row in enumerate(draft[name]) if _telling(name, row) in theirs]
    return {name: rows for name, rows in found.items() if rows}


def _telling(table: str, row: Mapping[str, Any]) -> dict[str, Any]:
    return {name: cell for name, cell in row.items() if cell != COLUMNS[table][name].default}


def where_rows_are(rows: Mapping[str, list[int]], tables: Mapping[str, Table]) -> str:
    places = []
    for name, indices in rows.items():
        numbers = sorted({tables[name].row_spot(at).row or 0 for at in indices})
        places.append(rows_of(numbers, tables[name].label))
    return words.joined("; ", places) if len(places) > 2 else words.listing(places)


def note_examples(draft: Draft, tables: Mapping[str, Table], log: Log) -> None:
    """An example row among the planner's own would be planned as real cargo, or a real barge."""
    rows = example_rows(draft, tables)
    if 0 < sum(map(len, rows.values())) < sum(len(draft[name]) for name in TABLES):
        places = where_rows_are(rows, tables)
        log.note(_("The template's example is still in {places}, and was read as yours.", places=places))

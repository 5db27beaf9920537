"""A scenario as JSON, a workbook or CSV files. Each reads back as the same cells, blanks included."""

import json
from dataclasses import replace
from datetime import datetime
from typing import Any

from core.files.writing.book import Book, Sheet, column_range
from core.files.writing.table import Field, Figure, Kind, Table, tables_csv
from core.files.writing.times import typed_times
from core.scenario import Scenario
from core.scenario.columns import CHOICES, COLUMNS, LARGEST_NUMBER, NUMERIC_KINDS, TABLES, Column, columns_in
from core.scenario.parsing import MOST_ROWS

_LAST_ROW = 1_048_575
_CHOICES = {kind: list(choices) for kind, choices in CHOICES.items()} | {"flag": ["yes", "no"]}
# Format 1 has no imports for sources, no parts, no second voyage and no road, so its help names none.
_FORMAT_1_WORDS: dict[tuple[str, str], dict[str, Any]] = {
    ("sources", "teu"): {"title": "Exports", "help": "Containers to take to the hub. They travel together."},
    ("sources", "deadline_h"): {"help": "The cargo must be at the hub by then."},
    ("sources", "ready_h"): {"help": "The trucks leave the source then."},
    ("vessels", "count"): {"help": "Vessels of this type. Each sails one voyage."},
    ("trucking", "port"): {"help": "Where they deliver."},
}


def scenario_json(scenario: Scenario) -> bytes:
    """A row on each line, so that two files are easy to compare."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    parts = []
    for key, value in scenario.to_draft().items():
        if value and key in TABLES:
            rows = ",\n".join(f"  {encode(row)}" for row in value)
            parts.append(f' "{key}": [\n{rows}\n ]')
        else:
            parts.append(f' "{key}": {encode(value)}')
    return ("{\n" + ",\n".join(parts) + "\n}\n").encode()


def scenario_workbook(scenario: Scenario) -> bytes:
    book = Book(scenario.name)
    add_scenario(book, scenario)
    return book.close()


def scenario_csv(scenario: Scenario) -> bytes:
    """A zip with a file for each table."""
    return tables_csv(scenario_tables(scenario))


def scenario_tables(scenario: Scenario, plain: bool = False) -> list[Table]:
    """With the columns' own names and hours, or if `plain` with headers in words and times as dates."""
    draft, start = scenario.to_draft(), scenario.settings.start
    settings = draft["settings"] | {"start": start}
    declared = described_columns(scenario.format)
    rows = [
        (heading(column) if plain else name, Figure(settings.get(name), "exact"))
        for name, column in declared.pop("settings").items()
    ]
    if scenario.format > 1:
        # So that a Feederplan that would pass over the new columns refuses the file.
        rows.append(("format", Figure(scenario.format, "exact")))
    titles = ("Setting", "Value") if plain else ("setting", "value")
    tables = [Table("settings", list(map(Field, titles)), rows)]
    for table, columns in declared.items():
        fields, cells = zip(*(_column(c, draft[table], start, plain) for c in columns.values()), strict=True)
        tables.append(Table(table, fields, list(zip(*cells, strict=True))))
    return tables


def _column(
    column: Column, rows: list[dict[str, Any]], start: datetime | None, plain: bool
) -> tuple[Field, list[Any]]:
    if plain and column.kind == "time" and (times := typed_times(rows, column.name, start)) is not None:
        return Field(column.title, "date"), times
    kind: Kind = "exact" if column.kind in NUMERIC_KINDS else "text"
    return Field(heading(column) if plain else column.name, kind), [row.get(column.name) for row in rows]


def add_scenario(book: Book, scenario: Scenario, plain: bool = False, printed: bool = True) -> None:
    """Its sheets, with help on each column, drop-downs, and a check of what is typed.

    Format 2 is always `plain`. Programs may rely on the headers that format 1 has without it.
    """
    for table in scenario_tables(scenario, plain or scenario.format > 1):
        sheet = book.add(replace(table, printed=printed))
        for place, column in enumerate(described_columns(scenario.format)[table.name].values()):
            if table.name == "settings":
                _guide(sheet, (place + 1, 1, place + 1, 1), column)
            else:
                _guide(sheet, (0, place, 0, place), column, checked=False)
                _guide(sheet, (1, place, _LAST_ROW, place), column, table.fields[place].kind != "date")
        if table.name == "settings":
            sheet.set_column(1, 1, 40, book.style(align="left"))


def described_columns(version: int) -> dict[str, dict[str, Column]]:
    """A format's columns, with the help that is true of that format."""
    words = _FORMAT_1_WORDS if version == 1 else {}
    return {
        table: {name: replace(column, **words.get((table, name), {})) for name, column in columns.items()}
        for table, columns in columns_in(version).items()
    }


def id_range(table: str, column: str = "id") -> str:
    """Where a workbook has the ids or names of a table, with room for new rows."""
    return column_range(table, list(COLUMNS[table]).index(column), MOST_ROWS[table])


def heading(column: Column) -> str:
    return column.heading


def explanation(column: Column) -> str:
    times = " Give hours from the start, or a date and time." if column.kind == "time" else ""
    return column.help + times


def _guide(sheet: Sheet, cells: tuple[int, int, int, int], column: Column, checked: bool = True) -> None:
    blank = "Required." if column.required else f"Blank: {column.blank}."
    prompt = {"input_title": heading(column)[:32], "input_message": f"{explanation(column)} {blank}"[:255]}
    sheet.data_validation(*cells, {"validate": "any", **(_rule(column) if checked else {}), **prompt})


def _rule(column: Column) -> dict[str, Any]:
    if column.kind in _CHOICES:
        return {"validate": "list", "source": _CHOICES[column.kind]}
    if column.refers_to:
        # A name will do as well as an id, so the list only suggests.
        return {"validate": "list", "source": id_range(column.refers_to), "show_error": False}
    if column.kind not in NUMERIC_KINDS:
        return {}
    number = "a whole number" if column.kind == "count" else "a number"
    least = "above 0" if column.positive else f"from {column.low:g}"
    most = f" to {column.high:g}" if column.high < LARGEST_NUMBER else ""
    limits = f" {least}{most}" if column.low > -LARGEST_NUMBER else ""
    return {
        "validate": "integer" if column.kind == "count" else "decimal",
        "criteria": ">" if column.positive else "between",
        **({"value": 0} if column.positive else {"minimum": column.low, "maximum": column.high}),
        "error_type": "warning",
        "error_message": f"{column.title} should be {number}{limits}.",
    }

"""A scenario as JSON, a workbook or CSV files. Each reads back as the same cells, blanks included."""

import json
from dataclasses import replace
from datetime import datetime
from typing import Any

from core.files.writing.book import Book, Sheet, column_range
from core.files.writing.table import Field, Figure, Kind, Table, tables_csv
from core.files.writing.times import typed_times
from core.language import ENGLISH, _, current, lazy, words
from core.scenario import Scenario
from core.scenario.columns import CHOICES, COLUMNS, LARGEST_NUMBER, NUMERIC_KINDS, TABLES, Column, columns_in
from core.scenario.parsing import MOST_ROWS
from core.scenario.titles import SETTING, VALUE, choice_title, table_title

_LAST_ROW = 1_048_575
_CHOICES: dict[str, tuple[str | bool, ...]] = {**CHOICES, "flag": (True, False)}
# Format 1 has no imports for sources, no parts, no second voyage and no road, so its help names none.
_FORMAT_1_WORDS: dict[tuple[str, str], dict[str, Any]] = {
    ("sources", "teu"): {
        "title": lazy("Exports", "column"),
        "help": lazy("Containers to take to the hub. They travel together."),
    },
    ("sources", "deadline_h"): {"help": lazy("The cargo must be at the hub by then.")},
    ("sources", "ready_h"): {"help": lazy("The trucks leave the source then.")},
    ("vessels", "count"): {"help": lazy("Vessels of this type. Each sails one voyage.")},
    ("trucking", "port"): {"help": lazy("Where they deliver.")},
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
        (heading(column) if plain else name, Figure(_cell(column, settings.get(name), plain), "exact"))
        for name, column in declared.pop("settings").items()
    ]
    if scenario.format > 1:
        # So that a Feederplan that would pass over the new columns refuses the file.
        rows.append(("format", Figure(scenario.format, "exact")))
    titles = (SETTING, VALUE) if plain else ("setting", "value")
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
    return Field(heading(column) if plain else column.name, kind), [
        _cell(column, row.get(column.name), plain) for row in rows
    ]


def _cell(column: Column, value: Any, plain: bool) -> Any:
    return choice_title(value) if plain and column.kind in CHOICES and value is not None else value


def add_scenario(book: Book, scenario: Scenario, plain: bool = False, printed: bool = True) -> None:
    """Its sheets, with help on each column, drop-downs, and a check of what is typed.

    Programs may rely on the headers that format 1 has in English. All else is always `plain`.
    """
    for table in scenario_tables(scenario, plain or is_in_words(scenario)):
        sheet = book.add(replace(table, sheet=sheet_name(table.name), printed=printed))
        for place, column in enumerate(described_columns(scenario.format)[table.name].values()):
            if table.name == "settings":
                _guide(sheet, (place + 1, 1, place + 1, 1), column)
            else:
                _guide(sheet, (0, place, 0, place), column, checked=False)
                _guide(sheet, (1, place, _LAST_ROW, place), column, table.fields[place].kind != "date")
        if table.name == "settings":
            sheet.set_column(1, 1, 40, book.style(align="left"))


def is_in_words(scenario: Scenario) -> bool:
    """Whether its own workbook has headers in words."""
    return scenario.format > 1 or current() != ENGLISH


def sheet_name(table: str) -> str:
    return table if current() == ENGLISH else table_title(table)


def described_columns(version: int) -> dict[str, dict[str, Column]]:
    """A format's columns, with the help that is true of that format."""
    reworded = _FORMAT_1_WORDS if version == 1 else {}
    return {
        table: {name: replace(column, **reworded.get((table, name), {})) for name, column in columns.items()}
        for table, columns in columns_in(version).items()
    }


def id_range(table: str, column: str = "id") -> str:
    """Where a workbook has the ids or names of a table, with room for new rows."""
    return column_range(sheet_name(table), list(COLUMNS[table]).index(column), MOST_ROWS[table])


def heading(column: Column) -> str:
    return column.heading


def explanation(column: Column) -> str:
    times = _("Give hours from the start, or a date and time.") if column.kind == "time" else ""
    return words.sentences([column.help, times])


def _guide(sheet: Sheet, cells: tuple[int, int, int, int], column: Column, checked: bool = True) -> None:
    blank = _("Required.") if column.required else _("Blank: {meaning}.", meaning=column.blank)
    message = words.sentences([explanation(column), blank])
    prompt = {"input_title": heading(column)[:32], "input_message": message[:255]}
    sheet.data_validation(*cells, {"validate": "any", **(_rule(column) if checked else {}), **prompt})


def _rule(column: Column) -> dict[str, Any]:
    if column.kind in _CHOICES:
        return {"validate": "list", "source": list(map(choice_title, _CHOICES[column.kind]))}
    if column.refers_to:
        # A name will do as well as an id, so the list only suggests.
        return {"validate": "list", "source": id_range(column.refers_to), "show_error": False}
    if column.kind not in NUMERIC_KINDS:
        return {}
    return {
        "validate": "integer" if column.kind == "count" else "decimal",
        "criteria": ">" if column.positive else "between",
        **({"value": 0} if column.positive else {"minimum": column.low, "maximum": column.high}),
        "error_type": "warning",
        "error_message": _expected(column),
    }


def _expected(column: Column) -> str:
    number = _("a whole number") if column.kind == "count" else _("a number")
    fields = {"column": column.title, "number": number}
    low, high, has_high = f"{column.low:g}", f"{column.high:g}", column.high < LARGEST_NUMBER
    if column.low <= -LARGEST_NUMBER:
        return _("{column} should be {number}.", **fields)
    if column.positive and has_high:
        return _("{column} should be {number} above 0 to {high}.", **fields, high=high)
    if column.positive:
        return _("{column} should be {number} above 0.", **fields)
    if has_high:
        return _("{column} should be {number} from {low} to {high}.", **fields, low=low, high=high)
    return _("{column} should be {number} from {low}.", **fields, low=low)

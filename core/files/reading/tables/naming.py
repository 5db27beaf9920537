"""Giving a table's fields their columns, and asking about those that have none."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from core.files.reading.log import Log, quoted
from core.files.reading.result import IGNORE, Choices, Question
from core.files.reading.sheet import as_text
from core.files.reading.tables.habits.bookings import read_bookings
from core.files.reading.tables.habits.calendars import read_calendar_periods
from core.files.reading.tables.habits.captions import read_unit_columns
from core.files.reading.tables.habits.extras import Layout, extra
from core.files.reading.tables.habits.periods import name_calendar_ports, read_port_periods
from core.files.reading.tables.habits.positions import split_positions
from core.files.reading.tables.habits.split_times import join_split_times
from core.files.reading.tables.headers import Meaning, is_remark, likeness, meanings, title, unit_in_brackets
from core.files.reading.tables.table import REPORTED, Field, Table
from core.files.reading.values.choices import WORDED_KINDS, read_choice
from core.files.reading.values.days import split_zone
from core.files.reading.values.folding import fold
from core.files.reading.values.units import Unit, unit_within
from core.language import ENGLISH, _, in_language, plural, words
from core.scenario.columns import COLUMNS, NUMERIC_KINDS, Column
from core.scenario.titles import table_in_words, translations

_HABITS = {
    "ports": (split_positions, read_port_periods),
    "sources": (split_positions, read_bookings),
    "calendar": (read_calendar_periods,),
}
_CHOSEN, _DERIVED = -1, -2
_A_SLIP, _WORTH_SUGGESTING = 0.8, 0.6
_MOST_QUESTIONS = 30


def chosen(header: str, table: str, choices: Choices) -> str | None:
    """What the planner has said that a header is."""
    answers = {fold(key): answer for key, answer in choices.columns.items()}
    answer = answers.get(fold(f"{table}:{header}")) or answers.get(fold(header))
    return answer if answer == IGNORE or answer in COLUMNS[table] else None


def header_meanings(header: str, table: str, choices: Choices) -> tuple[Meaning, ...]:
    if (answer := chosen(header, table, choices) if choices.columns else None) is None:
        return meanings(header, table)
    if answer == IGNORE:
        return ()
    units = (unit_in_brackets(header), unit_within(header))
    fitting = (unit for unit in units if unit != Unit() and unit.factor(COLUMNS[table][answer]))
    return (Meaning(answer, _CHOSEN, next(fitting, Unit())),)


def name_fields(table: Table, fields: Sequence[Field], log: Log) -> None:
    """Fill `table.fields`. Where two headers fit one column, the closer to its name has it."""

    def meant(field: Field) -> tuple[Meaning, ...]:
        return _field_meanings(field, table, log.choices)

    def column_of(field: Field) -> str | None:
        return min(meant(field), key=lambda meaning: meaning.rank).column if meant(field) else None

    def moment_of(field: Field) -> str | None:
        names = (meaning.column for meaning in meant(field))
        dated = next((name for name in names if COLUMNS[table.name][name].kind in ("time", "date")), None)
        return dated or next(
            (e for e in ("closed from", "closed to") if e == extra(field.header, table.name)), None
        )

    for field in fields:
        field.zone = split_zone(fold(field.header[:100]))[1]
    joined = join_split_times(fields, moment_of, table.label, log)
    layout = Layout(table, joined, column_of, lambda f: bool(chosen(f.header, table.name, log.choices)), log)
    for undo in (read_unit_columns, *_HABITS.get(table.name, ())):
        undo(layout)
    fields = layout.fields

    claims = [(meaning, field) for field in fields for meaning in meant(field)]
    claims.sort(
        key=lambda claim: (not claim[1].filled, claim[1].hidden, _converts(claim[0], table), claim[0].rank)
    )
    ranks: dict[str, int] = {}
    for meaning, field in claims:
        if meaning.column not in table.fields and field not in table.fields.values():
            table.fields[meaning.column], ranks[meaning.column] = field, meaning.rank
            field.unit = meaning.unit
            _note_meaning(table, field, meaning, log)
    if table.name == "ports":
        name_calendar_ports(table)

    seconds = {field: meaning for meaning, field in reversed(claims)}
    spare = [field for field in fields if field.filled and field not in table.fields.values()]
    for field in spare:
        if field in seconds:
            _second_header(table, field, seconds[field], ranks[seconds[field].column], log)
    unknown = [field for field in spare if field not in seconds]
    lacking = _lacking(table)
    passed_over = [
        field
        for at, field in enumerate(unknown)
        if at >= _MOST_QUESTIONS or not _ask_about(table, field, lacking, log)
    ]
    if passed_over:
        log.note_among(partial(_passed_over, table, passed_over), table.label)
    for name in lacking:
        column = quoted(title(COLUMNS[table.name][name]))
        message = _(
            "is missing: {table} need a column {column}", table=table_in_words(table.name), column=column
        )
        log.fault(table.spot(None, name), message)
        table.fields[name] = Field(name, [REPORTED] * table.size, table.row_spot, table.header_spot)


def _passed_over(table: Table, fields: list[Field], places: str) -> str:
    facts = {"headers": words.listing([quoted(f.header) for f in fields], _MOST_QUESTIONS), "places": places}
    if table.is_json:
        return plural(
            "Passed over the key {headers} in {places}.",
            "Passed over the keys {headers} in {places}.",
            len(fields),
            **facts,
        )
    if table.name == "settings":
        return plural(
            "Passed over the setting {headers} in {places}.",
            "Passed over the settings {headers} in {places}.",
            len(fields),
            **facts,
        )
    return plural(
        "Passed over the column {headers} in {places}.",
        "Passed over the columns {headers} in {places}.",
        len(fields),
        **facts,
    )


def _field_meanings(field: Field, table: Table, choices: Choices) -> tuple[Meaning, ...]:
    """A column that format 1 did not have must also look the part: "Direction" may hold compass points."""
    if field.means:
        return (Meaning(field.means, _DERIVED, field.unit),)
    columns = COLUMNS[table.name]
    found = header_meanings(field.header, table.name, choices)
    older = tuple(meaning for meaning in found if columns[meaning.column].since == 1)
    if older or table.name == "calendar" or not field.filled:
        return older or found
    return tuple(
        m for m in found if m.rank < 0 or field.header == m.column or _suits(field, columns[m.column])
    )


def _suits(field: Field, column: Column) -> bool:
    texts = (as_text(cell) for cell in field.cells if cell != "")
    if column.kind in WORDED_KINDS:
        return any(read_choice(text, column) is not None for text in texts)
    return (
        column.kind == "time" or column.name == "split_teu" or any(re.search(r"\d|#", text) for text in texts)
    )


def _note_meaning(table: Table, field: Field, meaning: Meaning, log: Log) -> None:
    column = COLUMNS[table.name][meaning.column]
    titles = column.title, *(() if field.header.isascii() else translations(column.title))
    is_own = field.header == column.name or field.header.startswith(titles) or bool(field.means)
    if meaning.rank == _CHOSEN:
        log.note(
            _(
                "In {place}, {header} was read as {column}, as you chose.",
                place=table.label,
                header=quoted(field.header),
                column=column.title,
            )
        )
    elif column.since > 1 and table.name != "calendar" and field.filled and not is_own:
        log.note(
            _(
                "In {place}, {header} was read as {column}.",
                place=table.label,
                header=quoted(field.header),
                column=column.title,
            )
        )


def _converts(meaning: Meaning, table: Table) -> bool:
    return meaning.rank >= 0 and meaning.unit.factor(COLUMNS[table.name][meaning.column]) != 1


def _lacking(table: Table) -> list[str]:
    """Required columns that are not there. A name can serve as an id."""
    return [
        name
        for name, column in COLUMNS[table.name].items()
        if column.required and table.size and name not in table.fields
        if not (name == "id" and "name" in table.fields)
        if not (name == "port" and table.name == "calendar" and table.kinds == {True})
    ]


def _second_header(table: Table, field: Field, meaning: Meaning, first_rank: int, log: Log) -> None:
    first, column = table.fields[meaning.column], COLUMNS[table.name][meaning.column]
    pairs = list(zip(first.cells, field.cells, strict=True))
    same_unit = first.unit.factor(column) == meaning.unit.factor(column)
    if table.is_json and same_unit and all("" in pair for pair in pairs):
        first.cells = [second if cell == "" else cell for cell, second in pairs]
    elif (
        same_unit
        and not (field.hidden and not first.hidden)
        and (column.since == 1 or first_rank == meaning.rank)
        and first_rank != _CHOSEN
        and (column.kind in NUMERIC_KINDS or first_rank == meaning.rank)
        and any(cell != second for cell, second in pairs)
    ):
        message = _(
            "gives {column} a second time, differing from {first}: keep only one",
            column=column.title,
            first=quoted(first.header),
        )
        log.fault(field.header_spot, message)
        if fold(field.header) != fold(first.header):
            text = _(
                "In {place}, {header} repeats {first}. Which column is it?",
                **_where(table, field),
                first=quoted(first.header),
            )
            log.ask(_question(table, field, text, [meaning.column]))
    else:
        log.note(
            _(
                "In {place}, passed over {header}: {first} was used.",
                **_where(table, field),
                first=quoted(first.header),
            )
        )


def _ask_about(table: Table, field: Field, lacking: list[str], log: Log) -> bool:
    """Returns whether reading must wait for the answer."""
    if chosen(field.header, table.name, log.choices) == IGNORE:
        return False
    columns = COLUMNS[table.name]
    # In JSON, one row can misspell a key that the others have right.
    free = [
        name for name in columns if table.is_json or name not in table.fields or not table.fields[name].filled
    ]
    remark = is_remark(field.header)
    if not free or (remark and not lacking):
        return False
    scores = {name: likeness(field.header, table.name, name) for name in free}
    free.sort(key=lambda name: (-scores[name] * (scores[name] >= _WORTH_SUGGESTING), name not in lacking))
    # "Height" is no slip for "Weight" in a table that shows no other sign of a week.
    plausible = columns[free[0]].since == 1 or "_" in field.header or _is_newer(table)
    needed = scores[free[0]] >= _A_SLIP and plausible and not remark
    text = _("In {place}, {header} is not a known header. Which column is it?", **_where(table, field))
    log.ask(replace(_question(table, field, text, free), needed=needed or bool(lacking)))
    if needed:
        message = _(
            "is not a known header: if it is {column}, say so or rename it to {name}",
            column=title(columns[free[0]]),
            name=free[0],
        )
        log.fault(field.header_spot, message)
        if free[0] in lacking:
            lacking.remove(free[0])
            table.fields[free[0]] = replace(field, cells=[REPORTED] * table.size)
    return needed


def _is_newer(table: Table) -> bool:
    return any(COLUMNS[table.name][name].since > 1 for name in table.fields)


def _where(table: Table, field: Field) -> dict[str, str]:
    return {"place": table.label, "header": quoted(field.header)}


def _question(table: Table, field: Field, text: str, names: list[str]) -> Question:
    options = {name: title(COLUMNS[table.name][name]) for name in names} | {IGNORE: _("None: ignore it")}
    return Question("columns", text, options, f"{table.name}:{in_language(ENGLISH, field.header)}")

"""From a draft to a scenario, or to the list of everything that is wrong with it."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from core.errors import Fault, InputError
from core.language import _
from core.scenario import Draft, Scenario, format_refusal, plain_cells
from core.scenario.columns import CHOICES, COLUMNS, NUMERIC_KINDS, TABLES, Column, Row, Settings
from core.scenario.cross_checks import CHECKS, Cells
from core.scenario.titles import choice_title

MOST_ROWS = {"ports": 500, "sources": 5000, "vessels": 100, "calendar": 10_000}


def parse_scenario(draft: Draft, like: Scenario | None = None) -> Scenario:
    """Raises InputError with every fault, each placed by table, index and column.

    `like` only saves time: rows that an edit of it has left alone are taken over, not parsed again.
    """
    if faults := _shape_faults(draft):
        raise InputError(faults)
    settings, settings_cells = _parse_row(Settings, "settings", None, draft.get("settings") or {}, faults)
    rows: dict[str, list[Any]] = {table: [] for table in TABLES}
    cells: dict[str, list[Cells]] = {table: [] for table in TABLES}
    for table, model in TABLES.items():
        raws = draft.get(table) or ()
        former_rows, former = (getattr(like, table), like.cells[table]) if like else ((), [])
        for index, raw in enumerate(raws):
            # Rows before an insertion or a deletion keep their places from the top, the rest from the foot.
            for place in (index, index + len(former) - len(raws)):
                if 0 <= place < len(former) and _is_same(raw, former[place]):
                    row, sound_cells = former_rows[place], former[place]
                    break
            else:
                row, sound_cells = _parse_row(model, table, index, raw, faults)
            rows[table].append(row)
            cells[table].append(sound_cells)
    for check in CHECKS:
        faults.extend(check(cells | {"settings": [settings_cells]}))
    if faults:
        order = list(COLUMNS)
        faults.sort(key=lambda fault: (order.index(fault.table or "settings"), fault.index or 0))
        raise InputError(faults)
    assert isinstance(settings, Settings)
    scenario = Scenario(settings, **{table: tuple(rows[table]) for table in TABLES})
    vars(scenario)["cells"] = cells  # what that cached property would work out again
    return scenario


def _is_same(raw: Cells, former: Cells) -> bool:
    """Equality alone would take true for 1."""
    return raw == former and all(type(raw[name]) is type(value) for name, value in former.items())


def _shape_faults(draft: Draft) -> list[Fault]:
    if not isinstance(draft, Mapping):
        return [Fault(_("a scenario is an object with settings, ports, sources and vessels"))]
    if refusal := format_refusal(draft.get("format")):
        return [Fault(_("this is {format_and_advice}", format_and_advice=refusal))]
    faults = []
    if not isinstance(draft.get("settings") or {}, Mapping):
        faults.append(Fault(_("must be an object of names and values"), "settings"))
    for table in TABLES:
        rows = draft.get(table) or []
        if not isinstance(rows, list | tuple) or not all(isinstance(row, dict) for row in rows):
            faults.append(Fault(_("must be a list of rows, each an object"), table))
        elif len(rows) > MOST_ROWS.get(table, len(rows)):
            message = _("has {rows:,} rows, and the limit is {most:,}", rows=len(rows), most=MOST_ROWS[table])
            faults.append(Fault(message, table))
    return faults


def _parse_row(
    model: type[Row], table: str, index: int | None, raw: Mapping[str, Any], faults: list[Fault]
) -> tuple[Row | None, Cells]:
    """The row if it is sound, and its cells for the checks across rows, where a faulty one is None."""
    columns = COLUMNS[table]
    given = {name: value for name, value in raw.items() if value is not None and value != ""}
    for name, value in given.items():
        # pydantic would take true for 1, and a number for a Unix time.
        kind = columns[name].kind if name in columns else None
        if (isinstance(value, bool) and kind in NUMERIC_KINDS) or (
            kind == "date" and isinstance(value, int | float)
        ):
            given[name] = f"'{value}'"
    try:
        row = model.model_validate(given)
    except ValidationError as error:
        cells = dict(given)
        for detail in error.errors():
            name = str(detail["loc"][0]) if detail["loc"] else ""
            faults.append(Fault(_in_words(detail, columns.get(name)), table, index, name or None))
            cells[name] = None
        for name, value in cells.items():
            if isinstance(value, str) and columns[name].kind in NUMERIC_KINDS:
                cells[name] = float(value)
        return None, cells
    return row, plain_cells(row)


def _in_words(detail: ErrorDetails, column: Column | None) -> str:
    value, problem = _as_typed(detail["input"]), detail["type"]
    if column is None:
        return _("is not a column of this table")
    if problem == "missing":
        return _("is blank, and needs a value")
    if problem in ("greater_than", "greater_than_equal", "less_than_equal"):
        return _out_of_range(value, problem, column)
    if problem == "finite_number":
        return _("must be a finite number, not {value}", value=value)
    return wrong_kind(value, column)


def _as_typed(value: object) -> str:
    """A sheet's -5 comes as -5.0."""
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)[:60]


def _out_of_range(value: str, problem: str, column: Column) -> str:
    if problem == "greater_than":
        return _("must be more than 0, not {value}", value=value)
    if problem == "greater_than_equal" and column.low == 0:
        if column.kind == "time":
            return _("is before the scenario's start")
        return _("may not be negative ({value})", value=value)
    if problem == "greater_than_equal" and column.low > 0:
        return _("must be at least {low:g}, not {value}", low=column.low, value=value)
    facts = {"low": column.low, "high": column.high, "value": value}
    if column.name == "lat":
        return _(
            "must lie between {low:,.0f} and {high:,.0f}, not {value}: are latitude and longitude swapped?",
            **facts,
        )
    return _("must lie between {low:,.0f} and {high:,.0f}, not {value}", **facts)


def wrong_kind(value: str, column: Column) -> str:
    """What to say of a value that is not of the column's kind."""
    if column.kind in ("flag", *CHOICES):
        one, other = map(choice_title, CHOICES.get(column.kind, (True, False)))
        return _("must be {one} or {other}, not {value}", one=one, other=other, value=value)
    if column.kind in ("id", "text"):
        return _("must be text, not {value}", value=value)
    if column.kind == "count":
        return _("must be a whole number, not {value}", value=value)
    if column.kind == "date":
        return _("must be a date and time, not {value}", value=value)
    return _("must be a number, not {value}", value=value)

"""Reading and changing a draft, which may have wrong cells. A change never touches the draft it is given."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from core.language import _
from core.language.names import place_name, vessel_name
from core.scenario import Draft
from core.scenario.columns import COLUMNS
from core.whatif.editing.grammar import remarked

Cells = dict[str, Any]


def rows_of(draft: Draft, table: str) -> list[Cells]:
    """The settings count as a table of one row."""
    return [draft.get("settings") or {}] if table == "settings" else list(draft.get(table) or ())


def with_rows(draft: Draft, table: str, rows: list[Cells]) -> Draft:
    return {**draft, table: rows[0] if table == "settings" else rows}


def changed(row: Cells, cells: Mapping[str, Any]) -> Cells:
    """The row with these cells, where None or no text blanks one."""
    return {name: _tidy(value) for name, value in {**row, **cells}.items() if value not in (None, "")}


def value_of(row: Cells, table: str, column: str) -> Any:
    """The cell, or the default that its blank stands for."""
    return row.get(column, COLUMNS[table][column].default)


def figure(row: Cells, table: str, column: str) -> float | None:
    """Like `value_of`, and None for anything but a number."""
    value = value_of(row, table, column)
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


def label(row: Cells) -> str:
    id_, name = (str(row.get(column) or "") for column in ("id", "name"))
    return place_name(id_, name) if name else vessel_name(id_, row.get("hire_cost")) or _("A row with no id")


def labels(rows: Iterable[Cells]) -> dict[str, str]:
    """By id. Rows of the same name have their ids added, so that each can be picked from a list."""
    names = {row["id"]: label(row) for row in rows if "id" in row}
    uses = Counter(names.values())
    return {id_: name if uses[name] == 1 else remarked(name, str(id_)) for id_, name in names.items()}


def position(row: Cells) -> tuple[float, float] | None:
    lat, lon = figure(row, "ports", "lat"), figure(row, "ports", "lon")
    return None if lat is None or lon is None else (lat, lon)


def is_hub(row: Cells) -> bool:
    return row.get("role") == "hub"


def _tidy(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value

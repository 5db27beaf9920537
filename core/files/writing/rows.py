"""Wide tables, built from rows that name their cells."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.files import layout
from core.files.writing.table import Field

Cells = Mapping[str, Any]

EXPORTED = Field(layout.AS_EXPORTED, hidden=True, widest=1000)  # never wrapped, or its rows would grow


def laid_out(fields: Mapping[str, Field], rows: Sequence[Cells]) -> tuple[list[Field], list[list[Any]]]:
    """A `Table`'s fields and rows. A cell that a row does not name is blank."""
    return list(fields.values()), [[row.get(name) for name in fields] for row in rows]


def changes(rows: Sequence[Cells], *names: str) -> frozenset[int]:
    """The rows in which one of these cells differs from the one above."""
    keys = [[row.get(name) for name in names] for row in rows]
    return frozenset(index for index in range(1, len(rows)) if keys[index] != keys[index - 1])


def without_unused(fields: Mapping[str, Field], rows: Sequence[Cells], *names: str) -> dict[str, Field]:
    """Those of the named columns that say nothing are left out, so that the rest print larger."""
    unused = {name for name in names if not any(row.get(name) for row in rows)}
    return {name: field for name, field in fields.items() if name not in unused}

"""Exports on one sheet and imports on another, which together are the sources."""

from core.files.reading.tables.table import Table
from core.files.reading.values.choices import read_choice
from core.scenario.columns import COLUMNS

_SAY_LITTLE = {"id", "name", "teu", "direction"}


def go_opposite_ways(one: Table, other: Table) -> bool:
    """And are laid out alike, which a list of the ports' own imports is not."""
    is_alike = (one.fields.keys() & other.fields.keys()) - _SAY_LITTLE or one.fields.keys() <= _SAY_LITTLE
    ways = _ways(one), _ways(other)
    return bool(is_alike) and ways in (({"export"}, {"import"}), ({"import"}, {"export"}))


def _ways(table: Table) -> set[object]:
    column = COLUMNS["sources"]["direction"]
    return {read_choice(text, column) if text else "export" for text in set(table.texts("direction"))}

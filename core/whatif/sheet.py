"""The difference between two plans, as a workbook to send round."""

from collections.abc import Sequence

from core.files.writing import Field, Table, tables_workbook
from core.files.writing.table import Figure as Cell
from core.files.writing.table import Kind
from core.whatif.difference import Difference, Side


def difference_workbook(
    before: Side, after: Side, difference: Difference, edits: Sequence[str] = ()
) -> bytes:
    tables = [_summary(before, after, difference), _changes(difference)]
    if edits:
        tables.append(Table("Edits", [Field("Edit")], [[edit] for edit in edits]))
    return tables_workbook(tables, f"{after.title} against {before.title}")


def _summary(before: Side, after: Side, difference: Difference) -> Table:
    currencies = dict.fromkeys(side.network.scenario.settings.currency for side in (before, after))
    units = {"money": " and ".join(currencies), "count": "vessels", "teu": "TEU", "nm": "nm"}
    kinds: dict[str, Kind] = {"money": "money", "count": "count", "teu": "number", "nm": "number"}
    rows = []
    for figure in difference.figures:
        change = None if figure.kind == "money" and len(currencies) > 1 else figure.change
        cells = (Cell(value, kinds[figure.kind]) for value in (figure.before, figure.after, change))
        rows.append([figure.name, "voyages" if figure.name == "Voyages" else units[figure.kind], *cells])
    sides = [Field(title, "number") for title in (before.title, after.title, "Difference")]
    return Table("Difference", [Field("Figure"), Field("Unit"), *sides], rows)


def _changes(difference: Difference) -> Table:
    rows = [[change.topic.value, change.who, change.text] for change in difference.changes]
    return Table(
        "Changes", [Field("Topic"), Field("Whom to tell"), Field("What changes")], rows, grouped=True
    )

"""The difference between two plans, as a workbook to send round."""

from collections.abc import Sequence

from core.files.writing import Field, Table, tables_workbook
from core.files.writing.table import Figure as Cell
from core.files.writing.table import Kind
from core.language import _, in_context, said, words
from core.scenario.titles import unit_title
from core.whatif.difference import Difference, Side


def difference_workbook(
    before: Side, after: Side, difference: Difference, edits: Sequence[str] = ()
) -> bytes:
    tables = [_summary(before, after, difference), _changes(difference)]
    if edits:
        tables.append(
            Table(_("Edits"), [Field(in_context("heading", "Edit"))], [[said(edit)] for edit in edits])
        )
    return tables_workbook(tables, _("{after} against {before}", after=after.title, before=before.title))


def _summary(before: Side, after: Side, difference: Difference) -> Table:
    currencies = dict.fromkeys(side.network.scenario.settings.currency for side in (before, after))
    units = {
        "money": words.listing(list(currencies)),
        "count": in_context("unit", "vessels"),
        "teu": "TEU",
        "nm": unit_title("nm"),
    }
    kinds: dict[str, Kind] = {"money": "money", "count": "count", "teu": "number", "nm": "number"}
    rows = []
    for figure in difference.figures:
        change = None if figure.kind == "money" and len(currencies) > 1 else figure.change
        cells = (Cell(value, kinds[figure.kind]) for value in (figure.before, figure.after, change))
        unit = in_context("unit", "voyages") if figure.name == "Voyages" else units[figure.kind]
        rows.append([said(figure.name), unit, *cells])
    sides = [Field(said(title), "number") for title in (before.title, after.title, _("Difference"))]
    return Table(
        in_context("view", "Difference"),
        [Field(in_context("heading", "Figure")), Field(_("Unit")), *sides],
        rows,
    )


def _changes(difference: Difference) -> Table:
    rows = [[change.topic.heading, said(change.who), said(change.text)] for change in difference.changes]
    return Table(
        in_context("sheet", "Changes"),
        [Field(_("Topic")), Field(_("Whom to tell")), Field(_("What changes"))],
        rows,
        grouped=True,
    )

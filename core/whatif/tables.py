"""A planner's edits of one table, carried through to the rows that refer to it."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from core.columns import COLUMNS
from core.scenario import Draft
from core.whatif.cells import Cells, changed, rows_of, with_rows
from core.whatif.identity import NAMED_TABLES, Identity, identities, recorded, with_record
from core.whatif.newcomers import connect_newcomers


@dataclass(frozen=True)
class TableEdit:
    """Rows are counted from 0, as they stood before the edit."""

    table: str
    cells: Mapping[int, Cells] = field(default_factory=dict)
    added: Sequence[Cells] = ()
    deleted: Collection[int] = ()


def edit_table(draft: Draft, edit: TableEdit) -> Draft:
    """Wrong cells go in as typed, for validation to name."""
    table, deleted = edit.table, set(edit.deleted)
    rows = [
        changed(row, edit.cells[index]) if index in edit.cells else row
        for index, row in enumerate(rows_of(draft, table))
        if index not in deleted
    ]
    added = [row for cells in edit.added if (row := changed({}, cells))]
    edited = with_rows(draft, table, rows + added)
    if table not in NAMED_TABLES:
        return edited

    before = identities(draft, table)
    gone = [before[index] for index in sorted(deleted)]
    kept = [row for index, row in enumerate(before) if index not in deleted]
    kept += [Identity(None, None)] * len(added)
    after = _take_new_ids(rows + added, kept)
    ids: dict[str, str | None] = {row.known_as: None for row in gone if row.known_as}
    for old, new in zip(kept, after, strict=True):
        if old.known_as and old != new:
            ids[old.known_as] = new.known_as

    edited = with_record(edited, "rows", table, [list(row) for row in after])
    earlier = recorded(draft, "deleted").get(table, [])
    edited = with_record(edited, "deleted", table, earlier + [row.was for row in gone if row.was])
    return connect_newcomers(_carry_through(edited, table, ids), table, draft, ids)


def _take_new_ids(rows: list[Cells], known: list[Identity]) -> list[Identity]:
    """A blank or duplicate id is not passed on, so a slip cannot merge two ports' rows."""
    uses = Counter(row.get("id") for row in rows)
    moving = {index for index, row in enumerate(rows) if row.get("id") and uses[row["id"]] == 1}
    while True:
        held = {row.known_as for index, row in enumerate(known) if index not in moving}
        if not (blocked := {index for index in moving if rows[index]["id"] in held}):
            break
        moving -= blocked
    return [
        Identity(row.was, rows[index]["id"]) if index in moving else row for index, row in enumerate(known)
    ]


def _carry_through(draft: Draft, target: str, ids: Mapping[str, str | None]) -> Draft:
    if not ids:
        return draft
    for table in ("sources", "sailing", "trucking"):
        draft = with_rows(draft, table, _follow(rows_of(draft, table), table, target, ids))
        if filled := recorded(draft, "filled").get(table):
            draft = with_record(draft, "filled", table, _follow(filled, table, target, ids))
    return draft


def _follow(rows: list[Cells], table: str, target: str, ids: Mapping[str, str | None]) -> list[Cells]:
    """A row that cannot do without what was deleted goes with it; a pin is merely lifted."""
    for column in COLUMNS[table].values():
        if column.refers_to == target:
            name = column.name
            rows = [
                changed(row, {name: ids[row[name]]}) if row.get(name) in ids else row
                for row in rows
                if not column.required or ids.get(row.get(name, ""), "kept") is not None
            ]
    return rows

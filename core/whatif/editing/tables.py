"""A planner's edits of one table, carried through to the rows that refer to it."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from core.plan import Plan, Voyage
from core.scenario import Draft
from core.scenario.columns import COLUMNS
from core.whatif.editing.cells import Cells, changed, rows_of, with_rows
from core.whatif.editing.newcomers import connect_newcomers
from core.whatif.identity import (
    NAMED_TABLES,
    STAND_INS,
    Identity,
    carry_plan,
    identities,
    recorded,
    with_record,
)


@dataclass(frozen=True)
class TableEdit:
    """Rows are counted from 0, as they stood before the edit."""

    table: str
    cells: Mapping[int, Cells] = field(default_factory=dict)
    added: Sequence[Cells] = ()
    deleted: Collection[int] = ()


def edit_table(draft: Draft, edit: TableEdit) -> Draft:
    """Wrong cells go in as typed, for validation to name."""
    table = edit.table
    edited = with_rows(draft, table, _edited_rows(draft, edit))
    if table not in NAMED_TABLES:
        return edited
    after, ids = _identify(draft, edit)
    before = identities(draft, table)
    deleted = [was for index in sorted(edit.deleted) if (was := before[index].was)]
    edited = with_record(edited, "rows", table, [list(row) for row in after])
    edited = with_record(edited, "deleted", table, recorded(draft, "deleted").get(table, []) + deleted)
    return connect_newcomers(_carry_through(edited, table, ids), table, draft, ids)


def edit_locks(draft: Draft, edit: TableEdit, locks: Iterable[Voyage]) -> tuple[Voyage, ...]:
    """Locked voyages of `draft`, after the edit's renames and deletions."""
    names = {edit.table: _identify(draft, edit)[1]} if edit.table in NAMED_TABLES else {}
    return carry_plan(Plan(tuple(locks)), names, keep_numbers=False).voyages


def _edited_rows(draft: Draft, edit: TableEdit) -> list[Cells]:
    deleted = set(edit.deleted)
    rows = [
        changed(row, edit.cells[index]) if index in edit.cells else row
        for index, row in enumerate(rows_of(draft, edit.table))
        if index not in deleted
    ]
    return rows + [row for cells in edit.added if (row := changed({}, cells))]


def _identify(draft: Draft, edit: TableEdit) -> tuple[list[Identity], dict[str, str | None]]:
    """Who each row is after the edit, and what becomes of the ids that it renames or deletes."""
    rows, before = _edited_rows(draft, edit), identities(draft, edit.table)
    kept = [row for index, row in enumerate(before) if index not in edit.deleted]
    kept += [Identity(None, None)] * (len(rows) - len(kept))
    after = _take_new_ids(rows, kept)
    ids: dict[str, str | None] = {id_: None for index in edit.deleted if (id_ := before[index].known_as)}
    for old, new in zip(kept, after, strict=True):
        if old.known_as and old != new:
            ids[old.known_as] = new.known_as
    return after, ids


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
    if target == "vessels" and (stand_ins := recorded(draft, STAND_INS)):
        for id_, of in stand_ins.items():
            if new := ids.get(id_, id_):
                draft = with_record(draft, STAND_INS, new, ids.get(of, of))
    for table in ("sources", "sailing", "trucking", *{"calendar"} & draft.keys()):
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

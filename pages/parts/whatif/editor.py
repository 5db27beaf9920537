"""The tables in a grid that loses no edit.

A grid that is fed its own output drops every second edit, and one that is rebuilt drops what is being
typed. So a grid keeps the draft that it started from, and each time all of its edits are applied to
that. It starts afresh only when the cells have changed in some other way.
"""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from core.language import _, current, lazy, said, words
from core.plan import Voyage
from core.scenario import Draft
from core.scenario.columns import COLUMNS, TABLES
from core.scenario.titles import table_title
from core.whatif.editing.cells import labels, rows_of
from core.whatif.editing.tables import TableEdit, edit_locks, edit_table
from core.whatif.variant import Variant
from core.workspace import SavedScenario, WorkspaceError
from pages.parts import state
from pages.parts.callbacks import callback
from pages.parts.whatif.frames import Layout
from pages.parts.whatif.variant import renaming, save

TABLE = "whatif.table"
_GRID = "whatif.grid"
_FEW_ROWS = 30
_MOST_ROWS = 2000  # a longer table is shown for one port or source at a time
_ROW_PX = 30
_ROWS_IN_SIGHT = {"ports": 7, "settings": 1}  # the window bars show under the ports
_USUAL_ROWS = 12
_BOXES = {"allowed", "closed"}
_WHEN_EMPTY = {
    "sailing": lazy(
        "No rows: distances are measured from positions. Add a row to set one, or to close a leg."
    ),
    "trucking": lazy(
        "No rows: lanes are priced by distance. A source that you give rows may use those only."
    ),
    "calendar": lazy(
        "No rows: every port works around the clock. Add working time, or tick Closed for a closure."
    ),
}


@dataclass
class _Grid:
    saved: SavedScenario  # as this grid last left it
    view: tuple[str, str | None]  # the table, and the id whose rows it shows
    draft: Draft
    locked: tuple[Voyage, ...]
    layout: Layout
    indices: list[int]  # where each row of the frame is in the table
    frame: pd.DataFrame
    applied: TableEdit
    key: str = field(default_factory=lambda: f"grid-{uuid4().hex}")
    language: str = field(default_factory=current)  # other headings would make it forget its edits
    refused: bool = False  # by the workspace, so it no longer shows what is saved


def show_editor(variant: Variant) -> str:
    """Returns the table that is shown."""
    draft = variant.draft
    with st.container(horizontal=True, vertical_alignment="center"):
        titles = {name: table_title(name) for name in (*TABLES, "settings")}
        table = st.pills(
            _("Table"), list(titles), default="ports", required=True, format_func=titles.__getitem__,
            key=TABLE, label_visibility="collapsed", persist_state="session",
        )  # fmt: skip
        only = _choose_part(draft, table)
    grid = _grid_for(variant, (table, only))
    st.data_editor(
        grid.frame, key=grid.key, column_config=grid.layout.config(), hide_index=True, placeholder="",
        num_rows="fixed" if table == "settings" else "dynamic", on_change=callback(lambda: _save(grid)),
        row_height=_ROW_PX, height=_height(grid),
        alt=_("The {table} table", table=words.lowered(titles[table])),
    )  # fmt: skip
    if table != "settings":
        how = _(
            "Double-click a cell to edit it. Add a row at the foot; to remove a row, tick it "
            "and press the Delete key."
        )
        if table == "calendar":
            how = words.sentences([_("For daily hours, give one day's and repeat them every 24 h."), how])
        st.caption(how if rows_of(draft, table) else said(_WHEN_EMPTY.get(table, how)))
    return table


def _choose_part(draft: Draft, table: str) -> str | None:
    rows = rows_of(draft, table)
    owners = next((column.refers_to for column in COLUMNS[table].values() if column.refers_to), None)
    if table not in ("sailing", "trucking") or not owners or len(rows) <= _FEW_ROWS:
        return None
    names: dict[str | None, str] = (
        {None: _("All {count:,} rows", count=len(rows))} if len(rows) <= _MOST_ROWS else {}
    )
    names |= {id_: _("Rows of {name}", name=name) for id_, name in labels(rows_of(draft, owners)).items()}
    return st.selectbox(
        _("Show"), list(names), format_func=names.__getitem__, key=f"whatif.only.{table}",
        label_visibility="collapsed", placeholder=_("All rows"), width=260,
    )  # fmt: skip


def _grid_for(variant: Variant, view: tuple[str, str | None]) -> _Grid:
    grid: _Grid | None = st.session_state.get(_GRID)
    saved, draft = variant.saved, variant.draft
    if (
        grid
        and not grid.refused
        and grid.language == current()
        and grid.key in st.session_state
        and (grid.view, grid.saved.id, grid.saved.revision) == (view, saved.id, saved.revision)
    ):
        return grid
    table, only = view
    ends = ("from", "to") if table == "sailing" else ("source",)
    rows = rows_of(draft, table)
    indices = [
        index
        for index, row in enumerate(rows)
        # A row that lacks an end would otherwise be out of sight, and so beyond correction.
        if only is None or any(row.get(end) in (only, None) for end in ends)
    ]
    layout = Layout(draft, table)
    frame = layout.frame([rows[index] for index in indices])
    st.session_state[_GRID] = grid = _Grid(
        saved, view, draft, saved.locked, layout, indices, frame, TableEdit(table)
    )
    return grid


def _height(grid: _Grid) -> int:
    return 48 + _ROW_PX * min(len(grid.indices) + 3, _ROWS_IN_SIGHT.get(grid.view[0], _USUAL_ROWS))


def _save(grid: _Grid) -> None:
    edit = _table_edit(grid, st.session_state.get(grid.key, {}))
    if grid.refused or edit == grid.applied:
        return
    grid.applied = edit
    draft, locked = grid.draft, grid.locked
    if edit != TableEdit(edit.table):
        draft, locked = edit_table(draft, edit), edit_locks(draft, edit, locked)
    try:
        with renaming():
            if grid.saved.parent_id is None:
                grid.saved = state.workspace().add_variant(grid.saved.id)
            grid.saved = state.workspace().edit(grid.saved.id, grid.saved.revision, draft, locked)
            state.open_saved(grid.saved.id)
    except WorkspaceError:
        grid.refused = True
        save(draft, locked)  # says why, and offers to keep the edit as a copy


def _table_edit(grid: _Grid, typed: dict[str, Any]) -> TableEdit:
    cells, indices = grid.layout.cells, grid.indices
    added = [cells(row) for row in typed.get("added_rows", ())]
    return TableEdit(
        grid.view[0],
        {indices[int(row)]: cells(changes) for row, changes in typed.get("edited_rows", {}).items()},
        # A fresh row comes with its boxes ticked or not, which is no edit yet.
        tuple(row for row in added if {name for name in row if row[name] not in (None, "")} - _BOXES),
        tuple(indices[row] for row in typed.get("deleted_rows", ())),
    )

"""Shows on a page a table that can also be written to a file."""

from datetime import datetime, timedelta
from typing import Any, Literal

import pandas as pd
import streamlit as st

from core.files.writing import Field, Table
from core.language import _, in_context, said, words

_NUMBERS = {"count": "%,d", "money": "%,.0f", "percent": "percent"}
_MOMENT_PX = 124  # left to itself, the grid cuts off a column that is mostly blank


def show_table(table: Table, empty: str = "") -> None:
    if not table.rows:
        st.caption(said(empty) or _("Nothing to list."))
        return
    cells, formats = {}, {}
    for field, column in zip(table.fields, zip(*table.rows, strict=True), strict=True):
        if not field.hidden and any(cell is not None for cell in column):
            cells[str(field.title)], formats[str(field.title)] = _column(field, column)
    height: int | Literal["content"] = "content" if len(table.rows) <= 15 else 560
    st.dataframe(pd.DataFrame(cells), height=height, hide_index=True, placeholder="", column_config=formats)


def _column(field: Field, cells: tuple[Any, ...]) -> tuple[pd.Series, Any]:
    if field.kind == "text":
        return pd.Series(map(said, cells), dtype="str"), st.column_config.TextColumn()
    if field.kind != "moment":
        numbers = pd.Series(cells, dtype=float).round(2)
        # As many decimals in every row as any needs, so that the digits line up.
        decimals = next(places for places in range(3) if numbers.round(places).equals(numbers))
        return numbers, st.column_config.NumberColumn(format=_NUMBERS.get(field.kind, f"%,.{decimals}f"))
    if not any(isinstance(cell, timedelta) for cell in cells):
        pattern = in_context("a date in the grid, which has English names only", "ddd D MMM HH:mm")
        moments = pd.Series(cells, dtype="datetime64[s]")
        return moments, st.column_config.DatetimeColumn(format=pattern, width=_MOMENT_PX)
    return pd.Series([_clock(cell) for cell in cells], dtype="str"), st.column_config.TextColumn()


def _clock(cell: datetime | timedelta | None) -> str | None:
    if isinstance(cell, timedelta):
        return words.clock(cell.total_seconds() / 3600, None)
    return words.clock(0, cell) if cell else None

"""A table of a draft as a typed frame for the grid, and the grid's cells back as a draft's."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any

import pandas as pd
import streamlit as st

from core.language import _, in_context, said, words
from core.scenario import Draft
from core.scenario.columns import CHOICES, COLUMNS, NUMERIC_KINDS, Column
from core.scenario.titles import choice_title
from core.whatif.editing.cells import Cells, figure, labels, rows_of, value_of
from core.whatif.editing.phrases import start_of
from pages.parts import text

_LATEST_DATED_H = 24 * 365 * 50
_FIRST = ("name", "id")
_LAST = ("role", "lat", "lon")  # seldom edited


class Layout:
    """The columns of one table, from their declarations.

    None is required or bounded in the grid, which would drop a wrong value without a word.
    """

    def __init__(self, draft: Draft, table: str) -> None:
        self.table = table
        declared = COLUMNS[table]
        names = [name for name in _FIRST if name in declared and table != "settings"]
        names += [name for name in declared if name not in _FIRST + _LAST]
        self.columns = [declared[name] for name in (*names, *_LAST) if name in declared]
        self._draft = draft
        times = [column.name for column in self.columns if column.kind == "time"]
        hours = (figure(row, table, name) or 0 for name in times for row in rows_of(draft, table))
        self.start = start_of(draft) if all(abs(hour) < _LATEST_DATED_H for hour in hours) else None
        if self.start and not 1900 < self.start.year < 2200:
            self.start = None

    def frame(self, rows: Sequence[Cells]) -> pd.DataFrame:
        return pd.DataFrame({column.name: self._series(column, rows) for column in self.columns})

    def config(self) -> dict[str, Any]:
        return {column.name: self._config(column) for column in self.columns}

    def cells(self, typed: Mapping[str, Any]) -> Cells:
        """What the grid reports for one row."""
        return {
            column.name: self._cell(column, typed[column.name])
            for column in self.columns
            if column.name in typed
        }

    def _series(self, column: Column, rows: Sequence[Cells]) -> pd.Series:
        if column.kind == "flag":
            return pd.Series([bool(value_of(row, self.table, column.name)) for row in rows], dtype=bool)
        if column.kind == "date":
            return pd.Series([start_of(self._draft)], dtype="datetime64[s]")
        values = [row.get(column.name) for row in rows]
        if column.kind not in NUMERIC_KINDS:
            return pd.Series(values, dtype="str")
        numbers = [value if isinstance(value, int | float) else None for value in values]
        if column.kind == "time" and self.start:
            moments = [None if hour is None else words.moment(hour, self.start) for hour in numbers]
            return pd.Series(moments, dtype="datetime64[s]")
        return pd.Series(numbers, dtype="Float64")

    def _config(self, column: Column) -> Any:
        dated = column.kind == "time" and self.start is not None
        currency = str(value_of(rows_of(self._draft, "settings")[0], "settings", "currency"))
        title = said(column.title) if dated else column.heading_in(currency)
        notes = [
            column.help,
            _("Needed.") if column.required else _("Blank means: {meaning}.", meaning=column.blank),
        ]
        notes += [_("Hours from the start.")] if column.kind == "time" and not dated else []
        about: dict[str, Any] = {"label": title, "help": text.markdown(words.sentences(notes))}
        if column.refers_to:
            names = self._choices(column)
            return st.column_config.SelectboxColumn(
                **about, options=list(names), format_func=lambda id_: said(names[str(id_)])
            )
        if column.kind in CHOICES:
            return st.column_config.SelectboxColumn(
                **about, options=CHOICES[column.kind], format_func=lambda choice: choice_title(str(choice))
            )
        if column.kind == "flag":
            return st.column_config.CheckboxColumn(**about, default=column.default)
        if dated:
            return st.column_config.DatetimeColumn(
                **about, format=in_context("moment.js format", "ddd D MMM HH:mm"), step=60, width=125
            )
        if column.kind == "date":
            return st.column_config.DatetimeColumn(
                **about, format=in_context("moment.js format", "ddd D MMM YYYY HH:mm"), step=60
            )
        if column.kind in NUMERIC_KINDS:
            return st.column_config.NumberColumn(
                **about, format="%.5f" if column.unit == "°" else "localized"
            )
        return st.column_config.TextColumn(
            **about, pinned=column is self.columns[0] and self.table != "settings"
        )

    def _choices(self, column: Column) -> dict[str, str]:
        """An unknown id that a row holds is among them, so that it stays in sight."""
        names = labels(rows_of(self._draft, column.refers_to or ""))
        held = {row[column.name] for row in rows_of(self._draft, self.table) if column.name in row}
        return names | {id_: str(id_) for id_ in sorted(held - names.keys())}

    def _cell(self, column: Column, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        if column.kind == "date" or (column.kind == "time" and self.start):
            with suppress(ValueError):
                when = datetime.fromisoformat(value).replace(tzinfo=None)
                if column.kind == "date" or self.start is None:
                    return when.isoformat()
                return round((when - self.start).total_seconds() / 3600, 9)
        return value.strip()

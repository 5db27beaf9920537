"""A scenario's rows, to read. The What-if page edits them."""

import numpy as np
import pandas as pd
import streamlit as st

from core.files.writing import Field, Table, moment
from core.language import _, in_context, lazy, said, words
from core.network import Network
from core.network.distances import Basis
from core.scenario.columns import CHOICES, COLUMNS, NUMERIC_KINDS, Column
from core.scenario.titles import choice_title
from pages.parts import days, language, text
from pages.parts.tables import show_table

_BASES = {
    Basis.GIVEN: lazy("Your own"),
    Basis.WATERWAY: lazy("Along the waterways"),
    Basis.ESTIMATE: lazy("Estimate"),
}


_DISTANCE = lazy("Distance (nm)")
_TABLES = {  # the tab, the first column, and what is said with no rows
    "ports": (lazy("Ports"), lazy("Port"), lazy("The scenario has no ports.")),
    "sources": (lazy("Sources"), lazy("Source"), lazy("The scenario has no sources.")),
    "vessels": (lazy("Vessels"), lazy("Vessel"), lazy("The scenario has no vessels.")),
}


def show_tables(network: Network) -> None:
    titles = [title for title, _first, _empty in _TABLES.values()]
    titles += [_("Working hours")] * bool(network.scenario.calendar)
    *tabs, distances = language.tabs([*titles, _("Distances")], "network.table", on_change="rerun")
    if tabs[3:] and tabs[3].open:
        with tabs[3]:
            show_table(hours_table(network))
    for tab, (name, (_title, first, empty)) in zip(tabs, _TABLES.items(), strict=False):
        if tab.open:
            with tab:
                show_table(_rows(network, name, first), empty)
    if distances.open:
        formats = {said(_DISTANCE): st.column_config.NumberColumn(format="%,.1f")}
        distances.dataframe(distance_frame(network), hide_index=True, placeholder="", column_config=formats)


def hours_table(network: Network) -> Table:
    start, rows = network.scenario.settings.start, []
    for port in network.ports:
        periods = [row for row in network.scenario.calendar if row.port == port.id]
        closures = text.in_turn(days.closures(periods, start))
        rows.append((port.label, days.working_hours(periods, start), closures or None))
    return Table("calendar", [Field(_("Port")), Field(_("Works")), Field(in_context("port", "Closed"))], rows)


def distance_frame(network: Network) -> pd.DataFrame:
    """Estimates first. A leg is listed both ways only where the two differ."""
    differs = (network.nm != network.nm.T) | (network.allowed != network.allowed.T)
    origins, destinations = np.nonzero(differs | np.triu(np.ones_like(differs), k=1))
    legs = tuple(
        ends[np.argsort(-network.basis[origins, destinations], kind="stable")]
        for ends in (origins, destinations)
    )
    names = np.array([port.label for port in network.ports], dtype=object)
    bases = np.array([said(_BASES[basis]) for basis in Basis], dtype=object)
    return pd.DataFrame(
        {
            in_context("port", "From"): names[legs[0]],
            in_context("port", "To"): names[legs[1]],
            said(_DISTANCE): np.where(network.allowed[legs], network.nm[legs], np.nan),
            _("Basis"): np.where(network.allowed[legs], bases[network.basis[legs]], _("Not allowed")),
        }
    )


def _rows(network: Network, table: str, first_title: str) -> Table:
    """With names for ids, and without the columns that no row fills."""
    settings, rows = network.scenario.settings, getattr(network, table)
    columns = [
        column
        for column in COLUMNS[table].values()
        if column.name not in ("id", "name", "lat", "lon") and any(_is_filled(row, column) for row in rows)
    ]

    def field(column: Column) -> Field:
        if column.kind == "time":
            return Field(column.title, "moment")
        heading = column.heading_in(settings.currency)
        return Field(heading, "number" if column.kind in NUMERIC_KINDS else "text")

    def cell(row: object, column: Column) -> object:
        value = getattr(row, column.name)
        if column.kind in CHOICES:
            return words.capitalised(choice_title(value))
        if column.refers_to and value is not None:
            return network.ports[network.port_index[value]].label
        return moment(value, settings.start) if column.kind == "time" else value

    cells = [[getattr(row, "label", row.id), *(cell(row, column) for column in columns)] for row in rows]
    return Table(table, [Field(first_title), *map(field, columns)], cells)


def _is_filled(row: object, column: Column) -> bool:
    """A week's columns at their defaults would only widen the table."""
    value = getattr(row, column.name)
    return value is not None and (column.since == 1 or value != column.default)

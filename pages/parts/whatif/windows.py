"""Each port's window as a bar, against the baseline's, with the baseline plan's calls."""

from datetime import datetime

import plotly.graph_objects as go
import streamlit as st

from core import words
from core.schedule import Rule, Schedule, TimedCall, TimedVoyage
from core.whatif.editing.cells import Cells, figure, label, rows_of
from core.whatif.editing.phrases import start_of
from core.whatif.identity import identities
from core.whatif.variant import Variant, draft_of
from pages.parts import charts, colours, text
from pages.parts.charts.clock import time_axis

_MOST_BARS = 40
_Window = tuple[float, float | None]


def show_windows(variant: Variant, schedule: Schedule | None, edited_first: bool) -> None:
    """`schedule` is the baseline's plan on the edited network. The bars are drawn even with wrong cells."""
    old = {row["id"]: _state(row) for row in rows_of(draft_of(variant.baseline.inputs), "ports")}
    pairs = zip(rows_of(variant.draft, "ports"), identities(variant.draft, "ports"), strict=True)
    ports = [(row, old.get(identity.was)) for row, identity in pairs]
    if (total := len(ports)) > _MOST_BARS or edited_first:
        ports = sorted(ports, key=lambda port: _state(port[0]) == port[1])[:_MOST_BARS]
    charts.show(_chart(variant, ports, schedule), "whatif-windows", "Each port's window as a bar")
    if total > _MOST_BARS:
        st.caption(f"{_MOST_BARS} of {total:,} ports, the edited ones first.")


def _state(port: Cells) -> tuple[_Window, bool]:
    window = figure(port, "ports", "open_h") or 0, figure(port, "ports", "close_h")
    return window, port.get("max_vessel_teu") == 0


def _chart(
    variant: Variant, ports: list[tuple[Cells, tuple[_Window, bool] | None]], schedule: Schedule | None
) -> go.Figure:
    start = start_of(variant.draft)
    lines: dict[object, int] = {row.get("id"): line for line, (row, _) in enumerate(ports)}
    calls = [(v, c) for v in (schedule.voyages if schedule else ()) for c in v.calls if c.port.id in lines]
    windows = [state[0] for row, old in ports for state in (_state(row), old) if state]
    hours = [hour for window in windows for hour in window if hour] + [call.start_h for _, call in calls]
    last_h = max([*hours, 20]) * 1.05

    bars: dict[str, list[tuple[int, _Window]]] = {
        "Window": [],
        "Edited": [],
        "Shut": [],
        "Before the edit": [],
    }
    for line, (row, old) in enumerate(ports):
        window, shut = _state(row)
        bars["Shut" if shut else "Window" if old == (window, shut) else "Edited"].append((line, window))
        if old and old[0] != window:
            bars["Before the edit"].append((line, old[0]))
    looks = {
        "Window": {"color": colours.faded(colours.MUTED, 0.4)},
        "Edited": {"color": colours.faded(colours.ACCENT, 0.75)},
        "Shut": {"color": colours.faded(colours.BAD, 0.3)},
        "Before the edit": {
            "color": colours.faded(colours.MUTED, 0),
            "line": {"color": colours.MUTED, "width": 1.5},
        },
    }

    def about(line: int, window: _Window) -> str:
        until = "never closes" if window[1] is None else f"closes {words.clock(max(window[1], 0), start)}"
        return text.plotly(f"{label(ports[line][0])} opens {words.clock(max(window[0], 0), start)}, {until}")

    names = [text.plotly(text.shortened(label(row), 24)) for row, _ in ports]
    chart = charts.figure(
        max(90 + 23 * len(ports), 220), barmode="overlay", showlegend=True,
        xaxis={**time_axis(start, 0, last_h), "side": "top"},
        legend={"y": 1, "yref": "container", "yanchor": "top"}, margin={"t": 64},
        yaxis={"tickvals": list(range(len(ports))), "ticktext": names, "range": [len(ports) - 0.4, -0.6],
               "showgrid": False, "zeroline": False},
    )  # fmt: skip
    for name, rows in bars.items():
        if rows:
            chart.add_bar(
                name=name, orientation="h", width=0.66, marker=looks[name], y=[line for line, _ in rows],
                base=[opens for _, (opens, _) in rows],
                x=[(last_h * 1.02 if closes is None else closes) - opens for _, (opens, closes) in rows],
                hovertext=[about(*row) for row in rows], hoverinfo="text",
            )  # fmt: skip
    if schedule:
        _add_calls(chart, calls, lines, schedule, start)
    return chart


def _add_calls(
    chart: go.Figure,
    calls: list[tuple[TimedVoyage, TimedCall]],
    lines: dict[object, int],
    schedule: Schedule,
    start: datetime | None,
) -> None:
    at_fault = {fault.place for fault in schedule.violations if fault.rule in (Rule.WINDOW, Rule.SIZE)}
    for name, broken, symbol, colour in (
        ("Call of the baseline plan", False, "diamond", colours.GOOD),
        ("No longer possible", True, "x", colours.BAD),
    ):
        if some := [(voyage, call) for voyage, call in calls if (call.port.id in at_fault) == broken]:
            chart.add_scatter(
                name=name, mode="markers", marker={"symbol": symbol, "color": colour, "size": 10},
                x=[call.start_h for _, call in some], y=[lines[call.port.id] for _, call in some],
                hovertext=[f"Voyage {v.number} starts work {words.clock(c.start_h, start)}" for v, c in some],
                hoverinfo="text",
            )  # fmt: skip

"""Each port's window as a bar, against the baseline's, with the baseline plan's calls."""

from collections.abc import Sequence
from datetime import datetime

import plotly.graph_objects as go
import streamlit as st

from core.language import _, lazy, said, words
from core.network import Network
from core.network.calendar import ALWAYS
from core.plan.schedule import Rule, Schedule, TimedCall, TimedVoyage
from core.scenario import Draft
from core.whatif.editing.cells import Cells, figure, label, rows_of
from core.whatif.editing.phrases import start_of
from core.whatif.identity import identities
from core.whatif.variant import Variant, draft_of
from pages.parts import charts, colours, text
from pages.parts.charts.clock import time_axis

_MOST_BARS = 40
_MOST_SPELLS = 100  # of one port; more could not be told apart
_WEEK_H = 168
_BAR_TITLES = {
    "Window": lazy("Window", "bar"),
    "Edited": lazy("Edited", "bar"),
    "Shut": lazy("Shut", "bar"),
    "Closed": lazy("Closed", "bar"),
    "Before the edit": lazy("Before the edit", "bar"),
}
_Window = tuple[float, float | None]
_State = tuple[_Window, bool, list[tuple[object, object]]]  # also whether it is shut, and its shifts


def show_windows(variant: Variant, schedule: Schedule | None, edited_first: bool) -> None:
    """`schedule` is the baseline's plan on the edited network. The bars are drawn even with wrong cells."""
    baseline = draft_of(variant.baseline.inputs)
    old = {row["id"]: _state(row, baseline) for row in rows_of(baseline, "ports")}
    pairs = zip(rows_of(variant.draft, "ports"), identities(variant.draft, "ports"), strict=True)
    ports = [(row, old.get(identity.was)) for row, identity in pairs]
    if (total := len(ports)) > _MOST_BARS or edited_first:
        ports = sorted(ports, key=lambda port: _state(port[0], variant.draft) == port[1])[:_MOST_BARS]
    charts.show(_chart(variant, ports, schedule), "whatif-windows", _("Each port's window as a bar"))
    if total > _MOST_BARS:
        st.caption(_("{shown} of {total:,} ports, the edited ones first.", shown=_MOST_BARS, total=total))


def _state(port: Cells, draft: Draft) -> _State:
    window = figure(port, "ports", "open_h") or 0, figure(port, "ports", "close_h")
    own = (
        row
        for row in rows_of(draft, "calendar")
        if row.get("port") == port.get("id") and not row.get("closed")
    )
    return window, port.get("max_vessel_teu") == 0, [(row.get("from_h"), row.get("to_h")) for row in own]


def _chart(
    variant: Variant, ports: list[tuple[Cells, _State | None]], schedule: Schedule | None
) -> go.Figure:
    start = start_of(variant.draft)
    lines: dict[object, int] = {row.get("id"): line for line, (row, _old) in enumerate(ports)}
    network = variant.saved.inputs.network
    calls = [(v, c) for v in (schedule.voyages if schedule else ()) for c in v.calls if c.port.id in lines]
    windows = [state[0] for row, old in ports for state in (_state(row, variant.draft), old) if state]
    hours = [hour for window in windows for hour in window if hour] + [
        call.start_h for _voyage, call in calls
    ]
    closures = [
        row for row in rows_of(variant.draft, "calendar") if row.get("closed") and "every_h" not in row
    ]
    hours += [min(figure(row, "calendar", "to_h") or 0, 2 * max([*hours, _WEEK_H])) for row in closures]
    last_h = max([*hours, 20]) * 1.05

    bars: dict[str, list[tuple[int, _Window]]] = {
        "Window": [],
        "Edited": [],
        "Shut": [],
        "Before the edit": [],
    }
    for line, (row, old) in enumerate(ports):
        window, shut, shifts = _state(row, variant.draft)
        bars["Shut" if shut else "Window" if old == (window, shut, shifts) else "Edited"].append(
            (line, window)
        )
        if old and old[0] != window:
            bars["Before the edit"].append((line, old[0]))
    if network:
        _cut_to_working_time(bars, ports, network, last_h * 1.02)
    looks = {
        "Closed": {"color": colours.faded(colours.BAD, 0.55)},
        "Window": {"color": colours.faded(colours.MUTED, 0.4)},
        "Edited": {"color": colours.faded(colours.ACCENT, 0.75)},
        "Shut": {"color": colours.faded(colours.BAD, 0.3)},
        "Before the edit": {
            "color": colours.faded(colours.MUTED, 0),
            "line": {"color": colours.MUTED, "width": 1.5},
        },
    }

    def about(name: str, line: int, window: _Window) -> str:
        port, (from_h, to_h) = label(ports[line][0]), window
        if name == "Closed":
            begins, ends = words.clock(from_h, start), words.clock(to_h or 0, start)
            return text.plotly(
                _("{port} is closed from {begins} to {ends}", port=port, begins=begins, ends=ends)
            )
        opens = words.clock(max(from_h, 0), start)
        if to_h is None:
            return text.plotly(_("{port} opens {opens}, never closes", port=port, opens=opens))
        closes = words.clock(max(to_h, 0), start)
        return text.plotly(_("{port} opens {opens}, closes {closes}", port=port, opens=opens, closes=closes))

    names = [text.plotly(text.shortened(label(row), 24)) for row, _old in ports]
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
                name=said(_BAR_TITLES[name]), orientation="h", width=0.66, marker=looks[name],
                y=[line for line, _span in rows], base=[opens for _line, (opens, _closes) in rows],
                x=[(last_h * 1.02 if closes is None else closes) - opens for _line, (opens, closes) in rows],
                hovertext=[about(name, *row) for row in rows], hoverinfo="text",
            )  # fmt: skip
    if schedule:
        _add_calls(chart, calls, lines, schedule, start)
    return chart


def _cut_to_working_time(
    bars: dict[str, list[tuple[int, _Window]]],
    ports: Sequence[tuple[Cells, object]],
    network: Network,
    last_h: float,
) -> None:
    """A window becomes a bar for each spell of work in it, and closures get bars of their own."""
    bars["Closed"] = []
    for name in ("Window", "Edited"):
        windows, bars[name] = bars[name], []
        for line, (open_h, close_h) in windows:
            working = network.working[network.port_index[ports[line][0]["id"]]]
            spells = working.between(open_h, last_h if close_h is None else close_h)
            if working is ALWAYS or len(spells) > _MOST_SPELLS:
                bars[name].append((line, (open_h, close_h)))
            else:
                bars[name] += [(line, spell) for spell in spells]
            bars["Closed"] += [(line, span) for span in working.closures_between(0, last_h)[:_MOST_SPELLS]]


def _add_calls(
    chart: go.Figure,
    calls: list[tuple[TimedVoyage, TimedCall]],
    lines: dict[object, int],
    schedule: Schedule,
    start: datetime | None,
) -> None:
    rules = Rule.WINDOW, Rule.SIZE, Rule.WORKING_TIME
    late = {fault.voyage for fault in schedule.violations if fault.rule not in rules}
    at_fault = {(fault.voyage, fault.place) for fault in schedule.violations if fault.rule in rules}
    harms = [2 if (v.number, call.port.id) in at_fault else int(v.number in late) for v, call in calls]
    looks = (
        (_("Call of the baseline plan"), "diamond", colours.GOOD),
        (_("Its voyage breaks a rule"), "diamond-open", colours.BAD),
        (_("No longer possible"), "x", colours.BAD),
    )

    def about(voyage: TimedVoyage, call: TimedCall) -> str:
        return _(
            "Voyage {number} starts work {time}", number=voyage.number, time=words.clock(call.start_h, start)
        )

    for harm, (name, symbol, colour) in enumerate(looks):
        if some := [call for call, own in zip(calls, harms, strict=True) if own == harm]:
            chart.add_scatter(
                name=name, mode="markers", marker={"symbol": symbol, "color": colour, "size": 10},
                x=[call.start_h for _voyage, call in some],
                y=[lines[call.port.id] for _voyage, call in some],
                hovertext=[about(*call) for call in some],
                hoverinfo="text",
            )  # fmt: skip

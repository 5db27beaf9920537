"""Sailing, waiting and handling, against the ports' windows and the deadlines."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from core import words
from core.network import EPS, Network
from core.schedule import TimedVoyage
from pages.parts import colours, text
from pages.parts.charts import figure
from pages.parts.charts.clock import time_axis

_ROW_PX = 44
_PLOT_PX = 1100  # on a laptop


@dataclass(frozen=True)
class _Span:
    row: float
    from_h: float
    to_h: float
    colour: str
    tip: str
    label: str = ""


def timeline(network: Network, voyages: Sequence[TimedVoyage]) -> go.Figure:
    """A row a voyage. One voyage alone gets a row for each stop, where its windows stand apart."""
    start = network.scenario.settings.start
    first_h = min((voyage.load_h for voyage in voyages), default=0)
    last_h = max((voyage.back_h for voyage in voyages), default=1)
    # A distant deadline would squeeze the voyages into a corner, so it is only pointed at.
    horizon_h = last_h + (last_h - first_h) * 0.6
    last_h = max([last_h, *(voyage.due_h for voyage in voyages if voyage.due_h <= horizon_h)])
    last_h += (last_h - first_h) / 40
    by_stop = len(voyages) == 1
    if by_stop:
        hub = network.scenario.hub.label
        names = [hub, *(call.port.label for call in voyages[0].calls), hub]
    else:
        names = [f"{voyage.number} · {voyage.vessel.id}" for voyage in voyages]
    rows = {
        "tickvals": list(range(len(names))),
        "ticktext": [text.plotly(text.shortened(name, 24)) for name in names],
        "range": [len(names) - 0.4, -0.6],
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }
    chart = figure(
        100 + _ROW_PX * len(names), xaxis=time_axis(start, first_h, last_h), yaxis=rows, barmode="overlay"
    )
    if len(names) > 10:  # the foot of so tall a chart is off the screen
        legend = {"yref": "container", "yanchor": "top"}
        chart.update_layout(xaxis_side="top", legend=legend, margin_t=72)
    spans: dict[str, list[_Span]] = defaultdict(list)
    for row, voyage in enumerate(voyages):
        for kind, span in _spans(network, voyage, row, by_stop, last_h):
            if span.to_h - span.from_h > EPS or kind in ("Handling", "Window"):
                spans[kind].append(span)
    _add_bars(chart, spans, by_stop, (last_h - first_h) / _PLOT_PX)
    _add_limits(chart, network, voyages, len(names) - 1 if by_stop else 0, last_h)
    return chart


def _spans(
    network: Network, voyage: TimedVoyage, row: int, by_stop: bool, last_h: float
) -> list[tuple[str, _Span]]:
    start, hub = network.scenario.settings.start, network.scenario.hub
    colour = colours.voyage(voyage.number)

    def span(
        kind: str, stop: int, from_h: float, to_h: float, what: str, label: str = ""
    ) -> tuple[str, _Span]:
        when = f"{words.clock(from_h, start)} to {words.clock(to_h, start)} ({words.hours(to_h - from_h)})"
        tip = f"<b>Voyage {voyage.number}</b> · {text.plotly(what)}<br>{when}"
        return kind, _Span(stop if by_stop else row, from_h, to_h, colour, tip, label)

    loading = f"loads {words.teu(voyage.import_teu)} at {hub.label}"
    spans = [span("Handling", 0, voyage.load_h, voyage.depart_h, loading)]
    left_h = voyage.depart_h
    for stop, call in enumerate(voyage.calls, start=1):
        port, name = call.port, call.port.label
        awaited = "its trucks" if call.start_h > port.open_h + EPS else "it to open"
        handled = f"lands {words.teu(call.off_teu)} and loads {words.teu(call.on_teu)} at {name}"
        spans += [
            span(
                "Sailing", stop, left_h, call.arrive_h, f"sails {words.number(call.leg_nm, 1)} nm to {name}"
            ),
            span("Waiting", stop, call.arrive_h, call.start_h, f"waits at {name} for {awaited}"),
            span("Handling", stop, call.start_h, call.leave_h, handled, "" if by_stop else name),
        ]
        if port.close_h is not None or port.open_h > voyage.load_h:
            closes = "" if port.close_h is None else f", work starts by {words.clock(port.close_h, start)}"
            tip = f"<b>{text.plotly(name)}</b><br>Opens {words.clock(port.open_h, start)}{closes}"
            close_h = min(math.inf if port.close_h is None else port.close_h, max(2 * last_h, port.open_h))
            under = row + 0.25 + 0.09 * ((stop - 1) % 3)  # staggered, since windows overlap
            spans.append(("Window", _Span(stop if by_stop else under, port.open_h, close_h, colour, tip)))
        left_h = call.leave_h
    home = f"sails {words.number(voyage.home_nm, 1)} nm to {hub.label}"
    return [*spans, span("Sailing", len(voyage.calls) + 1, left_h, voyage.back_h, home)]


def _add_bars(chart: go.Figure, spans: dict[str, list[_Span]], by_stop: bool, hours_per_px: float) -> None:
    styles = {  # thickness in rows, and opacity
        "Window": (0.8, 0.16) if by_stop else (0.06, 0.55),
        "Sailing": (0.14, 1),
        "Waiting": (0.38, 0.3),
        "Handling": (0.38, 1),
    }
    for kind, (thickness, opacity) in styles.items():
        if not (bars := spans[kind]):
            continue
        paints = [colours.faded(colours.MUTED if kind == "Window" else bar.colour, opacity) for bar in bars]
        shape = {"shape": "/", "size": 5, "fillmode": "overlay", "fgcolor": "#aab4be"}
        pattern = shape if kind == "Waiting" else {}
        lengths_h = [max(bar.to_h - bar.from_h, 3 * hours_per_px) for bar in bars]  # so that an instant shows
        chart.add_bar(
            base=[bar.from_h for bar in bars], x=lengths_h,
            y=[bar.row for bar in bars], width=thickness, orientation="h", showlegend=False, legendgroup=kind,
            marker={"color": paints, "pattern": pattern, "line_width": 0},
            hovertext=[bar.tip for bar in bars], hoverinfo="text",
        )  # fmt: skip
        # The bars have many colours, so the legend gets a grey stand-in.
        key = {
            "x": [None],
            "y": [None],
            "name": "Port's window" if kind == "Window" else kind,
            "legendgroup": kind,
        }
        grey = colours.faded(colours.MUTED, opacity)
        if thickness < 0.2:
            chart.add_scatter(**key, mode="lines", line={"color": grey, "width": thickness * _ROW_PX})
        else:
            chart.add_bar(**key, orientation="h", marker={"color": grey, "pattern": pattern})
    _name_calls(chart, [bar for bar in spans["Handling"] if bar.label], hours_per_px)


def _name_calls(chart: go.Figure, calls: list[_Span], hours_per_px: float) -> None:
    """Above each call's bar, cut to the room before the next call."""
    names = []
    for call, following in zip(calls, [*calls[1:], None], strict=False):
        room_px = 160.0
        if following and following.row == call.row:
            room_px = min(room_px, (following.from_h - call.from_h) / (hours_per_px or 1))
        letters = int(room_px / (6 if call.label.isascii() else 11))
        names.append(text.plotly(text.shortened(call.label, letters)) if letters > 2 else "")
    chart.add_scatter(
        x=[call.from_h for call in calls], y=[call.row - 0.36 for call in calls], text=names, mode="text",
        textposition="middle right", textfont={"size": 11}, hoverinfo="skip", showlegend=False,
    )  # fmt: skip


def _add_limits(
    chart: go.Figure, network: Network, voyages: Sequence[TimedVoyage], home_row: int, last_h: float
) -> None:
    """Deadlines, and a cross wherever the plan is late."""
    start = network.scenario.settings.start
    marks: dict[str, list[tuple[float, int, str]]] = defaultdict(list)
    for row, voyage in enumerate(voyages):
        if math.isfinite(voyage.due_h):
            whose = f"Deadline of {voyage.due_source.label}" if voyage.due_source else "The hub closes"
            tip = f"<b>{text.plotly(whose)}</b><br>{words.clock(voyage.due_h, start)}"
            kind = "Due at the hub" if voyage.due_h <= last_h else "Due later"
            marks[kind].append((min(voyage.due_h, last_h), row + home_row, tip))
        if (late_h := voyage.back_h - voyage.due_h) > EPS:
            marks["Late"].append((voyage.back_h, row + home_row, f"Back {words.hours(late_h)} late"))
        for stop, call in enumerate(voyage.calls, start=1):
            if call.port.close_h is not None and (late_h := call.start_h - call.port.close_h) > EPS:
                tip = f"Starts {words.hours(late_h)} after {text.plotly(call.port.label)} closes"
                marks["Late"].append((call.start_h, stop if home_row else row, tip))
    markers = {
        "Due at the hub": {"symbol": "diamond-tall", "size": 11, "color": colours.MUTED},
        "Due later": {"symbol": "triangle-right-open", "size": 9, "color": colours.MUTED},
        "Late": {"symbol": "x", "size": 14, "color": colours.BAD, "line": {"color": "white", "width": 1}},
    }
    for kind, points in marks.items():
        x, y, tips = zip(*points, strict=True)
        chart.add_scatter(
            x=x, y=y, name=kind, mode="markers", marker=markers[kind], hovertext=tips, hoverinfo="text"
        )

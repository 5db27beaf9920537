"""The timeline's bars, marks and labels, placed in rows and hours."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import plotly.graph_objects as go

from core.language import lazy, said
from pages.parts import colours, text
from pages.parts.charts.timeline.spans import AT_HUB, CLOSED, CLOSURE, HANDLING, SAILING, WAITING

# Behind the voyages.
WINDOW, NIGHT, SHUT = lazy("Port's window"), lazy("Not working"), lazy("Closed", "port")
DUE, DUE_LATER, LATE = lazy("Due at the hub"), lazy("Due later"), lazy("Late")

_HATCH = {"shape": "/", "size": 5, "solidity": 0.4}  # stripes of the bar's own colour suit both themes
_HATCH_OPACITY = 0.8
_STYLES: dict[str, tuple[str | None, float]] = {  # the colour unless it is the vessel's, and the opacity
    NIGHT: (colours.MUTED, 0.16),
    SHUT: (colours.BAD, 0.16),
    WINDOW: (colours.MUTED, 0.5),
    SAILING: (None, 1),
    WAITING: (None, 0.3),
    HANDLING: (None, 1),
    AT_HUB: (None, 0.35),
    CLOSED: (colours.MUTED, 0.55),
    CLOSURE: (colours.BAD, 0.5),
}
_MARKERS = {
    DUE: {"symbol": "diamond-tall", "size": 11, "color": colours.MUTED},
    DUE_LATER: {"symbol": "triangle-right-open", "size": 9, "color": colours.MUTED},
    LATE: {"symbol": "x", "size": 14, "color": colours.BAD, "line": {"color": "white", "width": 1}},
}
_MOST_HATCHED = 120  # the browser makes a pattern for each bar


class Bar(NamedTuple):
    row: float
    from_h: float
    to_h: float
    thickness: float  # in rows
    tip: str
    colour: str = colours.MUTED
    strength: float = 1


@dataclass
class Drawing:
    hours_per_px: float
    bars: dict[str, list[Bar]] = field(default_factory=lambda: defaultdict(list))
    marks: dict[str, list[tuple[float, float, str]]] = field(default_factory=lambda: defaultdict(list))
    # By row, each with its hour. A label is cut to the room before the next.
    labels: dict[float, list[tuple[float, str]]] = field(default_factory=lambda: defaultdict(list))

    def draw_on(self, chart: go.Figure) -> go.Figure:
        for kind in _STYLES:
            if self.bars[kind]:
                self._add_bars(chart, kind)
        self._add_labels(chart)
        for kind, points in self.marks.items():
            x, y, tips = zip(*points, strict=True)
            chart.add_scatter(
                x=x,
                y=y,
                name=said(kind),
                mode="markers",
                marker=_MARKERS[kind],
                hovertext=tips,
                hoverinfo="text",
            )
        return chart

    def _add_bars(self, chart: go.Figure, kind: str) -> None:
        bars, (colour, opacity) = self.bars[kind], _STYLES[kind]
        pattern = _HATCH if kind in (WAITING, CLOSURE) and len(bars) <= _MOST_HATCHED else {}
        opacity = _HATCH_OPACITY if pattern else opacity
        paints = [colours.faded(colour or bar.colour, round(opacity * bar.strength, 2)) for bar in bars]
        least_h = 3 * self.hours_per_px * (kind in (HANDLING, AT_HUB, WINDOW))  # so that an instant shows
        marker = {"color": paints, "pattern": pattern, "line_width": 0}
        if kind == AT_HUB:
            marker |= {"line_width": 1.2, "line_color": [colours.faded(b.colour, b.strength) for b in bars]}
        chart.add_bar(
            base=[bar.from_h for bar in bars], x=[max(bar.to_h - bar.from_h, least_h) for bar in bars],
            y=[bar.row for bar in bars], width=[bar.thickness for bar in bars], orientation="h",
            showlegend=False, legendgroup=kind, marker=marker,
            hovertext=[bar.tip for bar in bars], hoverinfo="text" if bars[0].tip else "skip",
        )  # fmt: skip
        # The bars have many colours, so the legend gets a stand-in.
        key: dict[str, Any] = {"x": [None], "y": [None], "name": said(kind), "legendgroup": kind}
        paint = colours.faded(colour or colours.ink(), opacity)
        if bars[0].thickness < 0.25:
            chart.add_scatter(**key, mode="lines", line={"color": paint, "width": 40 * bars[0].thickness})
        else:
            edge = {"width": 1.2 * (kind == AT_HUB), "color": colours.ink()}
            chart.add_bar(**key, orientation="h", marker={"color": paint, "pattern": pattern, "line": edge})

    def _add_labels(self, chart: go.Figure) -> None:
        placed = []
        for row, labels in self.labels.items():
            for (hour, label), (next_h, _next) in pairwise([*labels, (float("inf"), "")]):
                room_px = min(160, (next_h - hour) / (self.hours_per_px or 1) - 4)
                letters = int(room_px / (5.6 * text.width(label) / len(label)))
                if label.isdigit():
                    placed.append((hour, row, f"<b>{label}</b>"))
                elif letters > 3 or letters >= len(label):
                    placed.append((hour, row, text.plotly(text.shortened(label, letters))))
        if placed:
            x, y, names = zip(*placed, strict=True)
            chart.add_scatter(
                x=x, y=y, text=names, mode="text", textposition="middle right", textfont={"size": 11},
                hoverinfo="skip", showlegend=False,
            )  # fmt: skip

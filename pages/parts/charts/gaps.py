"""Gap1 and Gap2 as bars, for one network or many."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import plotly.graph_objects as go

from core.language import _, lazy, said, words
from pages.parts import colours, text
from pages.parts.charts import figure

_MOST_LABELLED = 12
_MISSING = lazy("Not comparable")


@dataclass(frozen=True)
class GapBar:
    label: str
    pct: float | None  # from `core.plan.certainty.gap_pct`
    mark: str | None = None  # a caveat, which hatches the bar, or why there is no gap


def percent(pct: float) -> str:
    return f"{round(pct, 2) + 0.0:.2f}%".replace("-", "−")


def gap_chart(bars: Sequence[GapBar], title: str = "", mean: bool = True, height: int = 300) -> go.Figure:
    """Above zero, column generation is cheaper. A missing gap is a cross, and counts in no mean."""
    known = {place: bar.pct for place, bar in enumerate(bars) if bar.pct is not None}
    low, high = min([0, *known.values()]), max([0, *known.values()])
    room = max((high - low) * 0.18, 0.25)
    chart = figure(
        height, barmode="overlay", showlegend=len(bars) > 2, bargap=0.25 if len(bars) > 4 else 0.55
    )
    # Bars stand at numbered places, so two networks of one name stay two bars.
    chart.update_xaxes(
        tickvals=list(range(len(bars))),
        ticktext=[text.plotly(text.shortened(bar.label, 24)) for bar in bars],
        range=[-0.6, len(bars) - 0.4],
    )
    chart.update_yaxes(
        title=text.plotly(title), ticksuffix="%", range=[low - room, high + room],
        showticklabels=bool(known), showgrid=bool(known),
        zeroline=True, zerolinecolor=colours.MUTED,
    )  # fmt: skip
    for mark in dict.fromkeys(bars[place].mark for place in known):
        places = [place for place in known if bars[place].mark == mark]
        chart.add_bar(
            x=places,
            y=[known[place] for place in places],
            name=text.plotly(words.capitalised(mark or "")),
            showlegend=mark is not None,
            marker={"color": colours.SOLVERS["cg"], "pattern": {"shape": "/" if mark else ""}},
            text=[percent(known[place]) for place in places] if len(bars) <= _MOST_LABELLED else None,
            textposition="outside",
            hovertext=[_tip(bars[place]) for place in places],
            hoverinfo="text",
        )
    if missing := [place for place in range(len(bars)) if place not in known]:
        chart.add_scatter(
            x=missing, y=[0] * len(missing), name=said(_MISSING), text=said(_MISSING),
            mode="markers+text" if len(bars) <= 2 else "markers", textposition="top center",
            marker={"symbol": "x", "color": colours.MUTED},
            hovertext=[_tip(bars[place]) for place in missing], hoverinfo="text",
        )  # fmt: skip
    if mean and len(known) > 1:
        average = fmean(known.values())
        chart.add_scatter(
            x=[-0.6, len(bars) - 0.4], y=[average] * 2, name=_("Mean {share}", share=percent(average)),
            mode="lines",
            line={"color": colours.SOLVERS["two-stage"], "dash": "dash", "width": 1.5},
            hoverinfo="name",
        )  # fmt: skip
        chart.update_layout(showlegend=True)
    return chart


def _tip(bar: GapBar) -> str:
    lines = [bar.label, _MISSING if bar.pct is None else percent(bar.pct), words.capitalised(bar.mark or "")]
    return "<br>".join(text.plotly(line) for line in lines if line)

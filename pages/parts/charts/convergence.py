"""The best cost so far, over the time of a solve."""

from collections.abc import Sequence

import plotly.graph_objects as go

from core import words
from core.network import EPS
from core.plan import Improvement
from pages.parts import colours, text
from pages.parts.charts import figure, money_axis


def convergence(
    history: Sequence[Improvement],
    currency: str,
    bound: float | None = None,
    seconds: float | None = None,
    height: int = 320,
) -> go.Figure:
    """`seconds` is how long the solve has run: the last plan's line runs on to there."""
    end_s = max([seconds or 0, *(step.seconds for step in history), 0.01])
    chart = figure(
        height,
        xaxis={"range": [0, end_s * 1.02], "ticksuffix": " s"},
        yaxis=money_axis(currency),
        showlegend=True,
    )
    if not history:
        return chart
    # A plan that carries less can cost less, so those get no place on the line.
    best = [step for step in history if step.left_teu <= history[-1].left_teu + EPS]
    partial = history[: len(history) - len(best)]

    def tips(steps: Sequence[Improvement]) -> list[str]:
        return [
            text.plotly(f"{words.money(step.cost, currency)} after {words.number(step.seconds)} s")
            + (f"<br>{words.teu(step.left_teu)} left behind" if step.left_teu else "")
            for step in steps
        ]

    chart.add_scatter(
        x=[*(step.seconds for step in best), end_s], y=[step.cost for step in (*best, best[-1])],
        name="Best plan so far", mode="lines+markers", line={"shape": "hv", "color": colours.ACCENT},
        marker={"size": [*[6] * len(best), 0], "opacity": 1, "line_width": 0},
        hovertext=tips([*best, best[-1]]), hoverinfo="text",
    )  # fmt: skip
    if partial:
        chart.add_scatter(
            x=[step.seconds for step in partial], y=[step.cost for step in partial],
            name="Left more cargo behind", mode="markers", marker={"symbol": "x", "color": colours.MUTED},
            hovertext=tips(partial), hoverinfo="text",
        )  # fmt: skip
    if bound is not None:
        chart.add_scatter(
            x=[0, end_s], y=[bound, bound], mode="lines", line={"dash": "dash", "color": colours.GOOD},
            name=text.plotly(f"Proved lower bound, {words.money(bound, currency)}"), hoverinfo="skip",
        )  # fmt: skip
    return chart

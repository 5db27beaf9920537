"""The best plan so far and what is proved, over the time of a solve: its cost, and the cargo it leaves."""

from collections.abc import Sequence

import plotly.graph_objects as go

from core.language import _, words
from core.network import EPS
from core.plan import Improvement, Tightening
from pages.parts import colours, text
from pages.parts.charts import figure, money_axis

_LEAST_GAP = 0.01  # of the cost, so that a closed gap is not magnified into a wide one


def convergence(
    history: Sequence[Improvement],
    currency: str,
    bound: float | None = None,
    seconds: float | None = None,
    height: int = 320,
    bounds: Sequence[Tightening] = (),
) -> go.Figure:
    """The lines run on to `seconds`. A `bound` with no history in `bounds` is drawn level."""
    if not bounds and bound is not None:
        bounds = [Tightening(0, bound)]
    end_s = max([seconds or 0, *(step.seconds for step in history), *(step.seconds for step in bounds), 0.01])
    chart = figure(
        height,
        xaxis={"range": [0, end_s * 1.02], "ticksuffix": _("{seconds} s", seconds="")},
        yaxis=money_axis(currency),
        showlegend=True,
    )
    if not history:
        return chart
    # A plan that carries less can cost less, so those get no place on the line.
    best = [step for step in history if abs(step.left_teu - history[-1].left_teu) <= EPS]
    partial = [step for step in history if step.left_teu > history[-1].left_teu + EPS]

    def tips(steps: Sequence[Improvement]) -> list[str]:
        return [
            text.plotly(
                _(
                    "{cost} after {time} s",
                    cost=words.money(step.cost, currency),
                    time=words.number(step.seconds),
                )
            )
            + ("<br>" + _("{teu} left behind", teu=words.teu(step.left_teu)) if step.left_teu else "")
            for step in steps
        ]

    chart.add_scatter(
        x=[*(step.seconds for step in best), end_s], y=[step.cost for step in (*best, best[-1])],
        name=_("Best plan so far"), mode="lines+markers", line={"shape": "hv", "color": colours.ACCENT},
        marker={"size": [*[6] * len(best), 0], "opacity": 1, "line_width": 0},
        hovertext=tips([*best, best[-1]]), hoverinfo="text",
    )  # fmt: skip
    if partial and not bounds:  # a bound does not cover them, and they would lie off its scale
        chart.add_scatter(
            x=[step.seconds for step in partial], y=[step.cost for step in partial],
            name=_("Left more cargo behind"), mode="markers",
            marker={"symbol": "x", "color": colours.MUTED},
            hovertext=tips(partial), hoverinfo="text",
        )  # fmt: skip
    if bounds:
        _add_bound(chart, bounds, currency, end_s)
        chart.update_yaxes(range=_cost_range(best, bounds[-1].bound))
    return chart


def cargo_left(
    history: Sequence[Improvement], least_left_teu: float | None, seconds: float, height: int = 200
) -> go.Figure:
    """The TEU that the best plan so far leaves, above the least that any plan leaves."""
    end_s, steps = max(seconds, history[-1].seconds, 0.01), [*history, history[-1]]
    chart = figure(
        height,
        xaxis={"range": [0, end_s * 1.02], "ticksuffix": _("{seconds} s", seconds="")},
        yaxis={"ticksuffix": " TEU", "tickformat": ","},
        showlegend=True,
    )
    chart.add_scatter(
        x=[*(step.seconds for step in history), end_s], y=[step.left_teu for step in steps],
        name=_("Best plan so far, {teu}", teu=words.teu(history[-1].left_teu)), mode="lines",
        line={"shape": "hv", "color": colours.ACCENT},
        hovertext=[_("{teu} left behind", teu=words.teu(step.left_teu)) for step in steps], hoverinfo="text",
    )  # fmt: skip
    if least_left_teu:
        chart.add_scatter(
            x=[0, end_s], y=[least_left_teu] * 2,
            name=_("Proved least, {teu}", teu=words.teu(least_left_teu)),
            mode="lines", line={"dash": "dash", "color": colours.GOOD}, hoverinfo="name",
        )  # fmt: skip
    return chart


def _add_bound(chart: go.Figure, bounds: Sequence[Tightening], currency: str, end_s: float) -> None:
    steps = [*bounds, Tightening(end_s, bounds[-1].bound)]
    sums = [text.plotly(words.money_at_least(step.bound, currency)) for step in steps]
    chart.add_scatter(
        x=[step.seconds for step in steps], y=[step.bound for step in steps],
        name=_("Proved lower bound, {cost}", cost=sums[-1]), mode="lines+markers",
        line={"shape": "hv", "dash": "dash", "color": colours.GOOD},
        marker={"size": [*[4] * len(bounds), 0], "opacity": 1, "line_width": 0},
        hovertext=[_("At least {cost}", cost=least) for least in sums], hoverinfo="text",
    )  # fmt: skip


def _cost_range(best: Sequence[Improvement], bound: float) -> list[float]:
    """Around the last gap. Weak early bounds rise into it from below, and poor early plans fall into it."""
    cost = best[-1].cost
    gap = max(cost - bound, _LEAST_GAP * cost, EPS)
    high = min(max(step.cost for step in best), cost + 5 * gap)
    return [max(min(cost, bound) - gap, 0), high + gap / 2]

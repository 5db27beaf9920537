"""Several plans in one chart."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from core.language import _, said, words
from core.network import EPS
from core.plan import SolverReport
from core.plan.schedule import COST_KINDS, Costs
from models.options import SOLVER_TITLES
from pages.parts import colours, text
from pages.parts.charts import figure, money_axis

_TICKS_S = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10000)


def costs_side_by_side(costs: Mapping[str, Costs], currency: str, height: int) -> go.Figure:
    """A bar for each name, stacked by kind."""
    names = [text.plotly(name) for name in costs]
    chart = figure(
        height, barmode="stack", bargap=0.5, showlegend=True, legend_font_size=11,
        xaxis={"type": "category"}, yaxis=money_axis(currency),
    )  # fmt: skip
    for kind, colour in colours.COSTS.items():
        amounts = [getattr(each, kind) for each in costs.values()]
        if any(amounts):
            title = said(COST_KINDS[kind])
            tips = [
                text.plotly(_("{kind}: {cost}", kind=title, cost=words.money(amount, currency)))
                for amount in amounts
            ]
            chart.add_bar(
                x=names, y=amounts, name=title, marker_color=colour, hovertext=tips, hoverinfo="text"
            )
    return chart


def cost_over_time(reports: Sequence[SolverReport], currency: str, height: int) -> go.Figure:
    """A line for each solver, through its plans that carry as much as its last one."""
    ticks = [_("{seconds} s", seconds=f"{tick:g}") for tick in _TICKS_S]
    chart = figure(
        height, showlegend=True, yaxis=money_axis(currency), legend_font_size=11,
        xaxis={"type": "log", "tickvals": _TICKS_S, "ticktext": ticks},
    )  # fmt: skip
    for report in reports:
        steps = [step for step in report.history if step.left_teu <= report.history[-1].left_teu + EPS]
        points = [(step.seconds, step.cost) for step in steps]
        points += [(report.seconds, step.cost) for step in steps[-1:]]
        chart.add_scatter(
            x=[max(seconds, _TICKS_S[0]) for seconds, _cost in points],
            y=[cost for _seconds, cost in points],
            name=said(SOLVER_TITLES[report.name]), mode="lines+markers", marker_size=4,
            line={"shape": "hv", "color": colours.SOLVERS[report.name]}, hoverinfo="text+name",
            hovertext=[
                text.plotly(
                    _("{cost} after {time} s", cost=words.money(cost, currency), time=words.number(at_s))
                )
                for at_s, cost in points
            ],
        )  # fmt: skip
    return chart

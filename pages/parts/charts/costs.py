"""Where a plan's money goes."""

import plotly.graph_objects as go

from core import words
from core.network import Network
from core.schedule import Schedule
from pages.parts import colours, text
from pages.parts.charts import figure, money_axis

_HEIGHT = 340


def by_kind(network: Network, schedule: Schedule) -> go.Figure:
    currency = network.scenario.settings.currency
    costs = schedule.costs.by_kind()
    labels = [
        text.plotly(f"{words.money(cost, currency)} · {cost / (schedule.cost or 1):.0%}")
        for cost in costs.values()
    ]
    chart = figure(
        _HEIGHT,
        xaxis={"visible": False, "range": [0, 1.55 * max(*costs.values(), 1)]},
        yaxis={"autorange": "reversed"},
        bargap=0.45,
    )
    return chart.add_bar(
        x=list(costs.values()), y=list(costs), orientation="h", text=labels, textposition="outside",
        marker_color=[colours.COSTS[kind] for kind in costs], hoverinfo="skip", cliponaxis=False,
    )  # fmt: skip


def by_voyage(network: Network, schedule: Schedule) -> go.Figure:
    currency, voyages = network.scenario.settings.currency, schedule.voyages
    axis: dict[str, object] = {"title": "Voyage"}
    if len(voyages) <= 30:
        axis["tickvals"] = [voyage.number for voyage in voyages]
        axis["ticktext"] = [
            f'<b><span style="color:{colours.voyage(v.number)}">{v.number}</span></b>' for v in voyages
        ]
    chart = figure(_HEIGHT, barmode="stack", xaxis=axis, yaxis=money_axis(currency))
    for kind, total in schedule.costs.by_kind().items():
        if not total:
            continue
        costs = [voyage.costs.by_kind()[kind] for voyage in voyages]
        tips = [
            f"<b>Voyage {voyage.number}</b> · {text.plotly(voyage.vessel.id)}<br>{kind}: "
            + text.plotly(f"{words.money(cost, currency)} of {words.money(voyage.costs.total, currency)}")
            for voyage, cost in zip(voyages, costs, strict=True)
        ]
        chart.add_bar(
            x=[voyage.number for voyage in voyages], y=costs, name=kind,
            marker_color=colours.COSTS[kind], hovertext=tips, hoverinfo="text",
        )  # fmt: skip
    return chart

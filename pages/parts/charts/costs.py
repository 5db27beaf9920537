"""Where a plan's money goes."""

import math

import plotly.graph_objects as go

from core.language import words
from core.network import Network
from core.plan.schedule import Costs, Schedule
from pages.parts import colours, text
from pages.parts.charts import figure, money_axis

_HEIGHT = 340
_MOST_NAMED = 30


def by_kind(network: Network, schedule: Schedule) -> go.Figure:
    currency = network.scenario.settings.currency
    costs = schedule.costs.by_kind()
    labels = [
        text.plotly(f"{words.money(cost, currency)} · {cost / (schedule.cost or 1):.0%}")
        for cost in costs.values()
    ]
    chart = figure(
        _HEIGHT,
        xaxis={"visible": False, "range": [0, 1.65 * max(*costs.values(), 1)]},
        yaxis={"autorange": "reversed"},
        bargap=0.45,
    )
    return chart.add_bar(
        x=list(costs.values()), y=list(costs), orientation="h", text=labels, textposition="outside",
        marker_color=[colours.COSTS[kind] for kind in costs], hoverinfo="skip", cliponaxis=False,
    )  # fmt: skip


def by_vessel(network: Network, schedule: Schedule) -> go.Figure:
    """Splitting and the road belong to no vessel, so they have a bar of their own, and the bars add up."""
    currency, paints = network.scenario.settings.currency, colours.by_vessel(network, schedule)
    ships = schedule.ships if network.is_week else sorted(schedule.ships, key=lambda s: s.voyages[0].number)
    bars = []  # the label, the name in full, and the costs
    for ship in ships:
        number, label = ship.voyages[0].number, text.plotly(text.shortened(ship.label, 16))
        name = f"Voyage {number} · {ship.vessel.id}" if network.is_round else ship.label
        label = f'<b><span style="color:{paints[number]}">{number if network.is_round else label}</span></b>'
        bars.append((label, name, sum((voyage.costs for voyage in ship.voyages), Costs(hire=ship.hire))))
    if (rest := Costs(splitting=schedule.costs.splitting, road=schedule.costs.road)).total:
        bars.append(("No vessel", "No vessel", rest))
    places = list(range(len(bars)))
    named = places if len(bars) <= _MOST_NAMED else places[:: -math.ceil(len(bars) / _MOST_NAMED)]
    axis = {"tickvals": named, "ticktext": [bars[place][0] for place in named]}
    chart = figure(_HEIGHT, barmode="stack", showlegend=True, xaxis=axis, yaxis=money_axis(currency))
    for kind in (kind for kind, total in schedule.costs.by_kind().items() if total):
        amounts = [costs.by_kind().get(kind, 0.0) for _, _, costs in bars]
        tips = [
            f"<b>{text.plotly(name)}</b><br>{kind}: "
            + text.plotly(f"{words.money(amount, currency)} of {words.money(costs.total, currency)}")
            for (_, name, costs), amount in zip(bars, amounts, strict=True)
        ]
        chart.add_bar(
            x=places, y=amounts, name=kind, marker_color=colours.COSTS[kind], hovertext=tips, hoverinfo="text"
        )
    return chart

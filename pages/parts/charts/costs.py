"""Where a plan's money goes."""

import math

import plotly.graph_objects as go

from core.language import _, said, words
from core.network import Network
from core.plan.schedule import COST_KINDS, ROUND_COSTS, Costs, Schedule
from pages.parts import colours, text
from pages.parts.charts import figure, money_axis

_HEIGHT = 340
_MOST_NAMED = 30


def by_kind(network: Network, schedule: Schedule) -> go.Figure:
    currency = network.scenario.settings.currency
    kinds = [kind for kind in COST_KINDS if kind in ROUND_COSTS or getattr(schedule.costs, kind)]
    costs = {said(COST_KINDS[kind]): getattr(schedule.costs, kind) for kind in kinds}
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
        marker_color=[colours.COSTS[kind] for kind in kinds], hoverinfo="skip", cliponaxis=False,
    )  # fmt: skip


def by_vessel(network: Network, schedule: Schedule) -> go.Figure:
    """Splitting and the road belong to no vessel, so they have a bar of their own, and the bars add up."""
    currency, paints = network.scenario.settings.currency, colours.by_vessel(network, schedule)
    ships = schedule.ships if network.is_week else sorted(schedule.ships, key=lambda s: s.voyages[0].number)
    bars = []  # the label, the name in full, and the costs
    for ship in ships:
        number, label = ship.voyages[0].number, text.plotly(text.shortened(ship.label, 16))
        name = (
            _("Voyage {number} · {vessel}", number=number, vessel=ship.vessel.id)
            if network.is_round
            else ship.label
        )
        label = f'<b><span style="color:{paints[number]}">{number if network.is_round else label}</span></b>'
        bars.append((label, name, sum((voyage.costs for voyage in ship.voyages), Costs(hire=ship.hire))))
    if (rest := Costs(splitting=schedule.costs.splitting, road=schedule.costs.road)).total:
        bars.append((_("No vessel"), _("No vessel"), rest))
    places = list(range(len(bars)))
    named = places if len(bars) <= _MOST_NAMED else places[:: -math.ceil(len(bars) / _MOST_NAMED)]
    axis = {"tickvals": named, "ticktext": [bars[place][0] for place in named]}
    chart = figure(_HEIGHT, barmode="stack", showlegend=True, xaxis=axis, yaxis=money_axis(currency))
    for kind in (kind for kind in COST_KINDS if getattr(schedule.costs, kind)):
        title, amounts, tips = said(COST_KINDS[kind]), [], []
        for _label, name, costs in bars:
            amounts.append(getattr(costs, kind))
            part, whole = words.money(amounts[-1], currency), words.money(costs.total, currency)
            share = _("{kind}: {part} of {whole}", kind=title, part=part, whole=whole)
            tips.append(f"<b>{text.plotly(name)}</b><br>{text.plotly(share)}")
        chart.add_bar(
            x=places,
            y=amounts,
            name=title,
            marker_color=colours.COSTS[kind],
            hovertext=tips,
            hoverinfo="text",
        )
    return chart

"""The charts of the studies, but for the gaps, which Compare shares."""

import plotly.graph_objects as go

from core.language import _, said, words
from core.plan.certainty import bound_in_words
from models.options import SOLVER_TITLES
from models.studies import savings
from models.studies.certainty import is_proved
from models.studies.experiment import PREFIXES
from models.studies.fleet_mix import MIXED
from models.studies.study import Row
from pages.parts import colours, text
from pages.parts.charts import figure, money_axis

_SYMBOLS = {"mip": "square", "two-stage": "diamond", "cg": "circle"}
_MOST_SAVINGS = 10
_WHISKER = "#8A94A0"  # seen on a bar, in light and in dark


def time_by_size(rows: list[Row]) -> go.Figure:
    chart = figure(280, showlegend=True)
    for solver, prefix in PREFIXES.items():
        timed = [row for row in rows if row.get(f"{prefix}_seconds") is not None]
        chart.add_scatter(
            x=[row["ports"] + row["sources"] for row in timed],
            y=[row[f"{prefix}_seconds"] for row in timed],
            text=[text.plotly(row["name"] or "") for row in timed],
            name=said(SOLVER_TITLES[solver]),
            mode="markers",
            marker={"color": colours.SOLVERS[solver], "symbol": _SYMBOLS[solver], "size": 8, "opacity": 0.8},
            hovertemplate="%{text}: " + _("{seconds} s", seconds="%{y:.1f}"),
        )
    chart.update_xaxes(title=_("Ports and sources"))
    return chart.update_yaxes(title=_("Time"), ticksuffix=_("{seconds} s", seconds=""), rangemode="tozero")


def fleet_costs(rows: list[Row]) -> go.Figure:
    """A fleet that leaves more behind than the mixed one is hatched: its cost covers less cargo."""
    planned = [row for row in rows if "cost" in row]
    least_left = {row["name"]: row["left_teu"] for row in planned if row["fleet"] == MIXED}
    one_network = len({row["name"] for row in planned}) == 1
    chart = figure(330, showlegend=not one_network, barmode="overlay" if one_network else "group")
    for number, fleet in enumerate(dict.fromkeys(row["fleet"] for row in planned), start=1):
        own = [row for row in planned if row["fleet"] == fleet]
        short = ["/" if row["left_teu"] > least_left.get(row["name"], 0) else "" for row in own]
        chart.add_bar(
            x=[text.plotly(fleet if one_network else row["name"]) for row in own],
            y=[row["cost"] for row in own],
            name=text.plotly(fleet),
            marker={"color": colours.voyage(number), "pattern": {"shape": short}},
            error_y=_down_to_bound(own),
            text=[_cost_and_left(row) for row in own] if one_network else None,
            textposition="outside",
            cliponaxis=False,
            hovertext=[f"{text.plotly(fleet)}<br>{_cost_and_bound(row)}" for row in own],
            hoverinfo="text",
        )
    chart.update_xaxes(type="category")
    return chart.update_yaxes(**money_axis(planned[0]["currency"] if planned else ""))


def sweep_line(rows: list[Row], column: str, title: str, lever_title: str, height: int) -> go.Figure:
    """A hollow point leaves cargo behind."""
    planned = [row for row in rows if "cost" in row]
    chart = figure(height, showlegend=False, margin={"t": 12})
    chart.add_scatter(
        x=[row["amount"] for row in planned],
        y=[row[column] for row in planned],
        mode="lines+markers",
        line={"color": colours.ACCENT},
        marker={
            "size": 9,
            "symbol": ["circle-open" if row["left_teu"] else "circle" for row in planned],
            "color": [colours.BAD if row["left_teu"] else colours.ACCENT for row in planned],
            "line": {"width": [2 if row["left_teu"] else 0 for row in planned]},
        },
        hovertext=[f"{text.plotly(row['setting'])}<br>{_cost_and_bound(row)}" for row in planned],
        error_y=_down_to_bound(planned) if column == "cost" else None,
        hoverinfo="text",
    )
    chart.update_xaxes(
        title=text.plotly(lever_title), zeroline=False, tickvals=[row["amount"] for row in rows]
    )
    chart.update_yaxes(title=title)
    if column == "cost":
        return chart.update_yaxes(**money_axis(planned[0]["currency"]))
    most = max(1, *(row[column] for row in planned))
    return chart.update_yaxes(range=[-0.08 * most, 1.12 * most], dtick=1 if most <= 5 else None)


def savings_bars(gains: list[Row]) -> go.Figure:
    """In TEU if any concession carries more, since that comes before money. What is not proved is pale."""
    column = "more_teu" if gains[0]["more_teu"] > 0 else "saving"
    shown = [row for row in gains if row[column] > 0][:_MOST_SAVINGS]
    chart = figure(60 + 28 * len(shown), showlegend=False, margin={"t": 8})
    chart.add_bar(
        x=[row[column] for row in shown],
        y=list(range(len(shown))),
        orientation="h",
        marker={"color": colours.GOOD, "opacity": [1 if is_proved(row) else 0.45 for row in shown]},
        text=[text.plotly(savings.as_claimed(row)) for row in shown],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    labels = [text.plotly(text.shortened(row["concession"], 50)) for row in shown]
    chart.update_yaxes(
        tickvals=list(range(len(shown))), ticktext=labels, autorange="reversed", showgrid=False
    )
    axis = money_axis(shown[0]["currency"]) if column == "saving" else {"ticksuffix": " TEU"}
    return chart.update_xaxes(range=[0, shown[0][column] * (1.4 if column == "saving" else 2.2)], **axis)


def _down_to_bound(rows: list[Row]) -> dict[str, object]:
    """Whiskers that span where each row's best possible cost lies."""
    gaps = [None if row.get("bound") is None else row["cost"] - row["bound"] for row in rows]
    # With no end caps, which would make a missing bound look like a closed gap.
    look = {"color": _WHISKER, "width": 0, "thickness": 4}
    return {"array": [0] * len(rows), "arrayminus": gaps, "symmetric": False, **look}


def _cost_and_bound(row: Row) -> str:
    proved = bound_in_words(row["cost"], row.get("bound"), row["left_teu"]) or _("No bound is proved.")
    return f"{_cost_and_left(row)}<br>{proved}"


def _cost_and_left(row: Row) -> str:
    cost = words.money(row["cost"], row["currency"])
    if not row["left_teu"]:
        return text.plotly(cost)
    return text.plotly(_("{cost}, {teu} left behind", cost=cost, teu=words.teu(row["left_teu"])))

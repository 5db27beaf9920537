"""The load on every leg, against the vessel's capacity."""

from collections.abc import Sequence
from itertools import pairwise

import plotly.graph_objects as go

from core.language import words
from core.network import EPS, Network
from core.plan.schedule import Schedule, TimedVoyage
from pages.parts import colours, text
from pages.parts.charts import figure
from pages.parts.focus import vessel_name


def loads(network: Network, schedule: Schedule, voyages: Sequence[TimedVoyage]) -> go.Figure:
    """A bar a leg, grouped by voyage. With few voyages there is room to name the legs."""
    hub, vessel_colours = network.scenario.hub.label, colours.by_vessel(network, schedule)
    places, imports, exports, paints, tips, names, middles = [], [], [], [], [], [], []
    roof_x: list[float | None] = []
    roof_teu: list[float | None] = []
    over = []
    place = 0.0
    for voyage in voyages:
        capacity_teu, first = voyage.vessel.capacity_teu, place
        import_teu, export_teu, tonnes = voyage.import_teu, 0.0, voyage.import_tonnes
        stops = [hub, *(call.port.label for call in voyage.calls), hub]
        for (origin, destination), call in zip(pairwise(stops), [*voyage.calls, None], strict=True):
            aboard_teu = import_teu + export_teu
            places.append(place)
            imports.append(import_teu)
            exports.append(export_teu)
            paints.append(vessel_colours[voyage.number])
            names.append(f"to {text.plotly(text.shortened(destination, 16))}")
            tips.append(
                f"<b>Voyage {voyage.number}</b> · {text.plotly(vessel_name(network, voyage))}<br>"
                f"{text.plotly(f'{origin} → {destination}')}<br>"
                f"{words.number(aboard_teu)} of {words.teu(capacity_teu)} ({aboard_teu / capacity_teu:.0%})"
                f"<br>Imports {words.number(import_teu)}, exports {words.number(export_teu)}"
                + _weight(tonnes, voyage.vessel.capacity_tonnes)
            )
            if aboard_teu > capacity_teu + EPS or tonnes > (voyage.vessel.capacity_tonnes or tonnes) + EPS:
                over.append((place, aboard_teu))
            if call:
                import_teu, export_teu = import_teu - call.off_teu, export_teu + call.on_teu
                tonnes = call.aboard_tonnes
            place += 1
        roof_x += [first - 0.5, place - 0.5, None]
        roof_teu += [capacity_teu, capacity_teu, None]
        middles.append((first + place - 1) / 2)
        place += 0.8

    if len(voyages) == 1:
        axis = {"tickvals": places, "ticktext": names}
    else:
        numbers = [str(voyage.number) for voyage in voyages]
        axis = {
            "tickvals": middles,
            "ticktext": numbers,
            "title": "Voyage, a bar for each leg",
            "tickangle": 0,
        }
    chart = figure(380, barmode="stack", bargap=0.12, xaxis=axis, yaxis={"title": "TEU aboard"})
    bars = {"x": places, "hovertext": tips, "hoverinfo": "text", "showlegend": False, "width": 0.88}
    chart.add_bar(y=imports, marker_color=[colours.faded(paint, 0.45) for paint in paints], **bars)
    chart.add_bar(y=exports, marker_color=paints, **bars)
    for name, opacity in (("Imports", 0.45), ("Exports", 1)):
        chart.add_bar(x=[None], y=[None], name=name, marker_color=colours.faded(colours.MUTED, opacity))
    chart.add_scatter(
        x=roof_x, y=roof_teu, name="Capacity", mode="lines", hoverinfo="skip",
        line={"color": colours.MUTED, "width": 2.5},
    )  # fmt: skip
    if over:
        x, y = zip(*over, strict=True)
        marker = {"symbol": "x", "size": 11, "color": colours.BAD}
        chart.add_scatter(x=x, y=y, name="Overloaded", mode="markers", marker=marker, hoverinfo="skip")
    return chart


def _weight(tonnes: float, limit: float | None) -> str:
    if tonnes <= EPS:
        return ""
    return (
        f"<br>{words.number(tonnes, 0)} of {words.tonnes(limit)}" if limit else f"<br>{words.tonnes(tonnes)}"
    )

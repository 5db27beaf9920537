"""The load on every leg, against the vessel's capacity."""

from collections.abc import Sequence
from itertools import pairwise

import plotly.graph_objects as go

from core.language import _, words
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
            names.append(text.plotly(_("to {port}", port=text.shortened(destination, 16))))
            tips.append(_tip(network, voyage, f"{origin} → {destination}", import_teu, export_teu, tonnes))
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
            "title": _("Voyage, a bar for each leg"),
            "tickangle": 0,
        }
    chart = figure(380, barmode="stack", bargap=0.12, xaxis=axis, yaxis={"title": _("TEU aboard")})
    bars = {"x": places, "hovertext": tips, "hoverinfo": "text", "showlegend": False, "width": 0.88}
    chart.add_bar(y=imports, marker_color=[colours.faded(paint, 0.45) for paint in paints], **bars)
    chart.add_bar(y=exports, marker_color=paints, **bars)
    for name, opacity in ((_("Imports"), 0.45), (_("Exports"), 1)):
        chart.add_bar(x=[None], y=[None], name=name, marker_color=colours.faded(colours.MUTED, opacity))
    chart.add_scatter(
        x=roof_x, y=roof_teu, name=_("Capacity"), mode="lines", hoverinfo="skip",
        line={"color": colours.MUTED, "width": 2.5},
    )  # fmt: skip
    if over:
        x, y = zip(*over, strict=True)
        marker = {"symbol": "x", "size": 11, "color": colours.BAD}
        chart.add_scatter(x=x, y=y, name=_("Overloaded"), mode="markers", marker=marker, hoverinfo="skip")
    return chart


def _tip(
    network: Network, voyage: TimedVoyage, leg: str, import_teu: float, export_teu: float, tonnes: float
) -> str:
    aboard_teu, vessel = import_teu + export_teu, voyage.vessel
    load, capacity = words.number(aboard_teu), words.teu(vessel.capacity_teu)
    imports, exports = words.number(import_teu), words.number(export_teu)
    share = aboard_teu / vessel.capacity_teu
    lines = [
        vessel_name(network, voyage),
        leg,
        _("{load} of {capacity} ({share:.0%})", load=load, capacity=capacity, share=share),
        _("Imports {imports}, exports {exports}", imports=imports, exports=exports),
    ]
    if tonnes > EPS and (limit := vessel.capacity_tonnes):
        lines.append(_("{load} of {capacity}", load=words.number(tonnes, 0), capacity=words.tonnes(limit)))
    elif tonnes > EPS:
        lines.append(words.tonnes(tonnes))
    return f"<b>{_('Voyage {number}', number=voyage.number)}</b> · " + "<br>".join(map(text.plotly, lines))

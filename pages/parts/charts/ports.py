"""The TEU that each port handles on each day."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from core.arrays import Floats
from core.language import _, words
from core.network import HUB, Network
from core.plan.schedule import TimedVoyage
from pages.parts import colours, text
from pages.parts.charts import figure
from pages.parts.days import day_name, day_of

_ROW_PX = 24
_MOST_DAYS = 31  # a longer plan shows only the days with work


def handled(network: Network, voyages: Sequence[TimedVoyage]) -> dict[tuple[int, int], Floats]:
    """By port and day, the TEU landed and loaded. A stay counts on the day that its work starts."""
    start = network.scenario.settings.start
    teu: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(2))
    for voyage in voyages:
        teu[HUB, day_of(voyage.load_h, start)] += 0, voyage.import_teu
        teu[HUB, day_of(voyage.land_h, start)] += voyage.export_teu, 0
        for call in voyage.calls:
            teu[network.port_index[call.port.id], day_of(call.start_h, start)] += call.off_teu, call.on_teu
    return dict(teu)


def by_day(network: Network, voyages: Sequence[TimedVoyage]) -> go.Figure:
    """The hub first, then the busiest. The hub handles every box, so it does not set the shading."""
    teu, start = handled(network, voyages), network.scenario.settings.start
    totals: dict[int, float] = defaultdict(float)
    for (port, _day), amounts in teu.items():
        totals[port] += amounts.sum()
    ports = sorted(totals, key=lambda port: (port != HUB, -totals[port]))
    days = sorted({day for _port, day in teu})
    if days[-1] - days[0] < _MOST_DAYS:
        days = list(range(days[0], days[-1] + 1))
    cells = np.array([[teu.get((port, day), np.zeros(2)) for day in days] for port in ports])
    sums = cells.sum(axis=2)
    names = [text.plotly(text.shortened(network.ports[port].label, 26)) for port in ports]
    tips = [
        [
            f"<b>{name}</b> · {day_name(day, start)}<br>"
            + _("Lands {off}, loads {on}", off=words.teu(off), on=words.teu(on))
            for day, (off, on) in zip(days, row.tolist(), strict=True)
        ]
        for name, row in zip(names, cells, strict=True)
    ]
    plain = {"showgrid": False, "zeroline": False, "fixedrange": True}
    rows = [
        f"{name} · <b>{words.number(totals[port], 0)}</b>" for name, port in zip(names, ports, strict=True)
    ]
    chart = figure(
        60 + _ROW_PX * len(ports),
        xaxis=plain | _ticks([day_name(day, start) for day in days]) | {"side": "top"},
        yaxis=plain | _ticks(rows) | {"autorange": "reversed"},
    )
    shades = [[0, colours.faded(colours.ACCENT, 0.04)], [1, colours.faded(colours.ACCENT, 0.6)]]
    return chart.add_heatmap(
        z=sums, zmin=0, zmax=sums[1:].max(initial=1), colorscale=shades, showscale=False, xgap=2, ygap=2,
        text=[[words.number(cell, 0) if cell else "" for cell in row] for row in sums.tolist()],
        texttemplate="%{text}", textfont={"size": 12, "color": colours.ink()}, hovertext=tips,
        hoverinfo="text",
    )  # fmt: skip


def _ticks(names: list[str]) -> dict[str, object]:
    return {"tickvals": list(range(len(names))), "ticktext": names}

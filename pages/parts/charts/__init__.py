"""Plotly charts, and the one way to show them."""

import plotly.graph_objects as go
import streamlit as st

from core.language import words
from pages.parts import text

_TOOLS = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
}


def figure(height: int = 320, **layout: object) -> go.Figure:
    """An empty chart in the house style. Streamlit adds the theme's fonts and greys."""
    style = {
        "height": height,
        "margin": {"l": 8, "r": 16, "t": 32, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "hoverlabel": {"align": "left", "namelength": -1},
        "xaxis": {"automargin": True},
        "yaxis": {"automargin": True},
    }
    return go.Figure(layout=style).update_layout(**layout)


def money_axis(currency: str) -> dict[str, object]:
    return {"tickprefix": text.plotly(words.currency_sign(currency)), "tickformat": ",~f"}


def show(chart: go.Figure, key: str, alt: str | None = None) -> None:
    """`alt` says what the chart shows, for screen readers."""
    st.plotly_chart(chart, key=key, config=_TOOLS, alt=alt)

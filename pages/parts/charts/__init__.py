"""Plotly charts, and the one way to show them."""

import plotly.graph_objects as go
import streamlit as st

from core.language import current, in_language, lazy, said, words
from pages.parts import text

_TOOLS = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
}
# Plotly's own words, by which it looks up their translations.
_PLOTLY_WORDS = (
    lazy("Download plot as a PNG", "plotly"),
    lazy("Zoom", "plotly"),
    lazy("Pan", "plotly"),
    lazy("Reset axes", "plotly"),
    lazy("Double-click to zoom back out", "plotly"),
    lazy("Double-click on legend to isolate one trace", "plotly"),
    lazy("Capturing image - this may take a few seconds", "plotly"),
    lazy("Image download succeeded", "plotly"),
)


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
    dictionary = {in_language("en", each): said(each) for each in _PLOTLY_WORDS}
    locale = {"locale": current(), "locales": {current(): {"dictionary": dictionary}}}
    st.plotly_chart(chart, key=key, config=_TOOLS | locale, alt=said(alt))

"""The street map: whose tiles it shows, whom it credits, and its switch.

OpenFreeMap needs no key and allows commercial use. Streamlit's own choice, CARTO, has terms for that.
"""

from typing import Any

import streamlit as st

from core.language import _, lazy

CREDIT = lazy(
    "Street map: OpenFreeMap © OpenMapTiles, data © OpenStreetMap contributors. It needs the internet."
)

_STYLES = "https://tiles.openfreemap.org/styles"
_CHOICE = "streets"


def base_map(streets: bool, dark: bool) -> dict[str, Any]:
    """Arguments for a pydeck `Deck`."""
    if not streets:
        return {"map_provider": None}
    return {"map_provider": "maplibre", "map_style": f"{_STYLES}/{'dark' if dark else 'positron'}"}


def wants_streets(key: str) -> bool:
    """One choice for all maps, and off until asked for: the tiles' server learns where the network is."""
    toggle = f"{key}-streets"

    def remember() -> None:
        st.session_state[_CHOICE] = st.session_state[toggle]

    st.session_state[toggle] = st.session_state.get(_CHOICE, False)
    return st.toggle(_("Street map"), key=toggle, on_change=remember)

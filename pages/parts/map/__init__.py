"""The map of a network, or of a plan on it."""

import pydeck as pdk
import streamlit as st

from core.evaluate import evaluate
from core.network import Network
from core.plan import Plan
from core.schedule import Schedule
from pages.parts import colours
from pages.parts.caching import per_network
from pages.parts.map.layers import deck_of
from pages.parts.map.legend import legend, small_print
from pages.parts.map.marks import Marks
from pages.parts.map.places import Places, places_of

# The server cannot know the map's width, so the first view is fitted to a laptop's.
_WIDE_PX, _HALF_PX = 820, 600


def show_map(
    network: Network,
    schedule: Schedule | None = None,
    *,
    key: str,
    height: int = 520,
    half: bool = False,
    focus: tuple[int, ...] = (),
    frame: Network | None = None,
    list_voyages: bool = True,
) -> None:
    """`focus` numbers the voyages to draw, if not all. Maps that are each other's `frame` share a view."""
    places = places_of(network)
    with st.container(gap="xxsmall"):
        canvas = st.container(key=f"fp-map-{key}")
        st.html(legend(schedule, focus, list_voyages))
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            credit = st.container()
            streets = not places.is_schematic and _wants_streets(places, key)
    credit.html(small_print(places, streets))
    size_px = (_HALF_PX if half else _WIDE_PX, height)
    plan, also_held = schedule.plan if schedule else None, places_of(frame) if frame else None
    deck = map_deck(network, plan, focus, size_px, also_held, colours.is_dark(), streets)
    alt = "Map of the voyages and trucking lanes" if schedule else "Map of the ports and sources"
    canvas.pydeck_chart(deck, height=height, alt=alt)


@per_network
def map_deck(
    network: Network,
    plan: Plan | None = None,
    focus: tuple[int, ...] = (),
    size_px: tuple[int, int] = (_WIDE_PX, 520),
    frame: Places | None = None,
    dark: bool = False,
    streets: bool = False,
) -> pdk.Deck:
    ink, paper = ("#e6edf3", "#141d26") if dark else ("#1b2733", "#ffffff")
    marks = Marks(network, evaluate(network, plan) if plan else None, focus, size_px, ink, frame)
    return deck_of(marks, ink, paper, water=places_of(network).in_delta and not streets, streets=streets)


def _wants_streets(places: Places, key: str) -> bool:
    """One choice for all maps of the delta, which has a backdrop of its own, and one for all others."""
    choice, toggle = f"streets-{'delta' if places.in_delta else 'elsewhere'}", f"{key}-streets"

    def remember() -> None:
        st.session_state[choice] = st.session_state[toggle]

    st.session_state[toggle] = st.session_state.get(choice, not places.in_delta)
    return st.toggle("Street map", key=toggle, on_change=remember)

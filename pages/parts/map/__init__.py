"""The map of a network, or of a plan on it."""

from collections.abc import Sequence
from pathlib import Path

import pydeck as pdk
import streamlit as st

from core.evaluate import evaluate
from core.language import _
from core.network import Network
from core.plan import Plan
from core.plan.schedule import Schedule
from pages.parts import colours
from pages.parts.caching import per_network
from pages.parts.focus import WHOLE, Focus
from pages.parts.map.ground.places import Places, places_of
from pages.parts.map.ground.streets import wants_streets
from pages.parts.map.ground.water import water_around
from pages.parts.map.layers import deck_of
from pages.parts.map.legend import small_print, symbols, vessel_keys
from pages.parts.map.marks import Marks

_WIDE_PX = 820  # the server cannot know the map's width, so the first view is fitted to a laptop's
_SCRIPT = f"<script>{Path(__file__).with_name('behaviour.js').read_text(encoding='utf-8')}</script>"


def show_map(
    network: Network,
    schedule: Schedule | None = None,
    *,
    key: str,
    height: int = 520,
    focus: Focus = WHOLE,
    list_vessels: bool = True,
) -> None:
    keys = vessel_keys(network, schedule, focus) if schedule and list_vessels else ""
    with st.container(gap="xxsmall"):
        canvas = st.container()
        streets = show_foot([places_of(network)], keys + symbols([(network, schedule, focus)]), key)
    with canvas:
        draw_map(network, schedule, key, (_WIDE_PX, height), streets, focus)


def draw_map(
    network: Network,
    schedule: Schedule | None,
    key: str,
    size_px: tuple[int, int],
    streets: bool,
    focus: Focus = WHOLE,
    frame: Network | None = None,
) -> None:
    """The map alone. Maps that are each other's `frame` share a view."""
    plan, also_held = schedule.plan if schedule else None, places_of(frame) if frame else None
    streets = streets and not places_of(network).is_schematic
    deck = map_deck(network, plan, focus, size_px, also_held, colours.is_dark(), streets)
    alt = _("Map of the voyages and trucking lanes") if schedule else _("Map of the ports and sources")
    st.container(key=f"fp-map-{key}").pydeck_chart(deck, height=size_px[1], alt=alt)


def show_foot(drawn: Sequence[Places], keys: str, key: str) -> bool:
    """What stands under one map or two, with `keys` as HTML. Returns whether the street map is on."""
    st.html(keys + _SCRIPT, unsafe_allow_javascript=True)
    real = [places for places in drawn if not places.is_schematic]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        credit = st.container()
        streets = bool(real) and wants_streets(key)
        theme = "dark" if colours.is_dark() else "light"
        st.button(_("Redraw"), key=f"fp-redraw-{theme}-{key}")  # hidden, for the script to press
    credit.html(small_print(drawn, streets))
    return streets


@per_network
def map_deck(
    network: Network,
    plan: Plan | None = None,
    focus: Focus = WHOLE,
    size_px: tuple[int, int] = (_WIDE_PX, 520),
    frame: Places | None = None,
    dark: bool = False,
    streets: bool = False,
) -> pdk.Deck:
    ink, paper = colours.INK_AND_PAPER[dark]
    marks = Marks(network, evaluate(network, plan) if plan else None, focus, size_px, ink, frame)
    water = None if streets else water_around(places_of(network), marks.view)
    return deck_of(marks, ink, paper, water, streets, dark)

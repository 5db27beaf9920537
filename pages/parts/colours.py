"""One colour for each thing, on every page, in the light theme and the dark."""

from itertools import accumulate

import streamlit as st

from core.network import Network
from core.plan.schedule import Schedule

# After Okabe and Ito, in middle tones that stand out on either background. No palette keeps a dozen
# colours apart for every eye, so whatever has a voyage's colour also carries its number.
VOYAGES = (
    "#2b7bd1", "#e0701a", "#12a07a", "#cc6aa7", "#b39500", "#7a5fd0",
    "#2aa9c9", "#d1384f", "#6f8f2a", "#9c6b4a", "#8496c9", "#a23fa0",
    "#3d7f82", "#e07f72", "#5563c1", "#3fae49",
)  # fmt: skip
COSTS = {
    "fixed": "#3d6a93", "sailing": "#6fb1d9", "call_fees": "#8f8f99", "trucking": "#e3a341",
    "hire": "#7a5fd0", "handling": "#12a07a", "splitting": "#cc6aa7", "road": "#a8552a",
}  # fmt: skip
SOLVERS = {"cg": "#2b7bd1", "two-stage": "#e0701a", "mip": "#12a07a"}
EXPORT = "#c98f2c"
IMPORT = "#2f8fb5"
INK_AND_PAPER = {False: ("#1b2733", "#ffffff"), True: ("#e6edf3", "#141d26")}  # by whether it is dark
ACCENT = "#2383ba"
GOOD = "#12a07a"
BAD = "#e0313f"
MUTED = "#8794a1"


def voyage(number: int) -> str:
    """The palette in turn, from 1: a round's voyages, or any other series."""
    return VOYAGES[(number - 1) % len(VOYAGES)]


def by_vessel(network: Network, schedule: Schedule) -> dict[int, str]:
    """By voyage number, the colour of its vessel.

    In a week, a fleet that the palette can hold keeps its colours from plan to plan, whichever vessels sail.
    """
    ships = schedule.ships
    if not network.is_week:
        ships = tuple(sorted(ships, key=lambda ship: ship.voyages[0].number))
    places = list(range(1, len(ships) + 1))
    in_fleet = all(1 <= ship.number <= (ship.vessel.count or 0) for ship in ships)
    if network.is_week and in_fleet and network.count.sum() <= len(VOYAGES):
        before = [0, *accumulate(map(int, network.count))]
        places = [before[network.vessel_index[ship.vessel.id]] + ship.number for ship in ships]
    return {
        sailed.number: voyage(place)
        for ship, place in zip(ships, places, strict=True)
        for sailed in ship.voyages
    }


def rgba(colour: str, opacity: float = 1) -> list[int]:
    """As pydeck takes it."""
    return [*bytes.fromhex(colour[1:]), round(255 * opacity)]


def faded(colour: str, opacity: float) -> str:
    """As Plotly and CSS take it."""
    red, green, blue, _ = rgba(colour)
    return f"rgba({red},{green},{blue},{opacity})"


def is_dark() -> bool:
    """As of this run. A change of theme starts none, so the map's script asks for one."""
    return st.context.theme.type == "dark"


def ink() -> str:
    return INK_AND_PAPER[is_dark()][0]

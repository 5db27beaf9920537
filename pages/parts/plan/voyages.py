"""The list of voyages beside the map: its legend, and the way to look at one."""

import streamlit as st

from core import words
from core.network import EPS, Network
from core.schedule import Schedule, TimedVoyage
from core.whatif.why import tightest
from pages.parts import colours, text

_MOST_LISTED = 40


def choose_voyage(network: Network, schedule: Schedule, key: str, height: int) -> int | None:
    """The number of the voyage to focus on, if any."""
    voyages = {voyage.number: voyage for voyage in schedule.voyages}
    if not voyages:
        st.info("No vessel sails in this plan.", icon=":material/info:")
        return None
    broken = {violation.voyage for violation in schedule.violations}
    everything = f"All {len(voyages):,} voyages" if len(voyages) > 1 else "The whole network"

    def heading(number: int) -> str:
        if not number:
            return f"**{everything}**"
        badge = (
            f':color[**&nbsp;{number}&nbsp;**]{{foreground="#ffffff" background="{colours.voyage(number)}"}}'
        )
        mark = " :red-badge[Breaks a rule]" if number in broken else ""
        return f"{badge} **{text.markdown(_route(voyages[number]))}**{mark}"

    if len(voyages) <= _MOST_LISTED:
        with st.container(height=height, key="fp-voyages"):
            captions = ["Pick one to see it alone.", *(_details(network, v) for v in voyages.values())]
            chosen = st.radio(
                "Voyage", [0, *voyages], format_func=heading, captions=captions, key=key,
                label_visibility="collapsed", width="stretch",
            )  # fmt: skip
        return chosen or None
    chosen = st.selectbox(
        "Voyage", [0, *voyages], key=key, help="Type a port's name to find the voyage that calls there.",
        format_func=lambda number: f"{number} · {_route(voyages[number])}" if number else everything,
    )  # fmt: skip
    if chosen:
        st.markdown(heading(chosen))
        st.caption(_details(network, voyages[chosen]))
    else:
        st.caption("Zoom in for the names of the ports, or pick a voyage to see it alone.")
    return chosen or None


def _route(voyage: TimedVoyage) -> str:
    return " → ".join(text.shortened(call.port.label, 30) for call in voyage.calls)


def _details(network: Network, voyage: TimedVoyage) -> str:
    settings = network.scenario.settings
    spare = f"{words.teu(abs(voyage.spare_teu))} {'over' if voyage.spare_teu < -EPS else 'spare'}"
    back = f"back {words.clock(voyage.back_h, settings.start)}"
    lines = [f"{voyage.vessel.id} · {words.money(voyage.costs.total, settings.currency)} · {spare} · {back}"]
    if margin := tightest(network, voyage):
        slack = f"{words.hours(abs(margin.hours))} {'late' if margin.hours < -EPS else 'in hand'}"
        lines.append(f"Tightest: {margin.limit}, {slack}")
    return "  \n".join(map(text.markdown, lines))

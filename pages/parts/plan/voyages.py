"""The list of voyages beside the map: its legend, and the way to look at one."""

import streamlit as st

from core import words
from core.network import EPS, Network
from core.schedule import Schedule, TimedVoyage
from core.whatif.why import tightest
from pages.parts import colours, text
from pages.parts.map import GROUP, MOST_AT_ONCE, Focus


def choose_voyages(network: Network, schedule: Schedule, key: str, height: int) -> Focus:
    voyages = {voyage.number: voyage for voyage in schedule.voyages}
    if not voyages:
        st.info("No vessel sails in this plan.", icon=":material/info:")
        return ()
    group: Focus = ()
    if len(voyages) > MOST_AT_ONCE:
        group, height = _choose_group(voyages, f"{key}.group"), height - 55
        if not group:
            st.caption("Zoom in for the names of the ports, or pick fewer voyages.")
            return ()
    listed = group or tuple(voyages)
    broken = {violation.voyage for violation in schedule.violations}

    def heading(number: int) -> str:
        if not number:
            return "**All of these**" if group else "**The whole plan**"
        paint = f'foreground="#ffffff" background="{colours.voyage(number)}"'
        mark = " :red-badge[Breaks a rule]" if number in broken else ""
        return (
            f":color[**&nbsp;{number}&nbsp;**]{{{paint}}} **{text.markdown(_route(voyages[number]))}**{mark}"
        )

    with st.container(height=height, key="fp-voyages"):
        captions = ["Pick a voyage to see it alone.", *(_details(network, voyages[n]) for n in listed)]
        chosen = st.radio(
            "Voyage", [0, *listed], format_func=heading, captions=captions,
            key=f"{key}.{listed[0]}.{len(listed)}", label_visibility="collapsed", width="stretch",
        )  # fmt: skip
    return (chosen,) if chosen else group


def _choose_group(voyages: dict[int, TimedVoyage], key: str) -> Focus:
    numbers = tuple(voyages)
    groups = (numbers[first : first + GROUP] for first in range(0, len(numbers), GROUP))
    choices = {f"Voyages {group[0]} to {group[-1]} of {len(numbers)}": group for group in groups}
    choices[f"All {len(numbers)} voyages"] = ()
    # Listed singly too, so that typing a port's name finds its voyage.
    choices |= {f"{number} · {_route(voyage)}": (number,) for number, voyage in voyages.items()}
    return choices[st.selectbox("Voyages", list(choices), key=key, label_visibility="collapsed")]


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

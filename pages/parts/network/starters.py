"""Networks to start from: the samples and the generator."""

from typing import Any

import streamlit as st

from core.errors import InputError
from core.generator import Recipe, generate, hubs
from core.generator.samples import SAMPLES, Sample
from core.scenario.parsing import MOST_ROWS
from pages.parts import state, text
from pages.parts.callbacks import once

_KINDS: dict[str, dict[str, Any]] = {
    "A week, by barge or road": {"rules": "week", "road": True},
    "A week, by barge only": {"rules": "week"},
    "A week with too few barges, so the road takes the rest": {"rules": "week", "short_fleet": True},
    "One round: each port is called once, and nothing is split": {"rules": "round"},
}
_HOURS = {"normal": "Usual", "tight": "Shorter", "loose": "Longer"}
_COSTS = {"market": "Near market prices", "study": "Nearly free"}
_FIELDS = ("ports", "sources", "hub", "windows", "costs", "seed")


def samples() -> None:
    for sample in SAMPLES.values():
        with st.container(
            border=True, horizontal=True, wrap=False, vertical_alignment="center", key=f"sample-{sample.key}"
        ):
            st.markdown(
                f"**{text.markdown(sample.title)}**  \n:gray[:small[{text.markdown(sample.description)}]]",
                width="stretch",
            )
            st.button("Open", key=f"open-sample-{sample.key}", on_click=_open, args=(sample,))


def _open(sample: Sample) -> None:
    state.open_new(sample.load())


def generator() -> None:
    st.caption("A random network on the delta's ports and towns. Volumes, hours and costs are assumptions.")
    with st.form("generator", border=False):
        st.selectbox("Kind", list(_KINDS), key="generator.kind")
        left, right = st.columns(2)
        left.number_input("Ports, with the hub", 2, MOST_ROWS["ports"], 15, key="generator.ports")
        right.number_input("Sources", 0, MOST_ROWS["sources"], 30, key="generator.sources")
        left.selectbox("Hub", [hub.name for hub in hubs()], key="generator.hub")
        right.selectbox(
            "Ports' hours", list(_HOURS), format_func=_HOURS.__getitem__, key="generator.windows",
            help="In a week, shorter hours mean that more ports work by day only.",
        )  # fmt: skip
        left.selectbox("Trucking", list(_COSTS), format_func=_COSTS.__getitem__, key="generator.costs")
        right.number_input(
            "Example number", 0, 2**31 - 1, 1, key="generator.seed",
            help="Another number gives another network of this kind. The same number gives the same one.",
        )  # fmt: skip
        st.form_submit_button("Generate", icon=":material/casino:", on_click=once(_generate))
    if refusal := st.session_state.pop("generator.refusal", None):
        st.error(text.markdown(refusal), icon=":material/error:")


def _generate() -> None:
    """A callback, which a second click cannot cut off."""
    chosen = {name: st.session_state[f"generator.{name}"] for name in _FIELDS}
    try:
        scenario = generate(Recipe(**chosen, **_KINDS[st.session_state["generator.kind"]]))
    except InputError as error:
        st.session_state["generator.refusal"] = str(error)
    else:
        state.open_new(scenario)

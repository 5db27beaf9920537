"""Networks to start from: the samples and the generator."""

from typing import get_args

import streamlit as st

from core.errors import InputError
from core.generator import CostProfile, Recipe, generate, hubs
from core.samples import SAMPLES, Sample
from core.validate import MOST_ROWS
from pages.parts import state, text

_COSTS = {"market": "Near market prices", "study": "As in the study"}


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
    with st.form("generator", border=False):
        st.caption(
            "A random network on the delta's ports and towns. Volumes, windows and costs are assumptions."
        )
        left, right = st.columns(2)
        ports = left.number_input("Ports, with the hub", 2, MOST_ROWS["ports"], 15)
        sources = right.number_input("Sources", 0, MOST_ROWS["sources"], 30)
        hub = left.selectbox("Hub", [hub.name for hub in hubs()])
        windows = right.selectbox("Windows", ("normal", "tight", "loose"), format_func=str.title)
        costs = left.selectbox(
            "Costs", get_args(CostProfile), format_func=_COSTS.__getitem__,
            help="In the study, trucking is nearly free.",
        )  # fmt: skip
        seed = right.number_input("Seed", 0, 2**31 - 1, 1, help="The same seed gives the same network.")
        if st.form_submit_button("Generate", icon=":material/casino:"):
            try:
                with st.spinner("Generating"):
                    state.open_new(generate(Recipe(ports, sources, seed, costs, hub, windows)))  # type: ignore[arg-type]
            except InputError as error:
                st.error(text.markdown(str(error)), icon=":material/error:")
            else:
                st.rerun()

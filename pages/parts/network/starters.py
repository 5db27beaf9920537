"""Networks to start from: the samples and the generator."""

from typing import Any

import streamlit as st

from core.errors import InputError
from core.generator import Recipe, generate, hubs
from core.generator.samples import SAMPLES, Sample
from core.language import _, lazy, said
from core.language.names import place_name, scenario_name
from core.scenario.parsing import MOST_ROWS
from pages.parts import state, text
from pages.parts.callbacks import once
from pages.parts.language import choose_one

_KINDS: dict[str, dict[str, Any]] = {
    lazy("A week, by barge or road"): {"rules": "week", "road": True},
    lazy("A week, by barge only"): {"rules": "week"},
    lazy("A week with too few barges, so the road takes the rest"): {"rules": "week", "short_fleet": True},
    lazy("One round: each port is called once, and nothing is split"): {"rules": "round"},
}
_HOURS = {"normal": lazy("Usual"), "tight": lazy("Shorter"), "loose": lazy("Longer")}
_COSTS = {"market": lazy("Near market prices"), "study": lazy("Nearly free")}
_FIELDS = ("ports", "sources", "hub", "windows", "costs", "seed")


def samples() -> None:
    for sample in SAMPLES.values():
        title = text.markdown(scenario_name(sample.title))
        with st.container(
            border=True, horizontal=True, wrap=False, vertical_alignment="center", key=f"sample-{sample.key}"
        ):
            st.markdown(
                f"**{title}**  \n:gray[:small[{text.markdown(sample.description)}]]",
                width="stretch",
            )
            st.button(_("Open"), key=f"open-sample-{sample.key}", on_click=_open, args=(sample,))


def _open(sample: Sample) -> None:
    state.open_new(sample.load())


def generator() -> None:
    st.caption(
        _("A random network on the delta's ports and towns. Volumes, hours and costs are assumptions.")
    )
    names = {hub.name: place_name(hub.id, hub.name) for hub in hubs()}
    with st.form("generator", border=False):
        st.selectbox(
            _("Kind"), list(_KINDS), format_func=said, key="generator.kind", placeholder=choose_one()
        )
        left, right = st.columns(2)
        left.number_input(_("Ports, with the hub"), 2, MOST_ROWS["ports"], 15, key="generator.ports")
        right.number_input(_("Sources"), 0, MOST_ROWS["sources"], 30, key="generator.sources")
        left.selectbox(
            _("Hub"),
            list(names),
            format_func=names.__getitem__,
            key="generator.hub",
            placeholder=choose_one(),
        )
        right.selectbox(
            _("Ports' hours"),
            list(_HOURS),
            format_func=lambda key: said(_HOURS[key]),
            key="generator.windows",
            help=_("In a week, shorter hours mean that more ports work by day only."),
            placeholder=choose_one(),
        )
        left.selectbox(
            _("Trucking"),
            list(_COSTS),
            format_func=lambda key: said(_COSTS[key]),
            key="generator.costs",
            placeholder=choose_one(),
        )
        right.number_input(
            _("Example number"),
            0,
            2**31 - 1,
            1,
            key="generator.seed",
            help=_("Another number gives another network of this kind. The same number gives the same one."),
        )
        st.form_submit_button(_("Generate"), icon=":material/casino:", on_click=once(_generate, "generator."))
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

"""Compare: which solver or scenario is better, and where do they differ?"""

import streamlit as st

from core.language import _, in_context
from pages.parts import state, summary
from pages.parts.compare.scenarios import compare_scenarios
from pages.parts.compare.solvers import compare_solvers

VIEWS = {"Solvers": _("Solvers"), "Scenarios": _("Scenarios")}  # by their names in the address


def put_view_in_address() -> None:
    """By hand, since a widget that is bound to the address puts its translated label there."""
    if st.session_state["compare.view"] == "Scenarios":
        st.query_params["compare"] = "Scenarios"
    else:
        st.query_params.pop("compare", None)


opened = state.opened()
if (asked := st.query_params.get("compare")) in VIEWS:
    st.session_state["compare.view"] = asked
st.session_state.setdefault("compare.view", "Solvers")

with st.container(horizontal=True, vertical_alignment="center"):
    summary.show_title(opened)
    view = st.segmented_control(
        in_context("page", "Compare"), list(VIEWS), format_func=VIEWS.__getitem__, required=True,
        label_visibility="collapsed", key="compare.view", on_change=put_view_in_address,
    )  # fmt: skip

if view == "Solvers":
    compare_solvers(opened)
else:
    compare_scenarios(opened)

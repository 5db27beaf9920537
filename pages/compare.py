"""Compare: which solver or scenario is better, and where do they differ?"""

import streamlit as st

from pages.parts import state, summary
from pages.parts.compare.scenarios import compare_scenarios
from pages.parts.compare.solvers import compare_solvers

opened = state.opened()

with st.container(horizontal=True, vertical_alignment="center"):
    summary.show_title(opened)
    view = st.segmented_control(
        "Compare", ["Solvers", "Scenarios"], default="Solvers", required=True,
        label_visibility="collapsed", key="compare", bind="query-params",
    )  # fmt: skip

if view == "Solvers":
    compare_solvers(opened)
else:
    compare_scenarios(opened)

"""Network: what am I planning?"""

import streamlit as st

from models.options import Options
from pages.parts import downloads, progress, state, summary
from pages.parts.library import library
from pages.parts.map import show_map
from pages.parts.network import findings, starters, tables
from pages.parts.upload import upload_panel

opened = state.opened()
network, running, plan = opened.inputs.network, progress.running(), state.plan()

with st.container(horizontal=True, vertical_alignment="center"):
    summary.show_title(opened)
    if network:
        downloads.scenario_downloads(network.scenario)
        has_plan = running or (plan is not None and not plan.out_of_date)
        label = "See the plan" if has_plan else "Plan this network"
        if st.button(label, type="primary", icon=":material/directions_boat:"):
            if not has_plan:
                progress.start(Options(locked=opened.locked))
            st.switch_page("plan.py")

shown, choices = st.columns([8, 5], gap="medium")
with shown:
    if network:
        summary.show_totals(network)
        with st.container():
            findings.show_problems(network)
            findings.show_warnings(network)
        show_map(network, key="network", height=465)
        findings.show_notes(network)
    else:
        summary.show_faults(opened)

samples, generate, upload, saved = choices.tabs(
    ["Samples", "Generate", "Upload", "Saved"], key="network.open"
)
with samples:
    starters.samples()
with generate:
    starters.generator()
with upload:
    upload_panel()
    downloads.template_download()
with saved:
    library()

if network:
    tables.show_tables(network)

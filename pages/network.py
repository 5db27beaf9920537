"""Network: what am I planning?"""

import streamlit as st

from core.language import _, lazy
from models.options import Options
from pages.parts import downloads, language, progress, state, summary
from pages.parts.callbacks import once
from pages.parts.library import library
from pages.parts.map import show_map
from pages.parts.network import findings, starters, tables
from pages.parts.upload import upload_panel


def has_plan() -> bool:
    plan = state.plan()
    return progress.running() or (plan is not None and not plan.out_of_date)


def plan_if_needed() -> None:
    if not has_plan():
        progress.start(Options(locked=state.opened().locked))


opened = state.opened()
network = opened.inputs.network

with st.container(horizontal=True, vertical_alignment="center"):
    summary.show_title(opened)
    if network:
        downloads.scenario_downloads(network.scenario)
        label = _("See the plan") if has_plan() else _("Plan this network")
        icon = ":material/directions_boat:"
        if st.button(label, key="network.plan", type="primary", icon=icon, on_click=once(plan_if_needed)):
            st.switch_page("plan.py")

shown, choices = st.columns([8, 5], gap="medium")
with shown:
    if network:
        summary.show_totals(network)
        findings.show_rules(network)
        with st.container():
            findings.show_problems(network)
            findings.show_warnings(network)
        show_map(network, key="network", height=440)
        findings.show_notes(network)
    else:
        summary.show_faults(opened)

with choices:
    samples, generate, upload, saved = language.tabs(
        [lazy("Samples"), lazy("Generate"), lazy("Upload"), lazy("Saved")], "network.open"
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

"""Does it hold in general? Many solves as one job."""

import streamlit as st

from models.studies.background import saved_studies
from pages.parts.studies import forms, runs, views

# For each kind: its title, its form, its view, and what to say before it has been run.
KINDS = {
    "savings": (
        "Find savings", forms.savings_form, views.savings_view,
        "Which small concession is worth asking for? Press Run to try them one at a time on the open "
        "scenario, ranked by the money saved.",
    ),
    "sweep": (
        "Sweep", forms.sweep_form, views.sweep_view,
        "How do cost, vessels and cargo left behind change with one quantity? Choose a lever and its range, "
        "and press Run.",
    ),
    "fleet-mix": (
        "Fleet mix", forms.fleet_mix_form, views.fleet_mix_view,
        "Is a mixed fleet worth having? Press Run to plan with it, and with each vessel type alone.",
    ),
    "experiment": (
        "Gap1 and Gap2", forms.experiment_form, views.experiment_view,
        "How much cheaper is column generation than the MIP and the two-stage method? Press Run to put "
        "many networks through all three.",
    ),
}  # fmt: skip
TITLES = {about[0]: kind for kind, about in KINDS.items()}

studies = saved_studies()
running = next((study for study in studies if study.is_running), None)

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Studies", anchor=False, width="stretch")
    title = st.segmented_control(
        "Study", list(TITLES), default="Gap1 and Gap2", required=True,
        label_visibility="collapsed", key="study", bind="query-params",
    )  # fmt: skip
kind = TITLES[title]
_, form, view, empty = KINDS[kind]
with st.container():
    if running:
        runs.watch(
            running, KINDS[running.about.kind][0] if running.about.kind in KINDS else running.about.title
        )
settings, results = st.columns([1, 3.2], gap="medium")
with settings:
    runs.run_button(form(), is_busy=running is not None)
with results:
    runs.show_results(kind, studies, view, empty)

"""Does it hold in general? Many solves as one job."""

import streamlit as st

from core.language import ENGLISH, _, in_language, lazy, said
from models.studies.background import saved_studies
from pages.parts.studies import forms, runs, views

# For each kind: its title, its form, its view, and what to say before it has been run.
KINDS = {
    "savings": (
        lazy("Find savings"),
        forms.savings_form,
        views.savings_view,
        _(
            "Which small concession is worth asking for? Press Run to try them one at a time on the open "
            "scenario, ranked by the money saved."
        ),
    ),
    "sweep": (
        lazy("Sweep"),
        forms.sweep_form,
        views.sweep_view,
        _(
            "How do cost, vessels and cargo left behind change with one quantity? Choose a lever and its "
            "range, and press Run."
        ),
    ),
    "fleet-mix": (
        lazy("Fleet mix"),
        forms.fleet_mix_form,
        views.fleet_mix_view,
        _("Is a mixed fleet worth having? Press Run to plan with it, and with each vessel type alone."),
    ),
    "experiment": (
        lazy("Gap1 and Gap2"),
        forms.experiment_form,
        views.experiment_view,
        _(
            "How much cheaper is column generation than the MIP and the two-stage method? Press Run to put "
            "many networks through all three."
        ),
    ),
}
TITLES = {about[0]: kind for kind, about in KINDS.items()}


def put_study_in_address() -> None:
    """By hand, since a widget that is bound to the address puts its translated label there."""
    st.query_params["study"] = in_language(ENGLISH, st.session_state["study"])


# Set at each run, so that the control keeps its choice when its labels change language.
asked = st.query_params.get("study")
chosen = TITLES.get(asked or st.session_state.get("study") or "", "experiment")
st.session_state["study"] = KINDS[chosen][0]

studies = saved_studies()
running = next((study for study in studies if study.is_running), None)

with st.container(horizontal=True, vertical_alignment="center"):
    st.title(_("Studies"), anchor=False, width="stretch")
    title = st.segmented_control(
        _("Study"), list(TITLES), format_func=said, required=True,
        label_visibility="collapsed", key="study", on_change=put_study_in_address,
    )  # fmt: skip
kind = TITLES[title] if title else chosen
form, view, empty = KINDS[kind][1:]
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

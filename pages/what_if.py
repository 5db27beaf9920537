"""What if this window, fleet or volume changed?"""

import streamlit as st

from core.language import _, in_context
from models.jobs.what_if import is_waiting
from pages.parts import progress, state
from pages.parts.whatif import editor, history, levers, now, outcome, replan, status, windows
from pages.parts.whatif.variant import opened_variant

STATUS_PX = 164  # fixed, so that the grid does not move under the planner's hand

variant = opened_variant()
replan.keep_going(variant)
planned = variant.saved.parent_id and (state.plan() or progress.running() or is_waiting(variant))
st.session_state.setdefault(replan.VIEW, "Difference" if planned else "Window bars")

controls, results = st.container(key="fp-stack-whatif").columns([5, 11], gap="medium")
below = st.container()

with controls:
    history.show_choice(variant)
    with st.container(border=True):
        levers.show_levers(variant)
    history.show_edits(variant)
    history.offer_newer_baseline(variant)

with results:
    with st.container(horizontal=True, vertical_alignment="center"):
        views = {
            "Window bars": _("Window bars"),
            "Tables": _("Tables"),
            "Difference": in_context("view", "Difference"),
        }
        view = st.segmented_control(
            _("View"), list(views), format_func=views.__getitem__, required=True,
            key=replan.VIEW, label_visibility="collapsed", persist_state="session",
        )  # fmt: skip
        st.space("stretch")
        now.show_now(variant)
        replan.show_controls(variant)
    replan.ask_about_hand_moves(variant)
    if view == "Difference":
        outcome.show_outcome(variant, below)
    else:
        with st.container(height=STATUS_PX, key="whatif-status", gap="xsmall"):
            schedule = status.show_status(variant)
        if view == "Window bars" or editor.show_editor(variant) == "ports":
            windows.show_windows(variant, schedule, edited_first=view == "Tables")

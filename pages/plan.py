"""Plan: what do we sail, when, and what does it cost?"""

import streamlit as st

from core.language import _, in_context
from core.network import Network
from core.plan.schedule import Schedule
from pages.parts import downloads, progress, state, summary
from pages.parts.callbacks import once
from pages.parts.map import show_map
from pages.parts.network.findings import show_problems
from pages.parts.plan import again
from pages.parts.plan.detail import show_detail
from pages.parts.plan.proof import show_proof
from pages.parts.plan.punctuality import show_chance
from pages.parts.plan.voyages import choose_focus
from pages.parts.plan.warnings import show_out_of_date, show_round_rules, show_warnings
from pages.parts.solver_form import plan_as_set, solver_form

MAP_PX = 430


def show_best_so_far(network: Network, schedule: Schedule) -> None:
    show_map(network, schedule, key="preview", height=MAP_PX - 30)


opened = state.opened()
network, plan, running = opened.inputs.network, state.plan(), progress.running()

with st.container(horizontal=True, vertical_alignment="bottom"):
    summary.show_title(opened)
    solver_form()
    st.button(
        _("Plan again") if plan else in_context("button", "Plan"),
        icon=":material/play_arrow:", type="primary", key="plan.start",
        disabled=running or network is None, on_click=once(plan_as_set),
        help=again.what_it_keeps(plan, opened.locked) if plan else None,
    )  # fmt: skip
    if plan:
        downloads.plan_downloads(plan.network, plan.result)

awaited = running and (plan is None or plan.out_of_date)
progress.watch(preview=show_best_so_far if awaited else None)
if network is None:
    summary.show_faults(opened)

if plan and not awaited:
    with st.container():
        show_out_of_date(plan)
        show_round_rules(plan)
    summary.show_answer(plan.network, plan.schedule)
    with st.container(gap="xsmall"):
        if not running:
            again.show_outcome(plan)
        show_warnings(plan)
        again.show_locks(plan, opened.locked)
        show_proof(plan, running)
        show_chance(plan)
    chart, voyages = st.columns([13, 7])
    with voyages:
        locked = again.locked_numbers(plan.plan, opened.locked)
        focus = choose_focus(plan.network, plan.schedule, f"plan.focus.{plan.id}", MAP_PX + 50, locked)
    with chart:
        is_week = plan.network.is_week  # a round's list of voyages is its key already
        show_map(plan.network, plan.schedule, key="plan", height=MAP_PX, focus=focus, list_vessels=is_week)
    show_detail(plan, focus)
elif network and not running:
    st.info(_("This network has no plan yet. Press **Plan** to make one."), icon=":material/info:")
    show_problems(network)
    show_map(network, key="plan", height=MAP_PX + 50)

"""Plan: what do we sail, when, and what does it cost?"""

import streamlit as st

from core.network import Network
from core.schedule import Schedule
from pages.parts import downloads, progress, state, summary
from pages.parts.map import GROUP, MOST_AT_ONCE, show_map
from pages.parts.network.findings import show_problems
from pages.parts.plan.detail import show_detail
from pages.parts.plan.proof import show_proof
from pages.parts.plan.voyages import choose_voyages
from pages.parts.plan.warnings import show_warnings
from pages.parts.solver_form import solver_form

MAP_PX = 430


def show_best_so_far(network: Network, schedule: Schedule) -> None:
    focus = tuple(range(1, GROUP + 1)) if len(schedule.voyages) > MOST_AT_ONCE else ()
    show_map(network, schedule, key="preview", height=MAP_PX - 30, focus=focus)


opened = state.opened()
network, plan, running = opened.inputs.network, state.plan(), progress.running()

with st.container(horizontal=True, vertical_alignment="bottom"):
    summary.show_title(opened)
    options = solver_form()
    st.button(
        "Plan again" if plan else "Plan", icon=":material/play_arrow:", type="primary", key="plan.start",
        disabled=running or network is None, on_click=progress.start, args=(options,),
    )  # fmt: skip
    if plan:
        downloads.plan_downloads(plan.network, plan.result)

awaited = running and (plan is None or plan.out_of_date)
progress.watch(preview=show_best_so_far if awaited else None)
if network is None:
    summary.show_faults(opened)

if plan and not awaited:
    summary.show_answer(plan.network, plan.schedule)
    with st.container(gap="xsmall"):
        show_proof(plan, running)
        show_warnings(plan)
    chart, voyages = st.columns([13, 7])
    with voyages:
        focus = choose_voyages(plan.network, plan.schedule, f"plan.focus.{plan.id}", MAP_PX + 50)
    with chart:
        show_map(plan.network, plan.schedule, key="plan", height=MAP_PX, focus=focus, list_voyages=False)
    show_detail(plan, focus)
elif network and not running:
    st.info("This network has no plan yet. Press **Plan** to make one.", icon=":material/info:")
    show_problems(network)
    show_map(network, key="plan", height=MAP_PX + 50)

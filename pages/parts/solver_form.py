"""The choice of solver and time, with the settings that few need folded away.

solver_form()
st.button("Plan", on_click=once(plan_as_set))       # the open scenario, with its locks
"""

import streamlit as st

from core.language import _, lazy, said, words
from models.jobs import shared_queue
from models.options import SOLVER_TITLES, Options
from pages.parts import progress, state
from pages.parts.language import choose_one

MOST_SECONDS = 24 * 3600

_SOLVER_HELP = (
    lazy("**Column generation** chooses ports and voyages together, and is the one to use."),
    lazy("**Two-stage** sends sources to ports first and routes the vessels afterwards, as is usual today."),
    lazy("**MIP** solves the whole problem exactly, and suits small networks only."),
)


def solver_title(solver: str) -> str:
    return said(SOLVER_TITLES.get(solver, solver))


def solver_form(key: str = "solver") -> Options:
    """Three controls, laid out by the container that they are drawn in. They outlast a page switch."""
    _follow_plan(key)
    solver = st.selectbox(
        _("Solver"), list(SOLVER_TITLES), format_func=solver_title, help=words.joined("\n\n", _SOLVER_HELP),
        key=f"{key}.name", persist_state="session", width=200, placeholder=choose_one(),
    )  # fmt: skip
    seconds_input(_("Seconds"), Options.seconds, f"{key}.seconds")
    with st.popover(_("Settings"), icon=":material/tune:"):
        st.checkbox(
            _("Start from the current plan"), key=f"{key}.start", persist_state="session",
            disabled=state.plan() is None,
            help=_("Repairs it if the scenario has changed, then improves it."),
        )  # fmt: skip
        st.number_input(
            _("Variation of the search"), 0, 2**31 - 1, 0, key=f"{key}.seed", persist_state="session",
            help=_("Another number takes the search along another path, which may end in another plan."),
        )  # fmt: skip
        if solver == "two-stage":
            st.number_input(
                _("How much trucking decides a source's port, from 0 to 1"), 0.0, 1.0, None, 0.05,
                placeholder=_("The usual"), key=f"{key}.gamma", persist_state="session",
                help=_("At 1 each source goes to its cheapest port by truck. At 0 only sailing counts."),
            )  # fmt: skip
        if solver == "cg" and _is_study_problem():
            st.checkbox(
                _("Use only the study's own method, whose plans cost more"),
                key=f"{key}.published", persist_state="session",
                help=_("For checking the study's results, not for daily work."),
            )  # fmt: skip
    return options_as_set(key)


def options_as_set(key: str = "solver") -> Options:
    """Also in a callback, where it has what was typed just before the click."""
    session, current = st.session_state, state.plan()
    solver = session.get(f"{key}.name", Options.solver)
    return Options(
        solver=solver,
        seconds=session.get(f"{key}.seconds", Options.seconds),
        seed=session.get(f"{key}.seed", 0),
        start=current.plan if current and session.get(f"{key}.start") else None,
        locked=state.opened().locked,
        gamma=session.get(f"{key}.gamma") if solver == "two-stage" else None,
        as_published=solver == "cg" and session.get(f"{key}.published", False) and _is_study_problem(),
    )


def plan_as_set() -> None:
    if not progress.running():
        progress.start(options_as_set())


def seconds_input(label: str, default: float, key: str) -> float:
    return st.number_input(
        label, 1, MOST_SECONDS, round(default), key=key, persist_state="session", width=130,
        help=_("The most time to spend. A solve may end sooner, and Stop keeps its best plan."),
    )  # fmt: skip


def _is_study_problem() -> bool:
    scenario = state.opened().inputs.scenario
    return scenario is not None and scenario.format == 1


def _follow_plan(key: str) -> None:
    """The box names the solver that is running, or else the one whose plan is shown, until it is changed."""
    plan = state.plan()
    jobs = [job for job in shared_queue().jobs(state.opened_id()) if job.request.keep_better]
    solver = plan.result.report.name if plan else None
    if jobs and jobs[-1].is_active:
        solver = jobs[-1].request.options.solver
    moment = plan and plan.id, jobs and (jobs[-1].id, jobs[-1].is_active)
    if solver in SOLVER_TITLES and st.session_state.get(f"{key}.followed") != moment:
        st.session_state[f"{key}.name"] = solver
    st.session_state[f"{key}.followed"] = moment

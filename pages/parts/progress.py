"""Start a solve, watch it and stop it.

    if st.button("Plan", disabled=progress.running()):
        progress.start(options)
        st.rerun()                   # or give `start` to `on_click`
    progress.watch()                 # draws nothing while there is nothing to say

A solve belongs to its scenario, not to the browser tab: it goes on through a reload or a page switch,
and its result is saved to the workspace, where `state.plan()` finds it when `watch` reruns the page.
"""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from core.language import _, plural, said, words
from core.network import EPS, Network
from core.plan import certainty
from core.plan.schedule import Schedule
from core.workspace import Purpose, SavedPlan, SavedScenario, WorkspaceError
from models.jobs import Job, Request, shared_queue, what_if
from models.options import SOLVER_TITLES, Options
from pages.parts import charts, state, text
from pages.parts.charts.convergence import convergence

REFRESH_S = 0.5
PREVIEW_S = 3.0  # a map costs more to draw, and the solver wants the cores
_FIRST_PLAN_WAIT_S = 0.4
_CHART_AFTER_S = 1.0  # loading Plotly holds up the browser, and the first plan comes first
_CHART_STEP_S = 5
_CHART_PX = 110

Preview = Callable[[Network, Schedule], None]


def start(options: Options, scenario_id: str | None = None, purpose: Purpose = "plan") -> None:
    """Queue a solve of the open scenario, or of the one named, as it is now.

    `options` is used as given: pass `locked=state.opened().locked` for the planner's locks to hold.
    A plan keeps the voyage numbers of the current one, and replaces it only if it is better.
    A week that has begun is planned from now.
    """

    def submit() -> None:
        saved = state.workspace().get(scenario_id) if scenario_id else state.opened()
        current = state.plan(saved.id) if purpose == "plan" else None
        from_now = what_if.from_now(state.workspace(), saved.id, options)
        request = Request(
            state.workspace(), saved.id, saved.inputs, from_now, purpose,
            follows=current.plan if current else None, keep_better=purpose == "plan",
        )  # fmt: skip
        shared_queue().submit(request)

    state.attempt(submit)


def prove(plan: SavedPlan, seconds: float) -> None:
    """Queue a proof of a plan, for the cells that it was made for and the scenario's locks."""

    def submit() -> None:
        locked = state.workspace().get(plan.scenario_id).locked
        shared_queue().submit(Request.proof(state.workspace(), plan, seconds, locked))

    state.attempt(submit)


def proving(scenario_id: str | None = None) -> bool:
    """Whether a proof of one of the scenario's plans is under way or waiting."""
    return any(job.request.proves is not None for job in _active(scenario_id or state.opened_id()))


def running(scenario_id: str | None = None) -> bool:
    """Whether a solve of the scenario is under way or waiting."""
    return bool(_active(scenario_id or state.opened_id()))


def stop(scenario_id: str) -> None:
    shared_queue().stop(*(job.id for job in _active(scenario_id)))


def watch(scenario_id: str | None = None, chart: bool = True, preview: Preview | None = None) -> None:
    """The progress of the scenario's solves with Stop, or else why the last one gave no plan.

    `preview` is called to draw the best plan so far: as soon as there is one, and then now and again.
    """
    saved = state.workspace().get(scenario_id) if scenario_id else state.opened()
    jobs = shared_queue().jobs(saved.id)
    if any(not job.is_active and job.since >= state.run_began() for job in jobs):
        st.rerun()  # it ended after the page above had looked for its plan
    active = [job for job in jobs if job.is_active]
    if active and preview and active[0].state != "queued" and active[0].elapsed_s < _FIRST_PLAN_WAIT_S:
        # A first plan takes moments, and drawing it in this run saves the page a second one.
        shared_queue().wait(active[0].id, _FIRST_PLAN_WAIT_S, for_any_plan=True)
    with st.container():
        if active:
            job = shared_queue().wait(active[0].id, 0)
            _live(saved.id, job.id, chart, awaits_plan=bool(preview) and job.best is None)
            if preview:
                _preview(saved.id, preview)
        else:
            _show_outcome(saved)


def _active(scenario_id: str) -> list[Job]:
    return [job for job in shared_queue().jobs(scenario_id) if job.is_active]


@st.fragment(run_every=REFRESH_S)
def _live(scenario_id: str, job_id: int, chart: bool, awaits_plan: bool) -> None:
    active = _active(scenario_id)
    if not active or active[0].id != job_id or (awaits_plan and active[0].best):
        st.rerun()
    job = active[0]
    with st.container(border=True):
        status, curve = st.columns([2, 3], vertical_alignment="center") if chart else (st.container(), None)
        share, label = _status(job, waiting=len(active) - 1)
        status.progress(share, text.markdown(label))
        with status.container(horizontal=True, vertical_alignment="center"):
            is_proof = job.request.proves is not None
            st.markdown(_proved_so_far(job) if is_proof else _best_so_far(job), width="stretch")
            st.button(
                _("Stop"), icon=":material/stop_circle:", key=f"stop-{scenario_id}", disabled=job.stopping,
                on_click=stop, args=(scenario_id,),
                help=_("Keeps the best bound so far.") if is_proof else _("Keeps the best plan so far."),
            )  # fmt: skip
        if curve:
            with curve:
                _show_curve(job)
        if _is_overtaken(job):
            st.caption(f":orange[:material/history:] {_about_overtaken(is_proof)}")


def _about_overtaken(is_proof: bool) -> str:
    if is_proof:
        return _(
            "The scenario has changed since this solve was asked for, so its bound will be for the earlier "
            "inputs."
        )
    return _(
        "The scenario has changed since this solve was asked for, so its plan will be for the earlier inputs."
    )


def _is_overtaken(job: Job) -> bool:
    with suppress(WorkspaceError):  # which is for the whole page to tell of
        return state.workspace().get(job.request.scenario_id).fingerprint != job.request.inputs.fingerprint
    return False


def _show_curve(job: Job) -> None:
    if not job.history or job.elapsed_s < _CHART_AFTER_S:
        st.space(_CHART_PX)  # so that Stop does not move when the chart comes
        return
    history = [step for step in job.history if step.left_teu <= job.history[-1].left_teu + EPS]
    # Any change to a figure makes the browser build it anew, so its clock moves in steps.
    clock_s = job.elapsed_s // _CHART_STEP_S * _CHART_STEP_S
    figure = convergence(
        history, _currency(job), seconds=max(clock_s, _CHART_AFTER_S), height=_CHART_PX,
        bounds=job.bound_history,
    )  # fmt: skip
    figure.update_layout(showlegend=False, margin_t=4)
    charts.show(figure, f"live-{job.id}", _("The best cost and the proved bound so far, over time"))


@st.fragment(run_every=PREVIEW_S)
def _preview(scenario_id: str, draw: Preview) -> None:
    for job in _active(scenario_id)[:1]:
        if job.best:
            draw(job.request.inputs.sound_network(), job.request.inputs.schedule(job.best))


def _status(job: Job, waiting: int) -> tuple[float, str]:
    options = job.request.options
    if job.state == "queued":
        return 0, plural(
            "Waiting for its turn, behind {count:,} solve",
            "Waiting for its turn, behind {count:,} solves",
            shared_queue().ahead_of(job.id),
        )
    if job.state == "preparing":
        slow = _("The first time on a computer it is compiled, which takes about a minute.")
        return 0, words.sentences([_("Getting the solver ready."), slow if job.elapsed_s > 1 else ""])
    parts = [_title(job), _("Stopping") if job.stopping else said(job.phase)]
    parts.append(_("{spent} of {limit} s", spent=round(job.elapsed_s), limit=words.number(options.seconds)))
    parts += [_("{count} more to run", count=waiting)] if waiting else []
    return min(job.elapsed_s / max(options.seconds, 1e-3), 1), " · ".join(parts)


def _best_so_far(job: Job) -> str:
    if not job.best:
        return f":gray[{_('No plan yet')}]"
    best = job.history[-1]
    found = plural(
        "Best so far: **{cost}** with {count:,} voyage",
        "Best so far: **{cost}** with {count:,} voyages",
        len(job.best.voyages),
        cost=text.markdown(words.money(best.cost, _currency(job))),
    )
    if best.left_teu:
        found = words.clauses([found, _("{teu} left behind", teu=words.teu(best.left_teu))])
    proved = certainty.bound_in_words(
        best.cost, job.bound, best.left_teu, job.locked_voyages > 0, least_left_teu=job.least_left_teu
    )
    return f"{found}  \n{text.markdown(proved)}" if proved else found


def _proved_so_far(job: Job) -> str:
    """Of the plan that is being proved, which need not be the best that the proof has met."""
    own = job.request.start
    proved = certainty.bound_in_words(
        own.cost, job.new_bound, own.left_teu, job.locked_voyages > 0, least_left_teu=job.least_left_teu
    )
    waiting = _("No tighter bound yet") if job.request.proved_before else _("No bound yet")
    lines = [f"**{text.markdown(proved)}**" if proved else f":gray[{waiting}]"]
    return "  \n".join([*lines, _("A better plan has turned up.")] if job.has_better else lines)


def _currency(job: Job) -> str:
    return job.request.inputs.sound_network().scenario.settings.currency


def _show_outcome(saved: SavedScenario) -> None:
    jobs = [job for job in shared_queue().jobs(saved.id) if job.state != "cancelled"]
    if not jobs or jobs[-1].request.inputs.key != saved.inputs.key:
        return
    # A comparison is several solves, and any of them may have failed.
    is_comparison = jobs[-1].request.purpose == "compare"
    latest = {job.request.options.solver: job for job in jobs if job.request.purpose == "compare"}
    for job in latest.values() if is_comparison else jobs[-1:]:
        is_proof = job.request.proves is not None
        if job.error:
            st.error(text.markdown(_about_failure(job)), icon=":material/error:")
        elif job.result and not job.result.plan and not is_comparison and _is_news(job, saved):
            why = _("{solver} found no plan in the time.", solver=_title(job))
            if job.result.report.stopped:
                why = _("{solver} found no plan before it was stopped.", solver=_title(job))
            why = words.sentences(job.result.report.notes) or why
            st.warning(text.markdown(why), icon=":material/warning:")
        if job.is_unsaved:
            label = _("Save the bound now") if is_proof else _("Save the plan now")
            st.button(label, key=f"save-{job.id}", on_click=_save_again, args=(job.id,))


def _about_failure(job: Job) -> str:
    kept = _("The best plan found before that is kept.")
    if job.request.proves is not None:
        kept = _("The best bound found before that is kept.")
    failure = _("{solver}: {remark}", solver=_title(job), remark=job.error)
    return words.sentences([failure, kept if job.plan_id else ""])


def _save_again(job_id: int) -> None:
    state.attempt(lambda: shared_queue().save_again(job_id))


def _is_news(job: Job, saved: SavedScenario) -> bool:
    plan = state.plan(saved.id)
    return plan is None or plan.id < (job.plan_id or 0)


def _title(job: Job) -> str:
    """The solver, and the scenario too unless it is the open one."""
    request = job.request
    solver = SOLVER_TITLES.get(request.options.solver, request.options.solver)
    solver = said(solver) if request.proves is None else _("Proof")
    if request.scenario_id == state.opened_id():
        return solver
    return _("{solver} on {scenario}", solver=solver, scenario=request.inputs.name)

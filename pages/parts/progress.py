"""Start a solve, watch it and stop it.

    if st.button("Plan", disabled=progress.running()):
        progress.start(options)
        st.rerun()                   # or give `start` to `on_click`
    progress.watch()                 # draws nothing while there is nothing to say

A solve belongs to its scenario, not to the browser tab: it goes on through a reload or a page switch,
and its result is saved to the workspace, where `state.plan()` finds it when `watch` reruns the page.
"""

import streamlit as st

from core import words
from core.workspace import Purpose, SavedScenario
from models.jobs import Job, Request, shared_queue
from models.options import SOLVER_TITLES, Options
from pages.parts import state, text

REFRESH_S = 0.4


def start(options: Options, scenario_id: str | None = None, purpose: Purpose = "plan") -> bool:
    """Queue a solve of the open scenario, or of the one named, as it is now.

    `options` is used as given: pass `locked=state.opened().locked` for the planner's locks to hold.
    """

    def submit() -> None:
        saved = state.workspace().get(scenario_id) if scenario_id else state.opened()
        shared_queue().submit(Request(state.workspace(), saved.id, saved.inputs, options, purpose))

    return state.attempt(submit)


def running(scenario_id: str | None = None) -> bool:
    """Whether a solve of the scenario is under way or waiting."""
    return bool(_active(scenario_id or state.opened().id))


def stop(scenario_id: str) -> None:
    shared_queue().stop(*(job.id for job in _active(scenario_id)))


def watch(scenario_id: str | None = None, chart: bool = True) -> None:
    """The progress of the scenario's solves with Stop, or else why the last one gave no plan."""
    saved = state.workspace().get(scenario_id) if scenario_id else state.opened()
    with st.container():
        if active := _active(saved.id):
            _live(saved.id, active[0].id, chart)
        else:
            _show_outcome(saved)


def _active(scenario_id: str) -> list[Job]:
    return [job for job in shared_queue().jobs(scenario_id) if job.is_active]


@st.fragment(run_every=REFRESH_S)
def _live(scenario_id: str, job_id: int, chart: bool) -> None:
    active = _active(scenario_id)
    if not active or active[0].id != job_id:
        st.rerun()
    job = active[0]
    with st.container(border=True, key=f"progress-{scenario_id}"):
        with st.container(horizontal=True, vertical_alignment="center"):
            share, label = _status(job, waiting=len(active) - 1)
            st.progress(share, text.markdown(label))
            st.button(
                "Stop", icon=":material/stop_circle:", key=f"stop-{scenario_id}", disabled=job.stopping,
                on_click=stop, args=(scenario_id,),
            )  # fmt: skip
        if job.state == "running":
            _show_best(job, chart)


def _status(job: Job, waiting: int) -> tuple[float, str]:
    options = job.request.options
    title = SOLVER_TITLES.get(options.solver, options.solver)
    if job.state == "queued":
        ahead = words.count(shared_queue().ahead_of(job.id), "solve")
        return 0, f"Waiting for its turn, behind {ahead}"
    if job.state == "preparing":
        slow = " The first time on a computer it is compiled, which takes about a minute."
        return 0, f"Getting the solver ready.{slow if job.elapsed_s > 1 else ''}"
    parts = [title, "Stopping" if job.stopping else job.phase]
    parts.append(f"{job.elapsed_s:.0f} of {words.number(options.seconds)} s")
    parts += [f"{waiting} more to run"] if waiting else []
    return min(job.elapsed_s / max(options.seconds, 1e-3), 1), " · ".join(parts)


def _show_best(job: Job, chart: bool) -> None:
    scenario = job.request.inputs.scenario
    if not (job.best and scenario):
        st.caption("No plan yet.")
        return
    best, currency = job.history[-1], scenario.settings.currency
    left = f", {words.teu(best.left_teu)} left behind" if best.left_teu else ""
    st.markdown(
        f"Best so far: **{text.markdown(words.money(best.cost, currency))}** "
        f"with {words.count(len(job.best.voyages), 'vessel')}{left}"
    )


def _show_outcome(saved: SavedScenario) -> None:
    jobs = shared_queue().jobs(saved.id)
    if not jobs or (job := jobs[-1]).request.inputs.key != saved.inputs.key:
        return
    if job.error:
        kept = " The best plan found before that is kept." if job.plan_id else ""
        st.error(text.markdown(job.error + kept), icon=":material/error:")
    elif job.result and not job.result.plan and job.request.purpose == "plan":
        report = job.result.report
        title = SOLVER_TITLES.get(report.name, report.name)
        when = "before it was stopped" if report.stopped else "in the time"
        st.warning(text.markdown(" ".join(report.notes) or f"{title} found no plan {when}."))

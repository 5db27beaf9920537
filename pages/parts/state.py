"""The open scenario and its plans. Its id is in the URL and all else is in the workspace.

    opened = state.opened()          # .id .name .parent_id .locked .undo_steps .revision .inputs
    opened.inputs.network            # cached; None, like .scenario, while .faults names a wrong cell
    if plan := state.plan():         # .result .plan .out_of_date, and .network and .schedule for the
        ...                          # inputs that it was made for

A what-if variant is a saved scenario like any other, with a parent and a `baseline()`, so every page
works on it. The functions that change something may be called from a callback or from a page, which
then calls `st.rerun()`. They return False, and the next run says why, if nothing could be saved.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

import streamlit as st

from core.errors import InputError
from core.plan import Plan, Result, SolverReport, Voyage
from core.samples import SAMPLES
from core.scenario import Draft, Scenario
from core.workspace import (
    Baseline,
    Conflict,
    Missing,
    SavedPlan,
    SavedScenario,
    Workspace,
    WorkspaceError,
    open_workspace,
)
from models.jobs import shared_queue
from pages.parts import text

PARAMETER = "scenario"
# Keys of the session state
_OPEN = "state.open"
_SHOWN = "state.shown"  # the id and revision that this tab last drew
_BEGAN = "state.began"
_NOTICES = "state.notices"
_REFUSED = "state.refused"  # the id and cells of an edit that met a conflict
_TOLD = "state.told"  # the damaged file that this tab has been told of


@contextmanager
def session() -> Iterator[None]:
    """For the shell to put around the page: finds the open scenario and shows what went wrong in saving."""
    notices = st.container()  # always there, so that a notice does not shift and so reset the page's parts
    st.session_state[_BEGAN] = time.monotonic()
    try:
        shared_queue()
        _follow_url()
        with notices:
            _show_notices()
        yield
    except WorkspaceError as error:
        notices.error(text.markdown(str(error)), icon=":material/database_off:")
        st.stop()


def workspace() -> Workspace:
    return open_workspace()


def run_began() -> float:
    """When this run of the page began, by `time.monotonic`. What was saved since may not be on it."""
    return float(st.session_state[_BEGAN])


def opened_id() -> str:
    return str(st.session_state[_OPEN])


def opened() -> SavedScenario:
    """The open scenario, as it is now."""
    return workspace().get(opened_id())


def plan(scenario_id: str | None = None) -> SavedPlan | None:
    """The current plan of the open scenario, or of the one named. Say so if it is `out_of_date`."""
    return workspace().plans.current(scenario_id or opened_id())


def baseline() -> Baseline | None:
    """What the open scenario is measured against, if it is a variant."""
    return workspace().baseline(opened_id())


def variants(parent_id: str) -> list[SavedScenario]:
    """The last changed first."""
    return [saved for saved in workspace().scenarios() if saved.parent_id == parent_id]


def open_saved(scenario_id: str) -> bool:
    return attempt(lambda: _switch_to(workspace().get(scenario_id)))


def open_new(scenario: Scenario, plan: Plan | Result | None = None) -> bool:
    """Save and open a sample, a generated network or an upload. One already saved is not saved twice."""
    return attempt(lambda: _open_with(workspace().add(scenario, reuse=True), plan))


def open_what_if(
    content: Scenario | Draft | None = None,
    name: str | None = None,
    plan: Plan | Result | None = None,
    parent_id: str | None = None,
) -> bool:
    """Save and open a new variant of the open scenario, or of `parent_id`, with the cells given if any."""
    parent_id = parent_id or opened_id()
    return attempt(lambda: _open_with(workspace().add_variant(parent_id, content, name), plan))


def edit(content: Scenario | Draft | None = None, locked: Sequence[Voyage] | None = None) -> bool:
    """Change the open scenario's cells, its locks or both, as one undo step. The cells may be wrong.

    It is refused if another tab has changed the scenario since this one last drew it. Put
    `opened().id` and `.revision` in an editor's key, so that it starts afresh when the cells change.
    """

    scenario_id, revision = st.session_state[_SHOWN]

    def change() -> None:
        try:
            _note_shown(workspace().edit(scenario_id, revision, content, locked))
        except Conflict:
            if content is not None:
                st.session_state[_REFUSED] = (scenario_id, content)
            raise

    return attempt(change)


def undo() -> bool:
    return attempt(lambda: _note_shown(workspace().undo(*st.session_state[_SHOWN])))


def save_plan(plan: Plan | Result, scenario_id: str | None = None) -> bool:
    """Make a plan the current one. A bare `Plan` is saved as made by hand, whatever rules it breaks."""
    return attempt(lambda: _save_plan(workspace().get(scenario_id) if scenario_id else opened(), plan))


def delete(saved: SavedScenario) -> bool:
    """With its plans and variants. If the open scenario goes, the parent or the last one used opens."""

    def change() -> None:
        workspace().delete(saved.id)
        try:
            opened()
        except Missing:
            _switch_to(workspace().get(saved.parent_id) if saved.parent_id else _usual())

    return attempt(change)


def attempt(change: Callable[[], object]) -> bool:
    """Run any change to the workspace. If it is refused, the next run of the page says why."""
    try:
        change()
    except (WorkspaceError, InputError) as error:
        notify(str(error))
        return False
    return True


def notify(message: str) -> None:
    """Show a plain-text warning above the page on its next run."""
    st.session_state.setdefault(_NOTICES, []).append(message)


def _open_with(saved: SavedScenario, plan: Plan | Result | None) -> None:
    _switch_to(saved)
    if plan is not None:
        _save_plan(saved, plan)


def _save_plan(saved: SavedScenario, plan: Plan | Result) -> None:
    result = plan if isinstance(plan, Result) else Result(plan, SolverReport("hand", "feasible", 0))
    workspace().plans.save(saved.id, saved.inputs, result)


def _switch_to(saved: SavedScenario) -> None:
    if st.session_state.get(_OPEN) != saved.id:
        st.session_state[_OPEN] = saved.id
        with suppress(WorkspaceError):  # a read-only workspace can still be looked at
            workspace().mark_opened(saved.id)
    if st.query_params.get(PARAMETER) != saved.id:
        st.query_params[PARAMETER] = saved.id
    _note_shown(saved)


def _note_shown(saved: SavedScenario) -> None:
    st.session_state[_SHOWN] = (saved.id, saved.revision)


def _follow_url() -> None:
    """A page switch empties the URL and a reload empties the session, so each stands in for the other."""
    wanted = st.query_params.get(PARAMETER) or st.session_state.get(_OPEN)
    try:
        saved = workspace().get(wanted) if wanted else _usual()
    except Missing:
        saved = _usual()
        notify(f"That scenario has been deleted, or was never saved here. This is {saved.name}.")
    shown_id, shown_revision = st.session_state.get(_SHOWN, (None, None))
    if shown_id == saved.id and shown_revision != saved.revision:
        notify(f"This page now shows {saved.name} as it was changed in another tab.")
    _switch_to(saved)


def _usual() -> SavedScenario:
    return workspace().last_opened() or workspace().add(next(iter(SAMPLES.values())).load(), reuse=True)


def _show_notices() -> None:
    if (set_aside := workspace().database.set_aside) and st.session_state.get(_TOLD) != set_aside:
        st.session_state[_TOLD] = set_aside
        notify(f"The workspace was damaged, so a new one was started. The old file is kept as {set_aside}.")
    if messages := st.session_state.pop(_NOTICES, None):
        st.warning(text.markdown(" ".join(dict.fromkeys(messages))), icon=":material/warning:")
    if refused := st.session_state.pop(_REFUSED, None):
        st.button("Keep my version as a copy", on_click=_keep_as_copy, args=refused)


def _keep_as_copy(scenario_id: str, content: Scenario | Draft) -> None:
    attempt(lambda: _switch_to(workspace().copy(scenario_id, content)))

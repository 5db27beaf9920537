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
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import streamlit as st

from core.errors import InputError
from core.generator.samples import SAMPLES
from core.language import _, words
from core.plan import Plan, Result, SolverReport, Voyage
from core.scenario import Draft, Scenario
from core.workspace import (
    Baseline,
    Conflict,
    Missing,
    SavedPlan,
    SavedScenario,
    SetAside,
    Workspace,
    WorkspaceError,
    open_workspace,
)
from models.jobs import shared_queue
from pages.parts import guards, mends, text

PARAMETER = "scenario"
_UNSAVED_REFRESH_S = 2
_ANSWER_S = 10  # a page that has not answered a click by then, or is a dialog, takes the next


@dataclass
class _Tab:
    """What one browser tab remembers.

    Outside callbacks, a newer run interrupts an older one at its next use of `st.session_state`. Fetching
    this object before a save, and changing it afterwards, leaves no such gap between the two.
    """

    scenario_id: str = ""
    parent_id: str | None = None
    revision: int = 0  # the one last drawn
    been_to: set[str] = field(default_factory=set)  # scenarios shown, or asked for in vain
    began: float = 0.0
    notices: list[str] = field(default_factory=list)
    refused: tuple[str, Scenario | Draft] | None = None  # an edit that met a conflict
    told_of: set[Path] = field(default_factory=set)  # files set aside
    unanswered: dict[Hashable, tuple[float, object]] = field(default_factory=dict)  # when, and with what

    def show(self, saved: SavedScenario) -> None:
        is_other = saved.id != self.scenario_id
        self.scenario_id, self.parent_id, self.revision = saved.id, saved.parent_id, saved.revision
        if is_other:
            self.been_to.add(saved.id)
            with suppress(WorkspaceError):  # a read-only workspace can still be looked at
                workspace().mark_opened(saved.id)


@contextmanager
def session() -> Iterator[None]:
    """For the shell to put around the page: finds the open scenario and shows what went wrong in saving."""
    mends.mend()
    guards.catch_refusals(attempt)
    guards.ignore_second_clicks()
    notices = st.container()  # always there, so that a notice does not shift and so reset the page's parts
    tab = _tab()
    tab.began = began = time.monotonic()
    try:
        shared_queue()
        _follow_url(tab)
        with notices:
            _show_notices(tab)
        shown, refused = len(tab.notices), tab.refused
        yield
        # Not reached by a run that is cut short, so a notice stays until the planner could have read it.
        del tab.notices[:shown]
        tab.unanswered = {action: last for action, last in tab.unanswered.items() if last[0] > began}
        tab.refused = None if tab.refused is refused else tab.refused
    except WorkspaceError as error:
        if isinstance(error, SetAside):
            st.rerun()  # on the new workspace, with a notice
        if isinstance(error, Missing) and _is_deleted(tab):
            st.rerun()  # on another scenario, with a notice
        tab.unanswered.clear()
        notices.error(text.markdown(str(error)), icon=":material/database_off:")
        notices.button(_("Try again"))
        st.stop()


def workspace() -> Workspace:
    return open_workspace(carry_on=True)


def run_began() -> float:
    """When this run of the page began, by `time.monotonic`. What was saved since may not be on it."""
    return _tab().began


def opened_id() -> str:
    return _tab().scenario_id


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
    return _open(lambda: workspace().get(scenario_id))


def open_new(scenario: Scenario, plan: Plan | Result | None = None) -> bool:
    """Save and open a sample, a generated network or an upload. One already saved is not saved twice."""
    return _open(lambda: workspace().add(scenario, reuse=True), plan)


def open_what_if(
    content: Scenario | Draft | None = None,
    name: str | None = None,
    plan: Plan | Result | None = None,
    parent_id: str | None = None,
) -> bool:
    """Save and open a new variant of the open scenario, or of `parent_id`, with the cells given if any."""
    parent_id = parent_id or opened_id()
    return _open(lambda: workspace().add_variant(parent_id, content, name), plan)


def edit(content: Scenario | Draft | None = None, locked: Sequence[Voyage] | None = None) -> bool:
    """Change the open scenario's cells, its locks or both, as one undo step. The cells may be wrong.

    It is refused if another tab has changed the scenario since this one last drew it. Put
    `opened().id` and `.revision` in an editor's key, so that it starts afresh when the cells change.
    """
    tab = _tab()

    def change() -> SavedScenario:
        try:
            return workspace().edit(tab.scenario_id, tab.revision, content, locked)
        except Conflict:
            tab.refused = None if content is None else (tab.scenario_id, content)
            raise

    return _open(change)


def undo() -> bool:
    tab = _tab()
    return _open(lambda: workspace().undo(tab.scenario_id, tab.revision))


def adopt(content: Draft, name: str) -> bool:
    """Make the open what-if a baseline: see `Workspace.adopt`."""
    tab = _tab()
    return _open(lambda: workspace().adopt(tab.scenario_id, tab.revision, content, name))


def save_plan(plan: Plan | Result, scenario_id: str | None = None) -> bool:
    """Make a plan the current one. A bare `Plan` is saved as made by hand, whatever rules it breaks."""
    return attempt(lambda: _save_plan(workspace().get(scenario_id) if scenario_id else opened(), plan))


def take_better(plan: SavedPlan) -> bool:
    """Make the better plan that a proof of this one met the current plan."""

    def change() -> None:
        if plan.proof and plan.proof.better:
            locked = workspace().get(plan.scenario_id).locked
            workspace().plans.save(plan.scenario_id, plan.inputs, plan.proof.better, locked=locked)

    return attempt(change)


def delete(saved: SavedScenario) -> bool:
    """With its plans and variants. If the open scenario goes, the parent or the last one used opens."""

    was_open = opened_id()

    def change() -> SavedScenario:
        workspace().delete(saved.id)
        with suppress(Missing):
            return workspace().get(was_open)
        return _parent_or_usual(saved.parent_id)

    return _open(change)


def attempt(change: Callable[[], object]) -> bool:
    """Run any change to the workspace. If it is refused, the next run of the page says why."""
    tab = _tab()
    try:
        change()
    except SetAside:  # which the next run tells of by itself
        return False
    except (WorkspaceError, InputError) as error:
        is_told_anyway = isinstance(error, Missing) and _is_deleted(tab)
        tab.notices.append(_("Your last change was not made.") if is_told_anyway else str(error))
        return False
    return True


def is_repeat(action: Hashable, request: object = None) -> bool:
    """For a callback: whether the planner has asked for this already, and is still waiting for the page."""
    unanswered, now = _tab().unanswered, time.monotonic()
    if (last := unanswered.get(action)) and now - last[0] < _ANSWER_S and last[1] == request:
        return True
    unanswered[action] = now, request
    return False


def notify(message: str) -> None:
    """Show a plain-text warning above the page on its next run."""
    _tab().notices.append(message)


def _tab() -> _Tab:
    tab: _Tab = st.session_state.setdefault("state.tab", _Tab())
    return tab


def _open(change: Callable[[], SavedScenario], plan: Plan | Result | None = None) -> bool:
    """Make a change, and have this tab show the scenario that it returns. The next run sets the URL."""
    tab = _tab()

    def change_and_show() -> None:
        tab.show(saved := change())
        if plan is not None:
            _save_plan(saved, plan)

    return attempt(change_and_show)


def _save_plan(saved: SavedScenario, plan: Plan | Result) -> None:
    result = plan if isinstance(plan, Result) else Result(plan, SolverReport("hand", "feasible", 0))
    workspace().plans.save(saved.id, saved.inputs, result, locked=saved.locked)


def _follow_url(tab: _Tab) -> None:
    """A page switch empties the URL and a reload empties the session, so each stands in for the other."""
    asked = st.query_params.get(PARAMETER, "")
    # A click can leave the browser before the new URL reaches it. Only Back and Forward mean an old one.
    is_stale = asked in tab.been_to and not mends.came_by_back_or_forward()
    wanted = asked if asked and not is_stale else tab.scenario_id
    tab.been_to.add(asked)
    try:
        saved = workspace().get(wanted) if wanted else _usual()
    except Missing:
        saved = _parent_or_usual(tab.parent_id if wanted == tab.scenario_id else None)
        if not _untold(tab):
            tab.notices.append(_("That scenario has been deleted, or was never saved here."))
        tab.notices.append(_("This is {name}.", name=saved.name))
    if tab.scenario_id == saved.id and tab.revision != saved.revision:
        tab.notices.append(_("This page now shows {name} as it was changed in another tab.", name=saved.name))
    tab.show(saved)
    if st.query_params.get(PARAMETER) != tab.scenario_id:
        st.query_params[PARAMETER] = tab.scenario_id


def _is_deleted(tab: _Tab) -> bool:
    with suppress(WorkspaceError):
        return all(saved.id != tab.scenario_id for saved in workspace().scenarios())
    return False


def _parent_or_usual(parent_id: str | None) -> SavedScenario:
    with suppress(Missing):
        return workspace().get(parent_id or "")
    return _usual()


def _usual() -> SavedScenario:
    return workspace().last_opened() or workspace().add(next(iter(SAMPLES.values())).load(), reuse=True)


def _untold(tab: _Tab) -> dict[Path, str]:
    """Files that work has gone to, of which this tab has not heard."""
    database = workspace().database
    news = {}
    if path := database.set_aside:
        news[path] = _(
            "The workspace was damaged, so a new one was started. The old file is kept as {path}.", path=path
        )
    if path := database.saved_apart:
        news[path] = _(
            "The workspace changed while your work could not be saved. Yours is kept as {path}.", path=path
        )
    return {path: notice for path, notice in news.items() if path not in tab.told_of}


def _show_notices(tab: _Tab) -> None:
    for path, news in _untold(tab).items():
        tab.told_of.add(path)
        tab.notices.insert(0, news)
    if workspace().database.unsaved_because:
        _warn_while_unsaved()
    if tab.notices:
        st.warning(
            text.markdown(words.sentences(list(dict.fromkeys(tab.notices)))), icon=":material/warning:"
        )
    if tab.refused:
        st.button(_("Keep my version as a copy"), on_click=_keep_as_copy, args=tab.refused)


@st.fragment(run_every=_UNSAVED_REFRESH_S)
def _warn_while_unsaved() -> None:
    if not (cause := workspace().database.unsaved_because):
        st.rerun()
    st.error(
        _(
            "**Changes are not being saved**, because {cause}. You can carry on: they will be "
            "saved once that is put right. If you close Feederplan before then, "
            "download what you need first.",
            cause=text.markdown(cause),
        ),
        icon=":material/database_off:",
    )


def _keep_as_copy(scenario_id: str, content: Scenario | Draft) -> None:
    _open(lambda: workspace().copy(scenario_id, content))

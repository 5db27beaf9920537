"""Habits of Streamlit's, mended for the whole dashboard.

Most reach into its internals. Its version is pinned, and a test fails if one stops working.
"""

import logging
import threading
from functools import cache, wraps
from typing import Any
from weakref import WeakValueDictionary

from streamlit import config, net_util
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.safe_session_state import SafeSessionState
from streamlit.runtime.state.session_state import SessionState

from core.language import in_this_language


@cache
def mend() -> None:
    _let_callbacks_finish()
    _ignore_widgets_that_are_gone()
    _ask_nobody_for_our_address()
    _build_downloads_in_the_tabs_language()
    # A full collection after each refresh of a solve's progress would take its time from the solver.
    config.set_option("runner.postScriptGC", False)
    logging.getLogger("streamlit.runtime.app_session").addFilter(_is_worth_logging)


def came_by_back_or_forward() -> bool:
    """Whether the browser's history started this run, which Streamlit knows but does not tell."""
    context = get_script_run_ctx()
    return context is not None and context.is_history_navigation


def resend_choices() -> None:
    """The browser knows a choice by its label, so it would lose each one as the labels change language."""
    if context := get_script_run_ctx():
        session = context.session_state._state
        for key, widget_id in list(session._key_id_mapper._key_id_mapping.items()):
            about = session._new_widget_state.widget_metadata.get(widget_id)
            if about and about.value_type in ("string_value", "string_array_value") and key in session:
                session[key] = session[key]


def _let_callbacks_finish() -> None:
    """A second click starts a new run at once, and stops the first at its next use of the session.

    That would drop a change half made, or let the second start from cells that the first has yet to
    save. So a tab's callbacks take turns, and each runs to its end.
    """
    run_callbacks = SafeSessionState.on_script_will_rerun
    turns: WeakValueDictionary[int, Any] = WeakValueDictionary()
    finding_turn = threading.Lock()

    @wraps(run_callbacks)
    def run_in_turn(session: SafeSessionState, *args: Any, **kwargs: Any) -> None:
        with finding_turn:
            turn = turns.setdefault(id(session._state), threading.Lock())
        stop_if_asked = session._yield_callback
        object.__setattr__(session, "_yield_callback", lambda: None)
        try:
            with turn:
                run_callbacks(session, *args, **kwargs)
        finally:
            object.__setattr__(session, "_yield_callback", stop_if_asked)

    SafeSessionState.on_script_will_rerun = run_in_turn  # type: ignore[assignment, method-assign]


def _ignore_widgets_that_are_gone() -> None:
    """A browser that lags behind still sends the widgets of the page before, which all count as changed.

    Their callbacks would reopen the scenario just left, or save its locks. So they count only if touched.
    """
    has_changed = SessionState._widget_changed

    @wraps(has_changed)
    def was_touched(session: SessionState, widget_id: str) -> bool:
        about = session._new_widget_state.widget_metadata.get(widget_id)
        if about is None or widget_id in session._old_state:
            return has_changed(session, widget_id)
        return bool(session._new_widget_state.get(widget_id) != about.deserializer(None))

    SessionState._widget_changed = was_touched  # type: ignore[assignment, method-assign]


def _ask_nobody_for_our_address() -> None:
    """A browser under another name, as behind a proxy, has the server ask a public service for its own."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _build_downloads_in_the_tabs_language() -> None:
    """A file is built at the click, in a thread that belongs to no tab."""
    defer = MediaFileManager.add_deferred

    @wraps(defer)
    def defer_with_language(files: MediaFileManager, build: Any, *args: Any, **kwargs: Any) -> str:
        return defer(files, in_this_language(build), *args, **kwargs)

    MediaFileManager.add_deferred = defer_with_language  # type: ignore[assignment, method-assign]


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """The browser's timer asks for a solve's progress once or twice more after the solve has ended."""
    return not str(record.msg).startswith("The fragment with id %s does not exist anymore")

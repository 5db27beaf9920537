"""What guards every page against a double click, and against work that another tab has deleted."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any

import streamlit as st
from streamlit.runtime import fragment
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.session_state import SessionState

from core.workspace import WorkspaceError

# The second click of a double click would act again, or press whatever has taken the button's place.
_ONE_CLICK = """<script>
window.fpOneClick ??= (document.addEventListener("click", (click) => {
    if (click.detail > 1 && click.target.closest(".stButton, .stFormSubmitButton, .stDownloadButton")) {
        click.preventDefault();
        click.stopImmediatePropagation();
    }
}, true), true);
</script>"""


def ignore_second_clicks() -> None:
    with st.container(key="fp-script"):
        st.html(_ONE_CLICK, unsafe_allow_javascript=True)


@cache
def catch_refusals(attempt: Callable[[Callable[[], object]], bool]) -> None:
    """Callbacks and fragments run outside the shell, which would otherwise tell of a `WorkspaceError`.

    Like the mends, this reaches into Streamlit, and a test fails if it stops working.
    """
    run_callback = SessionState._run_callback_and_record_rerun
    show_traceback = fragment.handle_user_script_exception  # type: ignore[attr-defined]

    @wraps(run_callback)
    def run_guarded(session: SessionState, votes: Any, run: Callable[[], object]) -> None:
        run_callback(session, votes, lambda: attempt(run))  # type: ignore[arg-type]

    def leave_to_the_shell(error: Exception, *args: Any) -> None:
        if not isinstance(error, WorkspaceError):
            show_traceback(error, *args)
        elif (context := get_script_run_ctx()) and context.fragment_ids_this_run:
            st.rerun()
        else:
            raise error

    SessionState._run_callback_and_record_rerun = run_guarded  # type: ignore[assignment, method-assign]
    fragment.handle_user_script_exception = leave_to_the_shell  # type: ignore[attr-defined, assignment]

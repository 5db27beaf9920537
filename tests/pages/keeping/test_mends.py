import inspect
import logging
import threading

import streamlit as st
from streamlit.runtime import app_session
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.safe_session_state import SafeSessionState

from pages.parts import mends, state
from tests.pages.keeping.tabs import PATIENCE_S, press, tab
from tests.work import draft, imports_of


def test_a_second_click_does_not_cut_off_the_first(workspace, week):
    def change():
        get_script_run_ctx().script_requests.request_stop()  # what a second click does to this run
        state.open_what_if()
        state.edit(draft(import_teu=st.session_state["teu"]))
        state.edit(locked=())

    def page():
        st.number_input("TEU", value=30, key="teu")
        st.button("Apply", on_click=change)

    press(tab(page), "Apply")
    assert [imports_of(saved) for saved in workspace.scenarios()] == [30, 20]


class Session:
    """What Streamlit's runs of one tab share. Its callbacks are the functions that it is given."""

    def on_script_will_rerun(self, callback, **_):
        callback()


def test_a_tab_s_callbacks_take_turns_and_other_tabs_do_not_wait():
    mends.mend()
    one, other, done, begun, go_on = Session(), Session(), [], threading.Event(), threading.Event()

    def click(session, callback):
        run = threading.Thread(
            target=SafeSessionState(session, lambda: None).on_script_will_rerun, args=(callback,)
        )
        run.start()
        return run

    first = click(one, lambda: (begun.set(), go_on.wait(PATIENCE_S), done.append("first")))
    assert begun.wait(PATIENCE_S)
    second = click(one, lambda: done.append("second"))
    click(other, lambda: done.append("other tab")).join()
    second.join(0.1)
    go_on.set()
    first.join()
    second.join()
    assert done == ["other tab", "first", "second"]


def test_no_full_collection_follows_each_run():
    mends.mend()
    assert st.get_option("runner.postScriptGC") is False


def test_a_late_request_for_progress_is_not_logged():
    mends.mend()
    late = "The fragment with id %s does not exist anymore"
    assert late in inspect.getsource(app_session)
    passed = [app_session._LOGGER.filter(logging.makeLogRecord({"msg": each})) for each in (late, "Other")]
    assert list(map(bool, passed)) == [False, True]

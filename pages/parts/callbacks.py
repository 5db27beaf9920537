"""Whatever saves belongs in a widget's callback: a second click can cut off a page's body, but not that.

st.button("Plan", on_click=once(progress.start), args=(options,))
"""

from collections.abc import Callable
from typing import ParamSpec

import streamlit as st

from pages.parts import state

P = ParamSpec("P")


def callback(change: Callable[[], object]) -> Callable[[], None]:
    """Makes a change to the workspace, and has the next run say so if it is refused."""

    def run() -> None:
        state.attempt(change)

    return run


def once(change: Callable[P, object], fields: str | tuple[str, ...] = ()) -> Callable[P, None]:
    """Like `callback`, for a button: pressed again before the page has answered, it does nothing more.

    A press is a new request if its plain arguments differ, or the widgets whose keys begin with `fields`.
    """

    def run(*args: P.args, **kwargs: P.kwargs) -> None:
        given = {key: st.session_state[key] for key in st.session_state if str(key).startswith(fields)}
        request = [arg for arg in args if isinstance(arg, str | int | float)], given
        # Each run of a page makes its functions anew, but not their code.
        if not state.is_repeat(getattr(change, "__code__", change), request):
            state.attempt(lambda: change(*args, **kwargs))

    return run

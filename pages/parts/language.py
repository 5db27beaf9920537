"""The language of each browser tab: its own choice, or `?lang=`, or else the browser's."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec
from weakref import WeakValueDictionary

import streamlit as st
from streamlit.elements.lib.mutable_tab_container import TabContainer
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.language import ENGLISH, LANGUAGES, _, current, in_language, said, understood
from core.language.choice import follow_reader
from pages.parts.mends import resend_choices

P = ParamSpec("P")

PARAMETER = "lang"


@dataclass
class _Reader:
    language: str = ENGLISH
    chosen: str | None = None
    in_url: str | None = None  # as last seen, since a click can leave before a new URL reaches the browser


# Callbacks and fragments run without the shell, and any use of `st.session_state` may end a run.
_readers: WeakValueDictionary[str, _Reader] = WeakValueDictionary()


def follow() -> None:
    """For the shell, before any word is written. A page switch empties the URL, and a reload the session."""
    reader: _Reader = st.session_state.setdefault("language.reader", _Reader())
    asked = understood(st.query_params.get(PARAMETER))
    if asked and asked != reader.in_url:
        reader.chosen = reader.in_url = asked
    before, reader.language = reader.language, reader.chosen or understood(st.context.locale) or ENGLISH
    if reader.language != before:
        resend_choices()
    if reader.chosen and st.query_params.get(PARAMETER) != reader.chosen:
        st.query_params[PARAMETER] = reader.chosen
    if context := get_script_run_ctx():
        _readers[context.session_id] = reader
    follow_reader(_language_of_this_run)


def switch() -> None:
    """Offers the other language under its own name, which its reader can find."""
    with st.container(key="fp-language", horizontal=True, width="content"):
        for language, name in LANGUAGES.items():
            if language != current():
                st.button(
                    name, f"language.{language}", on_click=_choose, args=(language,),
                    type="tertiary", icon=":material/translate:",
                )  # fmt: skip
        # Screen readers, and the choice among a character's regional forms, go by the page's language.
        st.html(
            f"<script>document.documentElement.lang = '{current()}'</script>", unsafe_allow_javascript=True
        )


def choose_one() -> str:
    """For a select box, whose own placeholder is always English."""
    return _("Choose an option")


def dialog(title: str, **options: Any) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """`st.dialog` with a `lazy` title, which is said as the dialog opens and not as its module loads."""

    def decorate(draw: Callable[P, None]) -> Callable[P, None]:
        @wraps(draw)
        def opened(*args: P.args, **kwargs: P.kwargs) -> None:
            st.dialog(said(title), **options)(draw)(*args, **kwargs)

        return opened

    return decorate


def tabs(titles: Sequence[str], key: str, **options: Any) -> Sequence[TabContainer]:
    """`st.tabs`, which knows its open tab by the label, with that tab kept through a change of language."""
    was_open = st.session_state.get(key)
    for title in titles:
        if was_open != said(title) and was_open in {in_language(each, title) for each in LANGUAGES}:
            st.session_state[key] = in_language(current(), title)
    return st.tabs([in_language(current(), title) for title in titles], key=key, **options)


def _choose(language: str) -> None:
    st.session_state["language.reader"].chosen = language


def _language_of_this_run() -> str | None:
    context = get_script_run_ctx(suppress_warning=True)
    reader = _readers.get(context.session_id) if context else None
    return reader.language if reader else None

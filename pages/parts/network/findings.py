"""What looks wrong in a network."""

from functools import lru_cache

import streamlit as st

from core.diagnose import Level, diagnose
from core.network import Network
from pages.parts import text

_diagnose = lru_cache(maxsize=8)(diagnose)


def show_problems(network: Network) -> None:
    if problems := _messages(network, "problem"):
        st.error(f"**Not everything can be carried.**\n{text.bullets(problems, 4)}", icon=":material/error:")


def show_remarks(network: Network) -> None:
    if warnings := _messages(network, "warning"):
        st.warning(f"**Worth checking**\n{text.bullets(warnings, 20)}", icon=":material/warning:")
    for note in _messages(network, "note"):
        st.caption(f":material/info: {text.markdown(note)}")


def _messages(network: Network, level: Level) -> list[str]:
    return [finding.message for finding in _diagnose(network) if finding.level == level]

"""What looks wrong in a network."""

import streamlit as st

from core.diagnose import Level, diagnose
from core.network import Network
from pages.parts import text
from pages.parts.caching import per_network

_diagnose = per_network(diagnose)


def show_problems(network: Network) -> None:
    if problems := messages(network, "problem"):
        st.error(f"**Not everything can be carried.**\n{text.bullets(problems, 4)}", icon=":material/error:")


def show_warnings(network: Network) -> None:
    warnings = messages(network, "warning")
    if len(warnings) == 1:
        st.warning(text.markdown(warnings[0]), icon=":material/warning:")
    elif warnings:
        heading = f":orange[:material/warning: **{len(warnings):,} things worth checking**]"
        st.expander(heading).markdown(text.bullets(warnings, 20))


def show_notes(network: Network) -> None:
    for note in messages(network, "note"):
        st.caption(f":material/info: {text.markdown(note)}")


def messages(network: Network, level: Level) -> list[str]:
    return [finding.message for finding in _diagnose(network) if finding.level == level]

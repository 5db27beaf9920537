"""What a planner must know before trusting a plan."""

import streamlit as st

from core import words
from core.reasons import Left, explain_left
from core.workspace import SavedPlan
from pages.parts import text

_MOST_SHOWN = 3


def show_warnings(plan: SavedPlan) -> None:
    if plan.out_of_date:
        st.warning(
            "**This plan is out of date.** The scenario has changed since it was made, so it is shown "
            "with the inputs that it was made for. Plan again to bring it up to date.",
            icon=":material/history:",
        )
    if broken := [violation.message for violation in plan.schedule.violations]:
        heading = f"**This plan cannot be sailed: it breaks {words.count(len(broken), 'rule')}.**"
        st.error(f"{heading}\n{text.bullets(broken[:_MOST_SHOWN])}", icon=":material/error:")
        _show_rest(broken[_MOST_SHOWN:], "broken rule")
    if left := [_sentence(left) for left in explain_left(plan.network, plan.schedule)]:
        heading = f"**{words.teu(plan.schedule.left_teu)} left behind**"
        st.warning(f"{heading}\n{text.bullets(left[:_MOST_SHOWN])}", icon=":material/inventory_2:")
        _show_rest(left[_MOST_SHOWN:], "reason")


def _sentence(left: Left) -> str:
    cargo = "Imports for" if left.kind == "port" else "Exports from"
    return f"{cargo} {left.label} ({words.teu(left.teu)}): {left.reason}"


def _show_rest(lines: list[str], noun: str) -> None:
    if lines:
        with st.expander(words.count(len(lines), f"more {noun}"), type="compact"):
            st.markdown(text.bullets(lines, 200))

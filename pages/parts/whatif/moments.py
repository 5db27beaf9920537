"""Asking for a time: a date where the scenario has a start, and hours where it has none."""

from datetime import datetime

import streamlit as st

from core.language import _, in_context, words
from core.scenario import Draft
from core.scenario.limits import YEAR_H
from core.whatif.editing.phrases import start_of


def ask_moment(label: str, draft: Draft, key: str, first_h: float | None = None) -> None:
    if (start := _start(draft)) is None:
        st.number_input(
            _("{label} (hour)", label=label),
            value=first_h,
            step=1.0,
            format="%g",
            key=f"{key}.h",
            placeholder=in_context("time", "Any"),
        )
        return
    st.datetime_input(
        label,
        None if first_h is None else words.moment(first_h, start),
        words.moment(-YEAR_H, start),
        words.moment(max(first_h or 0, 0) + YEAR_H, start),
        key=f"{key}.{start}",
        format="YYYY-MM-DD",
        step=1800,
    )


def moment_given(draft: Draft, key: str) -> float | None:
    """In hours from the start."""
    if (start := _start(draft)) is None:
        hour: float | None = st.session_state.get(f"{key}.h")
        return hour
    when: datetime | None = st.session_state.get(f"{key}.{start}")
    return None if when is None else round((when - start).total_seconds() / 3600, 9)


def midnight_h(draft: Draft, days: int) -> float:
    """The midnight so many days after the start's day began."""
    start = _start(draft)
    return 24.0 * days - (start.hour + start.minute / 60 if start else 0)


def _start(draft: Draft) -> datetime | None:
    start = start_of(draft)
    return start if start and 1900 < start.year < 2200 else None

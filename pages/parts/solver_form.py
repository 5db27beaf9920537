"""The choice of solver and time, with the settings that few need folded away.

options = solver_form()          # for the open scenario, with its locks
st.button("Plan", on_click=progress.start, args=(options,))
"""

import streamlit as st

from models.options import SOLVER_TITLES, Options
from pages.parts import state

MOST_SECONDS = 24 * 3600

_SOLVER_HELP = """
**Column generation** chooses ports and voyages together, and is the one to use.

**Two-stage** sends sources to ports first and routes the vessels afterwards, as is usual today.

**MIP** solves the whole problem exactly, and suits small networks only.
"""


def solver_form(key: str = "solver") -> Options:
    """Three controls, laid out by the container that they are drawn in. They outlast a page switch."""
    solver = st.selectbox(
        "Solver", list(SOLVER_TITLES), format_func=SOLVER_TITLES.__getitem__, help=_SOLVER_HELP,
        key=f"{key}.name", persist_state="session", width=200,
    )  # fmt: skip
    seconds = seconds_input("Seconds", Options.seconds, f"{key}.seconds")
    current = state.plan()
    with st.popover("Settings", icon=":material/tune:"):
        from_current = st.checkbox(
            "Start from the current plan", key=f"{key}.start", persist_state="session",
            disabled=current is None, help="Repairs it if the scenario has changed, then improves it.",
        )  # fmt: skip
        seed = st.number_input(
            "Seed", 0, 2**31 - 1, 0, key=f"{key}.seed", persist_state="session",
            help="Another seed takes the search along another path.",
        )  # fmt: skip
        gamma = st.number_input(
            "Weight of trucking, γ", 0.0, 1.0, None, 0.05, placeholder="Default", key=f"{key}.gamma",
            persist_state="session", disabled=solver != "two-stage",
            help="Two-stage only. At 1 each source goes to its cheapest port; at 0 only sailing counts.",
        )  # fmt: skip
        as_published = st.checkbox(
            "As published", key=f"{key}.published", persist_state="session", disabled=solver != "cg",
            help="Column generation only: the study's method with nothing added. Its plans cost more.",
        )  # fmt: skip
    return Options(
        solver=solver,
        seconds=seconds,
        seed=seed,
        start=current.plan if from_current and current else None,
        locked=state.opened().locked,
        gamma=gamma if solver == "two-stage" else None,
        as_published=as_published and solver == "cg",
    )


def seconds_input(label: str, default: float, key: str) -> float:
    return st.number_input(
        label, 1, MOST_SECONDS, round(default), key=key, persist_state="session", width=130,
        help="The most time to spend. A solve may end sooner, and Stop keeps its best plan.",
    )  # fmt: skip

"""The saved scenarios with their what-if variants: open, rename, copy, delete.

library()                        # the whole list, for a column or dialog at least 500 px wide
rename_dialog(saved), delete_dialog(saved)      # for one scenario, from any button
"""

from collections.abc import Iterator
from datetime import datetime

import streamlit as st

from core import words
from core.errors import InputError
from core.workspace import SavedScenario, WorkspaceError
from core.workspace.workspace import LONGEST_NAME
from pages.parts import progress, state, text

MOST_SHOWN = 12


def library() -> None:
    """Opening or copying reruns the whole page. Renaming and deleting ask in place."""
    rows = list(family_tree(state.workspace().scenarios()))
    if len(rows) > MOST_SHOWN:
        wanted = st.text_input(
            "Find a scenario", placeholder="Find by name", icon=":material/search:",
            label_visibility="collapsed", key="library.find",
        )  # fmt: skip
        rows = [(saved, depth) for saved, depth in rows if wanted.casefold() in saved.name.casefold()]
    open_id = state.opened().id
    for saved, depth in rows[:MOST_SHOWN]:
        _row(saved, depth, saved.id == open_id)
    if not rows:
        st.caption("No saved scenario has that in its name.")
    elif len(rows) > MOST_SHOWN:
        st.caption(f"{len(rows) - MOST_SHOWN:,} more: find them by name.")


def family_tree(
    scenarios: list[SavedScenario], parent_id: str | None = None, depth: int = 0
) -> Iterator[tuple[SavedScenario, int]]:
    """Each scenario followed by its variants, with how many parents it has."""
    for saved in scenarios:
        if saved.parent_id == parent_id:
            yield saved, depth
            yield from family_tree(scenarios, saved.id, depth + 1)


@st.dialog("Rename")
def rename_dialog(saved: SavedScenario) -> None:
    _rename_form(saved)


@st.dialog("Delete")
def delete_dialog(saved: SavedScenario) -> None:
    _delete_form(saved)


def _row(saved: SavedScenario, depth: int, is_open: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"saved-{saved.id}"):
        branch = "&emsp;" * (depth - 1) + ":gray[:material/subdirectory_arrow_right:] " if depth else ""
        st.markdown(
            f"{branch}**{text.markdown(saved.name)}**  \n:gray[:small[{text.markdown(_about(saved))}]]",
            width="stretch",
        )
        if st.button("Open", key=f"open-{saved.id}", disabled=is_open):
            state.open_saved(saved.id)
            st.rerun()
        # The key changes with the name, which closes the popover after a rename.
        with st.popover("Rename", type="tertiary", key=f"rename-{saved.id}-{saved.name}"):
            _rename_form(saved)
        if st.button("Copy", type="tertiary", key=f"copy-{saved.id}"):
            state.attempt(lambda: state.workspace().copy(saved.id))
            st.rerun()
        with st.popover("Delete", type="tertiary", key=f"delete-{saved.id}"):
            _delete_form(saved)


def _about(saved: SavedScenario) -> str:
    plan = state.plan(saved.id)
    if saved.fingerprint is None:
        status = "Has a cell to correct"
    elif progress.running(saved.id):
        status = "Being planned"
    elif plan is None or plan.totals is None:
        status = "Not planned"
    elif plan.out_of_date:
        status = "Plan out of date"
    else:
        status = words.money(plan.totals.costs.total, plan.totals.currency)
    when = saved.changed_at
    day = "today" if when.date() == datetime.now().date() else f"{when.day} {when:%b %Y}"
    return f"{status} · changed {day} {when:%H:%M}"


def _rename_form(saved: SavedScenario) -> None:
    with st.form(f"rename-form-{saved.id}", border=False):
        name = st.text_input("New name", saved.name, max_chars=LONGEST_NAME)
        if st.form_submit_button("Save name", type="primary"):
            try:
                state.workspace().rename(saved.id, name)
            except (InputError, WorkspaceError) as error:
                st.error(text.markdown(str(error)))
            else:
                st.rerun()


def _delete_form(saved: SavedScenario) -> None:
    variants = [variant.id for variant, _ in family_tree(state.workspace().scenarios(), saved.id)]
    also = f" and its {words.count(len(variants), 'what-if')}" if variants else ""
    st.markdown(f"Delete **{text.markdown(saved.name)}** with its plans{also}? This cannot be undone.")
    if st.button("Delete for good", type="primary", key=f"confirm-delete-{saved.id}"):
        for scenario_id in (saved.id, *variants):
            progress.stop(scenario_id)
        state.delete(saved)
        st.rerun()

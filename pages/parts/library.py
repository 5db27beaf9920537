"""The saved scenarios with their what-if variants: open, rename, copy, delete, back up.

library()                        # the whole list, for a column at least 400 px wide
rename_dialog(saved), delete_dialog(saved)      # for one scenario, from any button
"""

from collections.abc import Iterator
from datetime import datetime

import streamlit as st

from core import words
from core.errors import InputError
from core.workspace import SavedScenario, WorkspaceError, backup
from core.workspace.overview import standing
from core.workspace.workspace import LONGEST_NAME
from pages.parts import progress, state, text

MOST_SHOWN = 12


def library() -> None:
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
    _backup()


def _backup() -> None:
    database = state.workspace().database
    if when := database.vanished_at:
        st.warning(
            f"This list began again on {when.day} {when:%b} at {when:%H:%M}, when the workspace's file was "
            "found to have gone."
        )
    st.download_button(
        "Back up everything (zip)", lambda: backup.of_database(database).zipped(), backup.file_name(),
        "application/zip", key="library.backup", on_click="ignore", type="tertiary",
        icon=":material/download:",
        help="All scenarios, what-ifs, plans and studies. To bring them back, run `feederplan restore FILE`.",
    )  # fmt: skip


def family_tree(
    scenarios: list[SavedScenario], parent_id: str | None = None, depth: int = 0
) -> Iterator[tuple[SavedScenario, int]]:
    """Each scenario followed by its variants, with how many parents it has."""
    for saved in scenarios:
        if saved.parent_id == parent_id:
            yield saved, depth
            yield from family_tree(scenarios, saved.id, depth + 1)


def _row(saved: SavedScenario, depth: int, is_open: bool) -> None:
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key=f"saved-{saved.id}"
    ):
        if depth:
            st.markdown(
                "&emsp;" * min(depth - 1, 3) + ":gray[:material/subdirectory_arrow_right:]", width="content"
            )
        about = text.markdown(_about(saved))
        st.markdown(f"**{text.markdown(saved.name)}**  \n:gray[:small[{about}]]", width="stretch")
        if is_open:
            st.badge("Open now", color="blue")
        elif st.button("Open", key=f"open-{saved.id}"):
            state.open_saved(saved.id)
            st.rerun()
        action = st.menu_button("More", ["Rename", "Copy", "Delete"], type="tertiary", key=f"more-{saved.id}")
    if action == "Rename":
        rename_dialog(saved)
    elif action == "Delete":
        delete_dialog(saved)
    elif action == "Copy":
        state.attempt(lambda: state.workspace().copy(saved.id))
        st.rerun()


def _about(saved: SavedScenario) -> str:
    plan = state.plan(saved.id)
    status = "Being planned" if progress.running(saved.id) else standing(saved, plan)
    if status is None and plan and (totals := plan.totals):
        status = words.money(totals.costs.total, totals.currency)
        status += f", {words.teu(totals.left_teu)} left behind" if totals.left_teu else ""
    when = saved.changed_at
    day = "today" if when.date() == datetime.now().date() else f"{when.day} {when:%b %Y}"
    return f"{status} · changed {day} {when:%H:%M}"


@st.dialog("Rename")
def rename_dialog(saved: SavedScenario) -> None:
    with st.form(f"rename-form-{saved.id}", border=False):
        name = st.text_input("New name", saved.name, max_chars=LONGEST_NAME)
        if st.form_submit_button("Save name", type="primary"):
            try:
                state.workspace().rename(saved.id, name)
            except (InputError, WorkspaceError) as error:
                st.error(text.markdown(str(error)))
            else:
                st.rerun()


@st.dialog("Delete")
def delete_dialog(saved: SavedScenario) -> None:
    variants = [variant.id for variant, _ in family_tree(state.workspace().scenarios(), saved.id)]
    also = f" and its {words.count(len(variants), 'what-if')}" if variants else ""
    st.markdown(f"Delete **{text.markdown(saved.name)}** with its plans{also}? This cannot be undone.")
    with st.container(horizontal=True):
        if st.button("Delete for good", type="primary"):
            for scenario_id in (saved.id, *variants):
                progress.stop(scenario_id)
            state.delete(saved)
            st.rerun()
        if st.button("Keep it"):
            st.rerun()

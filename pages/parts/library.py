"""The saved scenarios with their what-if variants: open, rename, copy, delete, back up.

library()                        # the whole list, for a column at least 400 px wide
rename_dialog(saved), delete_dialog(saved)      # for one scenario, from any button
"""

from collections.abc import Iterator
from datetime import datetime

import streamlit as st

from core.errors import InputError
from core.language import _, in_context, lazy, plural, said, words
from core.workspace import SavedScenario, WorkspaceError, backup
from core.workspace.overview import standing
from core.workspace.workspace import LONGEST_NAME
from pages.parts import progress, state, text
from pages.parts.language import dialog

MOST_SHOWN = 12
_RENAME, _COPY, _DELETE = lazy("Rename"), lazy("Copy"), lazy("Delete")


def library() -> None:
    rows = list(family_tree(state.workspace().scenarios()))
    if len(rows) > MOST_SHOWN:
        wanted = st.text_input(
            _("Find a scenario"), placeholder=_("Find by name"), icon=":material/search:",
            label_visibility="collapsed", key="library.find",
        )  # fmt: skip
        rows = [(saved, depth) for saved, depth in rows if wanted.casefold() in said(saved.name).casefold()]
    open_id = state.opened().id
    for saved, depth in rows[:MOST_SHOWN]:
        _row(saved, depth, saved.id == open_id)
    if not rows:
        st.caption(_("No saved scenario has that in its name."))
    elif len(rows) > MOST_SHOWN:
        st.caption(_("{count:,} more: find them by name.", count=len(rows) - MOST_SHOWN))
    _backup()


def _backup() -> None:
    database = state.workspace().database
    if when := database.vanished_at:
        st.warning(
            _(
                "This list began again on {day} at {time}, when the workspace's file was found to have gone.",
                day=words.day(when, weekday=False),
                time=f"{when:%H:%M}",
            )
        )
    st.download_button(
        _("Back up everything (zip)"), lambda: backup.of_database(database).zipped(), backup.file_name(),
        "application/zip", key="library.backup", on_click="ignore", type="tertiary",
        icon=":material/download:",
        help=_(
            "All scenarios, what-ifs, plans and studies. To bring them back, run `feederplan restore FILE`."
        ),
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
            st.badge(_("Open now"), color="blue")
        elif st.button(in_context("button", "Open"), key=f"open-{saved.id}"):
            state.open_saved(saved.id)
            st.rerun()
        action = st.menu_button(
            _("More"), [_RENAME, _COPY, _DELETE], format_func=said, type="tertiary", key=f"more-{saved.id}"
        )
    if action == _RENAME:
        rename_dialog(saved)
    elif action == _DELETE:
        delete_dialog(saved)
    elif action == _COPY:
        state.attempt(lambda: state.workspace().copy(saved.id))
        st.rerun()


def _about(saved: SavedScenario) -> str:
    plan = state.plan(saved.id)
    status = _("Being planned") if progress.running(saved.id) else standing(saved, plan)
    if status is None and plan and (totals := plan.totals):
        status = words.money(totals.costs.total, totals.currency)
        if totals.left_teu:
            status = _("{cost}, {teu} left behind", cost=status, teu=words.teu(totals.left_teu))
    when = saved.changed_at
    if when.date() == datetime.now().date():
        return _("{status} · changed today {time}", status=status, time=f"{when:%H:%M}")
    return _(
        "{status} · changed {time}", status=status, time=words.day_and_time(when, weekday=False, year=True)
    )


@dialog(_RENAME)
def rename_dialog(saved: SavedScenario) -> None:
    with st.form(f"rename-form-{saved.id}", border=False):
        name = st.text_input(_("New name"), said(saved.name), max_chars=LONGEST_NAME)
        if st.form_submit_button(_("Save name"), type="primary"):
            try:
                state.workspace().rename(saved.id, name)
            except (InputError, WorkspaceError) as error:
                st.error(text.markdown(str(error)))
            else:
                st.rerun()


@dialog(_DELETE)
def delete_dialog(saved: SavedScenario) -> None:
    variants = [variant.id for variant, _depth in family_tree(state.workspace().scenarios(), saved.id)]
    name = text.markdown(saved.name)
    if variants:
        st.markdown(
            plural(
                "Delete **{name}** with its plans and its {count:,} what-if? This cannot be undone.",
                "Delete **{name}** with its plans and its {count:,} what-ifs? This cannot be undone.",
                len(variants),
                name=name,
            )
        )
    else:
        st.markdown(_("Delete **{name}** with its plans? This cannot be undone.", name=name))
    with st.container(horizontal=True):
        if st.button(_("Delete for good"), type="primary"):
            for scenario_id in (saved.id, *variants):
                progress.stop(scenario_id)
            state.delete(saved)
            st.rerun()
        if st.button(_("Keep it")):
            st.rerun()

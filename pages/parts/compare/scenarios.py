"""Any saved scenarios in a table, and any two of them in full."""

from functools import partial

import streamlit as st

from core.files.writing import tables_workbook
from core.language import _, plural, said, words
from core.whatif.difference import Side, difference
from core.whatif.identity import Renames, backwards, renames
from core.workspace import SavedPlan, SavedScenario
from core.workspace.overview import Entry
from models.options import Options
from pages.parts import progress, state, text
from pages.parts.callbacks import once
from pages.parts.compare.certainty import show_certainty
from pages.parts.compare.table import scenario_table
from pages.parts.language import choose_one
from pages.parts.library import family_tree
from pages.parts.tables import show_table
from pages.parts.whatif.difference import show_changes, show_headline, show_maps

_CHOSEN_AT_FIRST = 5


def compare_scenarios(opened: SavedScenario) -> None:
    everything = {saved.id: saved for saved, _depth in family_tree(state.workspace().scenarios())}
    if len(everything) < 2:
        st.info(
            _("Only this scenario is saved, so there is nothing to compare it with yet."),
            icon=":material/info:",
        )
        st.page_link("what_if.py", label=_("Try a what-if"), icon=":material/edit:")
        st.page_link("network.py", label=_("Open another network"), icon=":material/hub:")
        return
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    chosen = controls.multiselect(
        _("Scenarios to compare"), list(everything), _nearest(opened, everything),
        lambda id_: said(everything[id_].name), placeholder=_("Choose saved scenarios"),
        key="among", bind="query-params",
    )  # fmt: skip
    if not chosen:
        st.info(_("Choose two or more saved scenarios above."), icon=":material/info:")
        return
    running = [id_ for id_ in chosen if progress.running(id_)]
    entries = [(everything[id_], state.plan(id_)) for id_ in chosen]
    table = scenario_table(entries)
    with controls:
        _plan_button([entry for entry in entries if entry[0].id not in running])
        st.download_button(
            _("Download"), partial(tables_workbook, [table], _("Scenarios compared")),
            "Scenarios-compared.xlsx", icon=":material/download:", on_click="ignore",
        )  # fmt: skip
    with st.container():
        for id_ in running[:1] or chosen:
            progress.watch(id_, chart=False)
    show_table(table)
    _two_in_full({saved.name: plan for saved, plan in entries if plan and not plan.out_of_date}, everything)


def _nearest(opened: SavedScenario, everything: dict[str, SavedScenario]) -> list[str]:
    """The open scenario's baseline, itself and the other what-ifs; or, with none, any others."""
    head = opened.parent_id or opened.id
    related = [id_ for id_, saved in everything.items() if saved.parent_id == head]
    return list(dict.fromkeys([head, opened.id, *(related or everything)]))[:_CHOSEN_AT_FIRST]


def _plan_button(entries: list[Entry]) -> None:
    unplanned = [
        (saved, plan) for saved, plan in entries if saved.fingerprint and (not plan or plan.out_of_date)
    ]

    def start() -> None:
        for saved, _plan in unplanned:
            progress.start(Options(locked=saved.locked), saved.id)

    if names := words.listing([saved.name for saved, _plan in unplanned]):
        st.button(
            plural("Plan {count:,} scenario", "Plan {count:,} scenarios", len(unplanned)),
            icon=":material/play_arrow:", type="primary", key="compare.plan", on_click=once(start),
            help=text.markdown(_("No up-to-date plan: {names}.", names=names)),
        )  # fmt: skip


def _two_in_full(plans: dict[str, SavedPlan], everything: dict[str, SavedScenario]) -> None:
    if len(plans) < 2:
        st.caption(_("Once two of these have up-to-date plans, their differences are shown here in full."))
        return
    st.subheader(_("Two side by side"), anchor=False)
    left, right = st.columns(2)
    first = left.selectbox(
        _("Before"), list(plans), format_func=said, key="compare.first", placeholder=choose_one()
    )
    second = right.selectbox(
        _("After"),
        [name for name in plans if name != first],
        format_func=said,
        key="compare.second",
        placeholder=choose_one(),
    )
    before, after = plans[first], plans[second]
    sides = Side(first, before.network, before.plan), Side(second, after.network, after.plan)
    found = difference(*sides, _renames(everything[before.scenario_id], everything[after.scenario_id]))
    show_headline(*sides, found, "compare")
    show_certainty(before, after)
    show_changes(found)
    show_maps(*sides, found, "compare")


def _renames(before: SavedScenario, after: SavedScenario) -> Renames | None:
    """A what-if knows which of its baseline's ids it has changed. Other scenarios are matched by id."""
    if after.parent_id == before.id:
        return renames(after.inputs.draft())
    return backwards(renames(before.inputs.draft())) if before.parent_id == after.id else None

"""From a study's row to a what-if."""

import streamlit as st

from core.language import _, said, words
from core.plan import Result
from core.serial import from_data
from core.whatif.levers import Lever, pull
from models.studies.background import SavedStudy
from models.studies.record import Record
from models.studies.savings import Savings, carries_more
from models.studies.study import Row
from models.studies.sweep import Sweep
from models.studies.task import Outcome, legal_totals
from pages.parts import state, text
from pages.parts.language import choose_one


def open_row(record: Record, saved: SavedStudy | None, rows: list[Row], column: str) -> None:
    """`column` names each row."""
    if saved is None or not rows or not _is_current(saved):
        return
    by_name = {row[column]: row for row in rows}
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.selectbox(
            _("Row to open"),
            list(by_name),
            format_func=said,
            label_visibility="collapsed",
            placeholder=choose_one(),
        )
        pressed = st.button(_("Open as a what-if"), icon=":material/tune:")
    if pressed:
        study, row, opened = saved.study, by_name[name], state.opened()
        assert isinstance(study, Sweep | Savings)
        if record.baseline and _baseline_gain(record) is not None:  # so that What-if shows the same saving
            state.save_plan(record.baseline)
        draft = pull(opened.inputs.draft(), from_data(Lever, row["lever"]), study.start)
        if state.open_what_if(
            draft, _("{name}: {change}", name=opened.name, change=name), from_data(Result, row["result"])
        ):
            st.switch_page("what_if.py")
        st.rerun()


def offer_baseline(record: Record, saved: SavedStudy | None) -> None:
    if saved is None or record.baseline is None or not _is_current(saved):
        return
    if gain := _baseline_gain(record):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            message = _(
                "With no concession at all, the study found a plan that {gain}. Opening a row also makes it "
                "your plan.",
                gain=gain,
            )
            st.markdown(text.markdown(message), width="stretch")
            if st.button(_("Make it my plan")):
                state.save_plan(record.baseline)
                st.rerun()


def _is_current(saved: SavedStudy) -> bool:
    return saved.about.fingerprint == state.opened().fingerprint


def _baseline_gain(record: Record) -> str | None:
    """How the study's baseline beats the scenario's plan: None if not, and "" if it has none."""
    network, plan = state.opened().inputs.network, state.plan()
    if network is None or record.baseline is None or state.opened().locked:  # the baseline keeps no locks
        return None
    found = legal_totals(network, record.baseline.plan)
    if plan is None or plan.out_of_date:
        return ""
    if (mine := legal_totals(network, plan.result.plan)) is None:
        return _("breaks no rule, unlike yours")
    if found is None or not Outcome(totals=found).beats(Outcome(totals=mine)):
        return None
    more_teu, priority = found.carries_more(mine)
    if more_teu:
        return _("{gain} than yours", gain=carries_more(more_teu, priority))
    return _(
        "costs {amount} less than yours",
        amount=words.money(mine.costs.total - found.costs.total, found.currency),
    )

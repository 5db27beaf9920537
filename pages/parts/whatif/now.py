"""Saying what time it is, and which vessel is late or has broken down."""

import streamlit as st

from core.language import ENGLISH, _, in_language, words
from core.network import EPS
from core.past import reports, wording
from core.past.reports import Report
from core.plan.schedule import Schedule
from core.whatif.variant import Variant
from pages.parts import text
from pages.parts.callbacks import once
from pages.parts.language import choose_one
from pages.parts.whatif.moments import ask_moment, midnight_h, moment_given
from pages.parts.whatif.variant import opened_variant, save

_KEY = "whatif.now"
_WIDTH_PX = 400


def show_now(variant: Variant) -> None:
    so_far, network = variant.so_far, variant.baseline.network
    past = so_far.plan.past if so_far else None
    label = (
        _("Now: {time}", time=words.clock(past.now_h, network.scenario.settings.start))
        if past
        else _("Set now")
    )
    with st.popover(label, icon=":material/schedule:", key="whatif-now", disabled=so_far is None):
        key = f"{_KEY}.{variant.saved.id}.{past and past.now_h}"
        form = st.form(_KEY, border=False, width=_WIDTH_PX)
        with form.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
            ask_moment(
                _("It is now"), variant.draft, key, past.now_h if past else midnight_h(variant.draft, 1)
            )
            st.form_submit_button(_("Set"), on_click=once(_set_now, key), args=(key,), key="whatif-set-now")
        if refusal := st.session_state.pop(f"{_KEY}.refusal", None):
            st.warning(text.markdown(refusal), width=_WIDTH_PX)
        if so_far and past:
            st.caption(text.markdown(wording.state_of_play(network, so_far)), width=_WIDTH_PX)
            _ask_for_reports(so_far)
        st.caption(
            _(
                "The plan is taken to have run to time until now, and what has happened stays. Report a "
                "closure under Ports, a new booking under Booking, and a changed or cancelled one in Tables."
            ),
            width=_WIDTH_PX,
        )


def _ask_for_reports(so_far: Schedule) -> None:
    names = {in_language(ENGLISH, ship.label): ship for ship in so_far.ships}
    ships = {name: Report(ship.vessel.id, ship.number, name, None) for name, ship in names.items()}
    if not ships:
        return
    with st.form(f"{_KEY}.report", border=False, width=_WIDTH_PX):
        which, hours = st.columns([3, 2], gap="xsmall")
        which.selectbox(
            _("Vessel"),
            list(ships),
            format_func=lambda name: names[name].label,
            key=f"{_KEY}.ship",
            placeholder=choose_one(),
        )
        hours.number_input(_("Hours late"), 0.25, 1000.0, 5.0, 1.0, "%g", key=f"{_KEY}.hours")
        report = once(_report, (f"{_KEY}.ship", f"{_KEY}.hours"))
        with st.container(horizontal=True):
            st.form_submit_button(_("It is late"), on_click=report, args=(ships, True))
            st.form_submit_button(_("It has broken down"), on_click=report, args=(ships, False))
        st.caption(
            _(
                "A vessel that has broken down loads nothing more, but any cargo aboard is assumed to arrive "
                "on time. If you know how long the repair takes, report it as late."
            )
        )


def _set_now(key: str) -> None:
    variant = opened_variant()
    plan, now_h = variant.baseline.plan, moment_given(variant.draft, key)
    first_h = plan.plan.past.now_h if plan and plan.plan.past else 0.0
    if now_h is None or now_h < first_h - EPS:
        when = words.clock(first_h, variant.baseline.network.scenario.settings.start)
        st.session_state[f"{_KEY}.refusal"] = _("Give a time from {time} on.", time=when)
    else:
        save(reports.with_now(variant.draft, now_h))


def _report(ships: dict[str, Report], is_late: bool) -> None:
    variant = opened_variant()
    past = variant.so_far.plan.past if variant.so_far else None
    if past and (report := ships.get(st.session_state[f"{_KEY}.ship"])):
        late_h = st.session_state[f"{_KEY}.hours"] if is_late else None
        save(reports.with_report(reports.with_now(variant.draft, past.now_h), report._replace(late_h=late_h)))


def show_facts(lines: list[str]) -> None:
    """Before any verdict on the plan, which passes over them."""
    if lines:
        heading = _("Facts that no re-plan can change")
        st.warning(f"**{heading}**\n{text.bullets(lines, 8)}", icon=":material/history:")

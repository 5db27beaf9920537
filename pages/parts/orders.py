"""The Orders dialog: pages for masters, ports and hauliers, and a record of what was sent."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from core.evaluate import evaluate
from core.language import _, plural, words
from core.network import Network
from core.orders import Dispatch, orders_zip, unsendable
from core.orders.bundle import changes_in_words, left_in_words, no_calendars
from core.plan import Plan
from core.plan.schedule import Schedule
from core.workspace import WorkspaceError
from core.workspace.sent import Sending, Sent
from pages.parts import state, text
from pages.parts.callbacks import callback

_MOST_LISTED = 8


def orders_button(network: Network, plan: Plan, is_stale: Callable[[], bool], file_name: str) -> None:
    if st.button(_("Orders"), icon=":material/send:", key="orders.open"):
        st.dialog(_("Orders to send"), width="medium")(_dialog)(network, plan, is_stale, file_name)


def _dialog(network: Network, plan: Plan, is_stale: Callable[[], bool], file_name: str) -> None:
    schedule = evaluate(network, plan)
    if is_stale():
        st.error(
            _("**This plan is out of date.** Its scenario has changed: plan again before you send orders."),
            icon=":material/history:",
        )
        return
    if left := left_in_words(schedule):
        st.warning(text.markdown(left), icon=":material/inventory_2:")
    is_agreed = schedule.is_legal or _is_agreed(schedule)
    st.markdown(
        _("A page for each master, each port and the hauliers, for paper or a phone. None has a price.")
    )
    if network.scenario.settings.start is None:
        st.caption(no_calendars())

    sent, scenario_id = Sent(state.workspace().database), state.opened_id()
    dispatch = Dispatch(network, schedule, datetime.now())
    orders, last = dispatch.orders, sent.last(scenario_id)
    is_sent = last is not None and last.orders == orders
    if last and is_sent:
        _show_sent(sent, last)
    is_marked = False
    if before := sent.before(scenario_id, orders):
        dispatch = _choose(replace(dispatch, sent=before.orders, sent_at=before.sent_at))
        is_marked = dispatch.sent is not None

    def build() -> bytes:
        # Asked again at the click, since another tab may have edited the scenario or sent orders.
        now = replace(dispatch, issued=datetime.now(), out_of_date=is_stale())
        with suppress(WorkspaceError):
            if (is_marked or not before) and (latest := sent.before(scenario_id, orders)):
                now = replace(now, sent=latest.orders, sent_at=latest.sent_at)
        return orders_zip(now)

    def remember() -> None:
        if not is_stale():
            sent.add(scenario_id, orders)

    stem = _("{orders}-changes", orders=file_name) if dispatch.changes_only else file_name
    name = f"{stem}-{dispatch.issued:%Y%m%d-%H%M}.zip"
    download = partial(
        st.download_button, data=build, file_name=name, mime="application/zip",
        disabled=not (is_agreed and dispatch.pages),
    )  # fmt: skip
    with st.container(horizontal=True):
        download(
            _("Download again") if is_sent else _("Download and mark as sent"),
            icon=":material/download:", type="primary", key="orders.send", on_click=callback(remember),
        )  # fmt: skip
        if not is_sent:
            download(_("Download only"), key="orders.look", on_click="ignore")


def _is_agreed(schedule: Schedule) -> bool:
    count = len(schedule.violations)
    heading = plural("**This plan breaks {count} rule.**", "**This plan breaks {count} rules.**", count)
    broken = text.bullets([violation.message for violation in schedule.violations], 5)
    st.error(f"{heading}\n\n{broken}", icon=":material/error:")
    if unsendable(schedule):
        st.markdown(_("This plan has no true timetable, so no orders can be written."))
        return False
    return st.checkbox(_("Send it anyway, with a warning on every page"), key="orders.anyway")


def _show_sent(sent: Sent, last: Sending) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(
            _("These orders were marked as sent {time}.", time=words.day_and_time(last.sent_at)),
            icon=":material/mark_email_read:",
        )
        st.button(
            _("They were not sent"), key="orders.unsend", on_click=callback(partial(sent.take_back, last.id))
        )


def _choose(marked: Dispatch) -> Dispatch:
    """Says whom the changes concern, and asks how much to send."""
    time, changed = words.day_and_time(marked.sent_at or marked.issued), marked.changed_pages
    heading = _(
        "Since the orders of {time}, **{count} of {total} pages** have changed.",
        time=time, count=len(changed), total=len(marked.every_page),
    )  # fmt: skip
    lines = [_("{reader}: {changes}", reader=page.name, changes=changes_in_words(page)) for page in changed]
    st.markdown(f"{heading}\n\n{text.bullets(lines, _MOST_LISTED)}")
    choices = {
        "changes": _("Only the changes, to those whom they concern"),
        "marked": _("Everything, with the changes marked"),
        "afresh": _("Everything, unmarked, as for a new week"),
    }
    choice = st.radio(_("Send"), choices, index=1, format_func=choices.__getitem__, key="orders.how")
    if choice == "afresh":
        return replace(marked, sent=None, sent_at=None)
    return replace(marked, changes_only=True) if choice == "changes" else marked

"""Adjust the open scenario's plan by hand, and ask why a source uses its port.

adjust_panel()       # for the page's full width; it saves what the planner applies
"""

import pandas as pd
import streamlit as st

from core.evaluate import evaluate
from core.language import _, in_context, plural, said, words
from core.network import EPS
from core.plan import Plan, Voyage
from core.whatif.by_hand import is_by_hand
from core.whatif.difference import Side, Topic, difference
from core.whatif.editing.grammar import remarked
from core.whatif.moves.voyages import locked_places, locks_broken_by, tidied
from core.whatif.why import tightest
from core.workspace import SavedPlan
from pages.parts import state, text
from pages.parts.callbacks import callback, once
from pages.parts.whatif.moves import Moves

_BEFORE = "adjust.before"  # by hand-made plan, the one that it was made from and the locks lifted for it


def adjust_panel() -> None:
    saved = state.plan()
    if saved is None or saved.out_of_date:
        st.info(_("Plan the scenario as it is now, and you can then adjust the plan here."))
        return
    locks = state.opened().locked
    locked = locked_places(saved.plan, locks)
    controls, facts = st.container(key="fp-stack-adjust").columns([2, 3], gap="medium")
    moves = Moves(saved, frozenset(locked))
    with controls:
        forms = {"Move a source": moves.cargo, "Move a call": moves.call, "Change a vessel": moves.vessel}
        titles = dict(zip(forms, (_("Move a source"), _("Move a call"), _("Change a vessel")), strict=True))
        move = st.segmented_control(
            _("Move by hand"), list(forms), format_func=titles.__getitem__,
            default="Move a source", required=True, key="adjust.move",
            label_visibility="collapsed", width="stretch",
        )  # fmt: skip
        moved = forms[move]()
        _preview(saved, moved and tidied(moved, saved.plan), locks)
    with facts:
        if not moves.show_why():
            _show_margins(saved, locked)


def _preview(saved: SavedPlan, plan: Plan | None, locks: tuple[Voyage, ...]) -> None:
    network, currency = saved.network, saved.network.scenario.settings.currency
    lifted = locks_broken_by(saved.plan, plan, locks) if plan else {}
    if plan == saved.plan:
        st.caption(_("That is how the plan is already."))
    elif plan:
        for place in lifted:
            st.warning(
                _("Voyage {number} is locked, and this move would change it.", number=place + 1),
                icon=":material/lock:",
            )
        schedule = evaluate(network, plan)
        change = words.money(schedule.cost - saved.schedule.cost, currency, signed=True)
        cost = text.markdown(remarked(words.money(schedule.cost, currency), change))
        changes = difference(Side("", network, saved.plan), Side("", network, plan)).changes
        effects = [change.text for change in changes if change.topic in (Topic.VOYAGE, Topic.SOURCE)]
        if broken := [violation.message for violation in schedule.violations]:
            verdict = plural(
                "{cost}, and it breaks {count:,} rule",
                "{cost}, and it breaks {count:,} rules",
                len(broken),
                cost=cost,
            )
            st.error(f"**{verdict}**\n{text.bullets(broken)}")
        elif (left_teu := schedule.left_teu - saved.schedule.left_teu) > EPS:
            verdict = _("It leaves {teu} more behind, and costs {cost}", teu=words.teu(left_teu), cost=cost)
            st.warning(f"**{verdict}**\n{text.bullets(effects)}")
        else:
            verdict = _("{cost}, and every rule holds", cost=cost)
            (st.info if lifted else st.success)(f"**{verdict}**\n{text.bullets(effects)}")
    earlier = _earlier_plan(saved)
    with st.container(horizontal=True):
        st.button(
            _("Apply move"), type="primary", disabled=plan in (None, saved.plan) or bool(lifted),
            on_click=once(_apply), args=(saved, plan, ()),
        )  # fmt: skip
        if lifted:
            st.button(
                _("Unlock and apply"), icon=":material/lock_open:", on_click=once(_apply),
                args=(saved, plan, tuple(lifted.values())),
            )  # fmt: skip
        st.button(
            _("Undo move"), icon=":material/undo:", disabled=earlier is None,
            on_click=callback(lambda: _undo(saved, earlier or 0)),
        )  # fmt: skip


def _apply(saved: SavedPlan, plan: Plan, lifted: tuple[Voyage, ...]) -> None:
    locks, current = state.opened().locked, state.plan()
    kept = [lock for lock in locks if lock not in lifted]
    if (
        current is None
        or current.id != saved.id
        or current.out_of_date
        or locks_broken_by(saved.plan, plan, kept)
    ):
        state.notify(_("The plan or its locks changed meanwhile, so your move was not made."))
    elif (not lifted or state.edit(locked=kept)) and state.save_plan(plan) and (made := state.plan()):
        st.session_state.setdefault(_BEFORE, {})[made.id] = saved.id, lifted


def _undo(saved: SavedPlan, earlier: int) -> None:
    plans = state.workspace().plans
    plans.choose(earlier)
    if lifted := st.session_state.get(_BEFORE, {}).get(saved.id, (None, ()))[1]:
        locks = (*state.opened().locked, *lifted)
        in_order = locked_places(plans.get(earlier).plan, locks).values()
        state.edit(locked=list(dict.fromkeys((*in_order, *locks))))


def _earlier_plan(saved: SavedPlan) -> int | None:
    """After a reload, the plan saved before this one stands in for the one that it was made from."""
    if not is_by_hand(saved):
        return None
    history = sorted(
        state.workspace().plans.history(saved.scenario_id), key=lambda one: one.purpose != "plan"
    )
    earlier = [one.id for one in history if one.id < saved.id and one.totals and not one.out_of_date]
    known = st.session_state.get(_BEFORE, {}).get(saved.id, (None, ()))[0]
    return next(iter([known] if known in earlier else earlier), None)


def _show_margins(saved: SavedPlan, locked: dict[int, Voyage]) -> None:
    st.markdown(_("**Room in each voyage**"))
    rows = []
    for voyage in saved.schedule.voyages:
        margin = tightest(saved.network, voyage)
        hours = words.hours(abs(margin.hours)) if margin else ""
        if margin and margin.hours < -EPS:
            hours = _("{hours} late", hours=hours)
        limit = margin.limit if margin else _("No window or deadline")
        vessel = voyage.vessel.id if saved.network.is_round else voyage.ship_label
        vessel = remarked(said(vessel), _("locked") if voyage.number - 1 in locked else "")
        rows.append((voyage.number, vessel, words.teu(voyage.spare_teu), limit, hours))
    columns = [
        _("Voyage"),
        _("Vessel"),
        in_context("capacity", "Spare"),
        _("Tightest window or deadline"),
        in_context("time", "In hand"),
    ]
    st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True, key="adjust-margins")

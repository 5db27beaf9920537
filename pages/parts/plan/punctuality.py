"""How the plan stands up to delay, and the offer of a timetable that leaves late."""

import streamlit as st

from core import words
from core.evaluate import evaluate
from core.network import Network
from core.plan import Plan, Result, Voyage
from core.punctuality import DelayTest, Slack, delay_test, leave_early, leave_late, measure_slack, wording
from core.schedule import Schedule
from core.workspace import SavedPlan
from pages.parts import progress, state, text
from pages.parts.caching import per_network
from pages.parts.callbacks import once
from pages.parts.plan.punctuality_price import show_price

TAB = "Delays"
_MOST_RISKS = 5
_SAFE_CHANCE = 0.9


@per_network
def _tested(network: Network, plan: Plan) -> DelayTest:
    return delay_test(network, evaluate(network, plan))


@per_network
def slacks(network: Network, plan: Plan) -> dict[int, Slack]:
    return measure_slack(network, evaluate(network, plan))


def show_chance(plan: SavedPlan) -> None:
    """One line, for the top of the page."""
    if plan.schedule.voyages:
        test = _tested(plan.network, plan.plan)
        icon = (
            ":material/schedule:"
            if test.on_time_chance >= _SAFE_CHANCE
            else ":orange[:material/running_with_errors:]"
        )
        said = f"Delay test, with assumed delays: {wording.headline(test)} The {TAB} tab below says more."
        st.caption(f"{icon} {text.markdown(said)}")


def show_delays(plan: SavedPlan) -> None:
    if not plan.schedule.voyages:
        st.caption("No vessel sails, so there is nothing to test.")
        return
    may_change = not plan.out_of_date and not progress.running()
    tested, priced = st.columns(2, gap="large")
    with tested:
        _show_test(plan, may_change)
        _offer_timetable(plan, may_change)
    with priced:
        show_price(plan, _tested(plan.network, plan.plan), may_change)


def _show_test(plan: SavedPlan, may_change: bool) -> None:
    network, test = plan.network, _tested(plan.network, plan.plan)
    settings = network.scenario.settings
    with st.container(horizontal=True):
        st.metric("All goes to time", wording.chance(test.on_time_chance), help=f"Of {test.draws:,} draws.")
        st.metric(
            "Likely to miss a cut-off", text.markdown(wording.mean_teu(test.missed_teu)),
            help=text.markdown(wording.cargo_at_risk(test)),
        )  # fmt: skip
        st.metric(
            "Margins", text.markdown(wording.margins(settings.sailing_margin_pct, settings.call_margin_h)),
            help="A plan must also keep every rule with each leg and each stay this much longer.",
        )  # fmt: skip
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(text.markdown(wording.assumptions(network)), width="stretch")
        _edit_assumptions(plan, may_change)
    if test.risks:
        lines = [f"{wording.lateness(risk)} {wording.why(network, risk)}" for risk in test.risks]
        st.markdown(f"**The tightest voyages**\n{text.bullets(lines, _MOST_RISKS)}")


def _edit_assumptions(plan: SavedPlan, may_change: bool) -> None:
    settings, key = plan.network.scenario.settings, f"plan.delays.{plan.id}"
    keys = {column: f"{key}.{column}" for column in ("sailing_delay_pct", "call_delay_h")}
    with st.popover("Assumptions", disabled=not may_change, key=key), st.form(f"{key}.form", border=False):
        for (column, its_key), label, step in zip(
            keys.items(),
            ("A voyage is slower by up to (%)", "A stay is longer by up to (h)"),
            (5.0, 0.5),
            strict=True,
        ):
            st.number_input(label, 0.0, 1000.0, getattr(settings, column), step, "%g", key=its_key)
        st.form_submit_button("Save and test again", on_click=once(_assume), args=(plan, keys))


def _assume(plan: SavedPlan, keys: dict[str, str]) -> None:
    """No rule or cost changes, so the plan and what is proved of it carry over."""
    settings, draft = plan.network.scenario.settings, state.opened().inputs.draft()
    typed = {column: st.session_state[key] for column, key in keys.items()}
    changed = {column: value for column, value in typed.items() if value != getattr(settings, column)}
    if changed and state.edit(draft | {"settings": draft["settings"] | changed}):
        state.save_plan(plan.result)


@per_network
def _late(network: Network, plan: Plan, locked: tuple[Voyage, ...]) -> Schedule:
    return evaluate(network, leave_late(network, plan, locked))


def _offer_timetable(plan: SavedPlan, may_change: bool) -> None:
    if not plan.schedule.is_legal:
        return
    network, locked = plan.network, tuple(state.opened().locked)
    late, early = _late(network, plan.plan, locked), leave_early(plan.plan, locked)
    st.markdown("**When to leave**")
    if late.plan != plan.plan:
        now, then = (_tested(network, each).on_time_chance for each in (plan.plan, late.plan))
        moved = sum(
            before != after for before, after in zip(plan.plan.voyages, late.plan.voyages, strict=True)
        )
        said = (
            f"{words.count(moved, 'voyage')} can load later at the same cost. Waiting at feeder ports would go "
            f"from {words.hours(_wait_hours(plan.schedule))} to {words.hours(_wait_hours(late))}, and the "
            f"chance that all goes to time from {wording.chance(now)} to {wording.chance(then)}."
        )
        advice = "" if network.has_margins or then >= _SAFE_CHANCE else " **Set margins first.**"
        st.markdown(text.markdown(said) + advice)
    else:
        st.caption("Every voyage that is not locked loads as late as the margins allow.")
    with st.container(horizontal=True):
        for label, other in (("Leave as late as the margins allow", late.plan), ("Leave at once", early)):
            if other != plan.plan:
                st.button(label, disabled=not may_change, on_click=once(_retime), args=(plan, other))


def _retime(plan: SavedPlan, retimed: Plan) -> None:
    """The cost and the cargo stay, and with them what the solver proved."""
    state.save_plan(Result(retimed, plan.result.report))


def _wait_hours(schedule: Schedule) -> float:
    return sum(call.wait_h for voyage in schedule.voyages for call in voyage.calls)

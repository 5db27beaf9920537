"""How the plan stands up to delay, and the offer of a timetable that leaves late."""

import streamlit as st

from core.evaluate import evaluate
from core.language import _, plural, words
from core.network import Network
from core.plan import Plan, Result, Voyage
from core.plan.schedule import Schedule
from core.punctuality import DelayTest, delay_test, leave_early, leave_late, wording
from core.scenario.columns import COLUMNS
from core.workspace import SavedPlan
from pages.parts import progress, state, text
from pages.parts.caching import per_network
from pages.parts.callbacks import once
from pages.parts.plan.punctuality_price import show_price

_MOST_RISKS = 5
_SAFE_CHANCE = 0.9


@per_network
def _tested(network: Network, plan: Plan) -> DelayTest:
    return delay_test(network, evaluate(network, plan))


def show_chance(plan: SavedPlan) -> None:
    """One line, for the top of the page."""
    if plan.schedule.voyages:
        test = _tested(plan.network, plan.plan)
        is_safe = test.on_time_chance >= _SAFE_CHANCE
        icon = ":material/schedule:" if is_safe else ":orange[:material/running_with_errors:]"
        line = words.sentences([wording.headline(test), _("See Delays, under the map.")])
        st.caption(f"{icon} {text.markdown(line)}")


def show_delays(plan: SavedPlan) -> None:
    if not plan.schedule.voyages:
        st.caption(_("No vessel sails, so there is nothing to test."))
        return
    may_change = not plan.out_of_date and not progress.running()
    tested, priced = st.columns(2, gap="large")
    with tested:
        _show_test(plan, may_change)
    with priced:
        with st.container():
            show_price(plan, _tested(plan.network, plan.plan), may_change)
        _offer_timetable(plan, may_change)


def _show_test(plan: SavedPlan, may_change: bool) -> None:
    network, test = plan.network, _tested(plan.network, plan.plan)
    settings = network.scenario.settings
    with st.container(horizontal=True):
        st.metric(_("All goes to time"), wording.chance(test.on_time_chance), help=wording.headline(test))
        st.metric(
            _("Likely to miss a cut-off"), wording.mean_teu(test.missed_teu), help=wording.cargo_at_risk(test)
        )
        st.metric(
            _("Margins"), wording.margins(settings.sailing_margin_pct, settings.call_margin_h),
            help=_("A plan must also keep every rule with each leg and each stay this much longer."),
        )  # fmt: skip
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(text.markdown(wording.assumptions(network)), width="stretch")
        _edit_assumptions(plan, may_change)
    if test.risks:
        lines = [wording.why(network, risk) for risk in test.risks]
        st.markdown(f"**{_('The tightest voyages')}**\n{text.bullets(lines, _MOST_RISKS + 1)}")


def _edit_assumptions(plan: SavedPlan, may_change: bool) -> None:
    settings, key = plan.network.scenario.settings, f"plan.delays.{plan.id}"
    fields = {
        "sailing_delay_pct": (_("A voyage is slower by up to (%)"), 5.0),
        "call_delay_h": (_("A stay is longer by up to (h)"), 0.5),
    }
    keys = {column: f"{key}.{column}" for column in fields}
    with st.popover(_("Assumptions"), disabled=not may_change, key=key), st.form(f"{key}.form", border=False):
        for column, (label, step) in fields.items():
            most = float(COLUMNS["settings"][column].high)
            st.number_input(label, 0.0, most, getattr(settings, column), step, "%g", key=keys[column])
        st.form_submit_button(
            _("Save and test again"), on_click=once(_assume, tuple(keys.values())), args=(plan, keys)
        )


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
    locked = tuple(state.opened().locked)
    late, early = _late(plan.network, plan.plan, locked), leave_early(plan.plan, locked)
    st.markdown(f"**{_('When to leave')}**")
    if late.plan == plan.plan:
        st.caption(_("Every voyage that is not locked loads as late as the margins allow."))
    else:
        st.markdown(text.markdown(_about_leaving_late(plan, late)))
    offers = {_("Leave as late as the margins allow"): late.plan, _("Leave as early as possible"): early}
    with st.container(horizontal=True):
        for label, other in offers.items():
            if other != plan.plan:
                st.button(label, disabled=not may_change, on_click=once(_retime), args=(plan, other))


def _about_leaving_late(plan: SavedPlan, late: Schedule) -> str:
    before, after = (_tested(plan.network, each) for each in (plan.plan, late.plan))
    moved = sum(one != other for one, other in zip(plan.plan.voyages, late.plan.voyages, strict=True))
    sentences = [
        plural(
            "{count:,} voyage can load later at the same cost.",
            "{count:,} voyages can load later at the same cost.",
            moved,
        ),
        _(
            "Waiting at feeder ports would go from {old} to {new}.",
            old=_waiting(plan.schedule),
            new=_waiting(late),
        ),
    ]
    if (old := wording.chance(before.on_time_chance)) != (new := wording.chance(after.on_time_chance)):
        sentences.append(
            _("The chance that all goes to time would go from {old} to {new}.", old=old, new=new)
        )
    if (old := wording.mean_teu(before.missed_teu)) != (new := wording.mean_teu(after.missed_teu)):
        sentences.append(_("Cargo likely to miss a cut-off would go from {old} to {new}.", old=old, new=new))
    if not plan.network.has_margins and after.on_time_chance < _SAFE_CHANCE:
        sentences.append(_("With no margins that leaves no room for delay, so pick some first."))
    return words.sentences(sentences)


def _retime(plan: SavedPlan, retimed: Plan) -> None:
    """The cost and the cargo stay, and with them what the solver proved."""
    state.save_plan(Result(retimed, plan.result.report))


def _waiting(schedule: Schedule) -> str:
    return words.hours(sum(call.wait_h for voyage in schedule.voyages for call in voyage.calls))

"""The tabs under the map. Only the open one is worked out."""

from collections.abc import Sequence

import streamlit as st

from core.files.proof import least_left_of
from core.language import _, plural, said, words
from core.plan import Improvement, certainty
from core.plan.schedule import TimedVoyage
from core.workspace import SavedPlan
from models.options import SOLVER_TITLES
from pages.parts import charts, language, state
from pages.parts.charts import costs
from pages.parts.charts.convergence import cargo_left, convergence
from pages.parts.charts.loads import loads
from pages.parts.charts.ports import by_day
from pages.parts.charts.timeline import timeline
from pages.parts.focus import Focus
from pages.parts.language import choose_one
from pages.parts.plan.punctuality import show_delays
from pages.parts.plan.sheets import calls_table, cargo_table
from pages.parts.tables import show_table
from pages.parts.whatif.adjust import adjust_panel

_MOST_LOADS = 50  # voyages


def show_detail(plan: SavedPlan, focus: Focus) -> None:
    panels = {
        _("Timeline"): _timeline,
        _("Loads"): _loads,
        _("Ports by day"): _ports,
        _("Costs"): _costs,
        _("Schedule"): _schedule,
        _("Cargo"): _cargo,
        _("Delays"): _delays,
        _("Adjust by hand"): _adjust,
        _("Search and history"): _search,
    }
    tabs = language.tabs(list(panels), "plan.detail", on_change="rerun")
    for tab, panel in zip(tabs, panels.values(), strict=True):
        if tab.open:
            # Tall enough that a change of tab does not make the page jump.
            with tab, st.container(key="fp-detail"):
                panel(plan, focus)


def _timeline(plan: SavedPlan, focus: Focus) -> None:
    if voyages := _charted(plan, focus):
        alt = _("Each vessel's sailing, waiting and handling, against working hours, windows and deadlines")
        charts.show(timeline(plan.network, plan.schedule, focus), "timeline", alt)
        has_windows = any(call.port.close_h is not None for voyage in voyages for call in voyage.calls)
        notes = [_("Work must start within a port's window, and may run on past it.")] * has_windows
        notes += [_("Work pauses while a port is not working.")] * bool(plan.network.scenario.calendar)
        if len(voyages) > 1:
            notes += [] if plan.network.is_round else [_("A voyage's number stands where it starts to load.")]
            notes.append(_("Pick a voyage beside the map to give each of its stops a row."))
        st.caption(words.sentences(notes))


def _loads(plan: SavedPlan, focus: Focus) -> None:
    if voyages := _charted(plan, focus):
        if len(voyages) > _MOST_LOADS:
            st.caption(
                _(
                    "The first {shown} of {count:,} voyages. Pick others beside the map.",
                    shown=_MOST_LOADS,
                    count=len(voyages),
                )
            )
        chart = loads(plan.network, plan.schedule, voyages[:_MOST_LOADS])
        charts.show(chart, "loads", _("The load on each leg, against capacity"))


def _ports(plan: SavedPlan, focus: Focus) -> None:
    if voyages := _charted(plan, focus):
        what = _("TEU landed and loaded, by the voyages picked.") if focus else _("TEU landed and loaded.")
        st.caption(words.sentences([what, _("A stay counts on the day that its work starts.")]))
        charts.show(by_day(plan.network, voyages), "ports-by-day", _("Each port's TEU on each day"))


def _costs(plan: SavedPlan, focus: Focus) -> None:
    kinds, vessels = st.columns([2, 3], gap="medium")
    with kinds:
        st.markdown(f"**{_('By kind')}**")
        charts.show(costs.by_kind(plan.network, plan.schedule), "cost-by-kind", _("Cost by kind"))
    with vessels:
        title, alt = _("By vessel"), _("Cost by vessel")
        if plan.network.is_round:
            title, alt = _("By voyage"), _("Cost by voyage")
        st.markdown(f"**{title}**")
        charts.show(costs.by_vessel(plan.network, plan.schedule), "cost-by-vessel", alt)
    if plan.schedule.trucked:
        st.caption(
            _("Trucking is between sources and feeder ports. By road is all the way to or from the hub.")
        )


def _schedule(plan: SavedPlan, focus: Focus) -> None:
    show_table(calls_table(plan.network, plan.schedule, focus), _no_voyage(focus))
    st.caption(
        _(
            "Slack is how much later the vessel may arrive with no limit missed, on its later voyages too. "
            "Leave by keeps the margins. Work must begin by the latest start, and may run on past it."
        )
    )


def _cargo(plan: SavedPlan, focus: Focus) -> None:
    empty = _("No source's cargo is in what is picked.") if focus else _("No source's cargo is carried.")
    show_table(cargo_table(plan.network, plan.schedule, focus), empty)


def _delays(plan: SavedPlan, focus: Focus) -> None:
    show_delays(plan)


def _adjust(plan: SavedPlan, focus: Focus) -> None:
    if plan.out_of_date:
        st.caption(_("This plan is out of date. Plan again, then adjust the new one."))
    else:
        adjust_panel()


def _search(plan: SavedPlan, focus: Focus) -> None:
    chart, history = st.columns([3, 2], gap="medium")
    with chart:
        _show_convergence(plan)
    with history:
        st.markdown(f"**{_('Plans of this scenario')}**")
        plans = {
            saved.id: _about(saved)
            for saved in state.workspace().plans.history(plan.scenario_id)
            if saved.totals and saved.out_of_date == plan.out_of_date
        }
        key = f"plan.history.{plan.id}"
        st.selectbox(
            _("Show another"), list(plans), list(plans).index(plan.id), plans.__getitem__, key=key,
            on_change=_bring_back, args=(key,), label_visibility="collapsed", placeholder=choose_one(),
        )  # fmt: skip
        st.caption(_("Earlier solves and changes by hand are kept. Pick one to go back to it."))


def _show_convergence(plan: SavedPlan) -> None:
    report, schedule = plan.result.report, plan.schedule
    has_bound = report.bound is not None and certainty.proved(schedule, report)
    title = _("How the cost came down, and the bound came up") if has_bound else _("How the cost came down")
    st.markdown(f"**{title}**")
    if not (report.history or has_bound):
        st.caption(_("No solver searched for this plan."))
        return
    history = report.history or [Improvement(0, schedule.cost, schedule.left_teu)]
    seconds = report.seconds + (plan.proof.seconds if plan.proof else 0)
    figure = convergence(
        history,
        plan.network.scenario.settings.currency,
        report.bound if has_bound else None,
        seconds,
        bounds=report.bound_history if has_bound else (),
    )
    charts.show(figure, "convergence", _("The best cost and the proved bound, over the time of the solve"))
    if has_bound and schedule.left_teu:
        st.caption(_("Among plans that leave as little behind, the best cost lies between the two lines."))
    elif has_bound:
        st.caption(_("The best possible cost lies between the two lines."))
    if schedule.left_teu:
        st.markdown(f"**{_('How much was left behind')}**")
        figure = cargo_left(history, least_left_of(schedule, report), seconds)
        charts.show(
            figure, "cargo-left", _("The TEU left behind and the proved least, over the time of the solve")
        )


def _bring_back(key: str) -> None:
    state.attempt(lambda: state.workspace().plans.choose(st.session_state[key]))


def _about(saved: SavedPlan) -> str:
    parts = [said(SOLVER_TITLES.get(saved.result.report.name, _("By hand")))]
    if totals := saved.totals:
        parts.append(words.money(totals.costs.total, totals.currency))
        parts += [_("{teu} left", teu=words.teu(totals.left_teu))] if totals.left_teu else []
        if totals.broken_rules:
            parts.append(plural("breaks {count:,} rule", "breaks {count:,} rules", totals.broken_rules))
    return " · ".join([*parts, f"{words.day(saved.saved_at, weekday=False)} {saved.saved_at:%H:%M:%S}"])


def _charted(plan: SavedPlan, focus: Focus) -> Sequence[TimedVoyage]:
    if not (voyages := focus.voyages(plan.network, plan.schedule)):
        st.caption(_no_voyage(focus))
    return voyages


def _no_voyage(focus: Focus) -> str:
    return _("No voyage is in what is picked beside the map.") if focus else _("No vessel sails.")

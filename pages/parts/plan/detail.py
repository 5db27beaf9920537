"""The tabs under the map. Only the open one is worked out."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from core import gaps, words
from core.files import layout
from core.files.writing.plan import plan_tables
from core.plan import Improvement
from core.schedule import TimedVoyage
from core.workspace import SavedPlan
from models.options import SOLVER_TITLES
from pages.parts import charts, state
from pages.parts.charts import costs
from pages.parts.charts.convergence import convergence
from pages.parts.charts.loads import loads
from pages.parts.charts.timeline import timeline
from pages.parts.map import GROUP, MOST_AT_ONCE, Focus
from pages.parts.tables import show_table
from pages.parts.whatif.adjust import adjust_panel


def show_detail(plan: SavedPlan, focus: Focus) -> None:
    panels = {
        "Timeline": _timeline,
        "Loads": _loads,
        "Costs": _costs,
        "Schedule": _schedule,
        "Trucking": _trucking,
        "Adjust by hand": _adjust,
        "Search and history": _search,
    }
    tabs = st.tabs(list(panels), key="plan.detail", on_change="rerun")
    for tab, panel in zip(tabs, panels.values(), strict=True):
        if tab.open:
            # Tall enough that a change of tab does not make the page jump.
            with tab, st.container(key="fp-detail"):
                panel(plan, focus)


def _timeline(plan: SavedPlan, focus: Focus) -> None:
    if voyages := _charted(plan, focus):
        alt = "Each voyage's sailing, waiting and handling, against windows and deadlines"
        charts.show(timeline(plan.network, voyages), "timeline", alt)
        hint = " Pick a voyage beside the map to give each of its windows a row." if len(voyages) > 1 else ""
        st.caption(f"Work must start within a port's window, and may run on past it.{hint}")


def _loads(plan: SavedPlan, focus: Focus) -> None:
    if voyages := _charted(plan, focus):
        charts.show(loads(plan.network, voyages), "loads", "The load on each leg, against capacity")


def _costs(plan: SavedPlan, focus: Focus) -> None:
    kinds, voyages = st.columns([2, 3], gap="medium")
    with kinds:
        st.markdown("**By kind**")
        charts.show(costs.by_kind(plan.network, plan.schedule), "cost-by-kind", "Cost by kind")
    with voyages:
        st.markdown("**By voyage**")
        charts.show(costs.by_voyage(plan.network, plan.schedule), "cost-by-voyage", "Cost by voyage")


def _schedule(plan: SavedPlan, focus: Focus) -> None:
    _show_sheet(plan, focus, layout.SCHEDULE, "No vessel sails.")


def _trucking(plan: SavedPlan, focus: Focus) -> None:
    _show_sheet(plan, focus, layout.ORDERS, "Nothing is trucked.")


def _adjust(plan: SavedPlan, focus: Focus) -> None:
    if plan.out_of_date:
        st.caption("This plan is out of date. Plan again, then adjust the new one.")
    else:
        adjust_panel()


def _search(plan: SavedPlan, focus: Focus) -> None:
    chart, history = st.columns([3, 2], gap="medium")
    with chart:
        _show_convergence(plan)
    with history:
        st.markdown("**Plans of this scenario**")
        plans = {
            saved.id: _about(saved)
            for saved in state.workspace().plans.history(plan.scenario_id)
            if saved.totals and saved.out_of_date == plan.out_of_date
        }
        key = f"plan.history.{plan.id}"
        st.selectbox(
            "Show another", list(plans), list(plans).index(plan.id), plans.__getitem__, key=key,
            on_change=_bring_back, args=(key,), label_visibility="collapsed",
        )  # fmt: skip
        st.caption("Earlier solves and changes by hand are kept. Pick one to go back to it.")


def _show_convergence(plan: SavedPlan) -> None:
    report, schedule = plan.result.report, plan.schedule
    has_bound = report.bound is not None and gaps.proved(schedule, report)
    st.markdown(f"**How the cost came down{', and the bound came up' if has_bound else ''}**")
    if not (report.history or has_bound):
        st.caption("No solver searched for this plan.")
        return
    figure = convergence(
        report.history or [Improvement(0, schedule.cost, schedule.left_teu)],
        plan.network.scenario.settings.currency,
        report.bound if has_bound else None,
        report.seconds + (plan.proof.seconds if plan.proof else 0),
        bounds=report.bound_history if has_bound else (),
    )
    charts.show(figure, "convergence", "The best cost and the proved bound, over the time of the solve")
    if has_bound:
        st.caption("The best possible cost lies between the two lines.")


def _bring_back(key: str) -> None:
    state.attempt(lambda: state.workspace().plans.choose(st.session_state[key]))


def _about(saved: SavedPlan) -> str:
    parts = [SOLVER_TITLES.get(saved.result.report.name, "By hand")]
    if totals := saved.totals:
        parts.append(words.money(totals.costs.total, totals.currency))
        parts += [f"{words.teu(totals.left_teu)} left"] if totals.left_teu else []
        parts += [f"breaks {words.count(totals.broken_rules, 'rule')}"] if totals.broken_rules else []
    return " · ".join([*parts, f"{saved.saved_at.day} {saved.saved_at:%b %H:%M:%S}"])


def _charted(plan: SavedPlan, focus: Focus) -> Sequence[TimedVoyage]:
    """The voyages in focus, as far as one chart can hold them."""
    voyages = [voyage for voyage in plan.schedule.voyages if not focus or voyage.number in focus]
    if not voyages:
        st.caption("No vessel sails.")
    elif len(voyages) > MOST_AT_ONCE:
        st.caption(f"The first {GROUP} of {len(voyages)} voyages. Pick others beside the map.")
        return voyages[:GROUP]
    return voyages


def _show_sheet(plan: SavedPlan, focus: Focus, name: str, empty: str) -> None:
    table = next(table for table in plan_tables(plan.network, plan.result) if table.name == name)
    show_table(replace(table, rows=[row for row in table.rows if not focus or row[0] in focus]), empty)

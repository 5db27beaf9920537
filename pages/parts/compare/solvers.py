"""The three solvers on the open scenario."""

import streamlit as st

from core.language import _, words
from core.plan import SolverReport
from core.plan.certainty import GAPS, caveat, gap_pct, has_locks, other_notes, proved, why_no_gap
from core.workspace import SavedPlan, SavedScenario, Totals
from models.options import SOLVER_TITLES, Options
from pages.parts import charts, progress, state, summary, text
from pages.parts.callbacks import callback, once
from pages.parts.charts.gaps import GapBar, gap_chart, percent
from pages.parts.charts.rivals import cost_over_time, costs_side_by_side
from pages.parts.map import show_map
from pages.parts.map.pair import show_pair
from pages.parts.plan.warnings import show_round_rules
from pages.parts.solver_form import seconds_input

MIP_SECONDS = 30
_CHART_PX = 250

_ABOUT = {
    "cg": "Chooses ports and voyages together.",
    "two-stage": "Sends sources to ports first and routes the vessels afterwards, as is usual today.",
    "mip": "Solves the whole problem exactly. It suits small networks only.",
}
_GAP_HELP = (
    "Gap1 = (MIP − column generation) / MIP. Gap2 = (two-stage − column generation) / two-stage. "
    "Above zero, column generation is cheaper."
)

Runs = dict[str, SavedPlan]  # by solver


def compare_solvers(opened: SavedScenario) -> None:
    running = progress.running()
    runs = state.workspace().plans.latest_by_solver(opened.id, "compare")
    _controls(opened, bool(runs), running)
    planned = {solver: runs[solver] for solver in SOLVER_TITLES if solver in runs and runs[solver].totals}
    progress.watch(chart=False)
    with st.container():
        if opened.inputs.faults:
            summary.show_faults(opened)
        if any(run.out_of_date for run in runs.values()):
            st.warning(
                "**This comparison is out of date.** The scenario has changed since, so it is shown with "
                "the inputs that it was made for.",
                icon=":material/history:",
            )
        if planned and not running:
            show_round_rules(min(planned.values(), key=lambda run: run.totals.left_teu if run.totals else 0))
    for column, solver in zip(st.columns(len(SOLVER_TITLES), border=True), SOLVER_TITLES, strict=True):
        with column.container(gap="xxsmall"):
            _card(solver, runs.get(solver), running)
    if planned:
        _charts(runs, planned)
        _maps(planned)


def _controls(opened: SavedScenario, again: bool, running: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        locks = f" All keep the {words.count(len(opened.locked), 'locked voyage')}." if opened.locked else ""
        st.caption(
            f"Each solver starts from nothing. Your own plan is left as it is.{locks}", width="stretch"
        )
        seconds = seconds_input("Seconds each", Options.seconds, "compare.seconds")
        mip_seconds = seconds_input("MIP seconds", MIP_SECONDS, "compare.mip_seconds")
        st.button(
            "Run again" if again else "Run all three", icon=":material/play_arrow:", type="primary",
            key="compare.start", disabled=running or bool(opened.inputs.faults),
            on_click=once(_start), args=(opened, seconds, mip_seconds),
        )  # fmt: skip


def _start(opened: SavedScenario, seconds: float, mip_seconds: float) -> None:
    if not progress.running() and state.attempt(lambda: state.workspace().plans.retire_comparison(opened.id)):
        for solver in SOLVER_TITLES:
            options = Options(
                solver, mip_seconds if solver == "mip" else seconds, locked=state.opened().locked
            )
            progress.start(options, purpose="compare")


def _card(solver: str, run: SavedPlan | None, running: bool) -> None:
    title = f"**{SOLVER_TITLES[solver]}**"
    if run is None:
        st.markdown(f"{title} &nbsp; :gray-badge[{'To come' if running else 'Not run'}]")
        st.caption(_ABOUT[solver])
        return
    report, totals = run.result.report, run.totals
    st.markdown(f"{title} &nbsp; {_badge(report, totals)}")
    limit = f" of {words.number(run.limit_s)} s" if run.limit_s else ""
    lines = [f"Took {words.number(report.seconds, 1)} s{limit}"]
    if totals:
        cost = words.money(totals.costs.total, totals.currency)
        st.metric(f"Cost by {SOLVER_TITLES[solver]}", text.markdown(cost), label_visibility="collapsed")
        lines.insert(0, _work(run, totals))
        is_qualified = report.status != "optimal" or has_locks(report) or totals.left_teu
        if (sentence := proved(totals, report)) and is_qualified:
            lines.append(sentence)
    st.markdown("  \n".join(map(text.markdown, lines)))
    if notes := other_notes(report):
        st.caption(text.markdown(" ".join(notes)))


def _work(run: SavedPlan, totals: Totals) -> str:
    parts = [summary.fleet_in_words(totals.ships) or "No vessel sails"]
    if totals.ships != totals.fleet:
        counts = (totals.ships, "vessel"), (totals.fleet, "voyage")
        parts = [", ".join(words.count(sum(used.values()), noun) for used, noun in counts)]
    parts += [f"{run.teu_mile_utilisation:.0%} utilisation"] if totals.fleet else []
    parts += [f"{words.teu(totals.road_teu)} by road"] if totals.road_teu else []
    return " · ".join(parts)


def _caveat(report: SolverReport) -> str | None:
    if report.status == "declined":
        return _("did not attempt it")
    mark = caveat(report)
    return _("ran out of time") if mark and report.status == "feasible" and not report.stopped else mark


def _badge(report: SolverReport, totals: Totals | None) -> str:
    """A plan that leaves cargo gets no green, whatever is proved of it."""
    badges = [f":red-badge[Leaves {words.teu(totals.left_teu)} behind]"] if totals and totals.left_teu else []
    if mark := _caveat(report):
        badges.append(f":orange-badge[{mark.capitalize()}]")
    usual = ":green-badge[Proved optimal]" if report.status == "optimal" else ":gray-badge[Best found]"
    return " ".join(badges) or usual


def _charts(runs: Runs, planned: Runs) -> None:
    gaps, costs, times = st.columns(3, gap="medium")
    titled = {SOLVER_TITLES[solver]: run.totals for solver, run in planned.items() if run.totals}
    currency = next(iter(titled.values())).currency
    with gaps:
        st.subheader("What column generation saves", anchor=False, help=_GAP_HELP)
        bars, sentences = zip(*(_gap(name, runs) for name in GAPS), strict=True)
        chart = gap_chart(bars, mean=False, height=_CHART_PX - 60).update_layout(margin_t=4)
        charts.show(chart, "compare.gaps", " ".join(sentences))
        st.caption("  \n".join(map(text.markdown, sentences)))
    with costs:
        st.subheader("Cost by kind", anchor=False)
        chart = costs_side_by_side(
            {title: totals.costs for title, totals in titled.items()}, currency, _CHART_PX
        )
        charts.show(chart, "compare.costs", "Each solver's cost by kind")
    with times:
        st.subheader("Best cost over time", anchor=False)
        chart = cost_over_time([run.result.report for run in planned.values()], currency, _CHART_PX)
        charts.show(chart, "compare.times", "Each solver's best cost over the time of its solve")


def _gap(name: str, runs: Runs) -> tuple[GapBar, str]:
    """The bar, and what it says in words."""
    rival, cg = runs.get(GAPS[name]), runs.get("cg")
    title = SOLVER_TITLES[GAPS[name]]
    label = f"{name}: {title}"
    if rival is None or cg is None:
        return GapBar(label, None), f"No {name} until {title if cg else 'column generation'} has run."
    marks = [
        f"{SOLVER_TITLES[run.result.report.name]}: {mark}"
        for run in (rival, cg)
        if (mark := _caveat(run.result.report))
    ]
    because = f" ({'; '.join(marks)})" if marks else ""
    if (pct := gap_pct(rival.totals, cg.totals)) is None:
        reason = why_no_gap(rival.totals, cg.totals)
        return GapBar(label, None, reason), f"No {name}: {reason}{because}."
    verdict = f"is {percent(abs(pct))} {'cheaper' if pct > 0 else 'dearer'}" if round(pct, 2) else "is level"
    return GapBar(label, pct, "; ".join(marks) or None), f"{name}: column generation {verdict}{because}."


def _maps(planned: Runs) -> None:
    shown = []
    for side, column in enumerate(st.columns(2)[: len(planned)]):
        with column.container(horizontal=True, vertical_alignment="center"):
            run = _choose_run(planned, side)
        shown.append((run.network, run.schedule))
    if len(shown) == 2:
        show_pair(shown[0], shown[1], "compare")
    else:
        show_map(*shown[0], key="compare", height=430)


def _choose_run(planned: Runs, side: int) -> SavedPlan:
    solver = st.selectbox(
        f"{('Left', 'Right')[side]} map", list(planned), side, SOLVER_TITLES.__getitem__,
        label_visibility="collapsed", key=f"compare.map.{side}", width=220,
    )  # fmt: skip
    run, current = planned[solver], state.plan()
    if current and current.plan == run.plan and current.inputs.key == run.inputs.key:
        st.page_link("plan.py", label="This is the current plan", icon=":material/check:")
    else:
        st.button(
            "Use this plan", key=f"compare.use.{side}", disabled=run.out_of_date,
            on_click=callback(lambda: state.workspace().plans.choose(run.id)),
        )  # fmt: skip
    return run

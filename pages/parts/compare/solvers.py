"""The three solvers on the open scenario."""

import streamlit as st

from core.language import _, lazy, plural, said, words
from core.past.wording import starts_from_now
from core.plan import SolverReport
from core.plan.certainty import GAPS, caveat, gap_pct, has_locks, other_notes, proved, why_no_gap
from core.workspace import SavedPlan, SavedScenario, Totals
from models.jobs.what_if import from_now
from models.options import SOLVER_TITLES, Options
from pages.parts import charts, progress, state, summary, text
from pages.parts.callbacks import callback, once
from pages.parts.charts.gaps import GapBar, gap_chart, percent
from pages.parts.charts.rivals import cost_over_time, costs_side_by_side
from pages.parts.language import choose_one
from pages.parts.map import show_map
from pages.parts.map.pair import show_pair
from pages.parts.plan.warnings import show_round_rules
from pages.parts.solver_form import seconds_input, solver_title

MIP_SECONDS = 30
_CHART_PX = 250

_ABOUT = {
    "cg": lazy("Chooses ports and voyages together."),
    "two-stage": lazy("Sends sources to ports first and routes the vessels afterwards, as is usual today."),
    "mip": lazy("Solves the whole problem exactly. It suits small networks only."),
}
_GAP_HELP = lazy(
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
                text.headed(
                    _("This comparison is out of date."),
                    _("The scenario has changed since, so it is shown with the inputs that it was made for."),
                ),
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
        terms = [_("Each solver starts from nothing. Your own plan is left as it is.")]
        if (network := opened.inputs.network) and (
            notes := starts_from_now(network, from_now(state.workspace(), opened.id, Options()).start)
        ):
            terms = [*notes, _("Your own plan is left as it is.")]
        if locks := len(opened.locked):
            terms.append(
                plural(
                    "All keep the {count:,} locked voyage.", "All keep the {count:,} locked voyages.", locks
                )
            )
        st.caption(words.sentences(terms), width="stretch")
        seconds = seconds_input(_("Seconds each"), Options.seconds, "compare.seconds")
        mip_seconds = seconds_input(_("MIP seconds"), MIP_SECONDS, "compare.mip_seconds")
        st.button(
            _("Run again") if again else _("Run all three"), icon=":material/play_arrow:", type="primary",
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
        st.markdown(f"{title} &nbsp; :gray-badge[{_('To come') if running else _('Not run')}]")
        st.caption(said(_ABOUT[solver]))
        return
    report, totals = run.result.report, run.totals
    st.markdown(f"{title} &nbsp; {_badge(report, totals)}")
    spent = words.number(report.seconds, 1)
    lines = [_("Took {spent} s", spent=spent)]
    if run.limit_s:
        lines = [_("Took {spent} s of {limit} s", spent=spent, limit=words.number(run.limit_s))]
    if totals:
        cost = words.money(totals.costs.total, totals.currency)
        st.metric(
            _("Cost by {solver}", solver=solver_title(solver)),
            text.markdown(cost),
            label_visibility="collapsed",
        )
        lines.insert(0, _work(run, totals))
        is_qualified = report.status != "optimal" or has_locks(report) or totals.left_teu
        if (sentence := proved(totals, report)) and is_qualified:
            lines.append(sentence)
    st.markdown("  \n".join(map(text.markdown, lines)))
    if notes := other_notes(report):
        st.caption(text.markdown(words.sentences(notes)))


def _work(run: SavedPlan, totals: Totals) -> str:
    labels = {vessel.id: vessel.label for vessel in run.network.vessels}
    fleet = summary.fleet_in_words({labels.get(id_, id_): used for id_, used in totals.ships.items()})
    parts = [fleet or _("No vessel sails")]
    if totals.ships != totals.fleet:
        vessels = plural("{count:,} vessel", "{count:,} vessels", sum(totals.ships.values()))
        voyages = plural("{count:,} voyage", "{count:,} voyages", sum(totals.fleet.values()))
        parts = [words.clauses([vessels, voyages])]
    parts += [_("{share:.0%} utilisation", share=run.teu_mile_utilisation)] if totals.fleet else []
    parts += [_("{teu} by road", teu=words.teu(totals.road_teu))] if totals.road_teu else []
    return " · ".join(parts)


def _caveat(report: SolverReport) -> str | None:
    return _("did not attempt it") if report.status == "declined" else caveat(report)


def _badge(report: SolverReport, totals: Totals | None) -> str:
    """A plan that leaves cargo gets no green, whatever is proved of it."""
    badges = []
    if totals and totals.left_teu:
        badges.append(f":red-badge[{_('Leaves {teu} behind', teu=words.teu(totals.left_teu))}]")
    if mark := _caveat(report):
        badges.append(f":orange-badge[{words.capitalised(mark)}]")
    is_optimal = report.status == "optimal"
    usual = f":green-badge[{_('Proved optimal')}]" if is_optimal else f":gray-badge[{_('Best found')}]"
    return " ".join(badges) or usual


def _charts(runs: Runs, planned: Runs) -> None:
    gaps, costs, times = st.columns(3, gap="medium")
    titled = {SOLVER_TITLES[solver]: run.totals for solver, run in planned.items() if run.totals}
    currency = next(iter(titled.values())).currency
    with gaps:
        st.subheader(_("What column generation saves"), anchor=False, help=said(_GAP_HELP))
        bars, sentences = zip(*(_gap(name, runs) for name in GAPS), strict=True)
        chart = gap_chart(bars, mean=False, height=_CHART_PX - 60).update_layout(margin_t=4)
        charts.show(chart, "compare.gaps", words.sentences(sentences))
        st.caption("  \n".join(map(text.markdown, sentences)))
    with costs:
        st.subheader(_("Cost by kind"), anchor=False)
        chart = costs_side_by_side(
            {title: totals.costs for title, totals in titled.items()}, currency, _CHART_PX
        )
        charts.show(chart, "compare.costs", _("Each solver's cost by kind"))
    with times:
        st.subheader(_("Best cost over time"), anchor=False)
        chart = cost_over_time([run.result.report for run in planned.values()], currency, _CHART_PX)
        charts.show(chart, "compare.times", _("Each solver's best cost over the time of its solve"))


def _gap(name: str, runs: Runs) -> tuple[GapBar, str]:
    """The bar, and what it says in words."""
    rival, cg = runs.get(GAPS[name]), runs.get("cg")
    label = _("{gap}: {solver}", gap=name, solver=solver_title(GAPS[name]))
    if cg is None:
        return GapBar(label, None), _("No {gap} until column generation has run.", gap=name)
    if rival is None:
        return GapBar(label, None), _(
            "No {gap} until {solver} has run.", gap=name, solver=solver_title(GAPS[name])
        )
    marks = text.in_turn(
        [
            _("{solver}: {remark}", solver=solver_title(run.result.report.name), remark=mark)
            for run in (rival, cg)
            if (mark := _caveat(run.result.report))
        ]
    )
    if (pct := gap_pct(rival.totals, cg.totals)) is None:
        reason = why_no_gap(rival.totals, cg.totals)
        bar, finding = GapBar(label, None, reason), _("No {gap}: {reason}", gap=name, reason=reason)
    else:
        bar, finding = GapBar(label, pct, marks or None), _verdict(name, pct)
    if marks:
        return bar, _("{finding} ({caveats}).", finding=finding, caveats=marks)
    return bar, _("{finding}.", finding=finding)


def _verdict(gap: str, pct: float) -> str:
    if not round(pct, 2):
        return _("{gap}: column generation is level", gap=gap)
    if pct > 0:
        return _("{gap}: column generation is {share} cheaper", gap=gap, share=percent(pct))
    return _("{gap}: column generation is {share} dearer", gap=gap, share=percent(-pct))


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
        _("Right map") if side else _("Left map"), list(planned), side, solver_title,
        label_visibility="collapsed", key=f"compare.map.{side}", width=220, placeholder=choose_one(),
    )  # fmt: skip
    run, current = planned[solver], state.plan()
    if current and current.plan == run.plan and current.inputs.key == run.inputs.key:
        st.page_link("plan.py", label=_("This is the current plan"), icon=":material/check:")
    else:
        st.button(
            _("Use this plan"), key=f"compare.use.{side}", disabled=run.out_of_date,
            on_click=callback(lambda: state.workspace().plans.choose(run.id)),
        )  # fmt: skip
    return run

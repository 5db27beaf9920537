"""The study's experiment: every network through all three solvers, each from a cold start."""

import json
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean
from typing import ClassVar

from core.files.writing.table import Kind
from core.generator import CostProfile, Rules
from core.language import _, lazy, said, words
from core.language.names import scenario_name
from core.plan.certainty import GAPS, gap_pct, why_no_gap
from core.scenario.columns import Settings
from models.options import SOLVER_TITLES, Options
from models.studies.networks import ALL, ALL_WEEKS, Networks
from models.studies.study import Outcomes, Row, Standing
from models.studies.task import Outcome, Task

# About two minutes on two cores: two networks of each size.
QUICK_NUMBERS = (1, 5, 11, 15, 20, 24, 29, 33, 38, 42)
QUICK_SECONDS, QUICK_MIP_SECONDS = 3.0, 15.0
QUICK_WEEKS = (1, 2, 4, 5)
WEEK_SECONDS, WEEK_MIP_SECONDS = 10.0, 30.0  # all the weeks take under five minutes on two cores

# The start of each solver's columns. The longest solve goes first.
PREFIXES = {"mip": "mip", "two-stage": "two_stage", "cg": "cg"}
_PER_SOLVER: dict[str, Kind] = {"seconds": "number", "left_teu": "number", "bound": "money"}
_PROVERS = ("mip", "cg")

PUBLISHED = {
    lazy("Gap1, mean"): "7.44%",
    lazy("Gap1, best"): "22.47%",
    lazy("Column generation dearer than the MIP"): lazy("{some} of {all}", some=4, all=45),
    lazy("Gap2, mean"): "26.67%",
    lazy("Gap2, best"): lazy("over 40%"),
    lazy("Column generation cheaper than two-stage"): lazy("{some} of {all}", some=45, all=45),
    lazy("MIP proved optimal"): lazy("{some} of {all}", some=5, all=45),
    lazy("Column generation above those optima, mean"): "0.81%",
    lazy("Column generation above those optima, worst"): "1.78%",
    lazy("Column generation's time, mean"): lazy("{seconds} s", seconds=469),
}
PUBLISHED_ON = lazy(
    "other instances and another solver (C++ and Gurobi 8.1 on a 1.8 GHz laptop, an hour for the MIP)"
)
_TIE_PCT = 0.005


@dataclass(frozen=True)
class Experiment:
    networks: Networks
    seconds: float = 10.0
    mip_seconds: float = 60.0
    seed: int = 0

    kind: ClassVar[str] = "experiment"
    columns: ClassVar[dict[str, Kind]] = {
        "name": "text",
        "ports": "count",
        "sources": "count",
        "mip_cost": "money",
        "mip_status": "text",
        "two_stage_cost": "money",
        "cg_cost": "money",
        "gap1_pct": "number",
        "gap2_pct": "number",
        **{f"{prefix}_{name}": kind for name, kind in _PER_SOLVER.items() for prefix in PREFIXES.values()},
        "currency": "text",
        "note": "text",
        "cg_status": "text",
        "mip_gap_pct": "number",
        "cg_gap_pct": "number",
    }

    @property
    def title(self) -> str:
        each = _("{seconds} s a solve", seconds=words.number(self.seconds))
        mip = _("{seconds} s for the MIP", seconds=words.number(self.mip_seconds))
        return words.clauses([self.networks.title, each, mip])

    def advance(self, outcomes: Outcomes) -> Standing:
        rows = []
        for about, tasks in self._work:
            if done := {solver: outcomes[task.key] for solver, task in tasks.items() if task.key in outcomes}:
                rows.append(about | _row(done))
        return Standing(rows, [task for _about, tasks in self._work for task in tasks.values()])

    @cached_property
    def _work(self) -> list[tuple[Row, dict[str, Task]]]:
        work = []
        for cells in self.networks.cells:
            draft = json.loads(cells)
            settings = Settings.model_validate(draft["settings"])
            about: Row = {table: len(draft[table]) for table in ("ports", "sources")}
            tasks = {
                solver: Task(
                    cells, Options(solver, self.mip_seconds if solver == "mip" else self.seconds, self.seed)
                )
                for solver in PREFIXES
            }
            about |= {"is_week": True} if settings.rules == "week" else {}
            work.append(
                (
                    about
                    | {"name": settings.name and scenario_name(settings.name), "currency": settings.currency},
                    tasks,
                )
            )
        return work


def usual_experiment(rules: Rules, quick: bool = False, costs: CostProfile | None = None) -> Experiment:
    """Weeks have market costs, since with trucking nearly free the road would take everything."""
    if rules == "week":
        networks = Networks(QUICK_WEEKS if quick else ALL_WEEKS, costs or "market", rules="week")
        usual = Experiment(networks, WEEK_SECONDS, WEEK_MIP_SECONDS)
    else:
        usual = Experiment(Networks(QUICK_NUMBERS if quick else ALL, costs or "study"))
    return replace(usual, seconds=QUICK_SECONDS, mip_seconds=QUICK_MIP_SECONDS) if quick else usual


def _row(done: dict[str, Outcome]) -> Row:
    row: Row = {}
    notes = [
        _("{solver}: {trouble}", solver=SOLVER_TITLES[solver], trouble=outcome.trouble)
        for solver, outcome in done.items()
        if outcome.trouble
    ]
    for solver, outcome in done.items():
        prefix = PREFIXES[solver]
        if outcome.result:
            report = outcome.result.report
            row |= {f"{prefix}_seconds": round(report.seconds, 2), f"{prefix}_bound": report.bound}
        if solver in _PROVERS:
            row[f"{prefix}_status"] = outcome.result.report.status if outcome.result else "failed"
            row[f"{prefix}_gap_pct"] = outcome.gap_pct
        if outcome.totals:
            row |= {
                f"{prefix}_cost": outcome.totals.costs.total,
                f"{prefix}_left_teu": outcome.totals.left_teu,
            }
    cg = done.get("cg", Outcome()).totals
    for gap, solver in GAPS.items():
        if cg and (other := done.get(solver, Outcome()).totals):
            row[f"{gap.lower()}_pct"] = pct = gap_pct(other, cg)
            if pct is None:
                notes.append(_("No {gap}: {reason}.", gap=gap, reason=why_no_gap(other, cg)))
    return row | {"note": words.sentences(notes) or None}


def summary(rows: list[Row]) -> dict[str, str]:
    """Our figure for each of `PUBLISHED`, where the rows give one."""
    gap1, gap2, seconds = (_given(rows, column) for column in ("gap1_pct", "gap2_pct", "cg_seconds"))
    proved = [row for row in rows if row.get("mip_status") == "optimal"]
    above = [-gap for gap in _given(proved, "gap1_pct")]
    tried = _given(rows, "mip_status")
    ours = (
        gap1 and _pct(fmean(gap1)),
        gap1 and _pct(max(gap1)),
        gap1 and _of(sum(gap < -_TIE_PCT for gap in gap1), len(gap1)),
        gap2 and _pct(fmean(gap2)),
        gap2 and _pct(max(gap2)),
        gap2 and _of(sum(gap > _TIE_PCT for gap in gap2), len(gap2)),
        tried and _of(len(proved), len(tried)),
        above and _pct(fmean(above)),
        above and _pct(max(above)),
        seconds and _("{seconds} s", seconds=f"{fmean(seconds):.1f}"),
    )
    return {figure: str(value or "") for figure, value in zip(PUBLISHED, ours, strict=True)}


def proofs(rows: list[Row]) -> dict[str, str]:
    """What column generation proved of its own plans. Nothing where it has no bound at all."""
    if not (gaps := _given(rows, "cg_gap_pct")):
        return {}
    tried = [row["cg_status"] for row in rows if "cg_status" in row]

    def over_those(pct: float) -> str:
        if len(gaps) == len(tried):
            return _pct(pct)
        return _("{gap} over {some} of {all}", gap=_pct(pct), some=len(gaps), all=len(tried))

    return {
        lazy("Column generation proved optimal"): _of(tried.count("optimal"), len(tried)),
        lazy("Its gap to its own bound, mean"): over_those(fmean(gaps)),
        lazy("Its gap to its own bound, worst"): over_those(max(gaps)),
    }


def beside_published(rows: list[Row]) -> list[tuple[str, str, str]]:
    """Each figure, ours, and the study's where it has one."""
    return [
        (said(figure), ours, said(PUBLISHED.get(figure, "")))
        for figure, ours in (summary(rows) | proofs(rows)).items()
    ]


def published_note(rows: list[Row]) -> str:
    weeks = _("They are of single rounds, not of weeks.") if any(row.get("is_week") for row in rows) else ""
    return words.sentences([_("The published figures come from {origin}.", origin=PUBLISHED_ON), weeks])


def _of(some: int, all_: int) -> str:
    return _("{some} of {all}", some=some, all=all_)


def _given(rows: list[Row], column: str) -> list[float]:
    return [row[column] for row in rows if row.get(column) is not None]


def _pct(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}%"

"""One solve of a study. It travels as JSON data, so that any executor can run it."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from core.evaluate import evaluate
from core.language import _, words
from core.network import EPS, Network, build_network
from core.plan import OPTIMAL_GAP, Plan, Result
from core.plan.certainty import most_saving_pct
from core.scenario import Draft, Scenario
from core.scenario.parsing import parse_scenario
from core.serial import from_data, to_data
from core.whatif.levers import Lever, pull
from core.workspace import Totals
from models.options import Options
from models.solve import solve

# A scenario as JSON text.
Cells = str

# The options of the first journals. One added since counts in a key only where it is set.
_ALWAYS_KEYED = (
    "solver", "seconds", "seed", "iterations", "threads", "start", "locked", "change_cost", "gamma",
    "as_published",
)  # fmt: skip
# The same for the fields of a task, a lever and a plan.
_FIRST_FIELDS = {*_ALWAYS_KEYED, "lever", "target", "port", "voyages", "calls", "sources"}


@dataclass(frozen=True)
class Task:
    cells: Cells
    options: Options
    lever: Lever | None = None  # pulled before solving

    @cached_property
    def key(self) -> str:
        """The same for the same work, in any run of any study, by any version."""
        described, usual = to_data(replace(self, cells=_digest(self.cells))), to_data(Options())
        described["options"] = {
            name: value
            for name, value in described["options"].items()
            if name in _ALWAYS_KEYED or value != usual[name]
        }
        return hashlib.sha256(json.dumps(_without_later_blanks(described)).encode()).hexdigest()[:24]


@dataclass(frozen=True)
class Outcome:
    result: Result | None = None  # None when the solve failed
    totals: Totals | None = None  # None when there is no plan
    without_lever: Totals | None = None  # if the plan is legal in the scenario as it was
    error: str | None = None

    @property
    def plan(self) -> Plan | None:
        return self.result.plan if self.result else None

    @property
    def trouble(self) -> str | None:
        """Why there is no plan."""
        if self.result is None or self.result.plan is not None:
            return self.error
        return words.sentences(self.result.report.notes) or _("No plan was found in the time.")

    @property
    def is_optimal(self) -> bool:
        return self.result is not None and self.result.report.status == "optimal"

    @property
    def bound(self) -> float | None:
        if self.result is None or self.totals is None or self.result.report.bound is None:
            return None
        return min(self.result.report.bound, self.totals.costs.total)

    @property
    def gap_pct(self) -> float | None:
        if self.result is None or self.totals is None:
            return None
        return most_saving_pct(self.totals.costs.total, self.result.report.bound)

    def with_bound_of(self, solves: Iterable["Outcome"]) -> "Outcome":
        """With the tightest bound of `solves` that covers it. They are of its scenario or a looser one."""
        if self.result is None or self.totals is None:
            return self
        cost, left_teu = self.totals.costs.total, self.totals.left_teu
        covering = [
            (bound, solve.is_optimal)
            for solve in (self, *solves)
            if solve.totals and (bound := solve.bound) is not None
            if self.totals.left_by_priority in ((), solve.totals.left_by_priority)
            if left_teu <= solve.totals.left_teu + EPS and most_saving_pct(cost, bound) is not None
        ]
        if not covering:
            return self
        bound = max(bound for bound, _optimal in covering)
        closed = any(optimal for _bound, optimal in covering) and cost - bound <= OPTIMAL_GAP * cost + EPS
        report = replace(self.result.report, bound=bound, status="optimal" if closed else "feasible")
        return replace(self, result=Result(self.plan, report))

    def elsewhere(self, totals: Totals | None) -> "Outcome":
        """The same plan in another scenario, where what was proved of it no longer holds."""
        if self.result is None or totals is None:
            return Outcome()
        report = replace(self.result.report, status="feasible", bound=None, bound_history=(), notes=())
        return Outcome(Result(self.plan, report), totals)

    def beats(self, other: "Outcome") -> bool:
        """Less cargo left behind, the highest priority first, or as little at a lower cost."""
        if self.totals is None or other.totals is None:
            return self.totals is not None
        if more_teu := self.totals.carries_more(other.totals)[0]:
            return more_teu > 0
        return self.totals.costs.total < other.totals.costs.total - EPS


def cells_of(scenario: Scenario | Draft) -> Cells:
    return json.dumps(scenario.to_draft() if isinstance(scenario, Scenario) else scenario)


@lru_cache(maxsize=2)
def network_of(cells: Cells) -> Network:
    return build_network(parse_scenario(json.loads(cells)))


def legal_totals(network: Network, plan: Plan | None) -> Totals | None:
    schedule = None if plan is None else evaluate(network, plan)
    return Totals.of(network, schedule) if schedule and schedule.is_legal else None


def perform(data: Any) -> Any:
    """From a `Task` to its `Outcome`, both as data."""
    task = from_data(Task, data)
    network = unchanged = network_of(task.cells)
    if task.lever:
        network = build_network(parse_scenario(pull(json.loads(task.cells), task.lever)))
    # There is a process for each core already.
    result = solve(network, replace(task.options, threads=1))
    result = Result(result.plan, replace(result.report, history=(), bound_history=(), details={}))
    without_lever = legal_totals(unchanged, result.plan) if task.lever else None
    return to_data(Outcome(result, legal_totals(network, result.plan), without_lever))


def _without_later_blanks(data: Any) -> Any:
    if isinstance(data, dict):
        kept = (name for name, value in data.items() if name in _FIRST_FIELDS or value not in (None, []))
        return {name: _without_later_blanks(data[name]) for name in kept}
    return list(map(_without_later_blanks, data)) if isinstance(data, list) else data


@lru_cache(maxsize=256)
def _digest(cells: Cells) -> str:
    return hashlib.sha256(cells.encode()).hexdigest()

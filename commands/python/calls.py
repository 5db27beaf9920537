"""What a script or notebook calls. docs/python.md describes it, and each call loads what it needs."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from core.errors import InputError
from core.evaluate import evaluate as evaluate_on
from core.language import _, in_language, plural, said, speaking, words
from core.network import Network, build_network
from core.plan import Plan, Result, SolverReport, Voyage
from core.scenario import Draft, Scenario
from core.scenario.parsing import parse_scenario
from models.options import Options

if TYPE_CHECKING:
    import pandas as pd

    from core.files.writing import Table

__all__ = [
    "InputError", "NoPlan", "Note", "Solution", "evaluate", "generate", "parse", "read", "read_plan",
    "sample", "solve", "speaking", "tables", "write",
]  # fmt: skip


class Note(UserWarning):
    """What was assumed in reading a file, or what a solver has to add."""


class NoPlan(Exception):
    """The solver declined the scenario, or found no plan in the time."""


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    """A plan with the scenario that it is for, so that neither is reported with another."""

    scenario: Scenario
    plan: Plan
    cost: float
    left_teu: float
    broken_rules: tuple[str, ...]
    is_optimal: bool  # proved, among plans that leave as little behind and keep the locked voyages
    bound: float | None  # none of those plans costs less
    _network: Network = field(kw_only=True)
    _report: SolverReport = field(kw_only=True)

    def __repr__(self) -> str:
        parts = [words.money(self.cost, self.scenario.settings.currency)]
        parts.append(plural("{count:,} voyage", "{count:,} voyages", len(self.plan.voyages)))
        if self.left_teu:
            parts.append(_("{teu} left behind", teu=words.teu(self.left_teu)))
        if self.broken_rules:
            parts.append(plural("breaks {count:,} rule", "breaks {count:,} rules", len(self.broken_rules)))
        return f"<{type(self).__name__}: {words.clauses(parts)}>"


def read(path: str | Path, **choices: Any) -> Scenario:
    """From a workbook, JSON, or a folder or zip of CSV files. Each assumption is a `Note` warning.

    `choices` settle what can be read in two ways: `columns`, `date_order`, `decimal` and `encoding`.
    """
    from core.files.reading import Choices, read_scenario

    reading = read_scenario(path, Choices(**choices))
    _warn(reading.notes)
    return reading.scenario


def read_plan(path: str | Path, **choices: Any) -> Plan:
    """From a plan's JSON, workbook or CSV files."""
    from core.files import reading

    return reading.read_plan(path, reading.Choices(**choices))


def parse(cells: Draft) -> Scenario:
    """From a dict laid out as a scenario's JSON, such as an edited `scenario.to_draft()`."""
    return parse_scenario(cells)


def sample(name: str = "west-river-week") -> Scenario:
    """One of the dashboard's samples."""
    from core.generator.samples import SAMPLES

    if name not in SAMPLES:
        names = words.alternatives(list(SAMPLES))
        raise InputError(_("there is no sample {name}: choose {names}", name=name, names=names))
    return SAMPLES[name].load()


def generate(
    ports: int = 20, sources: int = 40, *, seed: int = 0, rules: Literal["round", "week"] = "round"
) -> Scenario:
    """A network on the delta's ports and towns. The same arguments give the same one."""
    from core import generator

    return generator.generate(generator.Recipe(ports, sources, seed, rules=rules))


def solve(
    scenario: Scenario,
    solver: Literal["cg", "two-stage", "mip"] = "cg",
    *,
    seconds: float = Options.seconds,
    seed: int = 0,
    iterations: int | None = None,
    start: Plan | Solution | None = None,
    locked: Iterable[Voyage] = (),
) -> Solution:
    """`start` is repaired and improved, and `locked` voyages stay. A cap on `iterations` makes it repeat."""
    from models import solve as solving

    if not 0 < seconds < math.inf:
        raise InputError(_("seconds must be more than 0, and finite"))
    first = start.plan if isinstance(start, Solution) else start
    options = Options(solver, seconds, seed, iterations, start=first, locked=tuple(locked))
    network = build_network(scenario)
    result = solving.solve(network, options)
    if result.plan is None:
        raise NoPlan(words.sentences(result.report.notes) or _("No plan was found in the time."))
    _warn(result.report.notes)
    return _solution(network, result.plan, result.report)


def evaluate(scenario: Scenario, plan: Plan | Solution) -> Solution:
    """What any plan costs in this scenario, what it leaves behind and which rules it breaks."""
    plan = plan.plan if isinstance(plan, Solution) else plan
    return _solution(build_network(scenario), plan, SolverReport("hand", "feasible", 0))


def tables(subject: Scenario | Solution) -> "dict[str, pd.DataFrame]":
    """The sheets of its workbook, without their totals. The keys are English in any language."""
    from core.files.writing.plan import plan_tables
    from core.files.writing.scenario import scenario_tables

    if isinstance(subject, Solution):
        found = plan_tables(subject._network, Result(subject.plan, subject._report), plain=True)
    else:
        found = scenario_tables(subject)
    return {in_language("en", table.name): _frame(table) for table in found}


def write(subject: Scenario | Solution, path: str | Path) -> None:
    """As .xlsx, .json or a .zip of CSV files, and a solution also as .geojson."""
    from commands import outputs
    from core.files import writing
    from core.files.plan_json import plan_json

    if isinstance(subject, Solution):
        network, result = subject._network, Result(subject.plan, subject._report)
        writers = {
            ".xlsx": lambda: writing.plan_workbook(network, result),
            ".json": lambda: plan_json(network, result),
            ".zip": lambda: writing.plan_csv(network, result),
            ".geojson": lambda: writing.plan_geojson(network, subject.plan),
        }
    else:
        writers = {
            ".xlsx": lambda: writing.scenario_workbook(subject),
            ".json": lambda: writing.scenario_json(subject),
            ".zip": lambda: writing.scenario_csv(subject),
        }
    outputs.check_writable(path := Path(path), writers)
    outputs.write(path, writers[path.suffix.lower()](), quietly=True)


def _solution(network: Network, plan: Plan, report: SolverReport) -> Solution:
    schedule = evaluate_on(network, plan)
    broken = tuple(_plain(violation.message) for violation in schedule.violations)
    return Solution(
        network.scenario, plan, schedule.cost, schedule.left_teu, broken, report.status == "optimal",
        report.bound, _network=network, _report=report,
    )  # fmt: skip


def _frame(table: "Table") -> "pd.DataFrame":
    import pandas as pd

    from core.files.writing.table import typed

    shown = [(place, column) for place, column in enumerate(table.fields) if not column.hidden]
    rows = [[_plain(typed(row[place], column)[0]) for place, column in shown] for row in table.rows]
    return pd.DataFrame(rows, columns=[_plain(column.title) for _place, column in shown])


def _plain(value: Any) -> Any:
    """A text stays in the language now spoken, wherever it is printed later."""
    return str.__str__(said(value)) if isinstance(value, str) else value


def _warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(_plain(note), Note, stacklevel=3)

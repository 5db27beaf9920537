"""Cost, gap, bound, time and peak memory of solvers, by network and in sum.

python -m benchmarks.solvers [FOLDER ...] [--run cg pyvrp] [--seconds 10]

A folder holds scenarios and a best.csv with the columns name and best_known, and teu_left if the best plan
leaves cargo. With no folder the networks are generated, and gaps are to the best plan of the run. It fails
if a bound exceeds any known plan.
"""

import argparse
import statistics
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from unittest.mock import patch

import psutil

from benchmarks.networks import Case, cases, percent_above
from core.evaluate import evaluate
from core.files.plan_json import plan_json
from core.network import EPS
from core.plan import Result, SolverReport
from models.cg import course, epochs
from models.cg.week import epochs as week_epochs
from models.options import Options
from models.solve import FOR_WEEKS, SOLVERS, solve

# What `cg` adds to the study's method, each switched off in turn to show what it earns.
ABLATIONS: dict[str, list[tuple[Any, str, Any]]] = {
    "cg-no-master": [(course, "MASTER_ROUNDS", ())],
    "cg-no-pricing": [
        (epochs, "EFFORT", replace(epochs.EFFORT, pricing_rounds=0)),
        (week_epochs, "PRICING_ROUNDS", 0),
    ],
    "cg-no-crossover": [(course, "POPULATION", 1)],
}
CONTENDERS = (
    f"cg, cg-as-published, {', '.join(ABLATIONS)}, cg-week-search, two-stage, two-stage:GAMMA, mip, pyvrp"
)
_MET_PCT = 0.01
_ROUNDING = 0.005  # of the costs in best.csv


@dataclass(frozen=True)
class Run:
    report: SolverReport
    cost: float | None  # None unless the plan is legal and leaves no more than the best known
    left_teu: float | None
    first_s: float | None  # until the first such plan
    peak_mb: float
    gap_pct: float | None = None
    missed_optimum: bool = False
    bound_pct: float | None = None  # below the same reference
    false_bound: bool = False


@contextmanager
def peak_memory() -> Iterator[list[int]]:
    """Samples of this process's resident bytes, libraries included."""
    process, done = psutil.Process(), threading.Event()
    samples = [process.memory_info().rss]

    def sample() -> None:
        while not done.wait(0.1):
            samples.append(process.memory_info().rss)

    threading.Thread(target=sample, daemon=True).start()
    try:
        yield samples
    finally:
        done.set()


def run_contender(contender: str, case: Case, options: Options) -> Result:
    if contender == "pyvrp":
        from benchmarks.pyvrp_models import best_of_threads

        began = time.perf_counter()
        plan = best_of_threads(case.network, options)
        return Result(
            plan, SolverReport(contender, "feasible" if plan else "no_plan", time.perf_counter() - began)
        )
    if contender in ABLATIONS:
        with ExitStack() as patches:
            for change in ABLATIONS[contender]:
                patches.enter_context(patch.object(*change))
            return solve(case.network, options)
    if contender == "cg-week-search":  # on a round, to show what the round's own kernels earn
        with patch.dict(SOLVERS, cg=FOR_WEEKS["cg"]):
            return solve(case.network, options)
    if contender == "cg-as-published":
        return solve(case.network, replace(options, as_published=True))
    solver, _, gamma = contender.partition(":")
    return solve(case.network, replace(options, solver=solver, gamma=float(gamma) if gamma else None))


def measure(contender: str, case: Case, options: Options, plans: Path | None) -> Run:
    with peak_memory() as samples:
        result = run_contender(contender, case, options)
    schedule = result.plan and evaluate(case.network, result.plan)
    left_teu, most_teu = schedule.left_teu if schedule and schedule.is_legal else None, case.left_teu + EPS
    cost = schedule.cost if schedule and left_teu is not None and left_teu <= most_teu else None
    if plans and result.plan:
        (plans / contender).mkdir(parents=True, exist_ok=True)
        (plans / contender / f"{case.name}.json").write_bytes(plan_json(case.network, result))
    first_s = next((step.seconds for step in result.report.history if step.left_teu <= most_teu), None)
    return Run(result.report, cost, left_teu, first_s, max(samples) / 2**20)


def with_gap(run: Run, case: Case, best_of_run: float | None) -> Run:
    reference = case.best_known or best_of_run
    run = replace(
        run,
        false_bound=(run.report.least_left_teu or 0) > case.left_teu + _ROUNDING and bool(case.best_known),
    )
    if run.cost is None or reference is None:
        return replace(run, missed_optimum=case.proved)
    gap_pct = percent_above(run.cost, reference)
    run = replace(run, gap_pct=gap_pct, missed_optimum=case.proved and gap_pct > _MET_PCT)
    # A bound for plans that leave less than the best known may be higher than its cost.
    if (bound := run.report.bound) is None or (run.left_teu or 0) < case.left_teu - EPS:
        return run
    is_false = run.false_bound or bound > min(reference, best_of_run or reference) + _ROUNDING
    return replace(run, bound_pct=-percent_above(bound, reference), false_bound=is_false)


def _cell(value: float | None, width: int, decimals: int) -> str:
    return f"{'-':>{width}}" if value is None else f"{value:{width},.{decimals}f}"


def print_run(name: str, contender: str, run: Run) -> None:
    figures = (
        (run.cost, 14, 2),
        (run.left_teu, 9, 0),
        (run.gap_pct, 8, 3),
        (run.bound_pct, 9, 3),
        (run.report.seconds, 7, 1),
        (run.first_s, 8, 2),
        (run.peak_mb, 7, 0),
    )
    print(
        f"{name:20}{contender:17}{''.join(_cell(*figure) for figure in figures)}  {run.report.status}",
        flush=True,
    )


def print_sum(contender: str, runs: list[Run]) -> None:
    gaps = [run.gap_pct for run in runs if run.gap_pct is not None]
    bounds = [run.bound_pct for run in runs if run.bound_pct is not None]
    own = [-percent_above(run.report.bound, run.cost) for run in runs if run.report.bound and run.cost]
    seconds = [run.report.seconds for run in runs]
    print(
        f"{contender}: {len(gaps)} of {len(runs)} carried as much as the best known;",
        f"gap mean {statistics.fmean(gaps):.3f}%, worst {max(gaps):.3f}%;" if gaps else "",
        f"{len(bounds)} bounds, mean {statistics.fmean(bounds):.3f}% below, worst {max(bounds):.3f}%;"
        if bounds
        else "",
        f"{statistics.fmean(own):.3f}% below their own plans;" if own else "",
        f"{sum(run.report.status == 'optimal' for run in runs)} proved,",
        f"{sum(run.missed_optimum for run in runs)} known optima missed;",
        f"mean {statistics.fmean(seconds):.1f} s, longest {max(seconds):.1f} s;",
        f"peak {max(run.peak_mb for run in runs):,.0f} MB",
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--run", nargs="+", default=["cg"], metavar="SOLVER", help=f"any of: {CONTENDERS}")
    parser.add_argument("--only", default="*", metavar="PATTERN", help="of network names, such as '*-p10-*'")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=1, help="so many runs, from --seed on, and their spread")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--plans", type=Path, metavar="FOLDER", help="write each plan there as JSON")
    arguments = parser.parse_args()
    options = Options(seconds=arguments.seconds, seed=arguments.seed, threads=arguments.threads)

    print(f"{'network':20}{'solver':17}{'cost':>14}{'TEU left':>9}{'gap %':>8}{'bound %':>9}", end="")
    print(f"{'s':>7}{'first s':>8}{'MB':>7}")
    runs: dict[str, list[Run]] = defaultdict(list)
    spreads: dict[str, list[float]] = defaultdict(list)
    false_bounds = []
    for case in cases(arguments.folders, arguments.only):
        measured = [
            (name, measure(name, case, replace(options, seed=seed), arguments.plans))
            for name in arguments.run
            for seed in range(options.seed, options.seed + arguments.seeds)
        ]
        best = min((run.cost for _, run in measured if run.cost is not None), default=None)
        for name in arguments.run:
            costs = [run.cost for contender, run in measured if contender == name and run.cost]
            spreads[name] += [percent_above(max(costs), min(costs))] if len(costs) > 1 else []
        for contender, run in measured:
            runs[contender].append(with_gap(run, case, best))
            print_run(case.name, contender, runs[contender][-1])
            false_bounds += [f"{contender} on {case.name}"] * runs[contender][-1].false_bound
    for contender, its_runs in runs.items():
        print_sum(contender, its_runs)
        if spread := spreads[contender]:
            print(f"  spread of seeds: mean {statistics.fmean(spread):.3f}%, worst {max(spread):.3f}%")
    if false_bounds:
        sys.exit(f"A bound exceeds a known plan: {', '.join(false_bounds)}")


if __name__ == "__main__":
    main()

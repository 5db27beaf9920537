"""The one way to run a solver."""

import threading
from collections.abc import Callable
from importlib import import_module
from typing import Protocol, cast

from core.errors import InputError
from core.evaluate import evaluate
from core.network import Network
from core.plan import Improvement, Result, SolverReport, Status
from models.options import Options
from models.tracker import Progress, Tracker

# Loaded on use, since Pyomo and numba each take a while.
SOLVERS = {"cg": "models.cg.solver", "two-stage": "models.two_stage.solver", "mip": "models.mip.solver"}


class Solver(Protocol):
    """A module with these two functions."""

    def prepare(self) -> None:
        """Load and compile whatever `run` needs, off the clock."""

    def run(self, network: Network, options: Options, tracker: Tracker) -> None:
        """Offer plans to the tracker, and return when its time is up. `options.start` may break rules."""


def prepare(name: str) -> Solver:
    """Load a solver. The first call on a machine compiles the search, which takes a while."""
    if name not in SOLVERS:
        raise InputError(f"unknown solver {name}: choose from {', '.join(SOLVERS)}")
    solver = cast(Solver, import_module(SOLVERS[name]))
    solver.prepare()
    return solver


def solve(
    network: Network,
    options: Options | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Plan a network. Setting `stop` ends the solve early with the best plan so far."""
    options = options or Options()
    solver = prepare(options.solver)
    history: list[Improvement] = []

    def report(tracker: Tracker, improved: bool) -> None:
        progress = Progress(tracker.phase, tracker.elapsed_s, bound=tracker.bound)
        if improved and tracker.best:
            best = evaluate(network, tracker.best.plan)
            history.append(Improvement(progress.seconds, best.cost, best.left_teu))
            progress = Progress(tracker.phase, progress.seconds, best.plan, best.cost, best.left_teu)
        if on_progress:
            on_progress(progress)

    tracker = Tracker(network, options.seconds, stop, report)
    solver.run(network, options, tracker)
    status: Status = "optimal" if tracker.proved else "feasible"
    if tracker.best is None:
        status = "declined" if tracker.declined else "no_plan"
    return Result(
        tracker.best.plan if tracker.best else None,
        SolverReport(
            options.solver, status, tracker.elapsed_s, tracker.bound, tracker.stop.is_set(),
            tuple(tracker.notes), tuple(history), tracker.details,
        ),
    )  # fmt: skip

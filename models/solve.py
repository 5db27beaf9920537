"""The one way to run a solver."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Protocol, cast

from core.errors import InputError
from core.evaluate import evaluate
from core.language import _, words
from core.network import Network
from core.plan import LOCKS_NOTE, Improvement, Plan, Result, SolverReport, Status, Tightening
from models.options import Options
from models.replan import Replan
from models.replan.past import solve_from_now
from models.tracker import Progress, Tracker

# Loaded on use, since Pyomo and numba each take a while.
SOLVERS = {"cg": "models.cg.solver", "two-stage": "models.two_stage.solver", "mip": "models.mip.solver"}
AS_PUBLISHED = {"cg": "models.cg.published"}
# For all that is not a plain round. A solver that is not listed takes both.
FOR_WEEKS = {"cg": "models.cg.week.solver", "two-stage": "models.two_stage.week"}


class Solver(Protocol):
    """A module with these two functions."""

    def prepare(self) -> None:
        """Load and compile whatever `run` needs, off the clock."""

    def run(self, network: Network, options: Options, tracker: Tracker) -> None:
        """Offer plans to the tracker, and return when its time is up. `options.start` may break rules."""


def prepare(name: str, as_published: bool = False, is_round: bool = True) -> Solver:
    """Load a solver. The first call on a machine compiles the search, which takes a while."""
    if name not in SOLVERS:
        raise InputError(
            _("unknown solver {name}: choose from {names}", name=name, names=words.series(list(SOLVERS)))
        )
    modules = SOLVERS | (FOR_WEEKS if not is_round else AS_PUBLISHED if as_published else {})
    solver = cast(Solver, import_module(modules[name]))
    solver.prepare()
    return solver


def refuse_as_published(network: Network, options: Options) -> None:
    if options.as_published and options.solver in AS_PUBLISHED and network.scenario.format > 1:
        raise InputError(
            _(
                "The study's method, as published, plans one round of sailings: one call at each port, one "
                "voyage for each vessel, and no split cargo. This scenario is of format 2, which goes beyond "
                "that. Plan it without --as-published."
            )
        )


def solve(
    network: Network,
    options: Options | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Plan a network. Setting `stop` ends the solve early with the best plan so far."""
    options = options or Options()
    refuse_as_published(network, options)
    if options.start and options.start.past:
        return solve_from_now(network, options, on_progress, partial(_solve, stop=stop, wants_bound=False))
    return _solve(network, options, on_progress, stop)


def _solve(
    network: Network,
    options: Options,
    on_progress: Callable[[Progress], None] | None,
    stop: threading.Event | None,
    wants_bound: bool = True,
) -> Result:
    solver = prepare(options.solver, options.as_published, network.is_round)
    replan = Replan(network, options)
    history: list[Improvement] = []
    bounds: list[Tightening] = []

    def report(tracker: Tracker, improved: bool) -> None:
        progress = Progress(tracker.phase, tracker.elapsed_s, bound=replan.whole_bound(tracker.bound))
        progress = replace(progress, least_left_teu=tracker.least_left_teu)
        if progress.bound is None:
            bounds.clear()  # any earlier ones do not cover the best plan
        elif not bounds or progress.bound > bounds[-1].bound:
            bounds.append(Tightening(progress.seconds, progress.bound))
        if improved and tracker.best:
            best = evaluate(network, replan.finish(tracker.best.plan))
            history.append(Improvement(progress.seconds, best.cost, best.left_teu))
            progress = replace(progress, plan=best.plan, cost=best.cost, left_teu=best.left_teu)
        if on_progress:
            on_progress(progress)

    tracker = replan.tracker(stop, report)
    tracker.wants_bound &= wants_bound
    if replan.options.start is not None:
        tracker.offer(replan.options.start)  # so that an edit which only relaxes never gives a worse plan
    if replan.network.total_teu or replan.network.sources:
        solver.run(replan.network, replan.options, tracker)
    else:
        tracker.offer(Plan())
        tracker.bound, tracker.proved = 0.0, True
    return _result(options.solver, replan, tracker, history, bounds)


def _result(
    name: str, replan: Replan, tracker: Tracker, history: list[Improvement], bounds: list[Tightening]
) -> Result:
    status: Status = "optimal" if tracker.proved and replan.keeps_costs else "feasible"
    if tracker.best is None:
        status = "declined" if tracker.declined else "no_plan"
    bound, notes = replan.whole_bound(tracker.bound), replan.notes + tracker.notes
    if bound is not None and replan.locked.voyages:
        notes.append(LOCKS_NOTE)
    if bound is not None and (not bounds or bound != bounds[-1].bound):
        bounds.append(Tightening(tracker.elapsed_s, bound))
    report = SolverReport(
        name,
        status,
        tracker.elapsed_s,
        bound,
        tracker.stop.is_set(),
        tuple(notes),
        tuple(history),
        tracker.details,
        tuple(bounds),
        len(replan.locked.voyages),
        tracker.least_left_teu,
    )
    return Result(replan.settle(tracker.best.plan) if tracker.best else None, report)

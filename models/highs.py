"""HiGHS, held to a deadline.

HiGHS overruns its own time limit by seconds, and is as slow to notice an interrupt. So it runs in a
thread that hands over each solution as it is found. When the time is up the caller takes what has come
and leaves, and the thread ends by itself. Each thread has its own HiGHS scheduler, so neither a
straggler nor its `threads` option affects the next solve.

Pyomo's own solver interface is not used: it captures stdout, and two such solves at once deadlock.
"""

import atexit
import math
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import Any, Literal

import highspy
import numpy as np

from core.arrays import Floats

Remaining = Callable[[], float]  # seconds left, asked often: it may drop to zero at any moment

# The dual simplex suits a model that has gained rows, and the primal one that has gained columns.
DUAL_SIMPLEX, PRIMAL_SIMPLEX = 1, 4

_POLL_S = 0.02
_running: set[threading.Thread] = set()
_leaving = threading.Event()


@dataclass
class Outcome:
    """`optimal` is within the relative gap asked for. `stopped` proves nothing beyond its `bound`."""

    status: Literal["optimal", "infeasible", "stopped"] = "stopped"
    values: Floats | None = None  # of the best solution, by column
    objective: float = math.inf
    bound: float = -math.inf


def new_highs(threads: int = 1, seed: int = 0, gap: float = 1e-4) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", max(threads, 1))
    highs.setOptionValue("random_seed", seed % 2**31)
    highs.setOptionValue("mip_rel_gap", gap)
    return highs


def run_highs(
    highs: highspy.Highs,
    remaining_s: Remaining,
    on_solution: Callable[[Floats], None] | None = None,
    on_bound: Callable[[float], None] | None = None,
) -> Outcome:
    """Minimise a mixed-integer program. The callbacks run in the caller's thread, and never after this.

    `highs` must not be used again: it may still be running. A start given to it must set every integer
    column, or HiGHS first solves for the others and reports that smaller problem's bound.
    """
    outcome = Outcome()
    if (seconds := remaining_s()) <= 0:
        return outcome
    highs.setOptionValue("time_limit", seconds)
    run = _Run(highs)
    try:
        while True:
            # Read before the queue is emptied, so that a last solution is not missed.
            finished, latest = run.finished.is_set(), None
            with suppress(Empty):
                latest = run.solutions.get(timeout=0 if finished else _POLL_S)
                while True:
                    latest = run.solutions.get_nowait() or latest
            if latest and latest[0] < outcome.objective:
                outcome.objective, outcome.values = latest
                if on_solution:
                    on_solution(latest[1])
            if run.bound > outcome.bound:
                outcome.bound = run.bound
                if on_bound:
                    on_bound(outcome.bound)
            if finished:
                outcome.status = run.status
                return outcome
            if remaining_s() <= 0:
                return outcome
    finally:
        run.abandoned.set()


class _Run:
    """The solver's thread, and what it has to report."""

    def __init__(self, highs: highspy.Highs) -> None:
        self.solutions: SimpleQueue[tuple[float, Floats] | None] = SimpleQueue()  # None only wakes the reader
        self.bound = -math.inf
        self.status: Literal["optimal", "infeasible", "stopped"] = "stopped"
        self.finished, self.abandoned = threading.Event(), threading.Event()
        highs.cbMipImprovingSolution.subscribe(self._improved)
        highs.cbMipInterrupt.subscribe(self._check_in)
        thread = threading.Thread(target=self._solve, args=(highs,), name="HiGHS", daemon=True)
        _running.add(thread)
        thread.start()

    def _improved(self, event: Any) -> None:
        self.solutions.put((event.data_out.objective_function_value, np.array(event.data_out.mip_solution)))

    def _check_in(self, event: Any) -> None:
        if math.isfinite(event.data_out.mip_dual_bound):
            self.bound = event.data_out.mip_dual_bound
        if self.abandoned.is_set() or _leaving.is_set():
            event.interrupt()

    def _solve(self, highs: highspy.Highs) -> None:
        try:
            highs.run()
            status, info = highs.getModelStatus(), highs.getInfo()
            if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
                self.solutions.put((info.objective_function_value, np.array(highs.getSolution().col_value)))
            is_mip = info.mip_node_count >= 0
            if is_mip and math.isfinite(info.mip_dual_bound):
                self.bound = info.mip_dual_bound
            if status == highspy.HighsModelStatus.kOptimal:
                self.status = "optimal"
                self.bound = self.bound if is_mip else info.objective_function_value
            elif status == highspy.HighsModelStatus.kInfeasible:
                self.status = "infeasible"
        finally:
            self.finished.set()
            self.solutions.put(None)
            highs.clearCallbacks()  # type: ignore[no-untyped-call]
            highspy.Highs.resetGlobalScheduler(True)  # this thread's workers
            _running.discard(threading.current_thread())


@atexit.register
def _wait_for_stragglers() -> None:
    """A thread that calls back into a Python that is shutting down aborts the process."""
    _leaving.set()
    for thread in list(_running):
        while thread.is_alive():
            thread.join(_POLL_S)  # Windows lets no Ctrl-C into a wait that has no timeout


def solve_pyomo(
    model: Any,
    remaining_s: Remaining,
    *,
    threads: int = 1,
    seed: int = 0,
    gap: float = 1e-4,
    warm_start: bool = False,
    settings: dict[str, Any] | None = None,
    on_solution: Callable[[], None] | None = None,
    on_bound: Callable[[float], None] | None = None,
) -> Outcome:
    """Minimise a linear Pyomo model, leaving the best solution in its variables.

    Each better solution is loaded into the variables before `on_solution` is called. `warm_start` starts
    from the values of the integer variables, 0 where they have none. `settings` are HiGHS options.
    """
    from models.matrix import compile_model  # Pyomo is slow to load, and `run_highs` does not need it

    matrix = compile_model(model, remaining_s)
    if matrix is None:
        return Outcome()
    highs = new_highs(threads, seed, gap)
    for name, value in (settings or {}).items():
        highs.setOptionValue(name, value)
    highs.passModel(matrix.lp)
    if warm_start:
        columns, values = matrix.integer_values()
        highs.setSolution(len(columns), columns, values)

    def load(values: Floats) -> None:
        matrix.load(values)
        if on_solution:
            on_solution()

    return run_highs(highs, remaining_s, load, on_bound)

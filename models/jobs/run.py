"""One job on one worker, from its start to its saved result."""

import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from core.language import _, words
from core.plan import LOCKS_NOTE, Improvement, Result, SolverReport, Tightening
from core.serial import from_data, to_data
from core.workspace import WorkspaceError
from models.jobs.job import Job
from models.jobs.process import WorkerDied, WorkerProcess
from models.jobs.worker import Message
from models.tracker import Progress

STOP_WAIT_S = 2.0  # for a solver to answer Stop, before its process is ended
OVERRUN_S = 60.0  # past its limit, before a solver is taken to have hung
CHECKPOINT_S = 2.0  # between saves of the best plan so far
_POLL_S = 0.05


class _Failed(Exception):
    pass


class Run:
    def __init__(
        self, job: Job, worker: WorkerProcess, stop: threading.Event, publish: Callable[[Job], None]
    ) -> None:
        self._job, self._worker, self._stop, self._publish = job, worker, stop, publish

    def finish(self) -> Job:
        """Whatever happens to the worker, the best plan is kept. Returns the job's last state."""
        result, error = None, None
        try:
            if self._prepare():
                result = self._solve()
        except _Failed as failure:
            error = str(failure)
        except WorkerDied:
            self._worker.end()
            error = _("The solver's process ended unexpectedly, perhaps for lack of memory.")
        except Exception as fault:  # a job must end, or it would hold its place in the queue for ever
            logging.getLogger(__name__).exception("A solve failed")
            self._worker.end()
            error = _("The solve failed ({kind}: {error}).", kind=type(fault).__name__, error=fault)
        if error and self._job.best:
            if self._job.request.proves is None:
                kept = _("This is the best plan found before that.")
            else:
                kept = _("This is the best bound found before that.")
            result = self._best_so_far(words.sentences([error, kept]))
        if result is None:
            return replace(self._job, state="failed" if error else "cancelled", error=error)
        request = self._job.request
        result = request.renumbered(result)
        try:
            if request.keep_better and (rival := request.workspace.plans.current(request.scenario_id)):
                self._job = replace(self._job, rival_id=rival.id)
            plan_id = self._job.save(result)
        except WorkspaceError as unsaved:
            return replace(self._job, state="failed", result=result, error=str(unsaved))
        return replace(
            self._job, state="failed" if error else "done", result=result, plan_id=plan_id, error=error
        )

    def _prepare(self) -> bool:
        """False if stopped meanwhile. The worker is then left to finish compiling, for the next solve."""
        request = self._job.request
        is_round = request.inputs.sound_network().is_round
        self._worker.send({"job": self._job.id, "prepare": request.options.solver, "is_round": is_round})
        while not self._stop.is_set():
            if "prepared" in self._receive():
                return True
        return False

    def _solve(self) -> Result:
        inputs, options = self._job.request.inputs, self._job.request.options
        self._update(state="running", phase=_("Reading the network"), since=time.monotonic())
        order = {"solve": inputs.text.decode(), "key": inputs.key, "options": to_data(options)}
        self._worker.send({"job": self._job.id, **order})
        stop_by, saved_at, saved = math.inf, time.monotonic(), (self._job.best, self._job.bound)
        while time.monotonic() < stop_by and self._job.elapsed_s < options.seconds + OVERRUN_S:
            if self._stop.is_set() and stop_by == math.inf:
                self._worker.send({"stop": self._job.id})
                stop_by = time.monotonic() + STOP_WAIT_S
            reply = self._receive()
            if "result" in reply:
                return from_data(Result, reply["result"])
            if "progress" in reply:
                self._note(from_data(Progress, reply["progress"]))
            reached = self._job.best, self._job.bound
            if self._job.best and time.monotonic() > saved_at + CHECKPOINT_S and reached != saved:
                saved_at, saved = time.monotonic(), reached if self._checkpoint() else saved
        self._worker.end()
        if not self._stop.is_set():
            raise _Failed(_("The solver ran far past its time limit and was ended."))
        return self._best_so_far()

    def _receive(self) -> Message:
        reply = self._worker.receive(self._job.id, _POLL_S)
        if "error" in reply:
            raise _Failed(reply["error"])
        return reply

    def _note(self, progress: Progress) -> None:
        changes: dict[str, Any] = {"phase": progress.phase, "least_left_teu": progress.least_left_teu}
        if not progress.seconds:  # the solver's clock starts now
            changes["since"] = time.monotonic()
        if progress.plan and progress.cost is not None:
            step = Improvement(progress.seconds, progress.cost, progress.left_teu or 0.0)
            changes |= {"best": progress.plan, "history": (*self._job.history, step)}
        if (bound := progress.bound) != self._job.bound:
            # A solver may take a bound back, as when it finds that some cargo must be left.
            changes["bound_history"] = () if bound is None else (
                *(earlier for earlier in self._job.bound_history if earlier.bound < bound),
                Tightening(progress.seconds, bound),
            )  # fmt: skip
        self._update(**changes)

    def _best_so_far(self, *notes: str) -> Result:
        job, options = self._job, self._job.request.options
        if job.best is None:
            return Result(None, SolverReport(options.solver, "no_plan", job.elapsed_s, stopped=True))
        report = SolverReport(
            options.solver, "feasible", job.elapsed_s, job.bound, stopped=True,
            notes=(*notes, LOCKS_NOTE) if job.locked_voyages and job.bound is not None else notes,
            history=job.history, bound_history=job.bound_history, locked_voyages=job.locked_voyages,
            least_left_teu=job.least_left_teu,
        )  # fmt: skip
        return Result(job.best, report)

    def _checkpoint(self) -> bool:
        # A proof's checkpoint is on show while the proof runs, so it cannot speak of a closing.
        closed = _("Feederplan closed during this solve. This is the best plan found by then.")
        result = self._best_so_far(closed) if self._job.request.proves is None else self._best_so_far()
        try:
            plan_id = self._job.save(self._job.request.renumbered(result), unfinished=True)
        except WorkspaceError:  # the final save reports it
            return False
        self._update(checkpoint_id=plan_id, checkpoint_s=result.report.seconds)
        return True

    def _update(self, **changes: Any) -> None:
        self._job = replace(self._job, stopping=self._stop.is_set(), **changes)
        self._publish(self._job)

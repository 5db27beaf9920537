"""The queue of solves. It runs in threads of its own, whether or not a browser is watching."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import count

from core.errors import InputError
from core.language import _
from core.workspace import Inputs
from models.jobs.job import Job, Request
from models.jobs.process import COMMAND, WorkerProcess
from models.jobs.run import Run
from models.options import Options

MOST_FINISHED = 20  # jobs remembered; their results are in the workspace


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class SolveQueue:
    """First come, first served, with as many solves at once as the cores can give full threads."""

    def __init__(self, slots: int | None = None, command: Sequence[str] = COMMAND) -> None:
        self.slots = slots or max(usable_cores() // Options.threads, 1)
        self._command = command
        self._changed = threading.Condition()
        self._ids = count(1)
        self._jobs: dict[int, Job] = {}
        self._stops: dict[int, threading.Event] = {}  # of the jobs that have a worker
        self._idle: list[WorkerProcess] = []  # the warmest last
        self._closed = False
        self._borrowers: dict[Callable[[int], object], int | None] = {}  # with what each was last told

    def warm_up(self) -> None:
        """Have a worker load and compile the solvers in the background, unless there is one."""
        with self._changed:
            if not (self._idle or self._stops or self._closed):
                with suppress(OSError):  # the first solve reports it
                    self._idle.append(WorkerProcess(self._command))

    def submit(self, request: Request) -> Job:
        """Asking again for a solve that is still under way, as a double click does, returns that one."""
        if request.inputs.faults:
            raise InputError(request.inputs.faults)
        with self._changed:
            for job in self.jobs(request.scenario_id):
                if job.is_active and not job.stopping and _asks(job.request) == _asks(request):
                    return job
            job = Job(next(self._ids), request, since=time.monotonic())
            self._jobs[job.id] = job
            self._start_waiting()
            return self._jobs[job.id]

    def jobs(self, scenario_id: str) -> list[Job]:
        """One scenario's solves, oldest first: those under way and those lately finished."""
        with self._changed:
            return [job for job in self._jobs.values() if job.request.scenario_id == scenario_id]

    def ahead_of(self, job_id: int) -> int:
        with self._changed:
            return sum(job.is_active and job.id < job_id for job in self._jobs.values())

    def stop(self, *job_ids: int) -> None:
        """Running solves end with their best plans, and waiting ones never start."""
        with self._changed:
            for job_id in job_ids:
                if job_id in self._stops:
                    self._stops[job_id].set()
                    self._publish(replace(self._jobs[job_id], stopping=True))
                elif (job := self._jobs.get(job_id)) and job.is_active:
                    self._publish(replace(job, state="cancelled", since=time.monotonic()))

    def save_again(self, job_id: int) -> None:
        """For a result that a full disk, say, kept from being saved. Raises WorkspaceError as before."""
        job = self._jobs.get(job_id)
        if job and job.result and job.is_unsaved:
            plan_id = job.save(job.result)
            self._publish(replace(job, state="done", plan_id=plan_id, error=None))

    def wait(self, job_id: int, timeout_s: float | None = None, for_any_plan: bool = False) -> Job:
        """The job once it has finished or, if asked, has a first plan; or as it is when the time is up."""

        def is_ready() -> bool:
            job = self._jobs[job_id]
            return not job.is_active or (for_any_plan and job.best is not None)

        with self._changed:
            self._changed.wait_for(is_ready, timeout_s)
            return self._jobs[job_id]

    def lend_cores(self, tell: Callable[[int], object]) -> None:
        """Tell a study how many cores the solves leave, now and at each change, until its pipe closes."""
        with self._changed:
            self._borrowers[tell] = None
            self._tell_borrowers()

    def close(self) -> None:
        """Stop every solve, keep their best plans, and end the workers."""
        with self._changed:
            self._closed = True
            self.stop(*self._jobs)
            self._changed.wait_for(lambda: not self._stops)
            while self._idle:
                self._idle.pop().end()

    def _start_waiting(self) -> None:
        waiting = [job for job in self._jobs.values() if job.state == "queued"]
        for job in waiting[: self.slots - len(self._stops)]:
            try:
                worker = self._take_worker()
            except OSError as error:
                fault = _("The solver could not start: {error}.", error=error)
                self._publish(replace(job, state="failed", error=fault))
                continue
            self._stops[job.id] = threading.Event()
            self._publish(replace(job, state="preparing", since=time.monotonic()))
            threading.Thread(target=self._run, args=(self._jobs[job.id], worker), daemon=True).start()
        self._tell_borrowers()

    def _tell_borrowers(self) -> None:
        taken = sum(self._jobs[job_id].request.options.threads for job_id in self._stops)
        free = max(usable_cores() - taken, 0)
        for tell in [tell for tell, told in self._borrowers.items() if told != free]:
            try:
                tell(free)
                self._borrowers[tell] = free
            except (OSError, ValueError):
                del self._borrowers[tell]

    def _take_worker(self) -> WorkerProcess:
        self._idle = [worker for worker in self._idle if worker.is_alive]
        return self._idle.pop() if self._idle else WorkerProcess(self._command)

    def _run(self, job: Job, worker: WorkerProcess) -> None:
        try:
            job = Run(job, worker, self._stops[job.id], self._publish).finish()
        finally:
            with self._changed:
                del self._stops[job.id]
                if worker.is_alive:
                    self._idle.append(worker)
                self._publish(
                    replace(job, state="failed" if job.is_active else job.state, since=time.monotonic())
                )
                finished = [job for job in self._jobs.values() if not job.is_active]
                for old in sorted(finished, key=lambda job: job.since)[:-MOST_FINISHED]:
                    del self._jobs[old.id]
                self._start_waiting()
                self.warm_up()

    def _publish(self, job: Job) -> None:
        if not job.is_active:  # let go of the parsed scenario, which can be large
            inputs = job.request.inputs
            job = replace(
                job, request=replace(job.request, inputs=Inputs(inputs.key, inputs.name, inputs.text))
            )
        with self._changed:
            self._jobs[job.id] = job
            self._changed.notify_all()


def _asks(request: Request) -> tuple[object, ...]:
    return request.inputs.key, request.options, request.purpose, request.proves


_creating = threading.Lock()
_the_queue = cache(SolveQueue)


def shared_queue() -> SolveQueue:
    """The one queue of this process, with a worker warming up or warm."""
    with _creating:
        queue = _the_queue()
    queue.warm_up()
    return queue

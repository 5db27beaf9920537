"""Runs a study's solves until it wants no more, or is stopped."""

import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from datetime import date
from typing import Any

from core.errors import InputError
from core.language import _
from core.serial import from_data, to_data
from models.studies.executors import Workers
from models.studies.journal import Journal
from models.studies.record import Record
from models.studies.study import OF_WEEKS, Outcomes, Standing, Study
from models.studies.task import Outcome

_POLL_S = 0.2


def run_study(
    study: Study,
    journal: Journal,
    workers: Workers,
    on_record: Callable[[Record], None] = lambda record: None,
    stop: threading.Event | None = None,
) -> Record:
    """`on_record` gets the results at the start and after each solve. Solves under way at a stop are lost."""
    stop = stop or threading.Event()
    running: dict[Future[Any], str] = {}
    while True:
        standing = study.advance(journal.outcomes)
        record = _record(study, standing, journal.outcomes, workers)
        on_record(record)
        waiting = {task.key: task for task in standing.tasks if task.key not in journal.outcomes}
        if stop.is_set() or not waiting:
            return record
        finished: set[Future[Any]] = set()
        while not finished and not stop.is_set():
            # No more are handed over than can run, so a stop leaves no queue behind on a cluster.
            room = max(workers.count(), 1) - workers.yielded() - len(running)
            for key in [key for key in waiting if key not in running.values()][: max(room, 0)]:
                running[workers.executor.submit(workers.perform, to_data(waiting[key]))] = key
            if running:
                finished = wait(running, _POLL_S, FIRST_COMPLETED).done
            else:
                stop.wait(_POLL_S)
        for future in finished:
            key, outcome = running.pop(future), _outcome(future)
            if not (outcome.error and stop.is_set()):  # Ctrl-C can reach a process that is still starting
                journal.add(key, outcome)


def _outcome(future: Future[Any]) -> Outcome:
    try:
        return from_data(Outcome, future.result())
    except BrokenExecutor:
        return Outcome(error=_("The solver's process ended unexpectedly, perhaps for lack of memory."))
    except InputError as error:
        return Outcome(error=str(error))
    except Exception as error:  # one failed solve is a row, not the end of the study
        return Outcome(error=_("The solve failed ({kind}: {error}).", kind=type(error).__name__, error=error))


def _record(study: Study, standing: Standing, outcomes: Outcomes, workers: Workers) -> Record:
    limits_s = {task.key: task.options.seconds for task in standing.tasks}
    done = [outcomes[key] for key in limits_s if key in outcomes]
    left_s = [limit_s for key, limit_s in limits_s.items() if key not in outcomes] + standing.later_s
    is_week = any(row.get("road_teu") or row.get("voyages") != row.get("vessels") for row in standing.rows)
    return Record(
        kind=study.kind,
        title=study.title,
        columns=study.columns | (OF_WEEKS if is_week else {}),
        rows=standing.rows,
        done=len(done),
        total=len(done) + len(left_s),
        failed=sum(outcome.error is not None for outcome in done),
        left_s=max([sum(left_s) / max(workers.count(), 1), *left_s]),
        hardware=workers.hardware,
        date=date.today().isoformat(),
        baseline=standing.baseline,
        notes=standing.notes,
        finding=standing.finding,
    )

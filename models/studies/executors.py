"""Where a study's solves run: in local processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import platform
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.language import _, plural, words

_CONNECT_S = 10


@dataclass(frozen=True)
class Workers:
    executor: Executor
    perform: Callable[[Any], Any]  # what to submit a task's data to
    count: Callable[[], int]  # solves at once, which on a cluster may change
    hardware: str
    yielded: Callable[[], int] = lambda: 0  # of `count`, those to leave idle just now


@contextmanager
def local_workers(count: int, perform: Callable[[Any], Any] | None = None) -> Iterator[Workers]:
    """Each process has a pool to itself, since one that dies takes its whole pool with it."""
    context = multiprocessing.get_context("spawn")
    lifeline, held_end = context.Pipe(duplex=False)
    own = threading.local()

    def in_own_process(data: Any) -> Any:
        if getattr(own, "pool", None) is None:
            own.pool = ProcessPoolExecutor(1, context, _settle_in, (lifeline,))
        try:
            return own.pool.submit(perform or _perform, data).result()
        except BrokenExecutor:
            own.pool = None
            raise

    threads = ThreadPoolExecutor(count)
    try:
        yield Workers(
            threads,
            in_own_process,
            lambda: count,
            words.clauses(
                [_this_machine(), plural("{count:,} solve at once", "{count:,} solves at once", count)]
            ),
        )
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        held_end.close()
        threads.shutdown()
        lifeline.close()


def _settle_in(lifeline: Any) -> None:
    """The process ends as soon as the study does, even by being killed: that closes the lifeline."""

    def leave_with_study() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        try:
            # Pyomo makes a named semaphore, and Python warns on the terminal if that is left behind.
            import_module("multiprocessing.util")._run_finalizers(0)
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    threading.Thread(target=leave_with_study, daemon=True).start()


def _perform(data: Any) -> Any:
    # Imported here, so that a new process settles in before it loads numpy.
    from models.studies.task import perform

    return perform(data)


def _this_machine() -> str:
    from models.jobs.solve_queue import usable_cores  # not above, for the same reason

    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines()
        processor = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    cores = plural("{count:,} core", "{count:,} cores", usable_cores())
    return words.clauses([processor, cores, platform.system(), f"Python {platform.python_version()}"])


@contextmanager
def dask_workers(address: str) -> Iterator[Workers]:
    try:
        distributed = import_module("distributed")
    except ImportError as error:
        raise InputError(_('--scheduler needs Dask: install Feederplan with its extra, ".[dask]"')) from error

    # It logs tracebacks when the scheduler goes, which `count` reports in a sentence.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)

    # Nested, so that it is sent as code: the cluster cannot import ours until this has set the path.
    def perform(data: Any) -> Any:
        import importlib.util
        import sys

        installed = importlib.util.find_spec("feederplan")
        for folder in (installed and installed.submodule_search_locations) or ():
            if folder not in sys.path:
                sys.path.insert(0, folder)
        return importlib.import_module("models.studies.task").perform(data)

    try:
        client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        fault = _("cannot reach a Dask scheduler at {address}: {error}", address=address, error=error)
        raise InputError(fault) from error

    def count() -> int:
        try:
            return len(client.nthreads())
        except (OSError, RuntimeError) as error:
            fault = _("lost the Dask scheduler at {address}. The study can be resumed.", address=address)
            raise InputError(fault) from error

    with client:
        hardware = _("a Dask cluster of {count} workers", count=count())
        yield Workers(client.get_executor(pure=False), perform, count, hardware)

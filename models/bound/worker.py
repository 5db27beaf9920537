"""A thread for the bound that works only while it has an allowance, so that the search keeps its time."""

import math
import threading
import time
from collections.abc import Callable

_POLL_S = 0.02


class Worker:
    def __init__(self, work: Callable[[], None], is_wanted: Callable[[], bool]) -> None:
        """`work` must ask `goes_on` often."""
        self._work, self._is_wanted = work, is_wanted
        self._thread = threading.Thread(target=self._run, name="Bound", daemon=True)
        self._until, self._is_ended = -math.inf, False
        self._cpu_s, self._most_cpu_s = 0.0, math.inf
        self._error: BaseException | None = None

    @property
    def _is_allowed(self) -> bool:
        return time.perf_counter() < self._until and self._cpu_s < self._most_cpu_s

    def goes_on(self) -> bool:
        """Waits while there is no allowance."""
        while not self._is_ended and self._is_wanted():
            self._cpu_s = time.thread_time()
            if self._is_allowed:
                return True
            time.sleep(_POLL_S)
        return False

    def allow(self, seconds: float, most_cpu_s: float = math.inf) -> None:
        """For so long from now, and until the thread has used so much since it began."""
        self._until, self._most_cpu_s = time.perf_counter() + seconds, most_cpu_s
        if seconds > 0 and self._thread.ident is None:
            self._thread.start()

    def wait(self) -> None:
        """Until the work is done, or its allowance is spent."""
        while self._thread.is_alive() and self._is_wanted() and self._is_allowed:
            self._thread.join(_POLL_S)

    def end(self) -> None:
        """Raises what the work raised."""
        self._is_ended = True
        if self._thread.is_alive():
            self._thread.join()
        if self._error:
            raise self._error

    def _run(self) -> None:
        try:
            self._work()
        except BaseException as error:
            self._error = error

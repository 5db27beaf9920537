"""Waiting for the threads of a solve, while keeping the time for their kernels."""

import math
import time
from collections.abc import Sequence
from concurrent.futures import Future, wait
from typing import TypeVar

from models.search.kernels.clock import NO_END, Clock
from models.tracker import Tracker

T = TypeVar("T")

_TICK_S = 0.05
_OVERRUN_S = 0.25  # more than any slice of an ordinary network's search takes


def end_after(clock: Clock, seconds: float) -> None:
    """Cut short a kernel that runs well past that."""
    clock.end_s = time.perf_counter() + seconds + _OVERRUN_S if math.isfinite(seconds) else NO_END


def watch(
    futures: Sequence[Future[T]], tracker: Tracker, clocks: Sequence[Clock] = (), grace_s: float = 0.0
) -> list[T]:
    """Their results. Kernels on these clocks return once the solve is over, though not before `grace_s`.

    It waits in ticks, since Windows lets no Ctrl-C into a wait that has no timeout.
    """
    began = time.perf_counter()
    try:
        while wait(futures, _TICK_S).not_done:
            now = time.perf_counter()
            _set(clocks, now if tracker.remaining_s or now < began + grace_s else math.inf)
    except KeyboardInterrupt:  # the caller is about to join the threads
        tracker.stop.set()
        _set(clocks, math.inf)
        raise
    _set(clocks, 0.0)
    return [future.result() for future in futures]


def _set(clocks: Sequence[Clock], now_s: float) -> None:
    for clock in clocks:
        clock.now_s = now_s

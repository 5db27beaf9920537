"""The bound as `cg` runs it on a week: within a share of the time beside the search, and freely after it."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from core.language import _
from core.network import Network
from models.bound.ladder import Ladder
from models.bound.tiny import is_tiny, prove_by_mip
from models.bound.worker import Worker
from models.options import Options
from models.tracker import Tracker

T = TypeVar("T")

_SHARES = ((3.0, 0.04), (10.0, 0.07), (30.0, 0.2), (math.inf, 0.3))  # of all threads' time, by time limit
_MANY_SOURCES, _SHARE_OF_MANY = 250, 0.12  # their search gains more from the time than their bound does
_ITERATIONS_A_TURN, _FEWEST_TURNS, _MOST_TURNS = 200, 20, 180  # in a run with a cap
_WRAP_UP_S = 0.05
_LEAST_FOR_MIP_S = 1.0  # the MIP has to load and build first
_SHARE_BEFORE_MIP = 0.1


class WeekProver:
    """It takes rounds too, where exact pricing cannot help."""

    def __init__(
        self,
        network: Network,
        options: Options,
        tracker: Tracker,
        most_share: float = 1.0,
        briefly: bool = False,
    ) -> None:
        self._briefly = briefly
        self._network, self._options, self._tracker = network, options, tracker
        self._threads = max(options.threads, 1)
        share = next(share for seconds, share in _SHARES if tracker.seconds <= seconds)
        share = min(share, most_share, _SHARE_OF_MANY if len(network.sources) > _MANY_SOURCES else 1)
        self._cpu_s = math.inf if options.prove else share * self._threads * tracker.seconds
        self._ladder: Ladder | None = None
        self._worker = Worker(self._climb, lambda: tracker.remaining_s > _WRAP_UP_S)

    def beside(self, search: Callable[[int], T], affordable: float = 1.0) -> T:
        """Run one round of the search, which is told how many threads it has.

        It keeps them all, and the bound works among them until its share is spent. One thread takes turns.
        With an `affordable` of 0 the bound keeps out of this round.
        """
        tracker, worker = self._tracker, self._worker
        is_wanted = tracker.wants_bound and tracker.best is not None and self._options.iterations is None
        if not (is_wanted and affordable):
            found = search(self._threads)
        elif self._threads > 1:
            worker.allow(math.inf, self._cpu_s)
            found = search(self._threads)
        else:
            began_s = tracker.elapsed_s
            found = search(1)
            worker.allow((tracker.elapsed_s - began_s) / 2, self._cpu_s)
            worker.wait()
        worker.allow(0)
        if self._ladder:
            self._ladder.glance()
        return found

    def finish(self, share: float = 1.0) -> None:
        """Use the time that is left, or a share of it."""
        tracker, iterations = self._tracker, self._options.iterations
        if not tracker.wants_bound or tracker.best is None:
            return
        if tracker.remaining_s > _WRAP_UP_S:
            tracker.enter(_("Tightening the bound"))
        if iterations is not None:
            self._ladder = Ladder(self._network, tracker, lambda: tracker.remaining_s > 0)
            self._ladder.climb(
                _FEWEST_TURNS + int(share * min(iterations // _ITERATIONS_A_TURN, _MOST_TURNS)), self._briefly
            )
        else:
            if not self._network.is_round and is_tiny(self._network):
                self._prove_by_mip()
            self._worker.allow(share * tracker.remaining_s)
            self._worker.wait()
        self.close()

    def close(self) -> None:
        """End the work, and give the best plan all that is known."""
        self._worker.end()
        if self._ladder:
            self._ladder.glance()

    def why_no_bound(self) -> str:
        if self._tracker.wants_bound:
            return _("No bound was proved in this time.")
        if self._network.is_round:
            return _("There is no bound on a re-plan that avoids changes.")
        return _("There is no bound on a re-plan that avoids changes, or that locks part of a vessel's week.")

    def _prove_by_mip(self) -> None:
        """The relaxation has a first turn, and goes on beside the MIP if there is a thread for it."""
        tracker, worker = self._tracker, self._worker
        worker.allow(_SHARE_BEFORE_MIP * tracker.remaining_s)
        worker.wait()
        worker.allow(math.inf if self._threads > 1 else 0)
        if tracker.remaining_s > _LEAST_FOR_MIP_S:
            prove_by_mip(self._network, replace(self._options, start=None, threads=1), tracker)

    def _climb(self) -> None:
        self._ladder = Ladder(self._network, self._tracker, self._worker.goes_on)
        self._ladder.climb(briefly=self._briefly)

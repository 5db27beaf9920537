"""Searchers on several threads, and the best plan that any of them has found."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from core.network import Network
from core.plan import Plan
from models.options import Options
from models.search.budget import Span
from models.search.layout import Layout, Stops
from models.search.penalties import Stance
from models.search.searcher import NOTHING, Cooling, Found, Searcher
from models.tracker import Tracker

T = TypeVar("T")

# Where cargo has to be left behind, the runs take these in turn.
_OVERLOADED = (Stance.STRICT, Stance.SQUEEZE, Stance.SQUEEZE, Stance.ADAPT)


class Team:
    def __init__(self, network: Network, options: Options, tracker: Tracker, start: Plan | None) -> None:
        """Offers a first plan at once: what is legal of `start`, with the rest placed greedily.

        `network` may be narrower than the tracker's, as long as its plans are legal there too.
        """
        self.layout, self.tracker = Layout(network), tracker
        self.searchers = [Searcher(self.layout, options.seed, n) for n in range(max(options.threads, 1))]
        self.best = self._shown = NOTHING
        self.keep(self.searchers[0].build(self.layout.to_stops(start or Plan())))
        for searcher in self.searchers:
            searcher.penalties.calibrate(self.best.cost)

    @property
    def plan(self) -> Plan:
        return self.layout.to_plan(self.best.voyages)

    def each(self, task: Callable[[Searcher], T], threads: int | None = None) -> list[T]:
        """Run a task on every searcher at once, or on the first so many. The kernels release the GIL."""
        with ThreadPoolExecutor(len(self.searchers)) as executor:
            return list(executor.map(task, self.searchers[:threads]))

    def improve(self, searcher: Searcher, voyages: Stops, span: Span, cooling: Cooling) -> Found:
        stance = _OVERLOADED[searcher.runs % len(_OVERLOADED)] if self.best.left_teu else Stance.ADAPT
        found = searcher.improve(voyages, span, cooling, stance, self.tracker, self.show)
        self.show(found)
        return found

    def show(self, found: Found) -> None:
        """Offer a plan while the threads run. It steers nothing, so that their timing cannot either."""
        if found.beats(self._shown):
            self._shown = found
            self.tracker.offer(self.layout.to_plan(found.voyages))

    def keep(self, found: Found) -> bool:
        """Take a plan between tasks. Returns whether it is the best so far."""
        if not found.beats(self.best):
            return False
        self.best = found
        if found is not self._shown:
            self.tracker.offer(self.plan)
        return True

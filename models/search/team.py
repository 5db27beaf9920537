"""Searchers on several threads, and the best plan that any of them has found."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from core.network import Network
from core.plan import Plan
from models.options import Options
from models.search.budget import Span
from models.search.layout import Layout, Stops
from models.search.searcher import NOTHING, Cooling, Found, Searcher
from models.tracker import Tracker

T = TypeVar("T")


class Team:
    """`network` may be narrower than the tracker's, as long as its plans are legal there too."""

    def __init__(self, network: Network, options: Options, tracker: Tracker) -> None:
        self.layout, self.tracker = Layout(network), tracker
        self.searchers = [Searcher(self.layout, options.seed, n) for n in range(max(options.threads, 1))]
        self.best = NOTHING

    def begin(self, start: Plan | None) -> None:
        """A first plan at once: what is legal of `start`, with the rest placed greedily."""
        for searcher in self.searchers:
            self.keep(searcher.build(self.layout.to_stops(start or Plan())))

    def each(self, task: Callable[[Searcher], T]) -> list[T]:
        """Run a task on every searcher at once. The kernels release the GIL."""
        with ThreadPoolExecutor(len(self.searchers)) as executor:
            return list(executor.map(task, self.searchers))

    def improve(self, voyages: Stops, span: Span, cooling: Cooling) -> list[Found]:
        """Each searcher's own run from the same start."""
        return self.each(lambda searcher: searcher.improve(voyages, span, cooling, self.tracker, self.report))

    def report(self, found: Found) -> None:
        """Show a plan while the threads run. It steers nothing, so that their timing cannot either."""
        if found.beats(self.best):
            self.tracker.offer(self.layout.to_plan(found.voyages))

    def keep(self, found: Found) -> bool:
        """Take a plan between tasks. Returns whether it is the best so far."""
        improved = found.beats(self.best)
        self.report(found)
        if improved:
            self.best = found
        return improved

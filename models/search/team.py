"""Searchers on several threads, and the best plan that any of them has found."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, TypeVar

from core.language import lazy
from core.network import Network
from core.plan import Plan
from models.options import Options
from models.search.budget import Span
from models.search.layout import Layout, Stops
from models.search.penalties import Stance
from models.search.runs import Annealer, Cooling, Found, V
from models.search.searcher import NOTHING, Searcher
from models.search.watch import watch
from models.tracker import Tracker

T = TypeVar("T")
S = TypeVar("S", bound=Annealer[Any])

CUT_SHORT = lazy(
    "The solve ended before it had tried all the cargo. With more time, less may be left behind."
)
_FIRST_PLAN_S = 1.0  # it may take this long, however short the solve
# Where cargo has to be left behind, the runs take these in turn.
_OVERLOADED = (Stance.STRICT, Stance.SQUEEZE, Stance.SQUEEZE, Stance.ADAPT)
_GLEANING = Cooling(0.15, 0.05)  # warm to the end, so that it meets many voyages
_FULL, _FULL_SHARE = (Stance.SQUEEZE, *[Stance.GLEAN] * 6, Stance.STRICT), 0.98


class Threads(ABC, Generic[S, V]):
    nothing: Found[V]  # a start with no voyages

    def __init__(self, searchers: list[S], to_plan: Callable[[V], Plan], tracker: Tracker, start: V) -> None:
        """Offers a first plan at once: what is legal of `start`, with the rest placed greedily."""
        self.searchers, self._to_plan, self.tracker = searchers, to_plan, tracker
        began = time.perf_counter()
        self.best: Found[V] = self.each(lambda searcher: searcher.build(start), 1, _FIRST_PLAN_S)[0]
        self._shown = self.best
        was_cut_short = not tracker.remaining_s and time.perf_counter() > began + _FIRST_PLAN_S
        tracker.offer(self.plan)
        if was_cut_short and tracker.best and tracker.best.left_teu and self.best.left_teu:
            tracker.notes.append(CUT_SHORT)
        for searcher in searchers:
            searcher.calibrate(self.best)

    @property
    def plan(self) -> Plan:
        return self._to_plan(self.best.voyages)

    @abstractmethod
    def improve(self, searcher: S, voyages: V, span: Span, cooling: Cooling) -> Found[V]:
        """One thread's run from these voyages, whose plans are shown as they come."""

    def each(self, task: Callable[[S], T], threads: int | None = None, grace_s: float = 0) -> list[T]:
        """Run a task on every searcher at once, or on the first so many. The kernels release the GIL."""
        searchers = self.searchers[:threads]
        with ThreadPoolExecutor(len(self.searchers)) as executor:
            futures = [executor.submit(task, searcher) for searcher in searchers]
            return watch(futures, self.tracker, [searcher.clock for searcher in searchers], grace_s)

    def show(self, found: Found[V]) -> None:
        """Offer a plan while the threads run. It steers nothing, so that their timing cannot either."""
        if found.beats(self._shown):
            self._shown = found
            self.tracker.offer(self._to_plan(found.voyages))

    def keep(self, found: Found[V]) -> bool:
        """Take a plan between tasks. Returns whether it is the best so far."""
        if not found.beats(self.best):
            return False
        self.best = found
        if found is not self._shown:
            self.tracker.offer(self.plan)
        return True


class Team(Threads[Searcher, Stops]):
    """For a round."""

    nothing = NOTHING

    def __init__(self, network: Network, options: Options, tracker: Tracker, start: Plan | None) -> None:
        """`network` may be narrower than the tracker's, as long as its plans are legal there too."""
        self.layout = Layout(network)
        searchers = [Searcher(self.layout, options.seed, n) for n in range(max(options.threads, 1))]
        super().__init__(searchers, self.layout.to_plan, tracker, self.layout.to_stops(start or Plan()))

    @property
    def is_full(self) -> bool:
        """Whether cargo is left because the whole fleet is full of exports, or very nearly."""
        layout, stops = self.layout, self.best.voyages.stops
        room_teu = (layout.network.count[layout.vessels] * layout.network.capacity_teu[layout.vessels]).sum()
        export_teu = layout.stop_teu[stops[stops >= layout.port_count]].sum()
        return bool(self.best.left_teu and export_teu >= _FULL_SHARE * room_teu)

    def improve(self, searcher: Searcher, voyages: Stops, span: Span, cooling: Cooling) -> Found[Stops]:
        stances = _FULL if self.is_full else _OVERLOADED if self.best.left_teu else (Stance.ADAPT,)
        stance = stances[searcher.runs % len(stances)]
        cooling = _GLEANING if stance is Stance.GLEAN else cooling
        found = searcher.improve(voyages, span, cooling, stance, self.tracker, self.show)
        self.show(found)
        return found

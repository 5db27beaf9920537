"""Branch and price, lowest bound first. Several threads may work on one tree."""

import math
import threading
import time

from core.network import EPS
from core.plan import OPTIMAL_GAP
from core.plan.schedule import Schedule
from models.proof.node import Node, Visit, cutoff
from models.proof.pricing import Pricing
from models.proof.rows import even_duals, plan_rows
from models.proof.uses import Uses
from models.proof.work import Work
from models.search.kernels.clock import Clock
from models.tracker import Tracker

_MOST_OPEN = 5_000  # about 300 MB
# A small tree is searched to the exact optimum, so that the same network gets the same cost every time.
_EXACT_NODES, _EXACT_GAP = 40, 1e-6
_IDLE_S = 0.005


class Tree:
    """Covers the plans that leave no more behind than `first` does."""

    def __init__(self, uses: Uses, first: Schedule, tracker: Tracker) -> None:
        self._uses, self._tracker, self.left_teu = uses, tracker, first.left_teu
        rows = plan_rows(uses, first.left_teu)
        self._waiting = [
            Node(rows, uses.possible, uses.voyages_of(first.plan), even_duals(uses, rows, first.cost))
        ]
        self._visited: list[Node] = []  # just now
        self._closed_bound = math.inf
        self._lock = threading.Lock()
        self.nodes = 0
        self.clocks: list[Clock] = []  # of each thread's pricing

    @property
    def bound(self) -> float:
        """The least over the nodes, which between them hold every plan."""
        with self._lock:
            return min([self._closed_bound, *(node.bound for node in self._waiting[-1:] + self._visited)])

    @property
    def is_finished(self) -> bool:
        with self._lock:
            return not (self._waiting or self._visited) or len(self._waiting) > _MOST_OPEN

    @property
    def is_outdated(self) -> bool:
        best = self._tracker.best
        return best is not None and abs(best.left_teu - self.left_teu) > EPS

    def explore(self) -> Work[None]:
        """One thread's share."""
        pricing = Pricing(self._uses)
        self.clocks.append(pricing.clock)
        while not self.is_finished:
            gap = _EXACT_GAP if self.nodes < _EXACT_NODES else 0.9 * OPTIMAL_GAP
            node = self._take()
            yield
            if node is None:
                time.sleep(_IDLE_S)
            elif node.bound < cutoff(self._tracker, gap):
                self._replace(node, (yield from Visit(node, self._uses, pricing, self._tracker, gap).run()))
            else:
                self._replace(node, [])
            yield

    def _take(self) -> Node | None:
        with self._lock:
            if not self._waiting:
                return None
            self._visited.append(self._waiting.pop())
            self.nodes += 1
            return self._visited[-1]

    def _replace(self, node: Node, children: list[Node]) -> None:
        with self._lock:
            self._visited.remove(node)
            self._waiting = sorted(self._waiting + children, key=lambda waiting: -waiting.bound)
            if not children:
                self._closed_bound = min(self._closed_bound, node.bound)

"""Branch and cut on the relaxation, lowest bound first."""

import heapq
import itertools
import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from models.bound.counts import whole_counts
from models.bound.cuts import find_cuts
from models.bound.lp import Relaxation
from models.bound.model import Model


class _Effort(NamedTuple):
    rounds: int
    cuts: int  # a round
    idle_solves: int  # after which a cut is dropped


_ROOT, _NODE = _Effort(40, 200, 2), _Effort(1, 30, 10)
_WORTH_A_ROUND, _MOST_STALLS = 0.003, 2  # a share of the gap, and rounds in a row that gain less
_TRIALS, _TRIAL_PIVOTS = 4, 40
_MOST_OPEN = 50_000
_WHOLE = 1e-4

Limits = dict[int, tuple[float, float]]  # by count


@dataclass(order=True)
class _Node:
    """The plans whose counts lie within the limits. None of them is below `bound`."""

    bound: float
    number: int
    limits: Limits = field(compare=False)
    # The count that made it, on which side, and by how much that moved.
    branch: tuple[int, int, float] | None = field(compare=False, default=None)
    returns: int = field(compare=False, default=0)


class Tree:
    def __init__(self, model: Model, relaxation: Relaxation, goes_on: Callable[[], bool]) -> None:
        self._model, self._lp, self._goes_on = model, relaxation, goes_on
        self._counts, self._ranks = whole_counts(model)
        self._rows: dict[int, int] = {}  # by count
        self._limits: Limits = {}
        self._gains, self._tried = np.zeros((2, 2, len(self._ranks)))  # by side and count
        self._numbers = itertools.count()
        self._open, self._closed = [_Node(-math.inf, next(self._numbers), {})], math.inf
        self.nodes, self.root_bound = 0, -math.inf

    def bounds(self, target: Callable[[], float]) -> Iterator[float]:
        """The bound after each step, until it reaches the target or can rise no further."""
        while self._open and self._open[0].bound < min(target(), self._closed):
            node = heapq.heappop(self._open)
            others = min(self._closed, self._open[0].bound if self._open else math.inf)
            if not (yield from self._cut(node, others, target)):
                return
            self.nodes += 1
            if len(self._open) > _MOST_OPEN:
                return
            if node.bound >= target() or not (
                self._split(node, target() - node.bound) or self._cut_off(node)
            ):
                self._closed = min(self._closed, node.bound)

    def _cut(self, node: _Node, others: float, target: Callable[[], float]) -> Generator[float, None, bool]:
        """Solves the node, and adds cuts for as long as they pay. False if it could not be solved."""
        self._impose(node.limits)
        effort, stalls = _NODE if self.nodes else _ROOT, 0
        for round_ in range(effort.rounds + 1):
            if (bound := self._lp.solve(self._goes_on)) is None:
                return False
            before, node.bound = node.bound, max(bound, node.bound)
            if node.branch and not round_:
                self._learn(*node.branch, min(bound, target()) - before)
            if not self.nodes:
                self.root_bound = node.bound
            yield min(node.bound, others)
            stalls = stalls + 1 if bound - before < _WORTH_A_ROUND * (target() - bound) else 0
            if round_ == effort.rounds or stalls == _MOST_STALLS or bound >= target() or not self._goes_on():
                break
            if not len(cuts := find_cuts(self._model, self._lp.values, effort.cuts)):
                break
            self._lp.drop_cuts(effort.idle_solves)
            self._lp.add_cuts(cuts)
        return True

    def _split(self, node: _Node, gap: float) -> bool:
        values = self._counts @ self._lp.values
        moves = np.stack([values - np.floor(values), np.ceil(values) - values])
        is_split = moves.min(axis=0) > _WHOLE
        for count, (lower, upper) in node.limits.items():  # one that pays to break its limits
            is_split[count] &= lower < values[count] < upper
        if not is_split.any():
            return False
        count = self._choose(node, np.flatnonzero(is_split), values, moves, gap)
        for side in 0, 1:
            limits = _narrowed(node.limits, count, side, values[count])
            branch = count, side, float(moves[side, count])
            heapq.heappush(self._open, _Node(node.bound, next(self._numbers), limits, branch))
        return True

    def _cut_off(self, node: _Node) -> bool:
        """A node whose counts are all whole goes back for as long as its solution breaks a cut."""
        if node.returns == _ROOT.rounds or not len(
            cuts := find_cuts(self._model, self._lp.values, _NODE.cuts)
        ):
            return False
        self._lp.add_cuts(cuts)
        heapq.heappush(self._open, replace(node, branch=None, returns=node.returns + 1))
        return True

    def _choose(self, node: _Node, candidates: Ints, values: Floats, moves: Floats, gap: float) -> int:
        """By what each count has gained before. The likeliest of the untried get a few pivots."""
        untried = candidates[self._tried[:, candidates].min(axis=0) < 1]
        order = np.argsort(self._ranks[untried] - 2 * moves[:, untried].min(axis=0), kind="stable")
        trials = untried[order[: _TRIALS * (3 if not node.limits else 1)]].tolist()
        for count in trials:
            self._row(count)
        if trials:
            basis = self._lp.basis()
        for count in trials:
            for side in 0, 1:
                if self._goes_on():
                    self._impose(_narrowed(node.limits, count, side, values[count]))
                    gain = self._lp.guess(_TRIAL_PIVOTS) - node.bound
                    self._learn(count, side, moves[side, count], min(gain, gap))
                    self._lp.restore(basis)
        gains = (self._gains / np.maximum(self._tried, 1) * moves)[:, candidates]
        score = np.maximum(gains, 1e-3 * gap).prod(axis=0)
        return int(candidates[score.argmax()])

    def _learn(self, count: int, side: int, move: float, gain: float) -> None:
        self._gains[side, count] += max(gain, 0) / max(move, 0.05)
        self._tried[side, count] += 1

    def _row(self, count: int) -> int:
        if count not in self._rows:
            self._rows[count] = self._lp.add_count(self._counts[[count]])
        return self._rows[count]

    def _impose(self, limits: Limits) -> None:
        for count in self._limits.keys() - limits.keys():
            self._lp.limit(self._row(count))
        for count, (lower, upper) in limits.items() - self._limits.items():
            self._lp.limit(self._row(count), lower, upper)
        self._limits = limits


def _narrowed(limits: Limits, count: int, side: int, value: float) -> Limits:
    lower, upper = limits.get(count, (-math.inf, math.inf))
    return limits | {count: (math.ceil(value), upper) if side else (lower, math.floor(value))}

"""The study's pricing: an adaptive large neighbourhood search over a few single voyages."""

import math
from typing import Annotated

from core.arrays import Floats, Ints
from models.cg.kernels.moves import ONLY, best_insert, random_insert, reduced_cost, remove_stop
from models.search.compiler import Record, Table, entry, kernel
from models.search.kernels.clock import is_late
from models.search.kernels.dice import below, chance, uniform
from models.search.kernels.pool import collect
from models.search.kernels.records import HUB, NONE, ZERO, Search
from models.search.kernels.stops import add_voyage, clear, unload_voyage, write_voyage

RANDOM_INSERT, BEST_INSERT, RANDOM_REMOVE, BEST_REMOVE = range(4)
NEW_BEST, BETTER, ACCEPTED, REJECTED = range(4)
WORTH_ADDING = -1e-4  # a reduced cost nearer to zero is the LP's rounding


class Alns(Record):
    lean: float  # λ: at this many stops, a voyage is as likely to lose a stop as to gain one
    memory: float  # μ: the share of a move's weight that outlasts one use
    scores: Annotated[Table[float], 4]  # ω, by outcome
    temperature: float
    weights: Annotated[Table[float], 4]  # by move
    least: float  # the lowest reduced cost met


@entry
def price(box: Table[Search], alns_box: Table[Alns], duals: Floats, voyages: Ints, steps: int) -> None:
    """Put every voyage of negative reduced cost that it meets in the pool.

    Each row of `voyages` holds one voyage's stops. An empty row is first filled at random.
    """
    search, alns = box[0], alns_box[0]
    clear(search)
    for _ in range(steps):
        if is_late(search.clock):
            return
        stops = voyages[below(search.dice, float(len(voyages)))]
        _load(search, stops)
        before, length = reduced_cost(search, duals), 0
        while stops[length] != HUB:
            length += 1
        move = _draw_move(search, alns, length)
        moved = True
        if length == 0:
            for _ in range(1 + below(search.dice, 2 * alns.lean)):
                random_insert(search, duals)
        elif move == RANDOM_INSERT:
            moved = random_insert(search, duals)
        elif move == BEST_INSERT:
            moved = best_insert(search, duals)
        elif move == RANDOM_REMOVE:
            remove_stop(search, stops[below(search.dice, float(length))])
        else:
            _best_remove(search, duals, stops, length)
        after = reduced_cost(search, duals) if moved else math.inf
        if after < WORTH_ADDING:
            collect(search, search.trial.voyages[ONLY], after)
        outcome = _judge(search, alns, before, after)
        if outcome != REJECTED:
            write_voyage(search.problem, search.trial, search.trial.voyages[ONLY], stops, ZERO)
        alns.weights[move] = alns.memory * alns.weights[move] + (1 - alns.memory) * alns.scores[outcome]


@kernel
def _load(search: Search, stops: Ints) -> None:
    unload_voyage(search, ONLY)
    add_voyage(search, stops, ZERO, NONE)


@kernel
def _draw_move(search: Search, alns: Alns, length: int) -> int:
    """A roulette over the weights, leaning to insert in short voyages and remove from long ones."""
    weights, longing = alns.weights, (length / alns.lean) ** 2
    inserts = weights[RANDOM_INSERT] + weights[BEST_INSERT]
    removals = weights[RANDOM_REMOVE] + weights[BEST_REMOVE]
    if uniform(search.dice) * (inserts + longing * removals) < inserts:
        return RANDOM_INSERT if uniform(search.dice) * inserts < weights[RANDOM_INSERT] else BEST_INSERT
    return RANDOM_REMOVE if uniform(search.dice) * removals < weights[RANDOM_REMOVE] else BEST_REMOVE


@kernel
def _best_remove(search: Search, duals: Floats, stops: Ints, length: int) -> None:
    least, best = math.inf, stops[0]
    for place in range(length):
        remove_stop(search, stops[place])
        value = reduced_cost(search, duals)
        if value < least:
            least, best = value, stops[place]
        _load(search, stops)
    remove_stop(search, best)


@kernel
def _judge(search: Search, alns: Alns, before: float, after: float) -> int:
    if after < alns.least:
        alns.least = after
        return NEW_BEST
    if after < before:
        return BETTER
    kept = after < math.inf and chance(search.dice, math.exp((before - after) / alns.temperature))
    return ACCEPTED if kept else REJECTED

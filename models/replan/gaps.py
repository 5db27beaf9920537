"""The times in which a ship with locked voyages is free for others."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

from core.evaluate import evaluate
from core.network import Network
from core.plan import Plan, Voyage
from core.plan.schedule import TimedVoyage

Ship = tuple[str, int]  # a vessel type's id, and a number within it


@dataclass(frozen=True)
class Gap:
    """Before a ship's locked voyage of this turn, from 0, or after its last."""

    ship: Ship
    turn: int
    from_h: float
    to_h: float
    most_voyages: float
    former: tuple[int, ...]  # the places in the start plan of the voyages that sailed in it


def find_gaps(network: Network, locked: Plan, start: Plan) -> list[Gap]:
    """A locked voyage sails no later than it did in `start`, if that is still legal."""
    turns: dict[Ship, list[int]] = defaultdict(list)
    for at, voyage in enumerate(locked.voyages):
        if voyage.ship is not None:
            turns[voyage.vessel, voyage.ship].append(at)
    if not turns:
        return []
    before = {timed.number - 1: timed for timed in evaluate(network, start).voyages}
    gaps = []
    for ship, places in turns.items():
        voyages = [locked.voyages[at] for at in places]
        sailed = [at for at, voyage in enumerate(start.voyages) if (voyage.vessel, voyage.ship) == ship]
        former: list[list[int]] = [[]]
        load_h: list[float] = []
        for at in sailed:
            if len(load_h) < len(voyages) and start.voyages[at] == voyages[len(load_h)]:
                load_h.append(before[at].load_h)
                former.append([])
            else:
                former[-1].append(at)
        former += [[] for _ in range(len(voyages) + 1 - len(former))]
        timed = _held(network, voyages, load_h)
        spare = network.max_voyages[network.vessel_index[ship[0]]] - len(voyages)
        for turn, its in enumerate(former):
            is_last = turn == len(voyages)
            most = spare if is_last or math.isinf(spare) else min(spare, len(its))
            spare = spare if math.isinf(spare) else spare - most
            from_h, to_h = timed[turn - 1].end_h if turn else 0.0, math.inf if is_last else timed[turn].load_h
            if most and from_h < to_h:
                gaps.append(Gap(ship, turn, from_h, to_h, most, tuple(its)))
    return gaps


def _held(network: Network, voyages: list[Voyage], load_h: list[float]) -> tuple[TimedVoyage, ...]:
    """One ship's voyages, each held until its hour where that breaks no rule."""
    held = list(voyages)
    broken = len(evaluate(network, Plan(tuple(held))).violations)
    for turn, hour in enumerate(load_h):
        tried = [*held[:turn], replace(held[turn], not_before_h=hour), *held[turn + 1 :]]
        if len(evaluate(network, Plan(tuple(tried))).violations) <= broken:
            held = tried
    return evaluate(network, Plan(tuple(held))).voyages

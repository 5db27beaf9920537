"""Which voyage of one plan is which of another. Their numbers say nothing, so ports and cargo decide."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush
from itertools import count, pairwise

import numpy as np

from core.arrays import Floats
from core.evaluate import ship_numbers
from core.plan import Plan, Voyage

Ship = tuple[str, int]  # its type, and its number within that


def match_voyages(before: Plan, after: Plan) -> dict[int, int]:
    """From places in `after` to places in `before`, the most alike first. A pair shares a port."""
    old, new = before.voyages, after.voyages
    ports = _share([set(v.ports) for v in new], [set(v.ports) for v in old])
    same_type = _overlap([[v.vessel] for v in new], [[v.vessel] for v in old])
    if _calls_once(before) and _calls_once(after):
        sources = _overlap([set(v.sources) for v in new], [set(v.sources) for v in old])
        return _best_pairs(ports > 0, ports, sources, same_type)
    # A port called many times says little, so cargo counts for as much, and the vessel for some.
    cargo = _share(list(map(_cargo, new)), list(map(_cargo, old)))
    same_work = _overlap([[work_of(v)] for v in new], [[work_of(v)] for v in old])
    twins = _match_ships(before, after)
    same_ship = _overlap(
        [[twins.get(ship)] for ship in ships_of(after)], [[ship] for ship in ships_of(before)]
    )
    likeness = same_work + ports + cargo + same_type / 8 + same_ship / 4
    return _best_pairs(ports > 0, likeness, -abs(_turns(after)[:, None] - _turns(before)))


def in_order_of(plan: Plan, model: Plan, fixed: Collection[int] = ()) -> Plan:
    """The same voyages, each under the number of its match in `model` as far as the numbers reach.

    A ship's voyages stay in their order, which may cost some their numbers. Ships take the numbers of
    their matches too, but for those that sail the voyages at the places `fixed`.
    """
    plan = _with_ships_of(plan, model, fixed)
    rotations = list(_rotations(plan).values())
    wanted = {new: old for new, old in match_voyages(model, plan).items() if old < len(plan.voyages)}
    crossings = {
        at: sum((other < at) != (wanted[other] < wanted[at]) for other in rotation if other in wanted)
        for rotation in rotations
        for at in rotation
        if at in wanted
    }

    def claim(at: int) -> tuple[bool, int, int]:
        return work_of(plan.voyages[at]) != work_of(model.voyages[wanted[at]]), crossings[at], wanted[at]

    granted: dict[int, int] = {}
    batches = [sorted(wanted, key=claim)]
    while batches:
        batch = batches.pop()
        if _line_up(rotations, tried := granted | {at: wanted[at] for at in batch}) is not None:
            granted = tried
        elif half := len(batch) // 2:
            batches += [batch[half:], batch[:half]]
    return replace(plan, voyages=tuple(plan.voyages[at] for at in _line_up(rotations, granted) or ()))


def ships_of(plan: Plan) -> list[Ship]:
    """By voyage."""
    return list(zip((voyage.vessel for voyage in plan.voyages), ship_numbers(plan), strict=True))


def work_of(voyage: Voyage) -> Hashable:
    """Equal for voyages that make the same calls with the same cargo, however each call lists it."""
    return tuple((call.port, frozenset(call.parts), call.import_teu) for call in voyage.calls)


def _calls_once(plan: Plan) -> bool:
    ports = [port for voyage in plan.voyages for port in voyage.ports]
    return len(ports) == len(set(ports))


def _cargo(voyage: Voyage) -> set[Hashable]:
    """Each cargo by itself and with its amount, so that an equal part counts for more than another."""
    cargo: set[Hashable] = set()
    for call in voyage.calls:
        cargo.update(call.sources, call.parts)
        if call.import_teu:
            cargo.update([(call.port,), (call.port, call.import_teu)])
    return cargo


def _rotations(plan: Plan) -> dict[Ship, list[int]]:
    """The places of each ship's voyages."""
    rotations = defaultdict(list)
    for at, ship in enumerate(ships_of(plan)):
        rotations[ship].append(at)
    return rotations


def _turns(plan: Plan) -> Floats:
    """By voyage, how many its ship sails before it."""
    turns = np.zeros(len(plan.voyages))
    for rotation in _rotations(plan).values():
        turns[rotation] = range(len(rotation))
    return turns


def _match_ships(before: Plan, after: Plan, apart: Collection[Ship] = ()) -> dict[Ship, Ship]:
    """From the ships of `after` to those of the same type in `before` that do most of the same work."""

    def traits(plan: Plan) -> dict[Ship, list[Hashable]]:
        found: dict[Ship, list[Hashable]] = defaultdict(list)
        for ship, voyage, turn in zip(ships_of(plan), plan.voyages, _turns(plan).tolist(), strict=True):
            if ship not in apart:
                found[ship] += [*_cargo(voyage), *voyage.ports, work_of(voyage), (turn, work_of(voyage))]
        return found

    old, new = traits(before), traits(after)
    same_type = _overlap([[vessel] for vessel, _ in new], [[vessel] for vessel, _ in old])
    same_number = _overlap([[ship] for ship in new], [[ship] for ship in old])
    pairs = _best_pairs(same_type > 0, _share(list(new.values()), list(old.values())), same_number)
    olds, news = list(old), list(new)
    return {news[at]: olds[was] for at, was in pairs.items()}


def _with_ships_of(plan: Plan, model: Plan, fixed: Collection[int]) -> Plan:
    if plan.past or all(voyage.ship is None for voyage in plan.voyages):
        return plan
    ships = ships_of(plan)
    staying = {ships[at] for at in fixed}
    renamed = {ship: ship for ship in staying} | _match_ships(model, plan, staying)
    taken = set(renamed.values())
    for vessel, number in sorted(set(ships) - set(renamed)):
        renamed[vessel, number] = next((vessel, free) for free in count(1) if (vessel, free) not in taken)
        taken.add(renamed[vessel, number])
    voyages = (
        voyage if voyage.ship is None else replace(voyage, ship=renamed[ship][1])
        for voyage, ship in zip(plan.voyages, ships, strict=True)
    )
    return replace(plan, voyages=tuple(voyages))


def _line_up(rotations: list[list[int]], granted: dict[int, int]) -> list[int] | None:
    """The voyages in an order that gives each its `granted` place and keeps each rotation's, if there is one.

    An open place goes to the voyage that can wait least, which finds an order whenever one exists.
    """
    due: dict[int, float] = {}
    following: dict[int, int] = {}
    for rotation in rotations:
        following.update(pairwise(rotation))
        latest = math.inf
        for at in reversed(rotation):
            due[at] = latest = granted.get(at, latest - 1)
    holders = {place: at for at, place in granted.items()}
    ready = {rotation[0] for rotation in rotations}
    waiting = [(due[at], at) for at in ready if at not in granted]
    heapify(waiting)
    order = []
    for place in range(len(due)):
        if place in holders and holders[place] in ready:
            at = holders[place]
        elif place not in holders and waiting:
            _, at = heappop(waiting)
        else:
            return None
        order.append(at)
        if (after := following.get(at)) is not None:
            ready.add(after)
            if after not in granted:
                heappush(waiting, (due[after], after))
    return order


def _overlap(rows: Sequence[Iterable[Hashable]], columns: Sequence[Iterable[Hashable]]) -> Floats:
    """For each pair, how many things both have. One that both have twice counts twice."""
    holders: dict[Hashable, list[int]] = defaultdict(list)
    for column, things in enumerate(columns):
        for thing in _numbered(things):
            holders[thing].append(column)
    shared = np.zeros((len(rows), len(columns)))
    for row, things in enumerate(rows):
        if found := [column for thing in _numbered(things) for column in holders.get(thing, ())]:
            shared[row] = np.bincount(found, minlength=len(columns))
    return shared


def _numbered(things: Iterable[Hashable]) -> list[tuple[Hashable, int]]:
    return [(thing, nth) for thing, times in Counter(things).items() for nth in range(times)]


def _share(rows: Sequence[Collection[Hashable]], columns: Sequence[Collection[Hashable]]) -> Floats:
    """For each pair, what both have over what either has."""
    shared = _overlap(rows, columns)
    either = np.add.outer([len(row) for row in rows], [len(column) for column in columns]) - shared
    return np.asarray(shared / np.maximum(either, 1))


def _best_pairs(allowed: np.ndarray, *scores: Floats) -> dict[int, int]:
    """From rows to columns, each used once, the highest first. A later score breaks ties."""
    rows, columns = np.nonzero(allowed)
    ranked = np.lexsort([-score[rows, columns] for score in reversed(scores)])
    pairs: dict[int, int] = {}
    used = set()
    for row, column in zip(rows[ranked].tolist(), columns[ranked].tolist(), strict=True):
        if row not in pairs and column not in used:
            pairs[row] = column
            used.add(column)
    return pairs

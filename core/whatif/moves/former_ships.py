"""Gives vessels back their own weeks, where a search has exchanged them for no gain."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from core.evaluate import evaluate
from core.network import EPS, Network
from core.plan import Plan, Voyage
from core.whatif.matching import Ship, match_voyages, ships_of


def with_former_ships(network: Network, plan: Plan, start: Plan, locked: Collection[Voyage] = ()) -> Plan:
    """Two vessels exchange all their voyages if more then sail as in `start`, legally and for no more.

    To a search, sister barges under different names are all the same. To their masters they are not.
    """
    was = ships_of(start)
    former = {new: was[old] for new, old in match_voyages(start, plan).items()}
    cost, tried = None, set()
    while True:
        ships = ships_of(plan)
        held = {ship for ship, voyage in zip(ships, plan.voyages, strict=True) if voyage in locked}
        votes = Counter((ships[place], ship) for place, ship in former.items())
        gains = {
            (one, other): count + votes[other, one] - votes[one, one] - votes[other, other]
            for (one, other), count in votes.items()
            if one[0] != other[0] and not {one, other} & held and frozenset((one, other)) not in tried
        }
        if (pair := max(gains, key=gains.__getitem__, default=None)) is None or gains[pair] <= 0:
            return plan
        tried.add(frozenset(pair))
        cost = evaluate(network, plan).cost if cost is None else cost
        exchanged = evaluate(network, _exchanged(plan, *pair))
        if exchanged.is_legal and exchanged.cost <= cost + EPS:
            plan, cost = exchanged.plan, exchanged.cost


def _exchanged(plan: Plan, one: Ship, other: Ship) -> Plan:
    takers = {one: other, other: one}
    voyages = (
        replace(voyage, vessel=takers[ship][0], ship=takers[ship][1]) if ship in takers else voyage
        for ship, voyage in zip(ships_of(plan), plan.voyages, strict=True)
    )
    return replace(plan, voyages=tuple(voyages))

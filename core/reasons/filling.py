"""Adding what a plan leaves to it, greedily and at any cost: a witness that so much can be carried."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from core.evaluate import evaluate
from core.network import EPS, HUB, Network
from core.plan import Plan
from core.plan.schedule import Schedule, Violation
from core.reasons.cargo import Cargo, cargo_left
from core.reasons.fleet import Fleet, Trip
from core.reasons.openings import Opening, Openings

_MOST_PORTS = 5
_MOST_OPENINGS = 6  # of each kind, for one part
_HALVINGS = 3  # in the search for the most that there is time for
_SHORT_DELAY_H = 3  # past this, a voyage of its own uses less of the fleet's time


def fill(
    network: Network, schedule: Schedule, most_work: float = math.inf, only: Iterable[Cargo] | None = None
) -> Schedule:
    """A legal schedule with as much more as was found room for. The road takes whatever it can."""
    timed = evaluate(network.padded, schedule.plan) if network.has_margins else schedule
    fleet, trucked = Fleet(network.padded, timed), schedule.plan.trucked
    for cargo in sorted(cargo_left(network, schedule) if only is None else only, key=_urgency):
        if cargo.source is not None and network.can_truck[cargo.source]:
            trucked = cargo.added_to_parts(trucked, cargo.left_in(schedule))
        else:
            _carry(fleet, cargo, cargo.left_in(schedule), most_work)
    filled = evaluate(network, Plan(fleet.voyages(), trucked))
    return filled if filled.is_legal else schedule


def most_in_time(
    openings: Openings, opening: Opening, cargo: Cargo, left_teu: float
) -> tuple[float, list[Trip]] | Violation:
    """About the most TEU that the opening takes, with the ship's voyages; or why it takes none."""
    too_much, least_teu = opening.most_teu, openings.least_teu
    if not isinstance(trips := openings.judge(opening, too_much), Violation):
        return too_much, trips
    if least_teu >= too_much or isinstance(trips := openings.judge(opening, least_teu), Violation):
        return trips
    best = least_teu, trips
    for _ in range(_HALVINGS):
        teu = cargo.most_of(left_teu, (best[0] + too_much) / 2) or least_teu
        if isinstance(trips := openings.judge(opening, teu), Violation):
            too_much = teu
        else:
            best = teu, trips
    return best


def _urgency(cargo: Cargo) -> tuple[float, ...]:
    """A port's own imports have no deadline, but must not find the vessels' week used up."""
    return cargo.source is not None, cargo.deadline_h, bool(cargo.split_teu), -cargo.teu


def _carry(fleet: Fleet, cargo: Cargo, left_teu: float, most_work: float) -> None:
    network, has_lane = fleet.network, np.isfinite(cargo.port_cost)
    usable = (network.capacity_teu[:, None] <= network.max_vessel_teu + EPS) & has_lane
    cargo = replace(cargo, port_cost=np.where(has_lane, network.nm[HUB], np.inf))  # time counts, not money
    while left_teu > EPS and fleet.work < most_work:
        openings = Openings(fleet, cargo, left_teu, usable, _MOST_PORTS)
        for opening in _sparing_the_fleet(fleet, openings):
            if not isinstance(found := most_in_time(openings, opening, cargo, left_teu), Violation):
                fleet.accept(opening.ship, found[1])
                left_teu -= found[0]
                break
        else:
            return


def _sparing_the_fleet(fleet: Fleet, openings: Openings) -> Iterator[Opening]:
    slow: list[Opening] = []
    for find in (openings.at_calls, openings.new_calls):
        found = find(fleet.ships)
        yield from islice((at for at in found if at.delay_h <= _SHORT_DELAY_H), _MOST_OPENINGS)
        slow += islice((at for at in found if _SHORT_DELAY_H < at.delay_h < np.inf), _MOST_OPENINGS)
    yield from islice(openings.later_voyages(), _MOST_OPENINGS)
    yield from slow
    yield from islice(openings.first_voyages(), _MOST_OPENINGS * _MOST_PORTS)

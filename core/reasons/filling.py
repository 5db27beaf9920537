"""Adding what a plan leaves to it, greedily and at any cost: a witness that so much can be carried."""

import math

import numpy as np

from core.arrays import Flags
from core.evaluate import evaluate
from core.network import EPS, Network
from core.plan import Plan
from core.reasons.cargo import Cargo, cargo_left
from core.reasons.fleet import Fleet, Trip
from core.reasons.openings import Opening, Openings
from core.schedule import Schedule, Violation

_MOST_OPENINGS = 6  # of each kind, for one part
_HALVINGS = 3  # in the search for the most that there is time for


def fill(network: Network, schedule: Schedule, most_timings: float = math.inf) -> Schedule:
    """A legal schedule with as much more as was found room for. The road takes whatever it can."""
    fleet, trucked = Fleet(network, schedule), schedule.plan.trucked
    fits_port = network.capacity_teu[:, None] <= network.max_vessel_teu + EPS
    for cargo in sorted(cargo_left(network, schedule), key=_urgency):
        left_teu = (schedule.port_left_teu if cargo.source is None else schedule.source_left_teu)[cargo.id]
        if cargo.source is not None and network.can_truck[cargo.source]:
            trucked = cargo.added_to_parts(trucked, left_teu)
            continue
        usable = fits_port & np.isfinite(cargo.port_cost)
        while left_teu > EPS and fleet.timings < most_timings:
            if not (placed_teu := _place(fleet, cargo, left_teu, usable)):
                break
            left_teu -= placed_teu
    filled = evaluate(network, Plan(fleet.voyages(), trucked))
    return filled if filled.is_legal else schedule


def _urgency(cargo: Cargo) -> tuple[float, ...]:
    """A port's own imports have no deadline, but must not find the vessels' week used up."""
    return cargo.source is not None, cargo.deadline_h, bool(cargo.split_teu), -cargo.teu


def _place(fleet: Fleet, cargo: Cargo, left_teu: float, usable: Flags) -> float:
    openings = Openings(fleet, cargo, left_teu, usable)
    for opening in openings.first(_MOST_OPENINGS):
        if found := _most_in_time(fleet, openings, opening, cargo, left_teu):
            fleet.accept(opening.ship, found[1])
            return found[0]
    return 0.0


def _most_in_time(
    fleet: Fleet, openings: Openings, opening: Opening, cargo: Cargo, left_teu: float
) -> tuple[float, list[Trip]] | None:
    def attempt(teu: float) -> tuple[float, list[Trip]] | None:
        trips = fleet.judge(openings.change(opening, teu))
        return None if isinstance(trips, Violation) else (teu, trips)

    too_much, least_teu = opening.most_teu, cargo.least_of(left_teu)
    if (best := attempt(too_much)) or least_teu >= too_much or not (best := attempt(least_teu)):
        return best
    for _ in range(_HALVINGS):
        teu = cargo.most_of(left_teu, (best[0] + too_much) / 2) or least_teu
        if found := attempt(teu):
            best = found
        else:
            too_much = teu
    return best

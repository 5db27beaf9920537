"""Trade sources between voyages. Reinsertion alone seldom packs nearly full vessels."""

import math

from models.search.compiler import inlined, kernel
from models.search.kernels.clock import is_late
from models.search.kernels.edits import attach_source, detach_source
from models.search.kernels.records import HUB, NONE, Search, Voyage
from models.search.kernels.voyages import SLACK, refresh, vessel_value

VOYAGES_TRIED = 5


@kernel
def swap_sources(search: Search) -> None:
    """Try a trade for each source just placed."""
    queue = search.sources_to_place
    for place in range(queue.size):
        if search.trial.shipments[queue.items[place]].port != NONE and not is_late(search.clock):
            _trade(search, queue.items[place])


@kernel
def _trade(search: Search, source: int) -> None:
    """Move a source to another voyage, alone or for one in return, if the best such trade helps."""
    problem, plan = search.problem, search.trial
    home, teu = plan.shipments[source].port, problem.sources[source].teu
    own = plan.voyages[plan.calls[home].voyage]
    own_room_teu = problem.vessels[own.vessel].capacity_teu - own.peak_teu
    relief = search.weights.over_teu * min(own.over_teu, teu)
    least, best_port, best_other, best_other_port = -SLACK, NONE, NONE, NONE
    seen, tries = 0, VOYAGES_TRIED  # a bit for each voyage, some sharing one
    for rank in range(problem.sources[source].lane_count):
        port = problem.lane_order[source, rank]
        dearer = problem.lanes[source, port].cost - problem.lanes[source, home].cost
        # A trade that helps is a gain for one of its two sources, and is found from that side.
        if dearer >= relief or tries == 0:
            break
        index = plan.calls[port].voyage
        if index == NONE or seen >> (index & 63) & 1 or index == plan.calls[home].voyage:
            continue
        seen, tries = seen | 1 << (index & 63), tries - 1
        theirs = plan.voyages[index]
        room_teu = problem.vessels[theirs.vessel].capacity_teu - theirs.peak_teu
        guess = dearer + _packing(search, own_room_teu, room_teu, teu)
        if guess < least:
            least, best_port, best_other = guess, port, NONE
        stop = theirs.first
        while stop != HUB:
            other = plan.calls[stop].first_source
            while other != NONE:
                cargo = problem.sources[other]
                guess = dearer + _packing(search, own_room_teu, room_teu, teu - cargo.teu)
                guess -= problem.lanes[other, stop].cost
                if guess + cargo.least_cost < least:
                    other_port, cost = _cheapest_call(search, other, own)
                    if guess + cost < least:
                        least, best_port, best_other, best_other_port = guess + cost, port, other, other_port
                other = plan.shipments[other].next_source
            stop = plan.calls[stop].after
    if best_port != NONE:
        _try_trade(search, source, best_port, best_other, best_other_port)


@inlined
def _packing(search: Search, giver_room_teu: float, taker_room_teu: float, teu: float) -> float:
    """The change in overload penalty if each voyage's peak moved by the full amount."""
    before = max(-giver_room_teu, 0.0) + max(-taker_room_teu, 0.0)
    after = max(-giver_room_teu - teu, 0.0) + max(teu - taker_room_teu, 0.0)
    return search.weights.over_teu * (after - before)


@inlined
def _cheapest_call(search: Search, source: int, voyage: Voyage) -> tuple[int, float]:
    best_port, least, port = NONE, math.inf, voyage.first
    while port != HUB:
        if search.problem.lanes[source, port].cost < least:
            best_port, least = port, search.problem.lanes[source, port].cost
        port = search.trial.calls[port].after
    return best_port, least


@kernel
def _try_trade(search: Search, source: int, port: int, other: int, other_port: int) -> None:
    """Make the trade, and take it back if the guess was wrong about times or loads on the way."""
    plan = search.trial
    home = plan.shipments[source].port
    other_home = NONE if other == NONE else plan.shipments[other].port
    own, theirs = plan.voyages[plan.calls[home].voyage], plan.voyages[plan.calls[port].voyage]
    before = vessel_value(search, own) + own.charges + vessel_value(search, theirs) + theirs.charges
    _exchange(search, source, port, other, other_port)
    if vessel_value(search, own) + own.charges + vessel_value(search, theirs) + theirs.charges >= before:
        _exchange(search, source, home, other, other_home)


@kernel
def _exchange(search: Search, source: int, port: int, other: int, other_port: int) -> None:
    home = search.trial.shipments[source].port
    detach_source(search, source)
    attach_source(search, source, port)
    if other != NONE:
        detach_source(search, other)
        attach_source(search, other, other_port)
    refresh(search, search.trial.calls[home].voyage)
    refresh(search, search.trial.calls[port].voyage)

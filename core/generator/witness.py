"""A plain plan that shows a drawn network can be carried in full: one voyage to each port."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.network import HUB, Network
from core.plan import Call, Plan, Voyage

# Fleets are sized with this much room over the exports, where the ports allow, so that planning is a choice.
_HEADROOM = 1.12


def find_witness(network: Network) -> Plan | None:
    """It may sail more vessels than the fleet has. Vessel types must be in order of size."""
    return next(filter(None, (_pack(network, vessels) for vessels in _fleets(network))), None)


def _fleets(network: Network) -> Iterator[Ints]:
    """A vessel type for each port: first as near the fleet's counts as may do, then the largest allowed."""
    largest = np.searchsorted(network.capacity_teu, network.max_vessel_teu, side="right") - 1
    largest[HUB] = 0
    vessels = np.zeros_like(largest)
    for vessel in range(len(network.vessels) - 1, 0, -1):
        free = np.flatnonzero((vessels == 0) & (largest >= vessel))
        vessels[free[: int(min(network.count[vessel], len(free)))]] = vessel
    needed_teu = _HEADROOM * network.export_teu.sum()
    while network.capacity_teu[vessels[1:]].sum() < needed_teu and (vessels < largest).any():
        vessels[np.where(vessels < largest, vessels, len(network.vessels)).argmin()] += 1
    yield vessels
    yield largest


def _pack(network: Network, vessels: Ints) -> Plan | None:
    """Each source to its cheapest port that has room and time: the urgent first, then the large."""
    speed_knots, capacity_teu = network.speed_knots[vessels], network.capacity_teu[vessels]
    depart_h = network.open_h[HUB] + network.call_hours[HUB] + network.import_teu * network.hours_per_teu[HUB]
    start_h = np.maximum(depart_h + network.nm[HUB] / speed_knots, network.open_h)
    rest_hours = (
        network.call_hours + network.import_teu * network.hours_per_teu + network.nm[:, HUB] / speed_knots
    )
    back_full_h = start_h + rest_hours + capacity_teu * network.hours_per_teu
    urgent = (network.deadline_h[:, None] < back_full_h[1:]).mean(axis=1) > 0.5

    load_teu, due_h = np.zeros(len(vessels)), np.full(len(vessels), network.close_h[HUB])
    loaded: list[list[int]] = [[] for _ in vessels]
    for source in np.lexsort((-network.export_teu, ~urgent)):
        new_load_teu = load_teu + network.export_teu[source]
        new_start_h = np.maximum(start_h, network.at_port_h[source])
        new_due_h = np.minimum(due_h, network.deadline_h[source])
        in_time = new_start_h + rest_hours + new_load_teu * network.hours_per_teu <= new_due_h
        fits = in_time & (new_load_teu <= capacity_teu) & (new_start_h <= network.close_h)
        cost = np.where(fits, network.lane_cost[source], np.inf)
        port = int(cost.argmin())
        if np.isinf(cost[port]):
            return None
        load_teu[port], start_h[port], due_h[port] = new_load_teu[port], new_start_h[port], new_due_h[port]
        loaded[port].append(int(source))

    voyages = []
    for port, sources in enumerate(loaded):
        if sources or network.import_teu[port]:
            call = Call(network.ports[port].id, tuple(network.sources[source].id for source in sources))
            voyages.append(Voyage(network.vessels[vessels[port]].id, (call,)))
    return Plan(tuple(voyages))

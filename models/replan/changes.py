"""A price on each departure from a plan."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.network import HUB, Network
from core.plan import Plan


def charge_for_changes(network: Network, start: Plan, change_cost: float) -> Network:
    """For each source that goes another way, and each leg that was not sailed."""
    leg_fee, used = network.leg_fee + change_cost, np.zeros(network.lane_cost.shape, dtype=bool)
    ways = [(id_, call.port) for voyage in start.voyages for call in voyage.calls for id_ in call.sources]
    for source_id, port_id in [*ways, *((part.source, network.ports[HUB].id) for part in start.trucked)]:
        if source_id in network.source_index:
            used[network.source_index[source_id], network.port_index.get(port_id, HUB)] = True
    for voyage in start.voyages:
        ports = [network.port_index[id_] for id_ in voyage.ports if id_ in network.port_index]
        for leg in pairwise([HUB, *ports, HUB]):
            leg_fee[leg] = network.leg_fee[leg]
    elsewhere = ~used & used.any(axis=1, keepdims=True)
    return replace(network, lane_cost=network.lane_cost + change_cost * elsewhere, leg_fee=leg_fee)

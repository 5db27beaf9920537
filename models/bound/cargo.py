"""Sources and ports' own imports as one list of cargo, with the lanes by which each may go."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import EPS, HUB, Network

_GRAINS_A_TEU = 100


@dataclass(frozen=True, eq=False)
class Cargo:
    """Sources of 0 TEU are left out, since a plan that leaves them leaves no more behind."""

    # by cargo
    teu: Floats
    tonnes: Floats
    is_import: Flags
    split_teu: Floats
    ready_h: Floats  # of an import, at the hub
    due_h: Floats
    road_cost: Floats  # infinite if it may not go by road
    is_own: Flags  # a port's own imports
    # by lane, in the order of their ports
    owner: Ints
    port: Ints
    cost: Floats  # for the whole cargo, with the port's handling
    hours: Floats
    at_port_h: Floats
    most_calls: float  # of any plan, as each call handles a part

    @property
    def grain_teu(self) -> float:
        """What is left behind is a multiple of this. 0 if nothing of the kind is known."""
        grains = np.concatenate([self.teu, self.split_teu]) * _GRAINS_A_TEU
        if grains.max(initial=0) > 2**52 or np.abs(grains - grains.round()).sum() > EPS:
            return 0.0
        return math.gcd(*grains.round().astype(np.int64).tolist()) / _GRAINS_A_TEU

    def lanes_at(self, port: int) -> slice:
        return slice(*np.searchsorted(self.port, [port, port + 1]))


def list_cargo(network: Network) -> Cargo:
    sources, ports = np.flatnonzero(network.source_teu > EPS), np.flatnonzero(network.import_teu > EPS)

    def joined(of_sources: Floats, of_ports: Floats | float) -> Floats:
        return np.concatenate([of_sources, np.broadcast_to(of_ports, len(ports))])

    teu = joined(network.source_teu[sources], network.import_teu[ports])
    split_teu = joined(network.split_teu[sources], network.import_split_teu)
    is_own = np.arange(len(teu)) >= len(sources)
    has_lane = np.zeros((len(network.nm), len(teu)), dtype=bool)
    has_lane[:, ~is_own] = np.isfinite(network.lane_cost)[sources].T
    has_lane[ports, is_own] = True
    has_lane[HUB] = False
    port, owner = np.nonzero(has_lane)
    trucked = ~is_own[owner]

    def by_lane(values: Floats) -> Floats:
        found = np.zeros(len(owner))
        found[trucked] = values[sources[owner[trucked]], port[trucked]]
        return found

    parts = np.ceil(teu / np.where(split_teu > 0, split_teu, np.inf)).sum()
    return Cargo(
        teu=teu,
        tonnes=joined(network.source_tonnes[sources], network.import_tonnes[ports]),
        is_import=joined(network.is_import[sources].astype(float), 1) > 0,
        split_teu=split_teu,
        ready_h=joined(np.where(network.is_import, network.ready_h, 0)[sources], 0),
        due_h=joined(network.deadline_h[sources], np.inf),
        road_cost=joined(np.where(network.can_truck, network.lane_cost[:, HUB], np.inf)[sources], np.inf),
        is_own=is_own,
        owner=owner,
        port=port,
        cost=by_lane(network.lane_cost) + network.fee_per_teu[port] * teu[owner],
        hours=by_lane(network.lane_hours),
        at_port_h=by_lane(network.at_port_h),
        most_calls=float(parts) + len(network.source_teu) + len(ports),
    )

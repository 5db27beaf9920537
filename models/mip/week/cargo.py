"""Sources and the ports' own imports as one list of cargo."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import EPS, HUB, Network


@dataclass(frozen=True, eq=False)
class Cargo:
    """The sources keep their numbers, and the ports' imports follow.

    A part is so many units and perhaps the rest, which is what no whole unit holds. So all parts but
    one are multiples of the unit. Cargo that travels whole has no units.
    """

    own_port: Ints  # of a port's own imports; the hub for a source
    level: Ints  # its place among the network's priorities, from the highest
    teu: Floats
    tonnes: Floats
    is_import: Flags
    unit_teu: Floats
    units: Floats
    rest_teu: Floats
    has_rest: Flags
    hub_ready_h: Floats  # 0 for an export
    hub_due_h: Floats  # infinite for an import
    # by cargo and port, where the hub stands for the road
    cost: Floats  # of all of it, with the port's handling; infinite where it may not go
    ready_h: Floats  # an export is there
    due_h: Floats  # an import's call has ended

    @property
    def pieces(self) -> Floats:
        """The most parts that each can have."""
        return self.units + self.has_rest

    def teu_by_level(self, which: Flags) -> Floats:
        return np.bincount(self.level, self.teu * which, minlength=1).astype(float)

    @property
    def least_teu(self) -> Floats:
        return np.where(self.has_rest, self.rest_teu, self.unit_teu)

    @property
    def least_tonnes(self) -> Floats:
        share = np.divide(self.least_teu, self.teu, out=np.ones(len(self.teu)), where=self.teu > 0)
        return np.asarray(self.tonnes * share)


def list_cargo(network: Network) -> Cargo:
    ports = np.flatnonzero(network.import_teu)
    there = ports[:, None] == np.arange(len(network.ports))

    def joined(of_sources: Floats, of_ports: Floats | float) -> Floats:
        return np.concatenate([of_sources, np.broadcast_to(of_ports, (len(ports), *of_sources.shape[1:]))])

    teu = joined(network.source_teu, network.import_teu[ports])
    unit_teu = joined(network.split_teu, network.import_split_teu)
    units = np.floor(np.divide(teu + EPS, unit_teu, out=np.zeros(len(teu)), where=unit_teu > 0))
    units[teu <= unit_teu + EPS] = 0
    rest_teu = teu - units * unit_teu
    imports, priority = network.is_import, joined(network.priority, 0)
    cost = joined(network.lane_cost, np.where(there, 0.0, np.inf)) + teu[:, None] * network.fee_per_teu
    cost[: len(imports), HUB] = np.where(network.can_truck, network.lane_cost[:, HUB], np.inf)
    return Cargo(
        own_port=np.concatenate([np.full(len(imports), HUB), ports]),
        level=np.where(teu > 0, (priority[:, None] < network.priorities).sum(axis=1), 0),
        teu=teu,
        tonnes=joined(network.source_tonnes, network.import_tonnes[ports]),
        is_import=np.concatenate([imports, np.ones(len(ports), dtype=bool)]),
        unit_teu=unit_teu,
        units=units,
        rest_teu=rest_teu,
        has_rest=(rest_teu > EPS) | (units == 0),
        hub_ready_h=joined(np.where(imports, network.ready_h, 0), 0),
        hub_due_h=joined(np.where(imports, np.inf, network.deadline_h), np.inf),
        cost=cost,
        ready_h=joined(np.where(imports[:, None], 0, network.at_port_h), 0),
        due_h=joined(
            np.where(imports[:, None], network.deadline_h[:, None] - network.lane_hours, np.inf), np.inf
        ),
    )

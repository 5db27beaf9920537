"""Legs and lanes in one numbering, so that a voyage, a row of the master and a price are each a vector."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from core.arrays import Flags, Floats, Ints
from core.network import HUB
from core.plan import Call, Plan, Voyage
from models.mip.choices import Choices

Sparse = Any  # scipy's arrays are untyped


class Uses:
    """Legs come first, by vessel type, origin and destination. Lanes follow, by source and port."""

    def __init__(self, choices: Choices) -> None:
        self.choices, self.network = choices, choices.network
        network, leg_count = self.network, choices.can_sail.size
        self.legs: Ints = np.arange(leg_count).reshape(choices.can_sail.shape)
        self.lanes: Ints = leg_count + np.arange(network.lane_cost.size).reshape(network.lane_cost.shape)
        self.possible: Flags = np.concatenate(
            [choices.can_sail.ravel(), choices.can_load.any(axis=0).ravel()]
        )
        leg_cost = (
            network.cost_per_nm[:, None, None] * np.where(choices.can_sail, network.nm, 0) + network.leg_fee
        )
        leg_cost[:, HUB] += network.fixed_cost[:, None]
        cost = np.concatenate([leg_cost.ravel(), network.lane_cost.ravel()])
        self.cost: Floats = np.where(self.possible, cost, 0)

    def __len__(self) -> int:
        return len(self.cost)

    def matrix(self, uses: Ints, ends: Ints) -> Sparse:
        """One row for each stretch of `uses`. `ends` begins with 0."""
        parts = np.ones(len(uses)), uses.astype(np.int32), ends.astype(np.int32)
        return csr_array(parts, shape=(len(ends) - 1, len(self)))

    def matrix_of(self, sets: Iterable[Ints]) -> Sparse:
        sets = [np.zeros(0, dtype=np.int64), *(uses.ravel() for uses in sets)]
        return self.matrix(np.concatenate(sets), np.cumsum([len(uses) for uses in sets]))

    def voyages_of(self, plan: Plan) -> Sparse:
        network, voyages = self.network, []
        for voyage in plan.voyages:
            ports = [network.port_index[id_] for id_ in voyage.ports]
            legs = self.legs[network.vessel_index[voyage.vessel]]
            lanes = [
                self.lanes[network.source_index[id_], port]
                for port, call in zip(ports, voyage.calls, strict=True)
                for id_ in call.sources
            ]
            voyages.append(np.array([*(legs[leg] for leg in pairwise([HUB, *ports, HUB])), *lanes]))
        return self.matrix_of(voyages)

    def to_plan(self, used: Flags) -> Plan:
        """For the legs and lanes of whole voyages."""
        network, legs, lanes = self.network, used[self.legs], used[self.lanes]
        voyages = []
        for vessel, port in np.argwhere(legs[:, HUB]):
            calls = []
            while port != HUB:
                sources = tuple(network.sources[source].id for source in np.flatnonzero(lanes[:, port]))
                calls.append(Call(network.ports[port].id, sources))
                port = legs[vessel, port].argmax()
            voyages.append(Voyage(network.vessels[vessel].id, tuple(calls)))
        return Plan(tuple(voyages))

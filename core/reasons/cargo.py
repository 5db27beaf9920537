"""A port's own imports and a source, seen alike: something to carry."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.network import EPS, HUB, Network
from core.plan import Call, Part
from core.plan.schedule import Schedule


@dataclass(frozen=True, eq=False)
class Cargo:
    id: str
    source: int | None  # None for a port's own imports
    teu: float
    tonnes: float
    split_teu: float
    is_import: bool
    ready_h: float
    deadline_h: float
    port_cost: Floats  # infinite where it may not be handled

    @classmethod
    def of_port(cls, network: Network, port: int) -> "Cargo":
        teu, tonnes = float(network.import_teu[port]), float(network.import_tonnes[port])
        cost = np.where(np.arange(len(network.ports)) == port, 0, np.inf)
        return cls(network.ports[port].id, None, teu, tonnes, network.import_split_teu, True, 0, np.inf, cost)

    @classmethod
    def of_source(cls, network: Network, source: int) -> "Cargo":
        cost = network.lane_cost[source].copy()
        cost[HUB] = np.inf
        return cls(
            network.sources[source].id, source, float(network.source_teu[source]),
            float(network.source_tonnes[source]), float(network.split_teu[source]),
            bool(network.is_import[source]), float(network.ready_h[source]),
            float(network.deadline_h[source]), cost,
        )  # fmt: skip

    @property
    def tonnes_per_teu(self) -> float:
        return self.tonnes / self.teu if self.teu else 0.0

    def least_of(self, left_teu: float) -> float:
        """The smallest part that may be taken from what is left."""
        if not self.split_teu:
            return left_teu
        is_odd = abs(math.remainder(left_teu, self.split_teu)) > EPS
        return left_teu % self.split_teu if is_odd else min(left_teu, self.split_teu)

    def most_of(self, left_teu: float, room_teu: float) -> float | None:
        """The largest part of what is left that fits the room, if any does."""
        if left_teu <= room_teu + EPS:
            return left_teu
        if (least_teu := self.least_of(left_teu)) > room_teu + EPS:
            return None
        return max((room_teu + EPS / 2) // self.split_teu * self.split_teu, least_teu)

    def left_in(self, schedule: Schedule) -> float:
        return (schedule.port_left_teu if self.source is None else schedule.source_left_teu).get(self.id, 0.0)

    def added_to(self, call: Call, teu: float) -> Call:
        if self.source is None:
            return call if call.import_teu is None else Call.of(call.port, call.parts, call.import_teu + teu)
        return call.with_parts(self.added_to_parts(call.parts, teu))

    def added_to_parts(self, parts: tuple[Part, ...], teu: float) -> tuple[Part, ...]:
        teu += sum(part.teu or 0 for part in parts if part.source == self.id)
        others = (part for part in parts if part.source != self.id)
        return (*others, Part(self.id, None if teu >= self.teu - EPS else teu))


def cargo_left(network: Network, schedule: Schedule) -> list[Cargo]:
    return [
        *(Cargo.of_port(network, network.port_index[port.id]) for port in schedule.left_ports),
        *(Cargo.of_source(network, network.source_index[source.id]) for source in schedule.left_sources),
    ]

"""A network as the kernels read it, and plans to and from their form as stops."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from core.arrays import Floats, Ints
from core.network import EPS, HUB, Network
from core.plan import Call, Plan, Voyage
from core.reasons.reach import measure_reach
from models.search.kernels.records import MOST_PORTS, NEAR_SOURCES, NONE, Problem

CLOSED_LEG_H = 24.0  # the lateness that sailing a closed leg is penalised as


@dataclass(frozen=True, eq=False)
class Stops:
    """Voyages as the kernels exchange them: each one's stops and then the hub, and each one's vessel."""

    stops: Ints
    vessels: Ints

    @classmethod
    def join(cls, voyages: Iterable[tuple[int, Iterable[int]]]) -> "Stops":
        voyages = list(voyages)
        stops = [stop for _, stops in voyages for stop in (*stops, HUB)]
        return cls(
            np.array(stops, dtype=np.int64), np.array([vessel for vessel, _ in voyages], dtype=np.int64)
        )

    def split(self) -> list[tuple[int, list[int]]]:
        ends = np.flatnonzero(self.stops == HUB).tolist()
        stops, starts = self.stops.tolist(), [0, *(end + 1 for end in ends)]
        return [(int(vessel), stops[start:end]) for vessel, start, end in zip(self.vessels, starts, ends)]  # noqa: B905


class Layout:
    """Leaves out what no voyage can serve, and numbers the vessel types that exist from the smallest."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.port_count, self.source_count = len(network.ports), len(network.sources)
        by_size = np.lexsort((network.fixed_cost, network.capacity_teu))
        self.vessels: Ints = by_size[network.count[by_size] >= 1]
        reach = measure_reach(network)
        self.largest_teu: Floats = (reach.can_call * network.capacity_teu[:, None]).max(axis=0)  # by port
        self.callable = self.largest_teu > 0
        self.lane_cost: Floats = np.where(reach.usable_lanes, network.lane_cost, np.inf)
        self.lane_count = np.isfinite(self.lane_cost).sum(axis=1)
        self.import_teu: Floats = np.where(self.callable, network.import_teu, 0)
        # By port: whether a call there is no more than one source's choice.
        users = np.isfinite(self.lane_cost)
        self.is_lone = (
            (users.sum(axis=0) == 1) & users[self.lane_count > 1].any(axis=0) & ~(self.import_teu > 0)
        )
        # By stop: the TEU left behind if no voyage has it.
        self.stop_teu: Floats = np.concatenate([self.import_teu, network.export_teu * (self.lane_count > 0)])

    @property
    def size(self) -> int:
        """The number of things to decide on."""
        return int((self.callable & ~self.is_lone).sum() + (self.lane_count > 1).sum())

    @property
    def lone_share(self) -> float:
        return float(self.is_lone.sum() / max(self.callable.sum(), 1))

    def fill(self, problem: Problem) -> None:
        network, ports, sources = self.network, self.port_count, self.source_count
        problem.port_count, problem.source_count, problem.vessel_count = ports, sources, len(self.vessels)
        limits = (network.close_h, network.deadline_h)
        problem.timed = any(np.isfinite(limit).any() for limit in limits) or not network.allowed.all()
        problem.free_share = float((self.lane_count > 1).mean()) if sources else 0.0
        problem.lone_share = min(self.lone_share, 0.9)
        problem.least_cost_per_nm = network.cost_per_nm[self.vessels].min(initial=1e9)
        fill_rows(
            problem.ports[:ports],
            import_teu=self.import_teu,
            open_h=network.open_h,
            close_h=network.close_h,
            call_hours=network.call_hours,
            hours_per_teu=network.hours_per_teu,
            max_vessel_teu=network.max_vessel_teu + EPS,
            usable=self.callable,
        )
        fill_rows(
            problem.sources[:sources],
            teu=network.export_teu,
            deadline_h=network.deadline_h,
            least_cost=self.lane_cost.min(axis=1),
            lane_count=self.lane_count,
        )
        fill_rows(
            problem.vessels[: len(self.vessels)],
            capacity_teu=network.capacity_teu[self.vessels],
            hours_per_nm=1 / network.speed_knots[self.vessels],
            cost_per_nm=network.cost_per_nm[self.vessels],
            fixed_cost=network.fixed_cost[self.vessels],
            count=np.minimum(network.count[self.vessels], MOST_PORTS),
        )
        is_leg = ~np.eye(ports, dtype=bool)
        fill_rows(
            problem.legs[:ports, :ports],
            nm=network.nm,
            fee=network.leg_fee * is_leg,
            closed_h=CLOSED_LEG_H * (is_leg & ~network.allowed),
        )
        fill_rows(problem.lanes[:sources, :ports], cost=self.lane_cost, at_port_h=network.at_port_h)
        problem.lane_order[:sources, :ports] = self._lane_order
        apart_nm = np.where(is_leg, network.nm + network.nm.T, -1)
        problem.near_ports[:ports, : ports - 1] = 1 + apart_nm[:, 1:].argsort(axis=1, kind="stable")
        problem.near_sources[:sources, : min(sources, NEAR_SOURCES)] = self._near_sources
        problem.stop_keys[: ports + sources] = np.random.default_rng(0).integers(
            1 << 50, size=ports + sources
        )

    @cached_property
    def _lane_order(self) -> Ints:
        return self.lane_cost.argsort(axis=1, kind="stable")

    @cached_property
    def _near_sources(self) -> Ints:
        """Sources are alike when they rank the ports alike, which needs no positions."""
        liking = np.zeros(self.lane_cost.shape)
        np.put_along_axis(liking, self._lane_order, 1 / (2 + np.arange(self.port_count)), axis=1)
        liking *= np.isfinite(self.lane_cost)
        unlike = (liking**2).sum(axis=1) - 2 * liking @ liking.T
        return np.asarray(unlike.round(9).argsort(axis=1)[:, :NEAR_SOURCES])

    def to_stops(self, plan: Plan) -> Stops:
        """Ids that the network does not have are dropped."""
        network, voyages = self.network, []
        numbers = {network.vessels[vessel].id: number for number, vessel in enumerate(self.vessels)}
        for voyage in plan.voyages:
            stops = []
            for call in voyage.calls:
                if network.port_index.get(call.port, HUB) != HUB:
                    known = (id_ for id_ in call.sources if id_ in network.source_index)
                    stops += [
                        network.port_index[call.port],
                        *(self.port_count + network.source_index[id_] for id_ in known),
                    ]
            voyages.append((numbers.get(voyage.vessel, NONE), stops))
        return Stops.join(voyages)

    def to_plan(self, voyages: Stops) -> Plan:
        return Plan(tuple(self._voyage(vessel, stops) for vessel, stops in voyages.split()))

    def _voyage(self, vessel: int, stops: list[int]) -> Voyage:
        network = self.network
        calls: list[tuple[int, list[int]]] = []
        for stop in stops:
            if stop < self.port_count:
                calls.append((stop, []))
            else:
                calls[-1][1].append(stop - self.port_count)
        return Voyage(
            network.vessels[self.vessels[vessel]].id,
            tuple(
                Call(network.ports[port].id, tuple(network.sources[source].id for source in sorted(sources)))
                for port, sources in calls
            ),
        )


def fill_rows(rows: Any, **fields: Any) -> None:
    for name, values in fields.items():
        rows[name] = values

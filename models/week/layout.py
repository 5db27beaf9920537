"""A network as the kernels read it."""

from functools import cached_property
from typing import Any

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import EPS, HUB, Network
from core.network.calendar import ALWAYS
from core.scenario.limits import MOST_CALLS, MOST_VOYAGES
from models.search.kernels.records import NONE
from models.search.layout import fill_rows
from models.week.kernels.records import FAR_H, NEAR_CARGO, WATCH_H, WATCHES, Problem


class Layout:
    """Cargo is the sources, and then the imports of each port that has some. Arrays are by cargo."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.source_count = len(network.sources)
        self.own_ports: Ints = np.flatnonzero(network.import_teu > 0)
        self.vessels: Ints = np.flatnonzero((network.count >= 1) & (network.max_voyages >= 1))
        self.teu = self._by_cargo(network.source_teu, network.import_teu[self.own_ports])
        self.split_teu = self._by_cargo(network.split_teu, network.import_split_teu)
        self.split_cost = self._by_cargo(np.full(self.source_count, network.split_cost), 0)
        self.is_import: Flags = self._by_cargo(network.is_import, 1).astype(bool)
        self.ready_h = self._by_cargo(network.ready_h * network.is_import, 0)  # at the hub
        self.deadline_h = np.minimum(self._by_cargo(network.deadline_h, np.inf), FAR_H)

        source_price = network.lane_cost / np.where(network.source_teu > 0, network.source_teu, 1)[:, None]
        own_price = np.where(self.own_ports[:, None] == np.arange(len(network.ports)), 0, np.inf)
        self.road_price = self._by_cargo(np.where(network.can_truck, source_price[:, HUB], np.inf), np.inf)
        # By cargo and port.
        no_hours = np.zeros(own_price.shape)
        self.at_port_h: Floats = np.vstack([network.at_port_h, no_hours])
        due_h = self.deadline_h[:, None] - np.vstack([network.lane_hours, no_hours])
        self.due_h: Floats = np.where(
            self.is_import[:, None] & (self.deadline_h < FAR_H)[:, None], due_h, FAR_H
        )
        price = np.vstack([source_price, own_price]) + network.fee_per_teu
        self.price: Floats = np.where(self._may_use(), price, np.inf)
        self.lane_count: Ints = np.isfinite(self.price).sum(axis=1)

    def _by_cargo(self, of_sources: Any, of_ports: Any) -> Floats:
        return np.concatenate([of_sources, np.broadcast_to(of_ports, len(self.own_ports))], dtype=float)

    @cached_property
    def largest_teu(self) -> Floats:
        """By port, the largest vessel that may call; -1 where none may."""
        network = self.network
        capacity_teu = network.capacity_teu[self.vessels, None]
        fitting_teu = np.where(capacity_teu <= network.max_vessel_teu + EPS, capacity_teu, -1)
        may_call = (network.max_calls >= 1) & (np.arange(len(network.ports)) != HUB)
        return np.where(may_call, fitting_teu.max(axis=0, initial=-1), -1)

    @cached_property
    def worth(self) -> Floats:
        """A TEU left counts as so many of the lowest priority. Powers of two, so that sums stay exact."""
        levels, level = np.unique(self._by_cargo(self.network.priority, 0), return_inverse=True)
        is_token = (self._by_cargo(self.network.aboard, NONE) != NONE) & (self.teu > 0) & (self.teu < 1)
        boost = -np.log2(np.where(is_token, self.teu, 1))  # however little is aboard, it weighs a whole TEU
        return np.asarray(2.0 ** np.round(level * min(10, 24 / max(len(levels) - 1, 1)) + boost))

    @property
    def impossible_teu(self) -> float:
        """That plainly no plan carries, weighed by its worth."""
        return float((self.teu * self.worth)[(self.lane_count == 0) & np.isinf(self.road_price)].sum())

    def _may_use(self) -> Flags:
        least_teu = np.where(self.split_teu > 0, 0, self.teu)
        in_time = (
            np.maximum(self.at_port_h, self.ready_h[:, None])
            <= np.minimum(self.last_start_h, self.due_h) + EPS
        )
        return np.asarray(in_time & (least_teu[:, None] <= self.largest_teu + EPS))

    @property
    def size(self) -> int:
        """The number of things to decide on."""
        return int((self.lane_count > 0).sum())

    @cached_property
    def usual_voyages(self) -> float:
        """How many would carry the busier direction, on vessels of the mean size."""
        if not len(self.vessels):
            return np.inf
        teu = np.bincount(self.is_import, self.teu * (self.lane_count > 0), 2).max()
        return float(max(teu / max(self.network.capacity_teu[self.vessels].mean(), EPS), 1))

    @cached_property
    def last_start_h(self) -> Floats:
        """By port, the last working moment of its window."""
        hours = np.minimum(self.network.close_h, FAR_H)
        for port, working in enumerate(self.network.working):
            begun = working.spans[working.spans[:, 0] <= hours[port] + EPS / 2]
            hours[port] = min(hours[port], begun[-1, 1]) if len(begun) else -np.inf
        return hours

    @cached_property
    def horizon_h(self) -> float:
        """About how long the plan lasts; infinite when nothing says."""
        limits = np.concatenate([self.network.close_h, self.network.deadline_h, self.network.until_h])
        return float(min(self.network.close_h[HUB], limits[np.isfinite(limits)].max(initial=0) or np.inf))

    @cached_property
    def is_timed(self) -> bool:
        network = self.network
        limits = (network.close_h, network.deadline_h, network.until_h, network.empty_by_h)
        has_limit = any(np.isfinite(limit).any() for limit in limits)
        return bool(has_limit or not network.allowed.all() or any(w is not ALWAYS for w in network.working))

    def fill(self, problem: Problem) -> None:
        network, vessels, ports = self.network, self.vessels, len(self.network.ports)
        problem.port_count, problem.cargo_count, problem.vessel_count = ports, len(self.teu), len(vessels)
        problem.timed, problem.lands_by_deadline, problem.horizon_h = (
            self.is_timed,
            network.is_week,
            self.horizon_h,
        )
        problem.lands_imports = len(self.own_ports) > 0 and not network.is_week
        problem.least_fixed_cost = network.fixed_cost[vessels].min(initial=1e9)
        problem.least_cost_per_nm = network.cost_per_nm[vessels].min(initial=1e9)
        fill_rows(
            problem.vessels[: len(vessels)],
            kind=np.arange(len(vessels)),
            capacity_teu=network.capacity_teu[vessels],
            capacity_tonnes=network.capacity_tonnes[vessels],
            hours_per_nm=1 / network.speed_knots[vessels],
            cost_per_nm=network.cost_per_nm[vessels],
            fixed_cost=network.fixed_cost[vessels],
            hire_cost=network.hire_cost[vessels],
            free_h=network.free_h[vessels],
            home_by_h=np.minimum(network.until_h[vessels], min(network.close_h[HUB], FAR_H)),
            empty_by_h=np.minimum(network.empty_by_h[vessels], FAR_H),
            count=np.minimum(network.count[vessels], MOST_VOYAGES),
            max_voyages=np.minimum(network.max_voyages[vessels], MOST_VOYAGES),
        )
        closed_h = np.where(network.allowed, 0, np.inf)
        fill_rows(problem.legs[:ports, :ports], nm=network.nm, fee=network.leg_fee, closed_h=closed_h)
        apart_nm = np.where(np.eye(ports), -1, network.nm + network.nm.T + closed_h)
        problem.near_ports[:ports, : ports - 1] = 1 + apart_nm[:, 1:].argsort(axis=1, kind="stable")
        self._fill_ports(problem)
        self._fill_cargo(problem)

    def _fill_ports(self, problem: Problem) -> None:
        network, ports = self.network, len(self.network.ports)
        own_cargo = np.full(ports, NONE)
        if problem.lands_imports:
            own_cargo[self.own_ports] = self.source_count + np.arange(len(self.own_ports))
        usable = np.isfinite(self.price)
        port_of, users = np.nonzero(usable.T)
        regret = self.price[users, port_of] - self.price.min(axis=1)[users]
        problem.users[: len(users)] = users[np.lexsort((regret, port_of))]
        user_count = usable.sum(axis=0)
        fill_rows(
            problem.ports[:ports],
            open_h=network.open_h,
            last_start_h=self.last_start_h,
            call_hours=network.call_hours,
            hours_per_teu=network.hours_per_teu,
            max_vessel_teu=network.max_vessel_teu + EPS,
            least_fee=network.leg_fee.min(axis=0),
            max_calls=np.minimum(network.max_calls, MOST_CALLS),
            own_cargo=own_cargo,
            first_user=user_count.cumsum() - user_count,
            user_count=user_count,
            last_span=NONE,
        )
        first = 0
        for port, working in enumerate(network.working):
            if working is not ALWAYS:
                spans = np.vstack([[-np.inf, -np.inf], working.spans, [np.inf, np.inf]])
                fill_rows(problem.spans[first : first + len(spans)], from_h=spans[:, 0], to_h=spans[:, 1])
                problem.watch_spans[port, :] = first + spans[:, 1].searchsorted(
                    np.arange(WATCHES) * WATCH_H - EPS
                )
                first += len(spans)
                problem.ports[port].last_span = first - 2

    def _fill_cargo(self, problem: Problem) -> None:
        network, count = self.network, len(self.teu)
        kind_of = np.full(len(network.vessels) + 1, NONE)
        kind_of[self.vessels] = np.arange(len(self.vessels))
        problem.has_aboard = bool((network.aboard != NONE).any())
        tonnes = self._by_cargo(network.source_tonnes, network.import_tonnes[self.own_ports])
        fill_rows(
            problem.cargo[:count],
            teu=self.teu,
            split_teu=self.split_teu * (self.teu > 0),
            tonnes_per_teu=tonnes / np.where(self.teu > 0, self.teu, np.inf),
            bare_tonnes=tonnes * (self.teu == 0),
            ready_h=self.ready_h,
            deadline_h=self.deadline_h,
            split_cost=self.split_cost,
            worth=self.worth,
            road_price=self.road_price,
            first_lane=self.lane_count.cumsum() - self.lane_count,
            lane_count=self.lane_count,
            aboard=kind_of[self._by_cargo(network.aboard, NONE).astype(int)],
            is_import=self.is_import,
        )
        cargo, rank = np.nonzero(np.arange(self.price.shape[1]) < self.lane_count[:, None])
        lanes = cargo, self.lane_order[cargo, rank]
        fill_rows(
            problem.lanes[: len(cargo)],
            port=lanes[1],
            price=self.price[lanes],
            ready_h=self.at_port_h[lanes],
            due_h=self.due_h[lanes],
        )
        problem.near_cargo[:count, : min(count, NEAR_CARGO)] = self._near_cargo

    @cached_property
    def lane_order(self) -> Ints:
        return self.price.argsort(axis=1, kind="stable")

    @cached_property
    def _near_cargo(self) -> Ints:
        """Cargo is alike when its cheapest ports are close and its times are, which needs no positions."""
        network, count = self.network, len(self.teu)
        apart = (network.nm + network.nm.T).astype(np.float32)
        apart /= apart[1:, 1:].mean() + EPS if len(apart) > 1 else 1
        first, second = self.lane_order[:, 0], self.lane_order[np.arange(count), (self.lane_count > 1) * 1]
        scale_h = self.horizon_h if np.isfinite(self.horizon_h) else np.inf
        rows = np.arange(count)
        begins = np.maximum(np.maximum(self.ready_h, self.at_port_h[rows, first]), network.open_h[first])
        ends = np.minimum(np.minimum(self.deadline_h, self.last_start_h[first]), self.horizon_h)
        times = np.column_stack([begins, np.clip(ends, 0, FAR_H)]).astype(np.float32) / np.float32(scale_h)
        noise = np.random.default_rng(0).random(count + 256, dtype=np.float32) * 1e-2
        near = []
        for block in np.array_split(rows, count // 256 + 1):  # so that memory grows only with the cargo
            unlike = apart[first[block]][:, first] + 0.3 * apart[second[block]][:, second]
            unlike += 0.7 * (
                abs(times[block, None, 0] - times[:, 0]) + abs(times[block, None, 1] - times[:, 1])
            )
            unlike += 0.05 * (self.is_import[block, None] != self.is_import)
            unlike += np.lib.stride_tricks.sliding_window_view(noise, count)[: len(block)]
            unlike[np.arange(len(block)), block] = -1
            nearest = (
                np.argpartition(unlike, min(count, NEAR_CARGO) - 1, axis=1)[:, :NEAR_CARGO]
                if count
                else unlike
            )
            near.append(
                np.take_along_axis(nearest, np.take_along_axis(unlike, nearest, 1).argsort(axis=1), 1)
            )
        return np.vstack(near)

"""Bounds that need no solver, so that a network of any size has them at once."""

from collections.abc import Callable

import numpy as np

from core.arrays import Flags, Floats
from core.network import HUB
from models.bound.timing import Timing, from_hub, open_nm

_EXPORT_SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)  # of a voyage's cost, that its exports pay


class Quick:
    """A voyage costs at least the round trip to any of its ports, spread at best over a full load."""

    def __init__(self, timing: Timing, goes_on: Callable[[], bool]) -> None:
        """Lanes that there is no time to look at count as possible."""
        self._timing, cargo = timing, timing.cargo
        self._is_possible: Flags = np.ones(len(cargo.owner), dtype=bool)
        for port in range(1, len(timing.network.nm)):
            if goes_on():
                ends_h = timing.lane_ends(port, np.array([-np.inf]))[timing.can_call[:, port]]
                self._is_possible[cargo.lanes_at(port)] = np.isfinite(ends_h).any(axis=(0, 1))
        can_sail, by_water = (
            np.bincount(cargo.owner, self._is_possible, len(cargo.teu)) > 0,
            np.isinf(cargo.road_cost),
        )
        self._must_sail = by_water & can_sail
        self.stranded_teu = float(cargo.teu[by_water & ~can_sail].sum())

    def least_left_teu(self) -> float:
        """What has no way to go, and what the fleet has no room for."""
        network, cargo = self._timing.network, self._timing.cargo
        sails = self._timing.can_call[:, HUB]
        room_teu = (network.count[sails] * network.max_voyages[sails]) @ self._timing.room_teu[sails]
        teu = np.bincount(cargo.is_import, cargo.teu * self._must_sail, 2)
        return self.stranded_teu + float(np.maximum(teu - room_teu, 0).sum())

    def least_cost(self, left_teu: float) -> float:
        """Of a plan that leaves no more than that."""
        cargo, prices = self._timing.cargo, self._prices()
        bounds = []
        for share in _EXPORT_SHARES:
            paid_teu = cargo.teu * np.where(cargo.is_import, 1 - share, share)
            lane_cost = cargo.cost + paid_teu[cargo.owner] * prices[cargo.port]
            cost = cargo.road_cost.copy()
            np.minimum.at(cost, cargo.owner, np.where(self._is_possible, lane_cost, np.inf))
            order = np.argsort(-cost / cargo.teu)  # the dearest is left first
            carried = np.clip((np.cumsum(cargo.teu[order]) - left_teu) / cargo.teu[order], 0, 1)
            bounds.append(float(carried @ np.where(np.isfinite(cost), cost, 0)[order]))
        return max(bounds)

    def _prices(self) -> Floats:
        """By port, the least that a TEU of room to it and back costs."""
        timing, network = self._timing, self._timing.network
        prices = np.full(len(network.nm), np.inf)
        for vessel in np.flatnonzero(timing.can_call[:, HUB]):
            nm = open_nm(network, timing.can_call[vessel])
            is_open = np.isfinite(nm)
            cost = np.where(
                is_open, np.where(is_open, nm, 0) * network.cost_per_nm[vessel] + network.leg_fee, nm
            )
            trip = network.fixed_cost[vessel] + from_hub(cost) + from_hub(cost.T)
            trip += network.hire_cost[vessel] / network.max_voyages[vessel]
            prices = np.minimum(prices, trip / timing.room_teu[vessel])
        return np.where(np.isfinite(prices), prices, 0)

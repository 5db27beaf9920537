"""What no plan can do: conditions that every voyage to a port, or over a lane, must meet.

Passing them promises nothing. Distances may break the triangle inequality, so times are those of the
fastest way through other ports, not of the direct leg.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import EPS, HUB, Network

_ALL = slice(None)


class Obstacle(IntEnum):
    """In the order they are tested, so the highest over all vessel types is the nearest miss."""

    NO_LANE = 0
    SHUT = 1
    NO_VESSEL = 2  # the fleet has none of the type
    PORT_LIMIT = 3  # the vessel is too large for the port
    IMPORTS_TOO_LARGE = 4
    SOURCE_TOO_LARGE = 5
    CLOSED_LEGS = 6
    WINDOW = 7
    NOT_READY = 8
    HUB_CLOSES = 9
    DEADLINE = 10
    NONE = 11


@dataclass(frozen=True, eq=False)
class Reach:
    """Arrays by vessel type and port. Times are lower bounds, infinite where there is no way."""

    network: Network
    arrive_h: Floats  # at the port, with its imports aboard
    home_hours: Floats  # from leaving the port to reaching the hub
    round_trip_h: Floats  # back at the hub, having landed the imports
    port_obstacle: Ints  # to any call at all

    @property
    def can_call(self) -> Flags:
        return np.asarray(self.port_obstacle == Obstacle.NONE)

    @property
    def usable_lanes(self) -> Flags:
        """By source and port. False only where provably no voyage can serve the lane."""
        return np.asarray(np.any([self.can_load(vessel) for vessel in range(len(self.arrive_h))], axis=0))

    def start_h(self, vessel: int, sources: int | slice = _ALL) -> Floats:
        """By source and port, the earliest that the source can start to be loaded there."""
        ready_h = np.maximum(self.arrive_h[vessel], self.network.open_h)
        return np.asarray(np.maximum(ready_h, self.network.at_port_h[sources]))

    def back_h(self, vessel: int, sources: int | slice = _ALL) -> Floats:
        """By source and port, the earliest that the source can be at the hub."""
        network = self.network
        stay_hours = least_stay_hours(network) + network.export_teu[sources, None] * network.hours_per_teu
        return np.asarray(self.start_h(vessel, sources) + stay_hours + self.home_hours[vessel])

    def lane_obstacle(self, vessel: int) -> Ints:
        """By source and port, the first `Obstacle` to carrying the source on that vessel type."""
        network, back_h = self.network, self.back_h(vessel)
        too_large = network.export_teu[:, None] > network.capacity_teu[vessel] + EPS
        obstacle = _first_of(
            (Obstacle.NO_LANE, np.isinf(network.lane_cost)),
            (Obstacle.SOURCE_TOO_LARGE, too_large),
            (Obstacle.NOT_READY, network.at_port_h > network.close_h + EPS),
            (Obstacle.HUB_CLOSES, back_h > network.close_h[HUB] + EPS),
            (Obstacle.DEADLINE, back_h > network.deadline_h[:, None] + EPS),
        )
        return np.asarray(np.minimum(obstacle, self.port_obstacle[vessel]))

    def can_load(self, vessel: int) -> Flags:
        return np.asarray(self.lane_obstacle(vessel) == Obstacle.NONE)


def measure_reach(network: Network) -> Reach:
    capacity_teu = network.capacity_teu[:, None]
    obstacle = _first_of(
        (Obstacle.SHUT, network.max_vessel_teu == 0),
        (Obstacle.NO_VESSEL, network.count[:, None] < 1),
        (Obstacle.PORT_LIMIT, capacity_teu > network.max_vessel_teu + EPS),
        (Obstacle.IMPORTS_TOO_LARGE, network.import_teu > capacity_teu + EPS),
    )
    # A vessel passes through a port only by calling there, and a call must handle something.
    has_cargo = (network.import_teu > 0) | np.isfinite(network.lane_cost).any(axis=0)
    stay_hours = least_stay_hours(network)
    out_hours, home_hours = np.empty(obstacle.shape), np.empty(obstacle.shape)
    for vessel, speed_knots in enumerate(network.speed_knots):
        leg_hours = np.where(network.allowed, network.nm / speed_knots, np.inf)
        through_hours = np.where(has_cargo & (obstacle[vessel] == Obstacle.NONE), stay_hours, np.inf)
        out_hours[vessel] = _fastest_from_hub(leg_hours, through_hours)
        home_hours[vessel] = _fastest_from_hub(leg_hours.T, through_hours)

    depart_h = network.open_h[HUB] + network.call_hours[HUB] + network.import_teu * network.hours_per_teu[HUB]
    arrive_h = depart_h + out_hours
    back_h = np.maximum(arrive_h, network.open_h) + stay_hours + home_hours
    in_time = _first_of(
        (Obstacle.CLOSED_LEGS, np.isinf(back_h)),
        (Obstacle.WINDOW, arrive_h > network.close_h + EPS),
        (Obstacle.HUB_CLOSES, back_h > network.close_h[HUB] + EPS),
    )
    obstacle = np.minimum(obstacle, in_time)
    obstacle[:, HUB] = Obstacle.NO_LANE
    return Reach(network, arrive_h, home_hours, back_h, obstacle)


def least_stay_hours(network: Network) -> Floats:
    """By port, a call that lands the imports and loads nothing."""
    return network.call_hours + network.import_teu * network.hours_per_teu


def _fastest_from_hub(leg_hours: Floats, through_hours: Floats) -> Floats:
    """Bellman-Ford, which needs few rounds since most direct legs are already the fastest."""
    hours: Floats = leg_hours[HUB].copy()
    while True:
        faster = np.minimum(hours, ((hours + through_hours)[:, None] + leg_hours).min(axis=0))
        if (faster == hours).all():
            return hours
        hours = faster


def _first_of(*tests: tuple[Obstacle, Flags]) -> Ints:
    obstacles, blocked = zip(*tests, strict=True)
    return np.asarray(np.select(np.broadcast_arrays(*blocked), obstacles, Obstacle.NONE), dtype=np.int64)

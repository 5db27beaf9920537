"""What no plan can do: conditions that every voyage to a port, or over a lane, must meet.

Passing them promises nothing. Distances may break the triangle inequality, so times are those of the
fastest way through other ports, not of the direct leg.
Cargo that may be split is judged by its smallest part.
"""

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import EPS, HUB, Network
from core.network.calendar import ALWAYS, WorkingTime

_ALL = slice(None)


class Obstacle(IntEnum):
    """In the order they are tested, so the highest over all vessel types is the nearest miss."""

    NO_LANE = 0
    SHUT = 1  # or takes no calls
    NO_VESSEL = 2  # the fleet has none of the type, or it may sail no voyage
    PORT_LIMIT = 3  # the vessel is too large for the port
    IMPORTS_TOO_LARGE = 4  # in TEU or in tonnes, like the next
    SOURCE_TOO_LARGE = 5
    CLOSED_LEGS = 6
    WINDOW = 7  # or the working time runs out, at the port or in loading at the hub
    NOT_READY = 8  # the same, with the source to wait for and to handle
    HUB_CLOSES = 9  # or it does not work again, or the vessel's dates end
    DEADLINE = 10
    NONE = 11


class Passage(NamedTuple):
    """The earliest hours of a voyage to each port. Infinite from where the working time runs out."""

    depart_h: Floats
    start_h: Floats
    leave_h: Floats
    back_h: Floats
    end_h: Floats  # its exports are landed
    done_h: Floats  # what the cargo's deadline is held against


@dataclass(frozen=True, eq=False)
class Reach:
    """Arrays by vessel type and port. Times are lower bounds, infinite where there is no way."""

    network: Network
    arrive_h: Floats  # at the port, with its imports aboard
    home_hours: Floats  # from leaving the port to reaching the hub
    round_trip_h: Floats  # back at the hub, having landed the imports
    port_obstacle: Ints  # to any call at all
    out_hours: Floats = field(default_factory=lambda: np.zeros(0))  # from leaving the hub to the port
    landed_teu: Floats = field(default_factory=lambda: np.zeros(0))  # by port, of its own imports

    @property
    def can_call(self) -> Flags:
        return np.asarray(self.port_obstacle == Obstacle.NONE)

    @property
    def usable_lanes(self) -> Flags:
        """By source and port. False only where provably no voyage can serve the lane."""
        return np.asarray(np.any([self.can_load(vessel) for vessel in range(len(self.arrive_h))], axis=0))

    @cached_property
    def least_teu(self) -> Floats:
        """By source, its smallest part."""
        return least_part_teu(self.network.source_teu, self.network.split_teu)

    @cached_property
    def with_imports(self) -> "Reach":
        """For a call that lands some of the port's own imports, which in a round every call does."""
        network = self.network
        landed_teu = least_part_teu(network.import_teu, network.import_split_teu)
        return _reach(network, self.out_hours, self.home_hours, landed_teu)

    def passage(self, vessel: int, sources: int | slice | None = None) -> Passage:
        """By port, and by source if any are given."""
        network, least_teu = self.network, 0 if sources is None else self.least_teu[sources, None]
        is_import = True if sources is None else network.is_import[sources, None]
        free_h = max(network.open_h[HUB], network.free_h[vessel])
        load_h, load_teu, at_port_h = np.asarray(free_h), self.landed_teu, np.zeros(1)
        if sources is not None:
            at_port_h = network.at_port_h[sources]
            if network.is_import[sources].any():
                load_h = np.maximum(free_h, network.ready_h[sources, None] * is_import)
                load_teu = self.landed_teu + least_teu * is_import
        depart_h = _hub_stay(network, load_h, load_teu)
        ready_h = np.maximum(np.maximum(depart_h + self.out_hours[vessel], network.open_h), at_port_h)
        hours = (
            network.call_hours + self.landed_teu * network.hours_per_teu + least_teu * network.hours_per_teu
        )
        start_h, leave_h = ready_h, ready_h + hours
        for port, working in enumerate(network.working):
            if working is not ALWAYS:
                start_h[..., port], leave_h[..., port] = _stays(working, ready_h[..., port], hours[..., port])
        done_h = end_h = back_h = leave_h + self.home_hours[vessel]
        if sources is not None and not network.is_round:
            end_h = np.where(is_import, back_h, _hub_stay(network, back_h, np.asarray(least_teu)))
            delivered_h = leave_h + network.lane_hours[sources]
            done_h = np.where(is_import, delivered_h, end_h if network.is_week else back_h)
        return Passage(np.broadcast_to(depart_h, back_h.shape), start_h, leave_h, back_h, end_h, done_h)

    def start_h(self, vessel: int, sources: int | slice = _ALL) -> Floats:
        """By source and port, the earliest that the source can start to be handled there."""
        return self.passage(vessel, sources).start_h

    def back_h(self, vessel: int, sources: int | slice = _ALL) -> Floats:
        """By source and port, the earliest that a vessel that carries the source can be back at the hub."""
        return self.passage(vessel, sources).back_h

    def lane_obstacle(self, vessel: int) -> Ints:
        """By source and port, the first `Obstacle` to carrying the source on that vessel type."""
        network, times = self.network, self.passage(vessel, _ALL)
        too_large = self.least_teu > network.capacity_teu[vessel] + EPS
        least_tonnes = weight_of(self.least_teu, network.source_teu, network.source_tonnes)
        too_heavy = least_tonnes > network.capacity_tonnes[vessel] + EPS
        obstacle = _first_of(
            (Obstacle.NO_LANE, np.isinf(network.lane_cost)),
            (Obstacle.SOURCE_TOO_LARGE, (too_large | too_heavy)[:, None]),
            (Obstacle.NOT_READY, _misses_the_port(network, times)),
            (Obstacle.HUB_CLOSES, _misses_the_hub(network, vessel, times)),
            (Obstacle.DEADLINE, times.done_h > network.deadline_h[:, None] + EPS),
        )
        return np.asarray(np.minimum(obstacle, self.port_obstacle[vessel]))

    def can_load(self, vessel: int) -> Flags:
        return np.asarray(self.lane_obstacle(vessel) == Obstacle.NONE)


def measure_reach(network: Network) -> Reach:
    landed_teu = always_landed_teu(network)
    obstacle = _size_obstacle(network, landed_teu)
    # A vessel passes through a port only by calling there, and a call must handle something.
    has_cargo = (network.import_teu > 0) | np.isfinite(network.lane_cost).any(axis=0)
    has_cargo[HUB] = False
    stay_hours = least_stay_hours(network)
    out_hours, home_hours = np.empty(obstacle.shape), np.empty(obstacle.shape)
    for vessel, speed_knots in enumerate(network.speed_knots):
        leg_hours = np.where(network.allowed, network.nm / speed_knots, np.inf)
        through_hours = np.where(has_cargo & (obstacle[vessel] == Obstacle.NONE), stay_hours, np.inf)
        out_hours[vessel] = _fastest_from_hub(leg_hours, through_hours)
        home_hours[vessel] = _fastest_from_hub(leg_hours.T, through_hours)
    return _reach(network, out_hours, home_hours, landed_teu)


def always_landed_teu(network: Network) -> Floats:
    """By port, the imports that no call there can do without: all of them, where a round calls once."""
    return np.where(network.is_week | (network.max_calls > 1), 0, network.import_teu)


def least_stay_hours(network: Network) -> Floats:
    """By port, a call that lands only what it must, and loads nothing."""
    return network.call_hours + always_landed_teu(network) * network.hours_per_teu


def least_part_teu(teu: Floats, split_teu: Floats | float) -> Floats:
    """One unit, or what is over after whole units."""
    unit_teu = np.where(split_teu, split_teu, np.inf)
    over_teu = teu % unit_teu
    return np.where((over_teu > EPS) & (over_teu < unit_teu - EPS), over_teu, np.minimum(teu, unit_teu))


def weight_of(part_teu: Floats, whole_teu: Floats, whole_tonnes: Floats) -> Floats:
    return whole_tonnes * np.divide(part_teu, whole_teu, out=np.ones(len(whole_teu)), where=whole_teu > 0)


def _reach(network: Network, out_hours: Floats, home_hours: Floats, landed_teu: Floats) -> Reach:
    arrive_h, back_h = np.empty(out_hours.shape), np.empty(out_hours.shape)
    obstacle = _size_obstacle(network, landed_teu)
    reach = Reach(network, arrive_h, home_hours, back_h, obstacle, out_hours, landed_teu)
    for vessel in range(len(out_hours)):
        times = reach.passage(vessel)
        arrive_h[vessel], back_h[vessel] = times.depart_h + out_hours[vessel], times.back_h
        in_time = _first_of(
            (Obstacle.CLOSED_LEGS, np.isinf(out_hours[vessel] + home_hours[vessel])),
            (Obstacle.WINDOW, _misses_the_port(network, times)),
            (Obstacle.HUB_CLOSES, _misses_the_hub(network, vessel, times)),
        )
        obstacle[vessel] = np.minimum(obstacle[vessel], in_time)
    obstacle[:, HUB] = Obstacle.NO_LANE
    return reach


def _size_obstacle(network: Network, landed_teu: Floats) -> Ints:
    capacity_teu = network.capacity_teu[:, None]
    landed_tonnes = weight_of(landed_teu, network.import_teu, network.import_tonnes) * (landed_teu > 0)
    too_heavy = landed_tonnes > network.capacity_tonnes[:, None] + EPS
    return _first_of(
        (Obstacle.SHUT, (network.max_vessel_teu == 0) | (network.max_calls < 1)),
        (Obstacle.NO_VESSEL, ~can_sail(network)[:, None]),
        (Obstacle.PORT_LIMIT, capacity_teu > network.max_vessel_teu + EPS),
        (Obstacle.IMPORTS_TOO_LARGE, (landed_teu > capacity_teu + EPS) | too_heavy),
    )


def can_sail(network: Network) -> Flags:
    """By vessel type."""
    return np.asarray((network.count >= 1) & (network.max_voyages >= 1))


def _misses_the_port(network: Network, times: Passage) -> Flags:
    return np.asarray((times.start_h > network.close_h + EPS) | np.isinf(times.leave_h))


def _misses_the_hub(network: Network, vessel: int, times: Passage) -> Flags:
    due_h = min(network.close_h[HUB], network.until_h[vessel])
    return np.asarray((times.back_h > due_h + EPS) | np.isinf(times.end_h))


def _hub_stay(network: Network, ready_h: Floats, teu: Floats) -> Floats:
    call_hours, handling_hours = network.call_hours[HUB], teu * network.hours_per_teu[HUB]
    if network.working[HUB] is ALWAYS:
        return np.asarray(ready_h + call_hours + handling_hours)
    return _stays(network.working[HUB], ready_h, call_hours + handling_hours)[1]


def _stays(working: WorkingTime, ready_h: Floats, hours: Floats) -> tuple[Floats, Floats]:
    """`WorkingTime.stay` for whole arrays. A span at infinity takes what the others have no time for."""
    begins_h, ends_h = np.vstack([working.spans, [np.inf, np.inf]]).T
    worked_h = np.concatenate([[0], np.cumsum(ends_h[:-1] - begins_h[:-1]), [np.inf]])  # before each span
    first = np.searchsorted(ends_h, ready_h - EPS)
    start_h = np.maximum(ready_h, begins_h[first])
    with np.errstate(invalid="ignore"):
        done_at_h = worked_h[first] + np.minimum(start_h, ends_h[first]) - begins_h[first] + hours
        last = np.clip(np.searchsorted(worked_h[1:], done_at_h - EPS), first, len(begins_h) - 1)
        end_h = begins_h[last] + done_at_h - worked_h[last]
    return start_h, np.where(np.isnan(end_h), np.inf, end_h)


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

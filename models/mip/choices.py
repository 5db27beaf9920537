"""The legs, lanes and hours that the program may choose from, once the provably useless are dropped."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Flags, Floats
from core.network import EPS, HUB, Network
from core.reasons.reach import Reach, least_stay_hours, measure_reach

# The MIP's limit: about 65 ports and 180 sources with three types and every lane open.
MOST_CHOICES = 20_000


@dataclass(frozen=True, eq=False)
class Choices:
    network: Network
    can_sail: Flags  # by vessel type, origin and destination
    can_load: Flags  # by vessel type, source and port
    home_hours: Floats  # by vessel type and port: the fastest way to the hub
    # by port
    earliest_h: Floats  # to start work
    latest_h: Floats
    most_export_teu: Floats
    most_stay_hours: Floats
    horizon_h: float  # no voyage that waits only when it must is back later

    @property
    def ports(self) -> list[int]:
        """The feeder ports that can be called."""
        return [port for port in np.flatnonzero(self.can_sail.any(axis=(0, 1))).tolist() if port != HUB]

    @property
    def sources(self) -> list[int]:
        """The sources that can be carried."""
        return list(np.flatnonzero(self.can_load.any(axis=(0, 2))).tolist())

    @property
    def size(self) -> int:
        """The number of yes-or-no choices of legs and lanes."""
        return int(self.can_sail.sum() + self.can_load.any(axis=0).sum())

    @property
    def impossible_teu(self) -> float:
        """What every plan leaves behind."""
        network = self.network
        possible_teu = network.import_teu[self.ports].sum() + network.export_teu[self.sources].sum()
        return max(network.total_teu - float(possible_teu), 0.0)

    def least_cargo_teu(self, spare_teu: float) -> float:
        """What the fleet's capacity must cover, one way, if so much of the possible cargo may be left."""
        network = self.network
        teu = max(network.import_teu[self.ports].sum(), network.export_teu[self.sources].sum())
        return float(teu) - spare_teu - EPS * (len(self.ports) + 1)


def find_choices(network: Network) -> Choices:
    reach = measure_reach(network)
    can_load = np.stack([reach.can_load(vessel) for vessel in range(len(network.capacity_teu))])
    can_call = reach.can_call & ((network.import_teu > 0) | can_load.any(axis=1))
    can_sail = _possible_legs(reach, can_call)
    can_call &= can_sail.any(axis=1)
    can_load &= can_call[:, None, :]

    lanes = can_load.any(axis=0)
    largest_teu = (network.capacity_teu[:, None] * can_call).max(axis=0)
    most_export_teu = np.minimum(largest_teu, network.export_teu @ lanes)
    most_stay_hours = least_stay_hours(network) + most_export_teu * network.hours_per_teu
    earliest_h = np.maximum(np.where(can_call, reach.arrive_h, np.inf).min(axis=0), network.open_h)

    # Big-M terms must be finite, and are better small: a voyage to every port bounds the open-ended times.
    called = can_call.any(axis=0)
    leg_hours = np.where(can_sail, network.nm / network.speed_knots[:, None, None], 0).max(axis=0)
    hub_hours = network.call_hours[HUB] + largest_teu.max() * network.hours_per_teu[HUB]
    last_wait_h = max(
        network.open_h[HUB] + hub_hours + leg_hours[HUB].max(),
        network.open_h[called].max(initial=0),
        network.at_port_h[lanes].max(initial=0),
    )
    endless_h = last_wait_h + (most_stay_hours + leg_hours.max(axis=1))[called].sum()
    latest_h = np.maximum(np.minimum(network.close_h, min(endless_h, network.close_h[HUB])), earliest_h)
    last_back_h = (latest_h + most_stay_hours + leg_hours[:, HUB])[called].max(initial=0)
    horizon_h = float(min(last_back_h, endless_h, network.close_h[HUB]))
    return Choices(
        network, can_sail, can_load, reach.home_hours,
        earliest_h, latest_h, most_export_teu, most_stay_hours, horizon_h,
    )  # fmt: skip


def shortlist(choices: Choices, legs: int, lanes: int) -> Choices:
    """Only the hub's legs, each port's shortest legs in and out, and each source's cheapest lanes."""
    network = choices.network
    nm = np.where(choices.can_sail.any(axis=0), network.nm, np.inf)
    nm[HUB] = nm[:, HUB] = np.inf
    short = _among_least(nm, legs) | _among_least(nm.T, legs).T
    short[HUB] = short[:, HUB] = True
    lane_cost = np.where(choices.can_load.any(axis=0), network.lane_cost, np.inf)
    lane_cost[~_among_least(lane_cost, lanes)] = np.inf
    return find_choices(replace(network, allowed=network.allowed & short, lane_cost=lane_cost))


def _among_least(values: Floats, count: int) -> Flags:
    return np.asarray(values.argsort(axis=1, kind="stable").argsort(axis=1) < count)


def _possible_legs(reach: Reach, can_call: Flags) -> Flags:
    """Open legs whose two ports' imports fit aboard together, and that arrive in time."""
    network = reach.network
    stops = can_call.copy()
    stops[:, HUB] = True
    leave_h = np.maximum(reach.arrive_h, network.open_h) + least_stay_hours(network)
    leave_h[:, HUB] = network.open_h[HUB] + network.call_hours[HUB]
    arrive_h = leave_h[:, :, None] + network.nm / network.speed_knots[:, None, None]
    both_teu = network.import_teu[:, None] + network.import_teu
    can_sail = (
        stops[:, :, None]
        & stops[:, None, :]
        & network.allowed
        & ~np.eye(len(network.nm), dtype=bool)
        & (arrive_h <= network.close_h + EPS)
        & (both_teu <= network.capacity_teu[:, None, None] + EPS)
    )
    while True:  # a port needs a way in and a way out
        passable = np.asarray(can_sail.any(axis=1) & can_sail.any(axis=2))
        fewer = can_sail & passable[:, :, None] & passable[:, None, :]
        if (fewer == can_sail).all():
            return np.asarray(fewer)
        can_sail = fewer

"""The stops that a program may call at, and the legs, turns and lanes between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import HUB, Network
from models.mip.week.cargo import Cargo, list_cargo
from models.mip.week.reach import Reach

# The limit on `model_size`: about 12 ports and 100 sources with three vessel types.
MOST_CHOICES = 12_000
_QUICK_CHOICES = 100


@dataclass(frozen=True, eq=False)
class Layout:
    """A stop is one possible call, and stop 0 is the hub. A port has a stop for each call that it may get."""

    reach: Reach
    port: Ints  # by stop
    can_sail: Flags  # by vessel type, origin and destination
    can_turn: Flags  # by vessel type, a voyage's last stop and the same vessel's next first stop
    can_load: Flags  # by cargo and stop, where the hub stands for the road
    in_order: tuple[tuple[int, int], ...] = ()  # stops that are alike, so the first is called first
    required: tuple[int, ...] = ()  # stops that must be called
    pooled: bool = False  # one stop takes all of a port's calls, and nothing has a time

    @cached_property
    def most_calls(self) -> Floats:
        """By stop."""
        return self.reach.most_calls[self.port] if self.pooled else np.ones(len(self.port))

    @property
    def size(self) -> int:
        return int(self.can_sail.sum() + self.can_turn.sum() + self.can_load.sum())


def open_layout(reach: Reach, ports: Ints, alike_from: int = 1) -> Layout:
    """Stops at these ports, with every way between them. One port's stops from `alike_from` on are alike."""
    port = np.concatenate([[HUB], ports]).astype(np.int64)
    stops = np.arange(len(port))
    alike = (port[:, None] == port) & (stops[:, None] >= alike_from) & (stops >= alike_from)
    forwards = (stops[:, None] != stops) & ~(alike & (stops[:, None] > stops))
    can_sail = reach.can_sail[:, port][:, :, port] & forwards
    can_turn = can_sail[:, :, HUB, None] & can_sail[:, None, HUB] & reach.sails_again[:, None, None]
    later = np.triu(alike, 1)
    in_order = tuple((stop, int(row.argmax())) for stop, row in enumerate(later) if row.any())
    return Layout(reach, port, can_sail, can_turn & forwards, _lanes(reach, port), in_order)


def capped_layout(reach: Reach, calls: Ints) -> Layout:
    """Holds a best one of all the plans with at most so many calls at each port."""
    return open_layout(reach, np.repeat(np.arange(len(calls)), calls))


def pooled_layout(reach: Reach) -> Layout:
    """A relaxation that holds a best one of all plans, whatever its calls."""
    port = np.array([HUB, *np.flatnonzero(reach.most_calls)])
    can_sail = reach.can_sail[:, port][:, :, port]
    return Layout(reach, port, can_sail, np.zeros_like(can_sail), _lanes(reach, port), pooled=True)


def _lanes(reach: Reach, port: Ints) -> Flags:
    can_load = np.asarray(reach.can_load.any(axis=0))[:, port]
    can_load[:, HUB] = np.isfinite(reach.cargo.cost[:, HUB])
    return can_load


def is_quick(network: Network) -> bool:
    """Whether the MIP is likely to prove this week's best plan in a second or two. It loads no Pyomo."""
    return len(network.sources) <= _QUICK_CHOICES and model_size(network) <= _QUICK_CHOICES


def model_size(network: Network) -> int:
    """About how many legs, turns and lanes the program would choose from. It builds nothing."""
    cargo = list_cargo(network)
    calls, sailing = _likely_calls(network, cargo), network.count >= 1
    kinds_of_leg = sailing.sum() + (sailing & (network.max_voyages > 1)).sum()
    return int(kinds_of_leg * calls.sum() ** 2 + (np.isfinite(cargo.cost) @ calls).sum() + len(cargo.teu))


def _likely_calls(network: Network, cargo: Cargo) -> Floats:
    """By port: full loads for the cargo that it is cheapest for, and one call more."""
    fits = (network.capacity_teu[:, None] <= network.max_vessel_teu + 1e-6) & (network.count[:, None] >= 1)
    cost = np.where(fits.any(axis=0), cargo.cost, np.inf)
    cost[:, HUB] = np.inf
    cheapest = np.isfinite(cost) & (cost.argmin(axis=1)[:, None] == np.arange(len(network.ports)))
    loads = np.zeros(len(network.ports))
    for amount, capacity in ((cargo.teu, network.capacity_teu), (cargo.tonnes, network.capacity_tonnes)):
        largest = np.where(fits, capacity[:, None], 0).max(axis=0, initial=0)
        busier_way = np.maximum((amount * cargo.is_import) @ cheapest, (amount * ~cargo.is_import) @ cheapest)
        loads = np.maximum(loads, np.divide(busier_way, largest, out=np.zeros(len(loads)), where=largest > 0))
    most = np.minimum(network.max_calls, cargo.pieces @ np.isfinite(cost))
    return np.asarray(np.minimum(np.ceil(loads) + 1, most))

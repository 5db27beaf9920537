"""The earliest that a vessel could do each thing, which rules out lanes and legs.

Every time here is a lower bound: other cargo, other calls and waiting only make a voyage later.
"""

from dataclasses import dataclass

import numpy as np

from core.arrays import Flags, Floats
from core.network import EPS, HUB, Network
from core.network.calendar import ALWAYS
from models.bound.cargo import Cargo

SLACK = 10 * EPS  # so that no rounding rules out what the evaluator allows


def stay(network: Network, port: int, ready_h: Floats, teu: Floats | float = 0.0) -> Floats:
    """When a stay ends. Infinite if it cannot begin before a feeder port closes, or never finishes."""
    start_h = np.maximum(ready_h, network.open_h[port])
    hours = network.call_hours[port] + teu * network.hours_per_teu[port]
    end_h = start_h + hours
    if network.working[port] is not ALWAYS:
        begins, ends = np.vstack([network.working[port].spans, [np.inf, np.inf]]).T
        worked_h = np.concatenate([[0], np.cumsum(ends[:-1] - begins[:-1])])
        first = np.searchsorted(ends[:-1], start_h - SLACK)
        start_h = np.maximum(start_h, begins[first])
        with np.errstate(invalid="ignore"):
            done_h = worked_h[first] + np.minimum(start_h, ends[first]) - begins[first] + hours
            last = np.maximum(np.searchsorted(worked_h[1:], done_h - SLACK), first)
            end_h = begins[last] + done_h - worked_h[last]
        end_h = np.where(np.isfinite(end_h), end_h, np.inf)
    return np.where((port == HUB) | (start_h <= network.close_h[port] + SLACK), end_h, np.inf)


def from_hub(lengths: Floats) -> Floats:
    """By port, the shortest way from the hub over legs of these lengths."""
    least, is_open = lengths[HUB].copy(), np.arange(len(lengths)) != HUB
    while is_open.any():
        port = np.flatnonzero(is_open)[least[is_open].argmin()]
        is_open[port] = False
        least = np.minimum(least, least[port] + lengths[port])
    least[HUB] = 0
    return np.asarray(least)


@dataclass(frozen=True, eq=False)
class Timing:
    """A voyage "ends" when its exports' deadlines are judged: landed, or under round rules back."""

    network: Network
    cargo: Cargo
    # by vessel type and port
    can_call: Flags
    out_hours: Floats
    home_hours: Floats
    # by vessel type
    room_teu: Floats  # its capacity, or less if even the lightest cargo would weigh too much
    first_h: Floats
    back_by_h: Floats
    last_h: Floats  # no voyage ends later

    def lane_ends(self, port: int, loads_h: Floats) -> Floats:
        """By vessel type, hour of loading and lane of the port: when a voyage that uses the lane can end."""
        network, cargo, lanes = self.network, self.cargo, self.cargo.lanes_at(port)
        owner = cargo.owner[lanes]
        is_import, due_h = cargo.is_import[owner], cargo.due_h[owner] + SLACK
        teu = np.where(cargo.split_teu[owner] > 0, 0, cargo.teu[owner])  # of its least part
        tonnes = np.where(teu > 0, cargo.tonnes[owner], 0)
        load_h = np.maximum(np.maximum(self.first_h[:, None], loads_h)[:, :, None], cargo.ready_h[owner])
        arrive_h = stay(network, HUB, load_h, teu * is_import) + self.out_hours[:, port, None, None]
        leave_h = stay(network, port, np.maximum(arrive_h, cargo.at_port_h[lanes] * ~is_import), teu)
        back_h = leave_h + self.home_hours[:, port, None, None]
        landed_h = np.where(is_import, back_h, stay(network, HUB, back_h, teu))
        end_h = landed_h if network.is_week else back_h
        is_possible = (
            (np.where(is_import, leave_h + cargo.hours[lanes], end_h) <= due_h)
            & (back_h <= self.back_by_h[:, None, None] + SLACK)
            & (landed_h <= network.empty_by_h[:, None, None] + SLACK)
            & np.isfinite(landed_h)
            & (teu <= network.capacity_teu[:, None, None] + SLACK)
            & (tonnes <= network.capacity_tonnes[:, None, None] + SLACK)
        )
        return np.where(is_possible, end_h, np.inf)

    def leg_ends(self, loads_h: Floats) -> Floats:
        """By vessel type, hour of loading, origin and destination: when a voyage that sails it can end."""
        network, ports = self.network, range(len(self.network.nm))
        depart_h = stay(network, HUB, np.maximum(self.first_h[:, None], loads_h))
        leave_h = np.stack([stay(network, p, depart_h + self.out_hours[:, p, None]) for p in ports], axis=2)
        leave_h[:, :, HUB] = depart_h
        hours = open_nm(network, self.can_call) / network.speed_knots[:, None, None]
        back_h = leave_h[..., None] + hours[:, None]
        for port in ports[1:]:
            back_h[..., port] = stay(network, port, back_h[..., port]) + self.home_hours[:, port, None, None]
        return np.where(back_h <= self.back_by_h[:, None, None, None] + SLACK, back_h, np.inf)


def measure_timing(network: Network, cargo: Cargo) -> Timing:
    has_work = np.isfinite(network.lane_cost).any(axis=0) | (network.import_teu > 0)
    can_call = (network.capacity_teu[:, None] <= network.max_vessel_teu + SLACK) & has_work
    can_call &= network.max_calls >= 1
    can_call[:, HUB] = True
    can_call &= ((network.count >= 1) & (network.max_voyages >= 1))[:, None]
    passing_hours = np.append(0, network.call_hours[1:])
    out_hours, home_hours = np.zeros((2, *can_call.shape))
    for vessel, speed_knots in enumerate(network.speed_knots):
        hours = open_nm(network, can_call[vessel]) / speed_knots
        out_hours[vessel] = from_hub(hours + passing_hours[:, None])
        home_hours[vessel] = from_hub((hours + passing_hours).T)

    lightest = (cargo.tonnes / cargo.teu).min(initial=np.inf)
    room_teu = network.capacity_teu
    if 0 < lightest < np.inf:
        room_teu = np.minimum(room_teu, (network.capacity_tonnes + SLACK) / lightest)
    back_by_h = np.minimum(np.minimum(network.until_h, network.empty_by_h), network.close_h[HUB])
    last_h = stay(network, HUB, back_by_h + SLACK, network.capacity_teu) if network.is_week else back_by_h
    last_h = np.minimum(last_h, network.empty_by_h) + SLACK
    return Timing(
        network, cargo, can_call & np.isfinite(out_hours + home_hours), out_hours, home_hours, room_teu,
        np.maximum(network.free_h, network.open_h[HUB]), back_by_h, last_h,
    )  # fmt: skip


def open_nm(network: Network, can_call: Flags) -> Floats:
    """Infinite for a leg that cannot be sailed. Calls in a row at one port count as one visit."""
    is_open = network.allowed & can_call[..., :, None] & can_call[..., None, :]
    return np.where(is_open & ~np.eye(len(network.nm), dtype=bool), network.nm, np.inf)

"""What some best plan of a week keeps within, however many calls it makes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Flags, Floats
from core.network import EPS, HUB, Network
from core.plan.schedule import Schedule
from core.scenario.limits import YEAR_H
from models.mip.week.cargo import Cargo

# Past so many spans a port is taken to work without a pause. That only admits more plans, so bounds hold.
_MOST_SPANS = 40


@dataclass(frozen=True, eq=False)
class Reach:
    network: Network
    cargo: Cargo
    # by vessel type and port: the fastest way, which may be through other ports
    out_hours: Floats
    home_hours: Floats
    start_h: Floats  # by type, cargo and port: the earliest call with any of it; infinite if there is none

    @cached_property
    def can_load(self) -> Flags:
        return np.isfinite(self.start_h)

    @cached_property
    def earliest_h(self) -> Floats:
        """By port."""
        return np.asarray(self.start_h.min(axis=(0, 1), initial=np.inf))

    @cached_property
    def can_sail(self) -> Flags:
        """By vessel type, origin and destination."""
        network = self.network
        start_h = self.start_h.min(axis=1, initial=np.inf)
        start_h[:, HUB] = np.maximum(network.free_h, network.open_h[HUB])
        arrive_h = (start_h + network.call_hours)[:, :, None] + self.leg_hours
        stops = np.isfinite(start_h)
        can_sail = stops[:, None, :] & np.isfinite(arrive_h) & (arrive_h <= network.close_h + EPS)
        can_sail[:, np.diag(self.most_repeats == 0)] = False
        return np.asarray(can_sail)

    @cached_property
    def leg_hours(self) -> Floats:
        return _leg_hours(self.network)

    @cached_property
    def most_repeats(self) -> Floats:
        """By port, the calls that need follow one call there without a leg between.

        Two such calls merge at no loss, unless the second waits for later cargo or the first is due sooner.
        """
        repeats = np.zeros(len(self.earliest_h))
        for port, here in enumerate(np.asarray(self.can_load.any(axis=0)).T):
            if here.any():
                ready_h = np.maximum(self.cargo.ready_h[here, port], self.earliest_h[port])
                repeats[port] = len(set(ready_h)) + len(set(self.cargo.due_h[here, port])) - 2
        return repeats

    @cached_property
    def most_calls(self) -> Floats:
        """By port. Each call handles a piece of cargo."""
        return np.minimum(self.network.max_calls, self.cargo.pieces @ self.can_load.any(axis=0))

    @cached_property
    def sails_again(self) -> Flags:
        """By type, whether a second voyage can beat one more vessel."""
        network = self.network
        scarce = (network.count < self.most_calls.sum()) | (network.hire_cost > 0)
        return np.asarray(scarce & (network.max_voyages > 1))

    @cached_property
    def home_by_h(self) -> Floats:
        return _home_by_h(self.network)

    @cached_property
    def can_go(self) -> Flags:
        """By cargo."""
        return np.asarray(self.can_load.any(axis=(0, 2)) | np.isfinite(self.cargo.cost[:, HUB]))

    @cached_property
    def impossible_teu(self) -> Floats:
        """By level of priority, what every plan leaves behind."""
        return self.cargo.teu_by_level(~self.can_go)

    @property
    def no_limit(self) -> Floats:
        """On the TEU left at any level."""
        return np.full(len(self.impossible_teu), np.inf)

    def left_by(self, schedule: Schedule) -> Floats:
        """TEU by level."""
        return np.array(
            [schedule.left_by_priority.get(level, 0.0) for level in self.network.priorities or [0]]
        )

    @cached_property
    def last_limit_h(self) -> float:
        """Nothing is late after this. Minus infinity if nothing ever is."""
        network, lanes = self.network, np.asarray(self.can_load.any(axis=0))
        used = np.asarray(lanes.any(axis=0))
        used[HUB] = True
        last_works_h = np.array([working.spans[:, 1].max(initial=0) for working in network.working])[used]
        limits_h = np.concatenate([
            network.close_h[used], self.home_by_h, network.empty_by_h, self.cargo.due_h[lanes],
            self.cargo.hub_due_h[lanes.any(axis=1)], last_works_h[last_works_h < YEAR_H / 2],
        ])  # fmt: skip
        return float(limits_h[np.isfinite(limits_h)].max(initial=-np.inf))

    def spans(self, port: int) -> Floats:
        """Its working time from its earliest stay on. Pauses after the last limit make nothing late."""
        spans = self.network.working[port].spans
        spans = spans[spans[:, 1] >= (0 if port == HUB else self.earliest_h[port]) - EPS]
        kept = spans[: min((spans[:, 0] <= self.last_limit_h + EPS).sum() + 1, _MOST_SPANS)].copy()
        kept[-1:, 1] = spans[-1:, 1] if len(kept) == len(spans) else np.inf
        return np.maximum(kept, 0)


def measure_reach(network: Network, cargo: Cargo) -> Reach:
    """Tries the smallest piece of each cargo on a voyage of its own, by the fastest way."""
    fits = network.capacity_teu[:, None] <= network.max_vessel_teu + EPS
    fits &= (network.max_calls >= 1) & ((network.count >= 1) & (network.max_voyages >= 1))[:, None]
    fits &= np.isfinite(cargo.cost).any(axis=0)
    fits[:, HUB] = False
    hours = _leg_hours(network)
    for port in range(1, len(network.ports)):
        through_hours = np.where(fits[:, port], network.call_hours[port], np.inf)[:, None, None]
        hours = np.minimum(hours, hours[:, :, port, None] + through_hours + hours[:, None, port, :])
    out_hours, home_hours = hours[:, HUB], hours[:, :, HUB]

    holds = (cargo.least_teu <= network.capacity_teu[:, None] + EPS) & (
        cargo.least_tonnes <= network.capacity_tonnes[:, None] + EPS
    )
    able = holds[:, :, None] & np.isfinite(cargo.cost) & (fits & np.isfinite(out_hours + home_hours))[:, None]
    start_h, home_by_h, least_teu = np.full(able.shape, np.inf), _home_by_h(network), cargo.least_teu

    def stay(port: int, ready_h: float, teu: float) -> tuple[float, float]:
        work_hours = network.call_hours[port] + teu * network.hours_per_teu[port]
        return network.working[port].stay(max(ready_h, network.open_h[port]), work_hours)

    for vessel, item, port in np.argwhere(able).tolist():
        teu, is_import = least_teu[item], cargo.is_import[item]
        _, depart_h = stay(HUB, max(network.free_h[vessel], cargo.hub_ready_h[item]), teu * is_import)
        begin_h, leave_h = stay(port, max(depart_h + out_hours[vessel, port], cargo.ready_h[item, port]), teu)
        back_h = leave_h + home_hours[vessel, port]
        end_h = back_h if is_import else stay(HUB, back_h, teu)[1]
        if (
            np.isfinite(end_h)
            and begin_h <= network.close_h[port] + EPS
            and leave_h <= cargo.due_h[item, port] + EPS
            and back_h <= home_by_h[vessel] + EPS
            and end_h <= network.empty_by_h[vessel] + EPS
            and (end_h if network.is_week else back_h) <= cargo.hub_due_h[item] + EPS
        ):
            start_h[vessel, item, port] = begin_h
    return Reach(network, cargo, out_hours, home_hours, start_h)


def _leg_hours(network: Network) -> Floats:
    return np.where(network.allowed, network.nm / network.speed_knots[:, None, None], np.inf)


def _home_by_h(network: Network) -> Floats:
    return np.asarray(np.minimum(np.minimum(network.until_h, network.empty_by_h), network.close_h[HUB]))

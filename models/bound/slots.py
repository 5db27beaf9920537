"""Slots: voyages sorted by when they load and when they end, which decides the cargo that they can share."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import HUB
from models.bound.timing import SLACK, Timing


@dataclass(frozen=True, eq=False)
class Slots:
    """Every voyage is in one: it loads at or after `load_from_h`, and ends after `end_after_h`.

    It loads before `load_before_h`, and ends at or before `end_by_h`.
    """

    load_from_h: Floats
    load_before_h: Floats
    end_after_h: Floats
    end_by_h: Floats
    can_sail: Flags  # by vessel type, slot, origin and destination
    can_carry: Flags  # by slot and lane
    can_handle: Flags  # by vessel type, slot, port and direction, exports first

    def __len__(self) -> int:
        return len(self.load_from_h)

    @property
    def spans(self) -> Flags:
        """By span of time and slot: whether the slot lies within it. The first span is all of time."""
        froms, tos = np.unique(self.load_from_h), np.unique(self.end_by_h)[::-1]
        within = (self.load_from_h >= froms[:, None, None]) & (self.end_by_h <= tos[:, None])
        meets = (self.load_from_h <= froms[:, None, None]) & (self.end_by_h >= tos[:, None])
        spans = np.concatenate([within, ~within, meets]).reshape(-1, len(self))
        spans = spans[np.sort(np.unique(spans, axis=0, return_index=True)[1])]
        return np.asarray(spans[spans.any(axis=1)])


def make_slots(timing: Timing, periods: int) -> Slots:
    """With time cut into about so many periods, at hours when much cargo is ready or due."""
    cargo, ports = timing.cargo, len(timing.network.nm)
    loads_h, ends_h = _marks(timing, periods)
    load, end = _pairs(loads_h, ends_h)
    end_by_h = ends_h[end + 1] + SLACK
    leg_ends_h = timing.leg_ends(loads_h[:-1])[:, load]
    can_sail = np.isfinite(leg_ends_h) & (leg_ends_h <= end_by_h[:, None, None])
    can_sail &= (timing.first_h[:, None] < loads_h[load + 1])[..., None, None]
    can_sail &= (timing.last_h[:, None] > ends_h[end])[..., None, None]

    can_carry = np.zeros((len(load), len(cargo.owner)), dtype=bool)
    can_handle = np.zeros((*can_sail.shape[:3], 2), dtype=bool)
    for port in range(1, ports):
        lanes = cargo.lanes_at(port)
        owner, lane_ends_h = cargo.owner[lanes], timing.lane_ends(port, loads_h[:-1])[:, load]
        is_import = cargo.is_import[owner]
        is_ready = cargo.ready_h[owner] < loads_h[load + 1, None]
        is_due = cargo.due_h[owner] <= ends_h[end, None]
        can = np.isfinite(lane_ends_h) & (lane_ends_h <= end_by_h[:, None])
        can &= np.where(is_import, is_ready, ~is_due) & can_sail[:, :, port].any(axis=2, keepdims=True)
        can_carry[:, lanes] = can.any(axis=0)
        can_handle[:, :, port] = np.stack([(can & ~is_import).any(axis=2), (can & is_import).any(axis=2)], 2)
    can_sail &= can_handle.any(axis=(2, 3), keepdims=True)
    used = np.asarray(can_sail.any(axis=(0, 2, 3))) | (np.arange(len(load)) == 0)
    load, end = load[used], end[used]
    return Slots(
        loads_h[load], loads_h[load + 1], ends_h[end], ends_h[end + 1] + SLACK,
        can_sail[:, used], can_carry[used], can_handle[:, used],
    )  # fmt: skip


def _pairs(loads_h: Floats, ends_h: Floats) -> tuple[Ints, Ints]:
    load, end = np.nonzero(loads_h[:-1, None] <= ends_h[1:] + SLACK)
    return load, end


def _marks(timing: Timing, periods: int) -> tuple[Floats, Floats]:
    """The hours that part the loadings, and the ends. Each begins and ends with an infinity."""
    cargo = timing.cargo
    closes_h = timing.network.close_h[HUB + 1 :]
    hours = np.concatenate([cargo.due_h, cargo.ready_h, cargo.at_port_h, closes_h])
    first_h = timing.first_h.min(initial=np.inf)
    last_h = timing.back_by_h.max(initial=0)
    if np.isinf(last_h):
        last_h = hours[np.isfinite(hours)].max(initial=0)
    if periods < 2 or last_h <= first_h:
        return np.array([-np.inf, np.inf]), np.array([-np.inf, np.inf])
    step_h = (last_h - first_h) / periods
    even_h = first_h + step_h * np.arange(1, periods)

    def snapped(hours: Floats, teu: Floats) -> Floats:
        marks = []
        for mark_h in even_h:
            near = np.abs(hours - mark_h) <= step_h / 2
            choices, which = np.unique(hours[near], return_inverse=True)
            marks.append(choices[np.bincount(which, teu[near]).argmax()] if near.any() else mark_h)
        return np.unique([-np.inf, *marks, np.inf])

    imports = cargo.is_import
    return snapped(cargo.ready_h[imports], cargo.teu[imports]), snapped(
        cargo.due_h[~imports], cargo.teu[~imports]
    )

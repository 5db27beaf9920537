"""The relaxation: legs counted by vessel type and slot, cargo as flows, and time as the vessels' hours.

Every legal plan is a solution that costs no more than the plan does.
"""

from functools import cached_property

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import EPS, HUB
from models.bound.clashes import Clashes
from models.bound.program import ABSENT, Columns, Rows
from models.bound.slots import Slots
from models.bound.timing import SLACK, Timing

EXPORTS, IMPORTS, EMPTY = range(3)
_NEIGHBOURS = 3


class Model:
    """Its attributes are the numbers of its columns.

    A leg has a column for sailing it full of exports, full of imports, and empty. Any load is a blend of the
    three, so no leg needs a row for its capacity, and the rows grow only with the ports.
    """

    def __init__(self, timing: Timing, slots: Slots) -> None:
        self.timing, self.slots, self.columns, self.rows = timing, slots, Columns(), Rows()
        network, cargo, add = timing.network, timing.cargo, self.columns.add
        most, can_visit = cargo.most_calls, np.asarray(slots.can_sail.any(axis=3))
        nm = np.where(slots.can_sail.any(axis=(0, 1)), network.nm, 0)
        leg_cost = network.cost_per_nm[:, None, None] * nm + network.leg_fee
        leg_cost[:, HUB] += network.fixed_cost[:, None]
        can_sail = np.stack([slots.can_sail] * 3, axis=-1)
        can_sail[..., :EMPTY] &= np.asarray(slots.can_handle.any(axis=2))[:, :, None, None]
        can_sail[:, :, HUB, :, EXPORTS] = can_sail[:, :, :, HUB, IMPORTS] = False

        self.ships = add(can_visit.any(axis=(1, 2)), np.minimum(network.count, most), network.hire_cost)
        self.calls = add(can_visit.any(axis=1), most)  # by vessel type and port; at the hub, voyages
        self.visits = add(can_visit, most)  # the same by slot
        self.legs = add(can_sail, most, leg_cost[:, None, :, :, None])
        self.loads = add(slots.can_handle, most)  # handled, in full vessels
        self.shares = add(slots.can_carry, 1, cargo.cost)
        self.road = add(np.isfinite(cargo.road_cost), 1, cargo.road_cost)
        self.left = add(np.ones(len(cargo.teu)), 1)
        self.left_row = int(self.rows.add())
        self.rows.put(self.left_row, self.left, cargo.teu)
        self._route()
        self._carry()
        self._limit_calls()
        self._limit_hours(self._work_hours(nm))

    @property
    def likely(self) -> Flags:
        """By column, whether to start with it: all but the legs between ports that are not neighbours."""
        nm = np.where(self.slots.can_sail.any(axis=(0, 1)), self.timing.network.nm, np.inf)
        is_far = nm.argsort(axis=1, kind="stable").argsort(axis=1) >= _NEIGHBOURS
        is_far &= is_far.T
        is_far[HUB] = is_far[:, HUB] = False
        likely, far = np.ones(len(self.columns), dtype=bool), self.legs[:, :, is_far]
        likely[far[far != ABSENT]] = False
        return likely

    @cached_property
    def clashes(self) -> Clashes:
        return Clashes(self.timing)

    def _equal(self, columns: Ints) -> Ints:
        """Rows whose other entries add up to these columns."""
        rows = self.rows.add(columns != ABSENT, 0, 0)
        self.rows.put(rows, columns, -1)
        return rows

    def _route(self) -> None:
        put = self.rows.put
        put(self._equal(self.visits)[:, :, :, None, None], self.legs)
        put(self._equal(self.visits)[:, :, None, :, None], self.legs)
        put(self._equal(self.calls)[:, None], self.visits)
        is_feeder = np.arange(self.visits.shape[2]) != HUB
        for way, sign in (EXPORTS, 1), (IMPORTS, -1):
            rows = self.rows.add((self.visits != ABSENT) & is_feeder, 0, 0)
            put(rows[:, :, :, None], self.legs[..., way], sign)
            put(rows[:, :, None, :], self.legs[..., way], -sign)
            put(rows, self.loads[..., way], -1)

    def _carry(self) -> None:
        cargo, put, room_teu = self.timing.cargo, self.rows.put, self.timing.room_teu
        whole = self.rows.add(np.ones(len(cargo.teu)), 1, 1)
        put(whole, self.left)
        put(whole, self.road)
        put(whole[cargo.owner], self.shares)
        handled = self.rows.add(self.slots.can_handle.any(axis=0), 0, 0)
        put(handled, self.loads, -room_teu[:, None, None, None])
        ways = cargo.is_import[cargo.owner].astype(int)
        put(handled[:, cargo.port, ways], self.shares, cargo.teu[cargo.owner])
        # However long the week, a type that carries anything is hired.
        hired = self.rows.add(np.repeat(self.ships[:, None] != ABSENT, 2, axis=1), upper=0)
        put(hired[:, None, None], self.loads, room_teu[:, None, None, None])
        put(hired, self.ships[:, None], -np.bincount(cargo.is_import, cargo.teu, 2))

    def _limit_calls(self) -> None:
        network, cargo, rows = self.timing.network, self.timing.cargo, self.rows
        limited = rows.add(np.isfinite(network.max_voyages), upper=0)
        rows.put(limited, self.calls[:, HUB])
        rows.put(limited, self.ships, -network.max_voyages)
        is_limited = np.isfinite(network.max_calls) & (np.arange(len(network.nm)) != HUB)
        limited = rows.add(is_limited, upper=network.max_calls)
        rows.put(limited, self.calls)
        if not network.is_week:  # a port whose imports are left is not called
            own = cargo.is_own[cargo.owner]
            ports = cargo.port[own]
            rows.put(limited[ports], self.left[cargo.owner[own]], network.max_calls[ports])

    def _work_hours(self, nm: Floats) -> Ints:
        """By vessel type and slot, a row of minus the hours spent sailing and handling."""
        network, room_teu, put = self.timing.network, self.timing.room_teu, self.rows.put
        rows = self.rows.add(self.visits[:, :, HUB] != ABSENT, lower=0)
        hours = nm / network.speed_knots[:, None, None]
        put(rows[:, :, None, None, None], self.legs, -hours[:, None, :, :, None])
        put(rows[:, :, None], self.visits, -network.call_hours)
        at_hub = network.hours_per_teu[HUB] * np.array([network.is_week, True])
        hours_per_teu = network.hours_per_teu[:, None] + at_hub
        put(rows[:, :, None, None], self.loads, -room_teu[:, None, None, None] * hours_per_teu)
        if network.is_week:
            put(rows[:, :, None], self.legs[:, :, :, HUB, EXPORTS], -network.call_hours[HUB])
        return rows

    def _limit_hours(self, work: Ints) -> None:
        """Each slot's work is spread over the periods that it may touch, within the fleet's hours."""
        timing, slots, rows = self.timing, self.slots, self.rows
        marks_h = np.unique([slots.load_from_h, slots.load_before_h, slots.end_after_h, slots.end_by_h])
        from_h = np.maximum(marks_h[:-1], timing.first_h[:, None])
        hours = np.maximum(np.minimum(marks_h[1:], timing.last_h[:, None]) - from_h, 0)  # by type and period
        touches = (marks_h[:-1] >= slots.load_from_h[:, None]) & (marks_h[1:] <= slots.end_by_h[:, None])
        fills = (marks_h[:-1] >= slots.load_before_h[:, None]) & (marks_h[1:] <= slots.end_after_h[:, None])
        is_endless = np.isinf(hours)
        rows.lower[work[(work != ABSENT) & (is_endless @ touches.T)]] = -np.inf
        hours = np.where(is_endless, 0, np.where(hours > 0, np.maximum(hours, 1e3 * SLACK), 0))

        voyages = self.visits[:, :, HUB, None]
        is_free = (voyages != ABSENT) & touches & ~fills & (hours[:, None] > EPS)
        busy = self.columns.add(is_free, timing.cargo.most_calls)  # vessels, on average over the period
        rows.put(work[..., None], busy, hours[:, None])
        rows.put(work[..., None], voyages, hours[:, None] * fills)
        fleet = rows.add((self.ships[:, None] != ABSENT) & (hours > EPS), upper=0)
        rows.put(fleet, self.ships[:, None], -1)
        rows.put(fleet[:, None], busy)
        rows.put(fleet[:, None], voyages, fills)
        each = rows.add(is_free, upper=0)
        rows.put(each, busy)
        rows.put(each, voyages, -1)

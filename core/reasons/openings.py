"""Where a cargo might go in a plan: at a call, on a new call or on a new voyage. The likeliest come first."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from core.arrays import Flags
from core.network import EPS, HUB
from core.plan import Call, Voyage
from core.plan.schedule import Violation
from core.reasons.cargo import Cargo
from core.reasons.fleet import Change, Fleet, Ship, Trip

_LOOKS_PER_TIMING = 50  # so many places are looked at in the time that one voyage is timed


class Opening(NamedTuple):
    kind: Literal["call", "new call", "new voyage"]
    ship: Ship
    place: int  # in the ship's voyages
    stop: int  # in the voyage's calls
    port: int
    most_teu: float  # that the vessel has room for
    delay_h: float = 0.0  # about how much longer the voyage would take, handling aside


class Openings:
    def __init__(self, fleet: Fleet, cargo: Cargo, left_teu: float, usable: Flags, most_ports: int) -> None:
        """`usable` is by vessel type and port. A new call is tried at the cheapest `most_ports`."""
        self._fleet, self._network, self._cargo, self._left_teu = fleet, fleet.network, cargo, left_teu
        self.least_teu = cargo.least_of(left_teu)
        self._usable, self._most_ports = usable, most_ports
        by_cost = np.argsort(cargo.port_cost, kind="stable")
        self._free: list[int] = by_cost[(usable.any(axis=0) & fleet.takes_a_call)[by_cost]].tolist()
        self._ports: dict[int, list[int]] = {}
        self._brought_teu = fleet.brought_teu

    def judge(self, opening: Opening, teu: float) -> list[Trip] | Violation:
        """The ship's voyages with so much of the cargo there, or the first rule that this breaks."""
        network, ship = self._network, opening.ship
        is_new = opening.kind == "new voyage"
        voyage = Voyage(network.vessels[ship.vessel].id, ()) if is_new else ship.trips[opening.place].voyage
        calls = list(voyage.calls)
        if opening.kind != "call":
            import_teu = None if self._brought_teu[opening.port] else 0
            calls.insert(opening.stop, Call.of(network.ports[opening.port].id, (), import_teu))
        calls[opening.stop] = self._cargo.added_to(calls[opening.stop], teu)
        return self._fleet.judge(Change(ship, opening.place, replace(voyage, calls=tuple(calls)), not is_new))

    def at_calls(self, ships: Iterable[Ship]) -> list[Opening]:
        found = [
            Opening("call", ship, place, stop, port, teu, self._wait_h(trip, stop))
            for ship, place, trip in self._timely_trips(ships)
            for stop, port in enumerate(trip.ports)
            if self._usable[ship.vessel, port] and (teu := self._room(trip, stop, stop + 1)) is not None
        ]
        return sorted(found, key=lambda at: (at.delay_h, self._cargo.port_cost[at.port]))

    def new_calls(self, ships: Iterable[Ship]) -> list[Opening]:
        """Those that reach the port before it closes come first."""
        network, found = self._network, []
        for ship, place, trip in self._timely_trips(ships) if self._free else ():
            stops, speed_knots = [HUB, *trip.ports, HUB], network.speed_knots[ship.vessel]
            leave_h = [trip.timed.depart_h, *(call.leave_h for call in trip.timed.calls)]
            ports = [port for port in self._ports_for(ship.vessel) if port not in trip.ports]
            for stop in range(len(stops) - 1) if ports else ():
                if (teu := self._room(trip, stop, stop)) is None:
                    continue
                from_nm, after, wait_h = network.nm[stops[stop]], stops[stop + 1], self._wait_h(trip, stop)
                inbound_teu = min(trip.room_teu[: stop + 1]) + EPS
                for port in (port for port in ports if self._brought_teu[port] <= inbound_teu):
                    detour_h = (from_nm[port] + network.nm[port, after] - from_nm[after]) / speed_knots
                    is_late = leave_h[stop] + from_nm[port] / speed_knots > network.close_h[port] + EPS
                    found.append(
                        (is_late, Opening("new call", ship, place, stop, port, teu, wait_h + detour_h))
                    )
        self._fleet.work += len(found) / _LOOKS_PER_TIMING
        return [opening for _, opening in sorted(found, key=lambda pair: (pair[0], pair[1].delay_h))]

    def later_voyages(self) -> Iterator[Opening]:
        """One more for a vessel that sails: where it has the most time to spare comes first."""
        network, cargo, found = self._network, self._cargo, []
        for ship in self._fleet.ships if self._free else ():
            if len(ship.trips) >= network.max_voyages[ship.vessel]:
                continue
            free_h = [float(network.free_h[ship.vessel]), *(trip.timed.end_h for trip in ship.trips)]
            next_h = [*(trip.timed.load_h for trip in ship.trips), float(network.until_h[ship.vessel])]
            for place, (from_h, to_h) in enumerate(zip(free_h, next_h, strict=True)):
                spare_h = min(to_h, cargo.deadline_h) - max(from_h, cargo.ready_h)
                found.append((-spare_h, from_h, ship, place))
        self._fleet.work += len(found) / _LOOKS_PER_TIMING
        found.sort(key=lambda gap: gap[:2])
        yield from self._new_voyages((ship, place) for _, _, ship, place in found)

    def first_voyages(self) -> Iterator[Opening]:
        """On a vessel that does not sail yet: the type that sails least comes first, then the largest."""
        fleet, capacity_teu = self._fleet, self._network.capacity_teu
        idle = np.flatnonzero(fleet.has_idle & self._usable[:, self._free].any(axis=1)).tolist()
        idle.sort(key=lambda vessel: (fleet.sailing[vessel], -capacity_teu[vessel]))
        yield from self._new_voyages((fleet.idle_ship(vessel), 0) for vessel in idle)

    def _new_voyages(self, gaps: Iterable[tuple[Ship, int]]) -> Iterator[Opening]:
        network = self._network
        for ship, place in gaps:
            teu = self._fits(network.capacity_teu[ship.vessel], network.capacity_tonnes[ship.vessel])
            if teu is not None:
                yield from (
                    Opening("new voyage", ship, place, 0, p, teu) for p in self._ports_for(ship.vessel)
                )

    def _ports_for(self, vessel: int) -> list[int]:
        if vessel not in self._ports:
            usable = (port for port in self._free if self._usable[vessel, port])
            self._ports[vessel] = list(islice(usable, self._most_ports))
        return self._ports[vessel]

    def _timely_trips(self, ships: Iterable[Ship]) -> Iterator[tuple[Ship, int, Trip]]:
        """Those with room at the hub's end, that are not too late for the cargo as they stand."""
        cargo = self._cargo
        end, due_h = 0 if cargo.is_import else -1, cargo.deadline_h + EPS
        for ship in ships:
            self._fleet.work += len(ship.trips) / _LOOKS_PER_TIMING
            for place, trip in enumerate(ship.trips):
                if place and trip.timed.load_h > due_h:
                    break
                if trip.room_teu[end] + EPS >= self.least_teu:
                    yield ship, place, trip

    def _wait_h(self, trip: Trip, stop: int) -> float:
        """About how long the voyage would wait for the cargo. One that is too late for it comes last."""
        cargo, timed = self._cargo, trip.timed
        call = timed.calls[min(stop, len(timed.calls) - 1)]
        if (call.arrive_h if cargo.is_import else timed.back_h) > cargo.deadline_h + EPS:
            return np.inf
        return max(cargo.ready_h - (timed.load_h if cargo.is_import else call.start_h), 0)

    def _room(self, trip: Trip, leg_in: int, leg_out: int) -> float | None:
        legs = slice(leg_in + 1) if self._cargo.is_import else slice(leg_out, None)
        return self._fits(min(trip.room_teu[legs]), min(trip.room_tonnes[legs]))

    def _fits(self, room_teu: float, room_tonnes: float) -> float | None:
        if weight := self._cargo.tonnes_per_teu:
            room_teu = min(room_teu, room_tonnes / weight)
        return self._cargo.most_of(self._left_teu, float(room_teu))

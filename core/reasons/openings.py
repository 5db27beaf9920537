"""Where a cargo might go in a plan: at a call, on a new call or on a new voyage. The likeliest come first."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Literal

import numpy as np

from core.arrays import Flags
from core.network import EPS, HUB
from core.plan import Call, Voyage
from core.reasons.cargo import Cargo
from core.reasons.fleet import Change, Fleet, Ship, Trip

_MOST_PORTS = 4  # tried for a new call or voyage on one vessel


@dataclass(frozen=True)
class Opening:
    kind: Literal["call", "new call", "new voyage"]
    ship: Ship
    place: int  # in the ship's voyages
    stop: int  # in the voyage's calls
    port: int
    most_teu: float  # that the vessel has room for


class Openings:
    def __init__(self, fleet: Fleet, cargo: Cargo, left_teu: float, usable: Flags) -> None:
        """`usable` is by vessel type and port."""
        self._fleet, self._network, self._cargo, self._left_teu = fleet, fleet.network, cargo, left_teu
        self._usable = usable
        self._by_cost = [int(p) for p in np.argsort(cargo.port_cost, kind="stable") if usable[:, p].any()]
        takes_a_call = fleet.takes_a_call
        self._free = [port for port in self._by_cost if takes_a_call[port]]

    def first(self, most: int) -> Iterator[Opening]:
        """So many of each kind."""
        kinds = (self.at_calls(), self.new_calls(), self.later_voyages(), self.first_voyages())
        return chain.from_iterable(islice(kind, most) for kind in kinds)

    def change(self, opening: Opening, teu: float) -> Change:
        network, ship = self._network, opening.ship
        is_new = opening.kind == "new voyage"
        voyage = Voyage(network.vessels[ship.vessel].id, ()) if is_new else ship.trips[opening.place].voyage
        calls = list(voyage.calls)
        if opening.kind != "call":
            # Under round rules a port's first call brings its imports.
            lands_all = not network.is_week and not self._fleet.calls[opening.port]
            calls.insert(opening.stop, Call.of(network.ports[opening.port].id, (), None if lands_all else 0))
        calls[opening.stop] = self._cargo.added_to(calls[opening.stop], teu)
        return Change(ship, opening.place, replace(voyage, calls=tuple(calls)), not is_new)

    def at_calls(self) -> Iterator[Opening]:
        found = [
            Opening("call", ship, place, stop, port, teu)
            for ship, place, trip in self._timely_trips()
            for stop, port in enumerate(trip.ports)
            if self._usable[ship.vessel, port] and (teu := self._room(trip, stop, stop + 1)) is not None
        ]
        yield from sorted(found, key=lambda at: (self._wait_h(at), self._cargo.port_cost[at.port]))

    def new_calls(self) -> Iterator[Opening]:
        nm, found = self._network.nm, []
        for ship, place, trip in self._timely_trips() if self._free else ():
            stops = [HUB, *trip.ports, HUB]
            ports = [port for port in self._ports_for(ship.vessel) if port not in trip.ports]
            for stop in range(len(stops) - 1) if ports else ():
                if (teu := self._room(trip, stop, stop)) is not None:
                    before, after = stops[stop : stop + 2]
                    for port in ports:
                        extra_nm = nm[before, port] + nm[port, after] - nm[before, after]
                        found.append((extra_nm, Opening("new call", ship, place, stop, port, teu)))
        found.sort(key=lambda pair: (self._wait_h(pair[1]), pair[0]))
        yield from (opening for _, opening in found)

    def later_voyages(self) -> Iterator[Opening]:
        """One more for a vessel that sails: where it has the most time to spare comes first."""
        network, cargo, found = self._network, self._cargo, []
        for ship in self._fleet.ships if self._free else ():
            if len(ship.trips) >= network.max_voyages[ship.vessel]:
                continue
            free_h = [float(network.free_h[ship.vessel]), *(trip.timed.end_h for trip in ship.trips)]
            next_h = [*(trip.timed.load_h for trip in ship.trips), float(network.until_h[ship.vessel])]
            for place, (from_h, to_h) in enumerate(zip(free_h, next_h, strict=True)):
                if from_h <= cargo.deadline_h + EPS:
                    spare_h = min(to_h, cargo.deadline_h) - max(from_h, cargo.ready_h)
                    found.append((-spare_h, from_h, ship, place))
        found.sort(key=lambda gap: gap[:2])
        yield from self._new_voyages([(ship, place) for _, _, ship, place in found])

    def first_voyages(self) -> Iterator[Opening]:
        """On a vessel that does not sail yet, the largest first."""
        idle = np.flatnonzero(self._fleet.has_idle & self._usable[:, self._free].any(axis=1))
        by_size = idle[np.argsort(-self._network.capacity_teu[idle], kind="stable")]
        yield from self._new_voyages([(self._fleet.idle_ship(int(vessel)), 0) for vessel in by_size])

    def _new_voyages(self, gaps: list[tuple[Ship, int]]) -> Iterator[Opening]:
        network = self._network
        for ship, place in gaps:
            teu = self._fits(network.capacity_teu[ship.vessel], network.capacity_tonnes[ship.vessel])
            for port in self._ports_for(ship.vessel) if teu is not None else ():
                yield Opening("new voyage", ship, place, 0, port, teu or 0.0)

    def _ports_for(self, vessel: int) -> list[int]:
        return list(islice((port for port in self._free if self._usable[vessel, port]), _MOST_PORTS))

    def _timely_trips(self) -> Iterator[tuple[Ship, int, Trip]]:
        """Those with room, that are not too late for the cargo as they stand."""
        cargo, least_teu = self._cargo, self._cargo.least_of(self._left_teu)
        end, due_h = 0 if cargo.is_import else -1, cargo.deadline_h + EPS
        for ship in self._fleet.ships:
            for place, trip in enumerate(ship.trips):
                if (trip.timed.depart_h if cargo.is_import else trip.timed.back_h) > due_h:
                    break
                if trip.room_teu[end] + EPS >= least_teu:
                    yield ship, place, trip

    def _wait_h(self, opening: Opening) -> float:
        """About how long the voyage would wait for the cargo."""
        timed = opening.ship.trips[opening.place].timed
        if self._cargo.is_import:
            return max(self._cargo.ready_h - timed.load_h, 0)
        return max(self._cargo.ready_h - timed.calls[min(opening.stop, len(timed.calls) - 1)].start_h, 0)

    def _room(self, trip: Trip, leg_in: int, leg_out: int) -> float | None:
        legs = slice(leg_in + 1) if self._cargo.is_import else slice(leg_out, None)
        return self._fits(min(trip.room_teu[legs]), min(trip.room_tonnes[legs]))

    def _fits(self, room_teu: float, room_tonnes: float) -> float | None:
        if weight := self._cargo.tonnes_per_teu:
            room_teu = min(room_teu, room_tonnes / weight)
        return self._cargo.most_of(self._left_teu, float(room_teu))

"""A plan's vessels and voyages while cargo is added to them. The evaluator judges every change."""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from core.arrays import Flags, Floats
from core.evaluate import evaluate_voyage
from core.network import EPS, Network
from core.plan import Voyage
from core.plan.schedule import Schedule, TimedVoyage, Violation
from core.reasons.reach import can_sail


@dataclass(eq=False)
class Ship:
    vessel: int
    number: int
    trips: list["Trip"] = field(default_factory=list)


@dataclass(eq=False)
class Trip:
    """A voyage, with its room on each leg."""

    voyage: Voyage
    timed: TimedVoyage
    ports: list[int]
    room_teu: list[float]
    room_tonnes: list[float]

    @classmethod
    def of(cls, network: Network, voyage: Voyage, timed: TimedVoyage) -> "Trip":
        vessel, calls = network.vessel_index[voyage.vessel], timed.calls
        most_teu, most_tonnes = float(network.capacity_teu[vessel]), float(network.capacity_tonnes[vessel])
        return cls(
            voyage,
            timed,
            [network.port_index[call.port.id] for call in calls],
            [most_teu - teu for teu in (timed.import_teu, *(call.aboard_teu for call in calls))],
            [most_tonnes - tonnes for tonnes in (timed.import_tonnes, *(c.aboard_tonnes for c in calls))],
        )


@dataclass(frozen=True)
class Change:
    """One voyage put in a ship's list, in place of the one there or before it."""

    ship: Ship
    place: int
    voyage: Voyage
    replaces: bool


class Fleet:
    def __init__(self, network: Network, schedule: Schedule) -> None:
        self.network = network
        self.ships: list[Ship] = []
        self.calls = np.zeros(len(network.ports))
        self.work = 0.0  # in voyages timed, so that effort can be capped without a clock
        for sailing in schedule.ships:
            ship = Ship(network.vessel_index[sailing.vessel.id], sailing.number)
            for timed in sailing.voyages:
                voyage = schedule.plan.voyages[timed.number - 1]
                known = tuple(call for call in voyage.calls if network.port_index.get(call.port))
                ship.trips.append(Trip.of(network, replace(voyage, calls=known), timed))
                np.add.at(self.calls, ship.trips[-1].ports, 1)
            self.ships.append(ship)
        self.sailing = Counter(ship.vessel for ship in self.ships)
        self._landed_teu = np.zeros(len(network.ports)) if network.is_week else network.import_teu

    @property
    def brought_teu(self) -> Floats:
        """By port, the imports that one more call must land: under round rules, the first lands them all."""
        return np.where(self.calls, 0, self._landed_teu)

    @property
    def has_idle(self) -> Flags:
        """By vessel type."""
        sailing = [self.sailing[vessel] for vessel in range(len(self.network.vessels))]
        return np.asarray((self.network.count > sailing) & can_sail(self.network))

    @property
    def takes_a_call(self) -> Flags:
        return np.asarray(self.calls < self.network.max_calls)

    def idle_ship(self, vessel: int) -> Ship:
        return Ship(vessel, 1 + max((ship.number for ship in self.ships if ship.vessel == vessel), default=0))

    def on_idle_vessels(self) -> list[Ship]:
        """Each ship of one voyage again, as every other type that has a vessel to spare."""
        network, idle = self.network, np.flatnonzero(self.has_idle).tolist()
        lone = [(ship.vessel, ship.trips[0]) for ship in self.ships if len(ship.trips) == 1]
        return [
            Ship(other, 0, [Trip.of(network, replace(t.voyage, vessel=network.vessels[other].id), t.timed)])
            for other in idle
            for vessel, t in lone
            if other != vessel
        ]

    def voyages(self) -> tuple[Voyage, ...]:
        return tuple(replace(trip.voyage, ship=ship.number) for ship in self.ships for trip in ship.trips)

    def judge(self, change: Change) -> list[Trip] | Violation:
        """The ship's voyages after the change, or the first rule broken. A new voyage has the number 0."""
        ship, place = change.ship, change.place
        trips, later = ship.trips[:place], ship.trips[place + change.replaces :]
        voyage, number = change.voyage, ship.trips[place].timed.number if change.replaces else 0
        while True:
            self.work += 1
            free_h = trips[-1].timed.end_h if trips else 0.0
            timed, broken = evaluate_voyage(self.network, voyage, number, free_h, ship.number)
            if broken or timed is None:
                return broken[0]
            trips.append(Trip.of(self.network, voyage, timed))
            if not later or timed.end_h <= later[0].timed.load_h + EPS:
                return trips + later
            voyage, number, later = later[0].voyage, later[0].timed.number, later[1:]

    def accept(self, ship: Ship, trips: list[Trip]) -> None:
        if not ship.trips:
            self.ships.append(ship)
            self.sailing[ship.vessel] += 1
        for change, its_trips in ((-1, ship.trips), (1, trips)):
            np.add.at(self.calls, [port for trip in its_trips for port in trip.ports], change)
        ship.trips = trips

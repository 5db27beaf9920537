"""Cargo that some plan might carry: what keeps it out of this one, found by trying to fit it in."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from core.arrays import Flags
from core.language import words
from core.network import EPS, Network
from core.plan.schedule import Schedule, Violation, ship_label
from core.reasons.cargo import Cargo
from core.reasons.filling import most_in_time
from core.reasons.fleet import Fleet, Ship
from core.reasons.impossible import Impossibilities
from core.reasons.openings import Opening, Openings
from core.reasons.road import no_road, why_not_by_road
from core.scenario.limits import MOST_CALLS, MOST_PARTS, MOST_VOYAGES

# Trials go through the evaluator, so their number sets the time taken.
_MOST_TRIALS = 12  # of each kind, for one port or source
_MOST_WORK = 4000  # in voyages timed, for all of them
_UNTRIED = "So much is left behind that no place was sought for it in this plan."
_NO_PLACE = "No voyage of the plan was found to have both room and time for it."


class Why(NamedTuple):
    reason: str
    cause: str = ""  # without this cargo's own figures
    fits: bool = False


class Crowding:
    def __init__(self, network: Network, schedule: Schedule, impossible: Impossibilities) -> None:
        self._network, self._schedule, self._impossible = network, schedule, impossible
        self._fleet = fleet = Fleet(network, schedule)
        self._idle, self._takes_a_call = fleet.has_idle, fleet.takes_a_call
        self._may_sail_again = np.zeros(len(network.vessels), dtype=bool)
        for ship in fleet.ships:
            self._may_sail_again[ship.vessel] |= len(ship.trips) < network.max_voyages[ship.vessel]
        trips = [(ship.vessel, trip) for ship in fleet.ships for trip in ship.trips]
        self._types = np.array([vessel for vessel, _ in trips], dtype=np.int64)
        # By voyage: the ports where it calls or could, and its room on leaving and on reaching the hub.
        self._serves = np.zeros((len(trips), len(network.ports)), dtype=bool)
        self._room_teu, self._room_tonnes = np.zeros((2, len(trips), 2))
        brought_teu = fleet.brought_teu
        for row, (_, trip) in enumerate(trips):
            self._serves[row] = self._takes_a_call & (brought_teu <= max(trip.room_teu[0], 0) + EPS)
            self._serves[row, trip.ports] = True
            self._room_teu[row] = trip.room_teu[0], trip.room_teu[-1]
            self._room_tonnes[row] = trip.room_tonnes[0], trip.room_tonnes[-1]
        left = len(schedule.left_ports) + len(schedule.left_sources)
        self._trials = min(max(_MOST_WORK // (8 * left + 1), 1), _MOST_TRIALS)

    def of_port(self, port: int) -> str:
        return self.why_port(port).reason

    def of_source(self, source: int) -> str:
        return self.why_source(source).reason

    def why_port(self, port: int) -> Why:
        cargo = Cargo.of_port(self._network, port)
        return self._explain(cargo, self._impossible.can_land & np.isfinite(cargo.port_cost))

    def why_source(self, source: int) -> Why:
        if not self._network.source_teu[source]:
            return Why("It has 0 TEU, so there is nothing to carry.")
        return self._explain(Cargo.of_source(self._network, source), self._impossible.can_load[:, source])

    def _explain(self, cargo: Cargo, usable: Flags) -> Why:
        network, left_teu = self._network, cargo.left_in(self._schedule)
        in_part = left_teu < cargo.teu - EPS
        carried = f"This plan carries {words.number(cargo.teu - left_teu)} of its {words.teu(cargo.teu)}"
        opening, it = (carried, "the rest") if in_part else ("This plan leaves it out", "it")
        if cargo.source is not None and network.can_truck[cargo.source]:
            return Why(f"{opening}, but {it} could go by road.", "What is left of it could go by road.", True)
        why, cause = [self._limit_reached], [self._limit_reached]
        if not self._limit_reached and usable.any():
            found = self._try(cargo, left_teu, usable) if self._fleet.work < _MOST_WORK else None
            if isinstance(found, tuple):
                some = it if found[0] >= left_teu - EPS else f"{words.teu(found[0])} of {it}"
                fits = "Taken by itself, some or all of it would still fit in this plan."
                return Why(f"{opening}, but {some} would fit {found[1]}.", fits, True)
            no_voyage = self._no_own_voyage(usable, is_tried=found is not None)
            no_room = self._no_room(cargo, left_teu, usable)
            nowhere = "" if no_room else "No place for it was found on the plan's voyages."
            why = [no_voyage, no_room, _UNTRIED if found is None else found or nowhere]
            cause = [no_voyage, _UNTRIED if found is None else _NO_PLACE]
        why = [f"{carried}." if in_part else "", *why, why_not_by_road(network, cargo.source)]
        return Why(_joined(why), _joined([*cause, no_road(network)]) if any(cause) else "")

    @cached_property
    def _limit_reached(self) -> str:
        calls = [call for voyage in self._schedule.voyages for call in voyage.calls]
        parts = sum(len(call.orders) + bool(call.import_teu) for call in calls) + len(self._schedule.trucked)
        for amount, most, noun in (
            (len(self._schedule.voyages), MOST_VOYAGES, "voyage"),
            (len(calls), MOST_CALLS, "call"),
            (parts, MOST_PARTS, "part"),
        ):
            if amount >= most:
                return f"The plan is as large as Feederplan makes one: {words.count(most, noun)}."
        return ""

    @cached_property
    def _on_idle_vessels(self) -> list[Ship]:
        return self._fleet.on_idle_vessels()

    def _try(self, cargo: Cargo, left_teu: float, usable: Flags) -> tuple[float, str] | str:
        """How much would fit and where, or else what goes wrong at the likeliest place, if there is one."""
        openings, failure = Openings(self._fleet, cargo, left_teu, usable, self._trials), ""
        for opening in self._places(openings):
            found = most_in_time(openings, opening, cargo, left_teu)
            if not isinstance(found, Violation):
                return found[0], self._in_words(opening)
            if not failure:
                own = opening.ship.trips[opening.place].timed.number if opening.kind != "new voyage" else 0
                who = "the vessel" if found.voyage == own else f"voyage {found.voyage}"
                broken = found.message.removeprefix(f"Voyage {found.voyage} ")
                failure = f"If it goes {self._in_words(opening)}, {who} {broken}."
        return failure

    def _places(self, openings: Openings) -> Iterator[Opening]:
        ships, most = self._fleet.ships, self._trials
        yield from openings.at_calls(ships)[:most]
        yield from openings.at_calls(self._on_idle_vessels)[:most]
        yield from chain(islice(openings.first_voyages(), most), islice(openings.later_voyages(), most))
        yield from openings.new_calls(ships)[:most]
        yield from openings.new_calls(self._on_idle_vessels)[:most]

    def _in_words(self, opening: Opening) -> str:
        ship, port = opening.ship, self._network.ports[opening.port].label
        vessel = self._network.vessels[ship.vessel]
        if opening.kind == "new voyage":
            if ship.trips:
                return f"on one more voyage of {ship_label(vessel, ship.number)}, to {port}"
            named = self._network.is_week and vessel.count == 1
            return (
                f"on a voyage of {vessel.id}, to {port}"
                if named
                else f"on one more {vessel.id} voyage, to {port}"
            )
        timed = ship.trips[opening.place].timed
        call = "at" if opening.kind == "call" else "with a call added at"
        change = "" if vessel.id == timed.vessel.id else f", changed to a {vessel.id}"
        return f"on voyage {timed.number} {call} {port}{change}"

    def _no_own_voyage(self, usable: Flags, is_tried: bool) -> str:
        network, types, ports = self._network, usable.any(axis=1), usable.any(axis=0)
        no_vessel = not (types & (self._idle | self._may_sail_again)).any()
        if not no_vessel and not (ports & self._takes_a_call).any():
            return self._no_more_calls(np.asarray(ports))
        if (types & self._idle).any():
            if (usable & (self._idle | self._may_sail_again)[:, None] & self._takes_a_call).any():
                return "It cannot simply have a voyage of its own." if is_tried else ""
            return "No idle vessel can take it from a port that takes one more call."
        fleet = words.listing(
            [
                f"{network.count[v]:.0f} × {network.vessels[v].id}"
                if network.is_round or network.count[v] > 1
                else network.vessels[v].id
                for v in np.flatnonzero(types)
            ]
        )
        if no_vessel:
            sails = "sails" if network.is_round else "sails as many voyages as it may"
            return f"The fleet is used up: every vessel that could carry it {sails} ({fleet})."
        no_time = ", and none was found to have time for one more voyage" if is_tried else ""
        return f"Every vessel that could carry it sails ({fleet}){no_time}."

    def _no_more_calls(self, ports: Flags) -> str:
        network, chosen = self._network, np.flatnonzero(ports)
        if not network.is_week and (network.max_calls[chosen] == 1).all():
            names = words.listing([network.ports[port].label for port in chosen], most=4)
            return (
                f"A port is called only once, and the plan calls at every port that could take it ({names})."
            )
        limits = words.listing([f"{network.max_calls[p]:.0f} at {network.ports[p].label}" for p in chosen], 4)
        return f"Every port that could take it has as many calls as it takes ({limits})."

    def _no_room(self, cargo: Cargo, left_teu: float, usable: Flags) -> str:
        """Empty unless whatever voyage might take it is too full, at the hub's end."""
        able = (usable[self._types] & self._serves).any(axis=1)
        if not able.any():
            return "No voyage of the plan can call for it." if able.size else ""
        end, least_teu = int(not cargo.is_import), cargo.least_of(left_teu)
        room_teu, room_tonnes = self._room_teu[able, end], self._room_tonnes[able, end]
        needs = f"It needs room for {words.teu(least_teu)}"
        if not self._network.is_round and not cargo.split_teu:
            needs = f"It may not be split, so it needs room for {words.teu(least_teu)}"
        if room_teu.max() <= EPS:
            full = "every voyage that could take it is full."
            return full.capitalize() if cargo.split_teu else f"{needs}, and {full}"
        if room_teu.max() + EPS < least_teu:
            return (
                f"{needs}, and no voyage that could take it has more than {words.teu(room_teu.max())} free."
            )
        least_tonnes, most_tonnes = (
            least_teu * cargo.tonnes_per_teu,
            room_tonnes[room_teu + EPS >= least_teu].max(),
        )
        if most_tonnes + EPS < least_tonnes:
            weight, spare = words.tonnes(least_tonnes), words.tonnes(max(most_tonnes, 0))
            return f"{needs} weighing {weight}, and no voyage with that room has more than {spare} to spare."
        return ""


def _joined(sentences: list[str]) -> str:
    return " ".join(filter(None, sentences))

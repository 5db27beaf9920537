"""Cargo that some plan might carry: what keeps it out of this one, found by trying to fit it in."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from core.arrays import Flags
from core.language import _, lazy, plural, words
from core.network import EPS, Network
from core.plan.schedule import Schedule, Violation
from core.reasons import phrases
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
_UNTRIED = lazy("So much is left behind that no place was sought for it in this plan.")
_NO_PLACE = lazy("No voyage of the plan was found to have both room and time for it.")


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
        self._types = np.array([vessel for vessel, _trip in trips], dtype=np.int64)
        # By voyage: the ports where it calls or could, and its room on leaving and on reaching the hub.
        self._serves = np.zeros((len(trips), len(network.ports)), dtype=bool)
        self._room_teu, self._room_tonnes = np.zeros((2, len(trips), 2))
        brought_teu = fleet.brought_teu
        for row, (_vessel, trip) in enumerate(trips):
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
            return Why(_("It has 0 TEU, so there is nothing to carry."))
        return self._explain(Cargo.of_source(self._network, source), self._impossible.can_load[:, source])

    def _explain(self, cargo: Cargo, usable: Flags) -> Why:
        network, left_teu = self._network, cargo.left_in(self._schedule)
        if cargo.source is not None and network.can_truck[cargo.source]:
            return Why(
                phrases.could_go_by_road(cargo, left_teu), _("What is left of it could go by road."), True
            )
        why, cause = [self._limit_reached], [self._limit_reached]
        if not self._limit_reached and usable.any():
            found = self._try(cargo, left_teu, usable) if self._fleet.work < _MOST_WORK else None
            if isinstance(found, tuple):
                fits = _("Taken by itself, some or all of it would still fit in this plan.")
                return Why(phrases.would_fit(cargo, left_teu, *found), fits, True)
            no_voyage = self._no_own_voyage(usable, is_tried=found is not None)
            no_room = self._no_room(cargo, left_teu, usable)
            nowhere = "" if no_room else _("No place for it was found on the plan's voyages.")
            why = [no_voyage, no_room, _UNTRIED if found is None else found or nowhere]
            cause = [no_voyage, _UNTRIED if found is None else _NO_PLACE]
        why = [phrases.carried_in_part(cargo, left_teu), *why, why_not_by_road(network, cargo.source)]
        return Why(words.sentences(why), words.sentences([*cause, no_road(network)]) if any(cause) else "")

    @cached_property
    def _limit_reached(self) -> str:
        calls = [call for voyage in self._schedule.voyages for call in voyage.calls]
        parts = sum(len(call.orders) + bool(call.import_teu) for call in calls) + len(self._schedule.trucked)
        for amount, most, size in (
            (
                len(self._schedule.voyages),
                MOST_VOYAGES,
                plural("{count:,} voyage", "{count:,} voyages", MOST_VOYAGES),
            ),
            (len(calls), MOST_CALLS, plural("{count:,} call", "{count:,} calls", MOST_CALLS)),
            (parts, MOST_PARTS, plural("{count:,} part", "{count:,} parts", MOST_PARTS)),
        ):
            if amount >= most:
                return _("The plan is as large as Feederplan makes one: {size}.", size=size)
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
                return found[0], phrases.where(self._network, opening)
            if not failure:
                own = opening.ship.trips[opening.place].timed.number if opening.kind != "new voyage" else 0
                who = _("the vessel") if found.voyage == own else _("voyage {number}", number=found.voyage)
                failure = _(
                    "If it goes {where}, {breach}.",
                    where=phrases.where(self._network, opening),
                    breach=found.said_of(who),
                )
        return failure

    def _places(self, openings: Openings) -> Iterator[Opening]:
        ships, most = self._fleet.ships, self._trials
        yield from openings.at_calls(ships)[:most]
        yield from openings.at_calls(self._on_idle_vessels)[:most]
        yield from chain(islice(openings.first_voyages(), most), islice(openings.later_voyages(), most))
        yield from openings.new_calls(ships)[:most]
        yield from openings.new_calls(self._on_idle_vessels)[:most]

    def _no_own_voyage(self, usable: Flags, is_tried: bool) -> str:
        network, types, ports = self._network, usable.any(axis=1), usable.any(axis=0)
        no_vessel = not (types & (self._idle | self._may_sail_again)).any()
        if not no_vessel and not (ports & self._takes_a_call).any():
            return self._no_more_calls(np.asarray(ports))
        if (types & self._idle).any():
            if (usable & (self._idle | self._may_sail_again)[:, None] & self._takes_a_call).any():
                return _("It cannot simply have a voyage of its own.") if is_tried else ""
            return _("No idle vessel can take it from a port that takes one more call.")
        fleet = words.listing(
            [
                f"{network.count[v]:.0f} × {network.vessels[v].id}"
                if network.is_round or network.count[v] > 1
                else network.vessels[v].label
                for v in np.flatnonzero(types)
            ]
        )
        if no_vessel:
            if network.is_round:
                return _(
                    "The fleet is used up: every vessel that could carry it sails ({fleet}).", fleet=fleet
                )
            return _(
                "The fleet is used up: every vessel that could carry it sails as many voyages as it may "
                "({fleet}).",
                fleet=fleet,
            )
        if is_tried:
            return _(
                "Every vessel that could carry it sails ({fleet}), and none was found to have time for one "
                "more voyage.",
                fleet=fleet,
            )
        return _("Every vessel that could carry it sails ({fleet}).", fleet=fleet)

    def _no_more_calls(self, ports: Flags) -> str:
        network, chosen = self._network, np.flatnonzero(ports)
        if not network.is_week and (network.max_calls[chosen] == 1).all():
            names = words.listing([network.ports[port].label for port in chosen], most=4)
            return _(
                "A port is called only once, and the plan calls at every port that could take it ({ports}).",
                ports=names,
            )
        limits = words.listing(
            [
                _("{calls:.0f} at {port}", calls=network.max_calls[p], port=network.ports[p].label)
                for p in chosen
            ],
            4,
        )
        return _("Every port that could take it has as many calls as it takes ({limits}).", limits=limits)

    def _no_room(self, cargo: Cargo, left_teu: float, usable: Flags) -> str:
        """Empty unless whatever voyage might take it is too full, at the hub's end."""
        able = (usable[self._types] & self._serves).any(axis=1)
        if not able.any():
            return _("No voyage of the plan can call for it.") if able.size else ""
        end, least_teu = int(not cargo.is_import), cargo.least_of(left_teu)
        room_teu, room_tonnes = self._room_teu[able, end], self._room_tonnes[able, end]
        is_whole = not self._network.is_round and not cargo.split_teu
        if room_teu.max() <= EPS and cargo.split_teu:
            return _("Every voyage that could take it is full.")
        if room_teu.max() <= EPS or room_teu.max() + EPS < least_teu:
            return phrases.too_little_room(least_teu, room_teu.max(), is_whole)
        least_tonnes = least_teu * cargo.tonnes_per_teu
        most_tonnes = room_tonnes[room_teu + EPS >= least_teu].max()
        if most_tonnes + EPS < least_tonnes:
            return phrases.too_heavy(least_teu, least_tonnes, max(most_tonnes, 0), is_whole)
        return ""

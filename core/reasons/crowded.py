"""Cargo that some plan might carry: what keeps it out of this one, found by trying to fit it in."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from core import words
from core.arrays import Flags, Floats
from core.evaluate import evaluate_voyage
from core.network import EPS, HUB, Network
from core.plan import Call, Voyage
from core.reasons.impossible import Impossibilities
from core.schedule import Schedule, TimedVoyage

# Of each kind, for one port or source. They go through the evaluator, so their number sets the time taken.
_MOST_TRIALS = 12


@dataclass(frozen=True)
class _Cargo:
    can_carry: Flags  # by vessel type and port
    import_teu: float
    export_teu: float
    sources: tuple[str, ...]
    port_cost: Floats  # the cheapest ports are tried first


@dataclass(frozen=True)
class _Trial:
    voyage: Voyage
    port: int
    replaces: TimedVoyage | None  # None for one more voyage


class Crowding:
    def __init__(self, network: Network, schedule: Schedule, impossible: Impossibilities) -> None:
        self._network, self._impossible = network, impossible
        self._voyages = schedule.voyages
        self._stops = [[network.port_index[call.port.id] for call in v.calls] for v in self._voyages]
        self._export_teu = np.array([voyage.export_teu for voyage in self._voyages])
        self._import_teu = np.array([voyage.import_teu for voyage in self._voyages])
        self._types = np.array([network.vessel_index[v.vessel.id] for v in self._voyages], dtype=np.int64)
        self._called = np.zeros(len(network.ports), dtype=bool)
        self._called[list(chain(*self._stops))] = True
        sailing = Counter(self._types.tolist())
        self._idle = np.array([count > sailing[vessel] for vessel, count in enumerate(network.count)])

    def of_port(self, port: int) -> str:
        network = self._network
        can_carry = self._impossible.can_call & (np.arange(len(network.ports)) == port)
        return self._explain(_Cargo(can_carry, network.import_teu[port], 0, (), network.nm[HUB]))

    def of_source(self, source: int) -> str:
        network = self._network
        if not network.export_teu[source]:
            return "It has 0 TEU, so there is nothing to carry."
        can_carry, ids = self._impossible.can_load[:, source], (network.sources[source].id,)
        return self._explain(_Cargo(can_carry, 0, network.export_teu[source], ids, network.lane_cost[source]))

    def _explain(self, cargo: _Cargo) -> str:
        first_failure = None
        for trials in (self._at_a_call(cargo), self._as_new_voyage(cargo), self._as_new_call(cargo)):
            for trial in islice(trials, _MOST_TRIALS):
                number = trial.replaces.number if trial.replaces else 0
                _, violations = evaluate_voyage(self._network, trial.voyage, number)
                if not violations:
                    return f"This plan leaves it out, but it would fit {self._place(trial)}."
                broken = violations[0].message.removeprefix(f"Voyage {number} ")
                first_failure = first_failure or f"If it goes {self._place(trial)}, the vessel {broken}."
        return " ".join(filter(None, (self._no_own_voyage(cargo), first_failure or self._no_room(cargo))))

    def _with_room(self, cargo: _Cargo) -> Iterator[tuple[TimedVoyage, list[int], int]]:
        """Voyages and their stops, on their own or an idle vessel that holds the cargo at both ends."""
        needed_teu = np.maximum(self._import_teu + cargo.import_teu, self._export_teu + cargo.export_teu)
        holds = (needed_teu[:, None] <= self._network.capacity_teu + EPS) & cargo.can_carry.any(axis=1)
        own = self._types[:, None] == np.arange(len(self._idle))
        for index, vessel in chain(np.argwhere(holds & own), np.argwhere(holds & ~own & self._idle)):
            yield self._voyages[index], self._stops[index], vessel

    def _at_a_call(self, cargo: _Cargo) -> Iterator[_Trial]:
        for voyage, stops, vessel in self._with_room(cargo):
            for place, port in enumerate(stops):
                if cargo.can_carry[vessel, port]:
                    calls = _calls(voyage)
                    calls[place] = Call(calls[place].port, calls[place].sources + cargo.sources)
                    yield _Trial(Voyage(self._network.vessels[vessel].id, tuple(calls)), port, voyage)

    def _as_new_voyage(self, cargo: _Cargo) -> Iterator[_Trial]:
        network = self._network
        choices = np.argwhere(cargo.can_carry & self._idle[:, None] & ~self._called)
        for vessel, port in choices[np.argsort(cargo.port_cost[choices[:, 1]], kind="stable")]:
            call = Call(network.ports[port].id, cargo.sources)
            yield _Trial(Voyage(network.vessels[vessel].id, (call,)), port, None)

    def _as_new_call(self, cargo: _Cargo) -> Iterator[_Trial]:
        """The shortest detours first, among those that reach the port before it closes."""
        network = self._network
        detours = []
        for voyage, stops, vessel in islice(self._with_room(cargo), _MOST_TRIALS):
            room_teu = network.capacity_teu[vessel] - voyage.import_teu
            free = cargo.can_carry[vessel] & ~self._called & (network.import_teu <= room_teu + EPS)
            if not (ports := np.flatnonzero(free)).size:
                continue
            before, after = np.array([HUB, *stops]), np.array([*stops, HUB])
            there_nm = network.nm[np.ix_(before, ports)]
            extra_nm = there_nm + network.nm[np.ix_(ports, after)].T - network.nm[before, after][:, None]
            leave_h = np.array([voyage.depart_h, *(call.leave_h for call in voyage.calls)])
            late = leave_h[:, None] + there_nm / network.speed_knots[vessel] > network.close_h[ports] + EPS
            for flat in np.lexsort((extra_nm.ravel(), late.ravel()))[:_MOST_TRIALS]:
                place, column = divmod(int(flat), len(ports))
                detours.append(((late.flat[flat], extra_nm.flat[flat]), voyage, vessel, place, ports[column]))
        for _, voyage, vessel, place, port in sorted(detours, key=lambda detour: detour[0]):
            calls = _calls(voyage)
            calls.insert(place, Call(network.ports[port].id, cargo.sources))
            yield _Trial(Voyage(network.vessels[vessel].id, tuple(calls)), port, voyage)

    def _place(self, trial: _Trial) -> str:
        port, vessel, voyage = self._network.ports[trial.port], trial.voyage.vessel, trial.replaces
        if voyage is None:
            return f"on one more {vessel} voyage, to {port.label}"
        call = "at" if len(trial.voyage.calls) == len(voyage.calls) else "with a call added at"
        change = "" if vessel == voyage.vessel.id else f", changed to a {vessel}"
        return f"on voyage {voyage.number} {call} {port.label}{change}"

    def _no_own_voyage(self, cargo: _Cargo) -> str:
        network = self._network
        types = cargo.can_carry.any(axis=1)
        if not (types & self._idle).any():
            fleet = [f"{network.count[v]:.0f} × {network.vessels[v].id}" for v in np.flatnonzero(types)]
            return f"The fleet is used up: every vessel that could carry it sails ({words.listing(fleet)})."
        if (cargo.can_carry & self._idle[:, None] & ~self._called).any():
            return "It cannot simply have a voyage of its own."
        ports = cargo.can_carry.any(axis=0)
        if (ports & ~self._called).any():
            return "No idle vessel can take it from a port that the plan does not call at yet."
        names = words.listing([network.ports[port].label for port in np.flatnonzero(ports)], most=4)
        return f"A port is called only once, and the plan calls at every port that could take it ({names})."

    def _no_room(self, cargo: _Cargo) -> str:
        """For cargo that had no trial: whatever voyage might take it is too full at one end."""
        network = self._network
        rooms_teu = []
        for voyage, stops, vessel in zip(self._voyages, self._stops, self._types, strict=True):
            capacity_teu, ports = voyage.vessel.capacity_teu, cargo.can_carry[vessel]
            if not cargo.sources:
                rooms_teu += [capacity_teu - voyage.import_teu] if ports.any() else []
                continue
            can_add = ~self._called & (network.import_teu <= capacity_teu - voyage.import_teu + EPS)
            if ports[stops].any() or (ports & can_add).any():
                rooms_teu.append(capacity_teu - voyage.export_teu)
        if not rooms_teu:
            return "No voyage of the plan can call for it."
        needs = f"It needs room for {words.teu(cargo.import_teu + cargo.export_teu)}"
        if (room_teu := max(rooms_teu)) <= EPS:
            return f"{needs}, and every voyage that could take it is full."
        if room_teu >= cargo.import_teu + cargo.export_teu:
            return "No place for it was found on the plan's voyages."
        return f"{needs}, and no voyage that could take it has more than {words.teu(room_teu)} free."


def _calls(voyage: TimedVoyage) -> list[Call]:
    return [Call(call.port.id, tuple(order.source.id for order in call.orders)) for call in voyage.calls]

"""Where else a part of a cargo could go, and at what cost, with the rest of the plan as it is."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from core.evaluate import evaluate
from core.language import _
from core.network import EPS, HUB, Network
from core.plan import Call, Plan, Voyage
from core.plan.schedule import Schedule
from core.whatif.matching import ships_of
from core.whatif.moves.parts import (
    At,
    Cargo,
    Where,
    add_part,
    parts_of,
    take_part,
    with_call,
    with_voyage,
    without_idle_call,
)
from core.whatif.moves.voyages import ships_for, with_new_voyage

_PLACES_TRIED = 12  # for a new call: those with the shortest detours


@dataclass(frozen=True)
class Placing:
    plan: Plan  # every voyage in its old place, even one with no call left
    where: Where
    is_new_call: bool
    extra_cost: float
    broken: tuple[str, ...]  # what the move breaks or makes worse, in sentences

    @property
    def harm(self) -> tuple[int, float]:
        return len(self.broken), self.extra_cost


class Mover:
    """Takes so many TEU of a cargo from `origin`. The voyages at the places `locked` take none."""

    def __init__(
        self,
        network: Network,
        plan: Plan,
        cargo: Cargo,
        origin: Where,
        teu: float,
        locked: Collection[int] = (),
    ) -> None:
        self._network, self._plan, self._cargo, self._origin, self._teu = network, plan, cargo, origin, teu
        self._locked, self._ships = locked, ships_of(plan)
        self._carriers = {where.voyage for where in parts_of(network, plan, cargo) if isinstance(where, At)}
        self._lifted = without_idle_call(network, take_part(network, plan, cargo, origin, teu), origin)
        self._before: dict[frozenset[int], Schedule] = {}

    def off_the_water(self, where: Where) -> Placing:
        """By road, or left behind."""
        return self.judged(self._put(self._lifted, where), where, False)

    def on_calls(self, port: str) -> list[Placing]:
        """Each other call that the plan makes there."""
        here = self._origin
        is_dropped = (
            isinstance(here, At) and self._ports(here.voyage) != self._plan.voyages[here.voyage].ports
        )
        calls = (
            At(place, index)
            for place in self._open_places()
            for index, id_ in enumerate(self._ports(place))
            if id_ == port and (is_dropped or At(place, index) != here)
        )
        return [self.judged(self._put(self._lifted, at), at, False) for at in calls]

    def on_new_call(self, port: str) -> Placing:
        """Where it breaks the fewest rules, and among those costs least."""
        network, lifted = self._network, self._lifted
        # Under round rules a port that is called gets all its imports.
        lands_all = not network.is_week and self._cargo.kind == "source"
        lands_all &= all(port not in voyage.ports for voyage in lifted.voyages)
        call = Call(port, import_teu=None if lands_all else 0)
        plans = [(with_call(lifted, at, call), at) for _, at in sorted(self._detours(port))[:_PLACES_TRIED]]
        last = At(len(lifted.voyages), 0)
        plans += [(with_new_voyage(lifted, (call,), ship), last) for ship in ships_for(network, lifted)]
        placings = (self.judged(self._put(plan, at), at, True) for plan, at in plans)
        return min(placings, key=lambda placing: placing.harm)

    def best_at(self, port: str) -> Placing:
        """A call that is made anyway if one will do, or if the port takes no more."""
        best = min(self.on_calls(port), key=lambda placing: placing.harm, default=None)
        calls = sum(voyage.ports.count(port) for voyage in self._lifted.voyages)
        if best and (not best.broken or calls >= self._network.max_calls[self._network.port_index[port]]):
            return best
        return min(filter(None, (best, self.on_new_call(port))), key=lambda placing: placing.harm)

    def with_other_vessel(self, placing: Placing) -> Placing | None:
        """The cheapest that makes it legal, for a voyage that has a vessel of its own."""
        if not isinstance(at := placing.where, At) or (voyage := placing.plan.voyages[at.voyage]).ship:
            return None
        plans = (
            with_voyage(placing.plan, at.voyage, replace(voyage, vessel=v.id)) for v in self._network.vessels
        )
        placings = (self.judged(plan, at, placing.is_new_call) for plan in plans)
        return min((one for one in placings if not one.broken), key=lambda one: one.extra_cost, default=None)

    def judged(self, plan: Plan, where: Where, is_new_call: bool) -> Placing:
        """Only the vessels concerned are timed, since a large plan has many places to try."""
        network, places = self._network, set(self._carriers)
        if isinstance(where, At):
            places.add(where.voyage)
            port = plan.voyages[where.voyage].ports[where.call]
            if is_new_call and network.max_calls[network.port_index[port]] < float("inf"):
                places |= {place for place, voyage in enumerate(plan.voyages) if port in voyage.ports}
        ships = ships_of(plan)
        concerned = {ships[place] for place in places}
        kept = frozenset(place for place, ship in enumerate(ships) if ship in concerned)
        if kept not in self._before:
            self._before[kept] = self._evaluated(self._plan, kept)
        before, after = self._before[kept], self._evaluated(plan, kept)
        # What is broken already is not the move's fault, unless the move makes it worse.
        known = {(fault.rule, fault.voyage, fault.place): fault.amount for fault in before.violations}
        broken = [
            fault.message
            for fault in after.violations
            if fault.amount > known.get((fault.rule, fault.voyage, fault.place), -1) + EPS
            and (fault.voyage is None or plan.voyages[fault.voyage - 1].calls)
            and (fault.voyage is None or fault.voyage - 1 in kept)
        ]
        return Placing(plan, where, is_new_call, after.cost - before.cost, (*self._short_of(plan), *broken))

    def _evaluated(self, plan: Plan, kept: frozenset[int]) -> Schedule:
        voyages = (
            voyage if place in kept or voyage.sailed else Voyage(voyage.vessel, (), voyage.ship)
            for place, voyage in enumerate(plan.voyages)
        )
        trucked = tuple(part for part in plan.trucked if ("source", part.source) == self._cargo)
        return evaluate(self._network, Plan(tuple(voyages), trucked, plan.past))

    def _short_of(self, plan: Plan) -> Iterator[str]:
        sailing = {ship for ship, voyage in zip(ships_of(plan), plan.voyages, strict=True) if voyage.calls}
        before = Counter(vessel for vessel, _number in set(self._ships))
        for vessel, used in Counter(vessel for vessel, _number in sailing).items():
            if used > before[vessel] and used > self._network.count[self._network.vessel_index[vessel]]:
                yield _("It needs a voyage of its own, and no {vessel} is free", vessel=vessel)

    def _put(self, plan: Plan, where: Where) -> Plan:
        return add_part(self._network, plan, self._cargo, where, self._teu)

    def _ports(self, place: int) -> tuple[str, ...]:
        return self._lifted.voyages[place].ports

    def _open_places(self) -> Iterator[int]:
        return (place for place in range(len(self._plan.voyages)) if place not in self._locked)

    def _detours(self, port: str) -> Iterator[tuple[float, At]]:
        network = self._network
        nm, via = network.nm, network.port_index[port]
        for place in self._open_places():
            if self._plan.voyages[place].vessel in network.vessel_index:
                stops = [HUB, *(network.port_index.get(id_, HUB) for id_ in self._ports(place)), HUB]
                for index, (origin, destination) in enumerate(pairwise(stops)):
                    if via not in (origin, destination):
                        yield (
                            nm[origin, via] + nm[via, destination] - nm[origin, destination],
                            At(place, index),
                        )

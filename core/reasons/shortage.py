"""More cargo than the vessels or the ports can take in any plan, although each piece of it could go."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats
from core.language import _, plural, words
from core.network import EPS, HUB, Network
from core.reasons.impossible import Impossibilities
from core.reasons.reach import least_stay_hours, weight_of
from core.scenario.limits import MOST_VOYAGES


class Shortage(NamedTuple):
    message: str
    table: str
    ids: tuple[str, ...] = ()


class _Flow(NamedTuple):
    """The cargo of one direction that a vessel might carry, and that the road cannot."""

    is_import: bool
    sources: Flags
    port_teu: Floats  # of the ports' own imports
    teu: float
    tonnes: float
    is_all: bool
    last_due_h: float


class Shortages:
    def __init__(self, network: Network, impossible: Impossibilities) -> None:
        self._network, self._impossible = network, impossible
        self._lanes: Flags = np.asarray(impossible.can_load.any(axis=0))
        self._flows = [self._flow(imports=True), self._flow(imports=False)]

    @property
    def least_voyages(self) -> int:
        """That the cargo needs, on the largest vessel that can call anywhere."""
        largest_teu = self._network.capacity_teu[self._impossible.can_call.any(axis=1)].max(initial=0)
        return math.ceil(max(flow.teu for flow in self._flows) / largest_teu - EPS) if largest_teu else 0

    def find(self) -> Iterator[Shortage]:
        of_fleet = [shortage for flow in self._flows if (shortage := self._of_fleet(flow))]
        yield from of_fleet
        if not of_fleet and self.least_voyages > MOST_VOYAGES:
            yield Shortage(
                _(
                    "The cargo needs at least {voyages:,} voyages of the largest vessel, and Feederplan "
                    "plans at most {most:,}. Check the volumes and the capacities.",
                    voyages=self.least_voyages,
                    most=MOST_VOYAGES,
                ),
                "vessels",
            )
        yield from self._of_all_ports(self._flows[1])
        for flow in self._flows:
            yield from self._of_each_port(flow)

    def _flow(self, imports: bool) -> _Flow:
        network = self._network
        its = network.is_import == imports
        sources = its & self._lanes.any(axis=1) & ~network.can_truck
        all_port_teu = network.import_teu * imports
        port_teu = all_port_teu * self._impossible.can_land.any(axis=0)
        teu = float(network.source_teu[sources].sum() + port_teu.sum())
        port_tonnes = weight_of(port_teu, network.import_teu, network.import_tonnes)[port_teu > 0]
        tonnes = float(network.source_tonnes[sources & (network.source_teu > 0)].sum() + port_tonnes.sum())
        is_all = teu + EPS >= network.source_teu[its].sum() + all_port_teu.sum()
        due_h = np.inf if imports else network.deadline_h[sources].max(initial=0)
        return _Flow(imports, sources, port_teu, teu, tonnes, is_all, due_h)

    def _most_voyages(self, due_h: float) -> Floats:
        """By vessel type, for each vessel: what it may sail, and has time for at the least."""
        network, reach = self._network, self._impossible.reach
        trip_hours = network.call_hours[HUB] + reach.out_hours + least_stay_hours(network) + reach.home_hours
        least_hours = np.where(reach.can_call, trip_hours, np.inf).min(axis=1)
        end_h = np.minimum(network.until_h, min(network.close_h[HUB], due_h))
        hours = np.maximum(end_h - np.maximum(network.free_h, network.open_h[HUB]), 0) + 2 * EPS
        in_time = np.full(len(hours), np.inf)
        np.divide(hours, least_hours, out=in_time, where=np.isfinite(hours) & (least_hours > 0))
        return np.asarray(np.minimum(network.max_voyages, np.maximum(np.floor(in_time), 1)))

    def _of_fleet(self, flow: _Flow) -> Shortage | None:
        network, useful = self._network, self._impossible.can_call.any(axis=1)
        voyages = network.count[useful] * self._most_voyages(flow.last_due_h)[useful]

        for needed, capacity, in_words in (
            (flow.teu, network.capacity_teu, words.teu),
            (flow.tonnes, network.capacity_tonnes, words.tonnes),
        ):
            if needed > (most := float(voyages @ capacity[useful])) + EPS:
                room, cargo, left = in_words(most), self._cargo_of(flow), in_words(needed - most)
                if (network.max_voyages[useful] > 1).any():
                    message = plural(
                        "The fleet can sail at most {count:,} voyage in the time, with room for {room}, and "
                        "{cargo} come to {needed}: at least {left} of them must stay behind.",
                        "The fleet can sail at most {count:,} voyages in the time, with room for {room}, "
                        "and {cargo} come to {needed}: at least {left} of them must stay behind.",
                        int(voyages.sum()),
                        room=room,
                        cargo=cargo,
                        needed=in_words(needed),
                        left=left,
                    )
                elif (useful | (network.count == 0)).all():
                    message = _(
                        "The fleet holds {room}, and {cargo} come to {needed}: at least {left} of them must "
                        "stay behind.",
                        room=room,
                        cargo=cargo,
                        needed=in_words(needed),
                        left=left,
                    )
                else:
                    message = _(
                        "The vessels that can call hold {room}, and {cargo} come to {needed}: at least "
                        "{left} of them must stay behind.",
                        room=room,
                        cargo=cargo,
                        needed=in_words(needed),
                        left=left,
                    )
                return Shortage(message, "vessels")
        return None

    def _cargo_of(self, flow: _Flow) -> str:
        """Cargo that is impossible anyway has its own finding, and stays behind on top of a shortage."""
        if flow.is_all:
            return _("the imports") if flow.is_import else _("the exports")
        if not self._network.can_truck.any():
            return (
                _("the imports that could be carried")
                if flow.is_import
                else _("the exports that could be carried")
            )
        if flow.is_import:
            return _("the imports that only a vessel could carry")
        return _("the exports that only a vessel could carry")

    def _room_teu(self, can_serve: Flags) -> Floats:
        """By port, what all its calls hold, on the largest vessels that can serve it."""
        largest_teu = (self._network.capacity_teu[:, None] * can_serve).max(axis=0)
        return np.asarray(largest_teu * np.where(largest_teu, self._network.max_calls, 0))

    def _of_all_ports(self, flow: _Flow) -> Iterator[Shortage]:
        network = self._network
        room_teu = self._room_teu(np.asarray(self._impossible.can_load[:, flow.sources].any(axis=1)))
        if (room_teu > 0).sum() > 1 and flow.teu > room_teu.sum() + EPS:
            room, teu = words.teu(room_teu.sum()), words.teu(flow.teu)
            if not network.is_week and (network.max_calls[1:] <= 1).all():
                message = _(
                    "A port is called only once, so even with the largest vessels the feeder ports can load "
                    "{room}, and {teu} of exports need them.",
                    room=room,
                    teu=teu,
                )
            else:
                message = _(
                    "The ports take only so many calls, so even with the largest vessels the feeder ports "
                    "can load {room}, and {teu} of exports need them.",
                    room=room,
                    teu=teu,
                )
            yield Shortage(message, "ports")

    def _of_each_port(self, flow: _Flow) -> Iterator[Shortage]:
        network = self._network
        bound_here = self._lanes & (flow.sources & (self._lanes.sum(axis=1) == 1))[:, None]
        bound_teu = network.source_teu @ bound_here + flow.port_teu
        room_teu = self._room_teu(self._impossible.can_call)
        for port in np.flatnonzero(bound_teu > room_teu + EPS):
            sources = [network.sources[source] for source in np.flatnonzero(bound_here[:, port])]
            name, teu, room = network.ports[port].label, words.teu(bound_teu[port]), words.teu(room_teu[port])
            names, calls = [source.label for source in sources], int(network.max_calls[port])
            message = _too_few_calls(name, names, flow.is_import, teu, calls, room)
            ids = tuple(source.id for source in sources) or (network.ports[port].id,)
            yield Shortage(message, "sources" if sources else "ports", ids)


def _too_few_calls(port: str, sources: list[str], is_import: bool, teu: str, calls: int, room: str) -> str:
    if is_import:
        return plural(
            "The imports that only {port} can take come to {teu}, but its one call lands at most {room}.",
            "The imports that only {port} can take come to {teu}, but its {count} calls land at most {room}.",
            calls,
            port=port,
            teu=teu,
            room=room,
        )
    if len(sources) == 1:
        return plural(
            "{source} can use only {port} and comes to {teu}, but its one call loads at most {room}.",
            "{source} can use only {port} and comes to {teu}, but its {count} calls load at most {room}.",
            calls,
            source=sources[0],
            port=port,
            teu=teu,
            room=room,
        )
    return plural(
        "{sources} can use only {port} and come to {teu}, but its one call loads at most {room}.",
        "{sources} can use only {port} and come to {teu}, but its {count} calls load at most {room}.",
        calls,
        sources=words.listing(sources),
        port=port,
        teu=teu,
        room=room,
    )

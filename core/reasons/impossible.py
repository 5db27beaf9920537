"""Cargo of which no plan at all can carry any: the obstacles of `core.reasons.reach`, in words."""

import numpy as np

from core.arrays import Flags, Ints
from core.language import _, lazy, plural, said, words
from core.network import EPS, HUB, Network
from core.reasons.cargo import Cargo
from core.reasons.lateness import Lateness, any_vessel
from core.reasons.reach import Obstacle, Reach, can_sail, measure_reach
from core.reasons.road import no_road, why_not_by_road

_MOST_PORTS_NAMED = 3
NO_FLEET = lazy("The fleet has no vessels: every type has a count of 0.")
_NO_VOYAGES = lazy("No vessel may sail: every type has a count of 0, or may sail 0 voyages.")
_CAUSES = {  # by the nearest miss
    Obstacle.SHUT: lazy("No port that it may use takes calls."),
    Obstacle.PORT_LIMIT: lazy("No port that it may use takes a vessel of the fleet."),
    Obstacle.IMPORTS_TOO_LARGE: lazy("No vessel that may call for it holds the port's own imports."),
    Obstacle.SOURCE_TOO_LARGE: lazy("It is too large or too heavy for every vessel that may call for it."),
    Obstacle.CLOSED_LEGS: lazy("Closed legs leave no vessel a way to call for it and return."),
    Obstacle.WINDOW: lazy("No vessel can call for it within the ports' hours."),
    Obstacle.NOT_READY: lazy("No vessel can call for it within the ports' hours."),
    Obstacle.HUB_CLOSES: lazy("No vessel can call for it and be back at the hub in time."),
    Obstacle.DEADLINE: lazy("No vessel can meet its deadline."),
}


class Impossibilities:
    def __init__(self, network: Network) -> None:
        self._network = network
        self.reach = measure_reach(network)
        vessels = range(len(network.vessels))
        self._lane_obstacle = np.stack([self.reach.lane_obstacle(v).astype(np.int8) for v in vessels])
        self._fleet = np.flatnonzero(can_sail(network))
        self.can_call: Flags = self.reach.can_call  # by vessel type and port
        self.can_land: Flags = self.reach.with_imports.can_call  # the same, with some of its own imports
        self.can_load: Flags = self._lane_obstacle == Obstacle.NONE  # by vessel type, source and port

    @property
    def no_fleet(self) -> str | None:
        if self._fleet.size:
            return None
        return said(_NO_VOYAGES if (self._network.count >= 1).any() else NO_FLEET)

    def of_port(self, port: int) -> str | None:
        """Why no vessel can call there with any of its imports, or None if one might."""
        if self.can_land[:, port].any():
            return None
        reach, cargo = self.reach.with_imports, Cargo.of_port(self._network, port)
        return self.no_fleet or self._clause(reach, reach.port_obstacle[:, port], port, cargo)

    def of_source(self, source: int) -> str | None:
        """Why neither a vessel nor the road can carry any of it, or None if one might."""
        network = self._network
        if self.can_load[:, source].any() or network.can_truck[source]:
            return None
        cargo = Cargo.of_source(network, source)
        by_vessel = self.no_fleet or self._fits_no_vessel(cargo) or self._by_lanes(source, cargo)
        return words.sentences([by_vessel, why_not_by_road(network, source)])

    def cause_of_port(self, port: int) -> str:
        """`of_port` without its names and figures. Empty where there is no shorter way to say it."""
        return self._cause(self.reach.with_imports.port_obstacle[:, port].max())

    def cause_of_source(self, source: int) -> str:
        return self._cause(self._lane_obstacle[:, source].max())

    def _cause(self, nearest_miss: int) -> str:
        cause = None if self.no_fleet else _CAUSES.get(Obstacle(nearest_miss))
        return words.sentences([cause, no_road(self._network)]) if cause else ""

    def _fits_no_vessel(self, cargo: Cargo) -> str | None:
        network, least_teu = self._network, cargo.least_of(cargo.teu)
        holds = self._fleet[network.capacity_teu[self._fleet] + EPS >= least_teu]
        whole = least_teu >= cargo.teu
        if not holds.size:
            teu, largest = words.teu(least_teu), words.teu(network.capacity_teu[self._fleet].max())
            if whole:
                return _(
                    "It has {teu}, which travel together, and the largest vessel holds {most}.",
                    teu=teu,
                    most=largest,
                )
            return _(
                "Its smallest part is {teu}, and the largest vessel holds {most}.", teu=teu, most=largest
            )
        least_tonnes, most_tonnes = least_teu * cargo.tonnes_per_teu, network.capacity_tonnes[holds].max()
        if least_tonnes > most_tonnes + EPS:
            weight, most = words.tonnes(least_tonnes), words.tonnes(most_tonnes)
            if whole:
                return _(
                    "It travels whole and weighs {weight}, and no vessel that holds it takes more than "
                    "{most}.",
                    weight=weight,
                    most=most,
                )
            return _(
                "Its smallest part weighs {weight}, and no vessel that holds it takes more than {most}.",
                weight=weight,
                most=most,
            )
        return None

    def _by_lanes(self, source: int, cargo: Cargo) -> str:
        network, pin = self._network, self._network.sources[source].port
        ports = np.flatnonzero(np.isfinite(cargo.port_cost))
        if not ports.size:
            if pin is None:
                return _("It has no trucking lane to a feeder port.")
            name = network.ports[network.port_index[pin]].label
            if network.port_index[pin] == HUB:
                return _("It is pinned to {pin}, the hub.", pin=name)
            return _("It is pinned to {pin}, and has no lane there.", pin=name)

        obstacles = self._lane_obstacle[:, source].astype(np.int64)
        nearest_miss = obstacles[:, ports].max(axis=0)
        if (best_miss := nearest_miss.max()) >= Obstacle.HUB_CLOSES:  # the fastest way speaks for the others
            vessels = np.flatnonzero((obstacles == best_miss).any(axis=1)).tolist()
            passages = {vessel: self.reach.passage(vessel, source) for vessel in vessels}
            done_h = [np.where(obstacles[v] == best_miss, passages[v].done_h, np.inf) for v in vessels]
            ports = ports[nearest_miss == best_miss]
            port = int(ports[np.min(done_h, axis=0)[ports].argmin()])
            missing = {v: passage for v, passage in passages.items() if obstacles[v, port] == best_miss}
            return Lateness(network, port, cargo, missing).explain(Obstacle(best_miss))

        ports = ports[np.lexsort((self.reach.round_trip_h[:, ports].min(axis=0), -nearest_miss))]
        if len(ports) == 1:
            sentences = [_("It is pinned to one port.") if pin else _("It has a lane to one port only.")]
        else:
            sentences = [_("No port that it may use can take it.")]
        sentences += [self._clause(self.reach, obstacles[:, p], p, cargo) for p in ports[:_MOST_PORTS_NAMED]]
        if rest := len(ports[_MOST_PORTS_NAMED:]):
            sentences.append(
                plural(
                    "It fares no better at {count:,} more port.",
                    "It fares no better at {count:,} more ports.",
                    rest,
                )
            )
        return words.sentences(list(dict.fromkeys(sentences)))

    def _clause(self, reach: Reach, by_vessel: Ints, port: int, cargo: Cargo) -> str:
        """What stops the vessel types that come nearest to serving the cargo at the port."""
        network = self._network
        obstacle = Obstacle(by_vessel.max())
        vessels = np.flatnonzero(by_vessel == obstacle)
        name, hub = network.ports[port].label, network.ports[HUB].label
        match obstacle:
            case Obstacle.SHUT:
                return (
                    _("{port} takes no calls.", port=name)
                    if network.max_vessel_teu[port]
                    else _("{port} is shut.", port=name)
                )
            case Obstacle.PORT_LIMIT:
                limit = words.teu(network.max_vessel_teu[port])
                smallest = words.teu(network.capacity_teu[self._fleet].min())
                return _(
                    "{port} takes vessels up to {limit}, and the smallest in the fleet holds {smallest}.",
                    port=name,
                    limit=limit,
                    smallest=smallest,
                )
            case Obstacle.IMPORTS_TOO_LARGE:
                return self._imports_too_large(port, vessels)
            case Obstacle.SOURCE_TOO_LARGE:
                return self._source_too_large(name, cargo, vessels)
            case Obstacle.CLOSED_LEGS:
                vessel = any_vessel(network, len(vessels))
                return _(
                    "Closed legs leave no {vessel} a way from {hub} to {port} and back.",
                    vessel=vessel,
                    hub=hub,
                    port=name,
                )
        source = None if obstacle == Obstacle.WINDOW else cargo.source
        passages = {vessel: reach.passage(vessel, source) for vessel in vessels.tolist()}
        arrive_h = float(reach.arrive_h[vessels, port].min())
        return Lateness(network, port, cargo, passages).explain(obstacle, arrive_h)

    def _imports_too_large(self, port: int, vessels: Ints) -> str:
        name = self._network.ports[port].label
        size, most = self._sizes(Cargo.of_port(self._network, port), vessels)
        if self._network.is_week:
            return _(
                "The smallest part of the imports for {port} is {size}, and the largest vessel that may "
                "call there holds {most}.",
                port=name,
                size=size,
                most=most,
            )
        return _(
            "{port} has {size} of imports to land in one call, and the largest vessel that may call there "
            "holds {most}.",
            port=name,
            size=size,
            most=most,
        )

    def _source_too_large(self, port: str, cargo: Cargo, vessels: Ints) -> str:
        size, most = self._sizes(cargo, vessels)
        if cargo.least_of(cargo.teu) < cargo.teu:
            return _(
                "The largest vessel that may call at {port} holds {most}, less than its smallest part of "
                "{size}.",
                port=port,
                most=most,
                size=size,
            )
        return _(
            "The largest vessel that may call at {port} holds {most}, less than its {size}.",
            port=port,
            most=most,
            size=size,
        )

    def _sizes(self, cargo: Cargo, vessels: Ints) -> tuple[str, str]:
        """Its least part and the most that these vessels take, in TEU or in tonnes, whichever is at fault."""
        network, least_teu = self._network, cargo.least_of(cargo.teu)
        holds = vessels[network.capacity_teu[vessels] + EPS >= least_teu]
        if not holds.size:
            return words.teu(least_teu), words.teu(network.capacity_teu[vessels].max())
        least_tonnes = least_teu * cargo.tonnes_per_teu if cargo.teu else cargo.tonnes
        return words.tonnes(least_tonnes), words.tonnes(network.capacity_tonnes[holds].max())

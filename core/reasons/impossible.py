"""Cargo of which no plan at all can carry any: the obstacles of `core.reasons.reach`, in words."""

import numpy as np

from core.arrays import Flags, Ints
from core.language import words
from core.network import EPS, HUB, Network
from core.reasons.cargo import Cargo
from core.reasons.lateness import Lateness
from core.reasons.reach import Obstacle, Reach, can_sail, measure_reach
from core.reasons.road import no_road, why_not_by_road

_MOST_PORTS_NAMED = 3
NO_FLEET = "The fleet has no vessels: every type has a count of 0."
_NO_VOYAGES = "No vessel may sail: every type has a count of 0, or may sail 0 voyages."
_CAUSES = {  # by the nearest miss
    Obstacle.SHUT: "No port that it may use takes calls.",
    Obstacle.PORT_LIMIT: "No port that it may use takes a vessel of the fleet.",
    Obstacle.IMPORTS_TOO_LARGE: "No vessel that may call for it holds the port's own imports.",
    Obstacle.SOURCE_TOO_LARGE: "It is too large or too heavy for every vessel that may call for it.",
    Obstacle.CLOSED_LEGS: "Closed legs leave no vessel a way to call for it and return.",
    Obstacle.WINDOW: "No vessel can call for it within the ports' hours.",
    Obstacle.NOT_READY: "No vessel can call for it within the ports' hours.",
    Obstacle.HUB_CLOSES: "No vessel can call for it and be back at the hub in time.",
    Obstacle.DEADLINE: "No vessel can meet its deadline.",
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
        return _NO_VOYAGES if (self._network.count >= 1).any() else NO_FLEET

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
        return f"{by_vessel} {why_not_by_road(network, source)}".strip()

    def cause_of_port(self, port: int) -> str:
        """`of_port` without its names and figures. Empty where there is no shorter way to say it."""
        return self._cause(self.reach.with_imports.port_obstacle[:, port].max())

    def cause_of_source(self, source: int) -> str:
        return self._cause(self._lane_obstacle[:, source].max())

    def _cause(self, nearest_miss: int) -> str:
        cause = None if self.no_fleet else _CAUSES.get(Obstacle(nearest_miss))
        return f"{cause} {no_road(self._network)}".strip() if cause else ""

    def _fits_no_vessel(self, cargo: Cargo) -> str | None:
        network, least_teu = self._network, cargo.least_of(cargo.teu)
        holds = self._fleet[network.capacity_teu[self._fleet] + EPS >= least_teu]
        whole = least_teu >= cargo.teu
        if not holds.size:
            teu, largest = words.teu(least_teu), words.teu(network.capacity_teu[self._fleet].max())
            has = f"It has {teu}, which travel together" if whole else f"Its smallest part is {teu}"
            return f"{has}, and the largest vessel holds {largest}."
        least_tonnes, most_tonnes = least_teu * cargo.tonnes_per_teu, network.capacity_tonnes[holds].max()
        if least_tonnes > most_tonnes + EPS:
            weighs = "It travels whole and weighs" if whole else "Its smallest part weighs"
            most = words.tonnes(most_tonnes)
            return (
                f"{weighs} {words.tonnes(least_tonnes)}, and no vessel that holds it takes more than {most}."
            )
        return None

    def _by_lanes(self, source: int, cargo: Cargo) -> str:
        network, pin = self._network, self._network.sources[source].port
        ports = np.flatnonzero(np.isfinite(cargo.port_cost))
        if not ports.size:
            if pin is None:
                return "It has no trucking lane to a feeder port."
            pinned = f"It is pinned to {network.ports[network.port_index[pin]].label}"
            return f"{pinned}, and has no lane there." if network.port_index[pin] else f"{pinned}, the hub."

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
            sentences = ["It is pinned to one port." if pin else "It has a lane to one port only."]
        else:
            sentences = ["No port that it may use can take it."]
        sentences += [self._clause(self.reach, obstacles[:, p], p, cargo) for p in ports[:_MOST_PORTS_NAMED]]
        if rest := len(ports[_MOST_PORTS_NAMED:]):
            sentences.append(f"It fares no better at {words.count(rest, 'more port')}.")
        return " ".join(dict.fromkeys(sentences))

    def _clause(self, reach: Reach, by_vessel: Ints, port: int, cargo: Cargo) -> str:
        """What stops the vessel types that come nearest to serving the cargo at the port."""
        network = self._network
        obstacle = Obstacle(by_vessel.max())
        vessels = np.flatnonzero(by_vessel == obstacle)
        name, hub = network.ports[port].label, network.ports[HUB].label
        match obstacle:
            case Obstacle.SHUT:
                return f"{name} takes no calls." if network.max_vessel_teu[port] else f"{name} is shut."
            case Obstacle.PORT_LIMIT:
                limit = words.teu(network.max_vessel_teu[port])
                smallest = words.teu(network.capacity_teu[self._fleet].min())
                return f"{name} takes vessels up to {limit}, and the smallest in the fleet holds {smallest}."
            case Obstacle.IMPORTS_TOO_LARGE:
                size, most = self._sizes(Cargo.of_port(network, port), vessels)
                imports = f"{name} has {size} of imports to land in one call"
                imports = (
                    f"The smallest part of the imports for {name} is {size}" if network.is_week else imports
                )
                return f"{imports}, and the largest vessel that may call there holds {most}."
            case Obstacle.SOURCE_TOO_LARGE:
                size, most = self._sizes(cargo, vessels)
                its = "smallest part of " if cargo.least_of(cargo.teu) < cargo.teu else ""
                return f"The largest vessel that may call at {name} holds {most}, less than its {its}{size}."
            case Obstacle.CLOSED_LEGS:
                able = "" if len(vessels) == len(self._fleet) else " of a suitable size"
                return f"Closed legs leave no vessel{able} a way from {hub} to {name} and back."
        source = None if obstacle == Obstacle.WINDOW else cargo.source
        passages = {vessel: reach.passage(vessel, source) for vessel in vessels.tolist()}
        arrive_h = float(reach.arrive_h[vessels, port].min())
        return Lateness(network, port, cargo, passages).explain(obstacle, arrive_h)

    def _sizes(self, cargo: Cargo, vessels: Ints) -> tuple[str, str]:
        """Its least part and the most that these vessels take, in TEU or in tonnes, whichever is at fault."""
        network, least_teu = self._network, cargo.least_of(cargo.teu)
        holds = vessels[network.capacity_teu[vessels] + EPS >= least_teu]
        if not holds.size:
            return words.teu(least_teu), words.teu(network.capacity_teu[vessels].max())
        least_tonnes = least_teu * cargo.tonnes_per_teu if cargo.teu else cargo.tonnes
        return words.tonnes(least_tonnes), words.tonnes(network.capacity_tonnes[holds].max())

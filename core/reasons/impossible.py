"""Cargo that no plan at all can carry: the obstacles of `core.reach`, in words."""

import numpy as np

from core import words
from core.arrays import Flags, Ints
from core.network import EPS, HUB, Network
from core.reach import Obstacle, measure_reach

_MOST_PORTS_NAMED = 3
NO_FLEET = "The fleet has no vessels: every type has a count of 0."


class Impossibilities:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._reach = measure_reach(network)
        vessels = range(len(network.vessels))
        self._lane_obstacle = np.stack([self._reach.lane_obstacle(v).astype(np.int8) for v in vessels])
        self._fleet_teu = network.capacity_teu[network.count >= 1]
        self.can_call: Flags = self._reach.can_call  # by vessel type and port
        self.can_load: Flags = self._lane_obstacle == Obstacle.NONE  # by vessel type, source and port

    def of_port(self, port: int) -> str | None:
        """Why no vessel can call there, or None if one might."""
        if self.can_call[:, port].any():
            return None
        if not self._fleet_teu.size:
            return NO_FLEET
        return self._clause(self._reach.port_obstacle[:, port], port, None) + "."

    def of_source(self, source: int) -> str | None:
        """Why no vessel can carry it, or None if one might."""
        network = self._network
        if self.can_load[:, source].any():
            return None
        if not self._fleet_teu.size:
            return NO_FLEET
        if (teu := network.export_teu[source]) > self._fleet_teu.max() + EPS:
            largest = words.teu(self._fleet_teu.max())
            return f"It has {words.teu(teu)}, which travel together, and the largest vessel holds {largest}."
        ports = np.flatnonzero(np.isfinite(network.lane_cost[source]))
        pin = network.sources[source].port
        if not ports.size:
            if pin is None:
                return "It has no trucking lane to a feeder port."
            return f"It is pinned to {network.ports[network.port_index[pin]].label}, and has no lane there."

        obstacles = self._lane_obstacle[:, source].astype(np.int64)
        nearest_miss = obstacles.max(axis=0)
        back_h = np.min(
            [
                np.where(by_port == nearest_miss, self._reach.back_h(vessel, source), np.inf)
                for vessel, by_port in enumerate(obstacles)
            ],
            axis=0,
        )
        ports = ports[np.lexsort((back_h[ports], -nearest_miss[ports]))]
        if nearest_miss[ports[0]] >= Obstacle.HUB_CLOSES:
            ports = ports[:1]  # the fastest way home speaks for all the others
            opening = ""
        elif len(ports) == 1:
            opening = "It is pinned to one port. " if pin else "It has a lane to one port only. "
        else:
            opening = "No port that it may use can take it. "
        clauses = [self._clause(obstacles[:, port], port, source) for port in ports[:_MOST_PORTS_NAMED]]
        if rest := len(ports[_MOST_PORTS_NAMED:]):
            clauses.append(f"It fares no better at {words.count(rest, 'more port')}")
        return opening + " ".join(f"{clause}." for clause in clauses)

    def _clause(self, by_vessel: Ints, port: int, source: int | None) -> str:
        """What stops the vessel types that come nearest to serving the port, or the source there."""
        network, reach = self._network, self._reach
        obstacle = Obstacle(by_vessel.max())
        vessels = np.flatnonzero(by_vessel == obstacle)
        name, hub = network.ports[port].label, network.ports[HUB].label
        largest = words.teu(network.capacity_teu[vessels].max())
        # A type that is too small or too large may well be faster.
        able = "" if len(vessels) == len(self._fleet_teu) else " of a suitable size"
        match obstacle:
            case Obstacle.SHUT:
                return f"{name} is shut"
            case Obstacle.PORT_LIMIT:
                limit, smallest = words.teu(network.max_vessel_teu[port]), words.teu(self._fleet_teu.min())
                return f"{name} takes vessels up to {limit}, and the smallest in the fleet holds {smallest}"
            case Obstacle.IMPORTS_TOO_LARGE:
                imports = f"{name} has {words.teu(network.import_teu[port])} of imports to land in one call"
                return f"{imports}, and the largest vessel that may call there holds {largest}"
            case Obstacle.SOURCE_TOO_LARGE if source is not None:
                teu = words.teu(network.export_teu[source])
                return f"The largest vessel that may call at {name} holds {largest}, less than its {teu}"
            case Obstacle.CLOSED_LEGS:
                return f"Closed legs leave no vessel{able} a way from {hub} to {name} and back"
            case Obstacle.WINDOW:
                arrival = self._clock(reach.arrive_h[vessels, port].min())
                return f"{self._closes(port)}, and no vessel{able} can be there before {arrival}"
            case Obstacle.NOT_READY if source is not None:
                arrival = self._clock(network.at_port_h[source, port])
                return (
                    f"{self._closes(port)}, and the cargo is not ready in time: its trucks arrive {arrival}"
                )
        limit, limit_h = f"{hub} closes", network.close_h[HUB]
        if source is None:
            back_h = reach.round_trip_h[vessels, port].min()
            late = f"no vessel{able} can be back from {name} before {self._clock(back_h)}"
        else:
            back_h = min(reach.back_h(vessel, source)[port] for vessel in vessels.tolist())
            late = f"it cannot be at {hub} before {self._clock(back_h)}, by way of {name}"
            if obstacle == Obstacle.DEADLINE:
                limit, limit_h = "Its deadline is", network.deadline_h[source]
        return f"{limit} {self._clock(limit_h)}, and {late}: {words.hours(back_h - limit_h)} too late"

    def _closes(self, port: int) -> str:
        return f"{self._network.ports[port].label} closes {self._clock(self._network.close_h[port])}"

    def _clock(self, hour: float) -> str:
        return words.clock(hour, self._network.scenario.settings.start)

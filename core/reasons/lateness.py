"""Why even the quickest voyage for one cargo, through one port, is too late."""

import math
from collections.abc import Mapping

import numpy as np

from core.language import words
from core.network import EPS, HUB, Network
from core.reasons.cargo import Cargo
from core.reasons.reach import Obstacle, Passage, can_sail


class Lateness:
    def __init__(self, network: Network, port: int, cargo: Cargo, passages: Mapping[int, Passage]) -> None:
        """`passages` are those of the vessel types that come nearest."""
        self._network, self._port, self._cargo = network, port, cargo
        self._name, self._hub = network.ports[port].label, network.ports[HUB].label
        self._by_vessel = {vessel: Passage(*(h[port] for h in times)) for vessel, times in passages.items()}
        earliest = np.min(list(self._by_vessel.values()), axis=0).tolist()
        self._depart_h, self._start_h, self._leave_h, self._back_h, self._end_h, self._done_h = earliest
        # A type that is too small or too large may well be faster.
        self._vessel = "vessel" if len(passages) == can_sail(network).sum() else "vessel of a suitable size"
        self._free_h = float(network.free_h[list(passages)].min())

    def explain(self, obstacle: Obstacle, arrive_h: float = 0.0) -> str:
        if obstacle in (Obstacle.WINDOW, Obstacle.NOT_READY):
            miss = self._at_port(obstacle, arrive_h)
        else:
            miss = self._deadline() if obstacle == Obstacle.DEADLINE else self._at_hub()
        return " ".join([miss, *self._delays(obstacle)])

    def _at_port(self, obstacle: Obstacle, arrive_h: float) -> str:
        network, name, cargo = self._network, self._name, self._cargo
        if math.isinf(self._depart_h):
            return f"{self._hub} has too little working time left to load a vessel for {name}."
        close_h, trucks_h = network.close_h[self._port], 0.0
        if obstacle == Obstacle.NOT_READY and cargo.source is not None:
            trucks_h = network.at_port_h[cargo.source, self._port]
        if math.isinf(self._start_h):
            when = "it" if obstacle == Obstacle.NOT_READY else f"a {self._vessel}"
            return f"{name} has no working hours left by the time {when} can be there."
        if self._start_h <= close_h + EPS:
            return f"{name} has too little working time left to finish a call."
        closes = f"{name} closes {self._clock(close_h)}"
        if arrive_h > close_h + EPS:
            return f"{closes}, and no {self._vessel} can be there before {self._clock(arrive_h)}."
        if trucks_h > close_h + EPS:
            return f"{closes}, and the cargo is not ready in time: its trucks arrive {self._clock(trucks_h)}."
        if not network.working[self._port].between(network.open_h[self._port] - EPS, close_h + EPS):
            window = f"{self._clock(network.open_h[self._port])} to {self._clock(close_h)}"
            return f"The working hours of {name} never overlap its window, from {window}."
        return f"{closes}, and work there cannot start before {self._clock(self._start_h)}."

    def _at_hub(self) -> str:
        network, cargo = self._network, self._cargo
        if self._back_h > (close_h := network.close_h[HUB]) + EPS:
            if cargo.is_import:
                late = f"no {self._vessel} can be back from {self._name} before {self._clock(self._back_h)}"
            else:
                late = (
                    f"it cannot be at {self._hub} before {self._clock(self._back_h)}, by way of {self._name}"
                )
            return self._too_late(f"{self._hub} closes", close_h, late, self._back_h)
        in_time = {v: float(t.back_h) for v, t in self._by_vessel.items() if t.back_h <= close_h + EPS}
        vessel = min(in_time, key=lambda v: in_time[v] - network.until_h[v])
        if in_time[vessel] <= network.until_h[vessel] + EPS:
            return f"{self._hub} has too little working time left to land it, once a vessel is back."
        limit = f"No {self._vessel} is free for long enough. {network.vessels[vessel].id} must be back by"
        late = f"cannot be back from {self._name} before {self._clock(in_time[vessel])}"
        return self._too_late(limit, network.until_h[vessel], late, in_time[vessel])

    def _deadline(self) -> str:
        landed = "landed at" if self._network.is_week else "at"
        where = "delivered" if self._cargo.is_import else f"{landed} {self._hub}"
        late = f"it cannot be {where} before {self._clock(self._done_h)}, by way of {self._name}"
        return self._too_late("Its deadline is", self._cargo.deadline_h, late, self._done_h)

    def _delays(self, obstacle: Obstacle) -> list[str]:
        """What a week adds to plain sailing time."""
        network, cargo, found = self._network, self._cargo, []
        if network.is_round:
            return []
        load_h = max(self._free_h, network.open_h[HUB])
        if self._free_h > network.open_h[HUB]:
            found.append(f"No such vessel is free before {self._clock(self._free_h)}.")
        if obstacle != Obstacle.WINDOW and cargo.ready_h > load_h:
            reaches = f"It reaches {self._hub}" if cargo.is_import else "It is ready"
            found.append(f"{reaches} only on {self._clock(cargo.ready_h)}.")
        if obstacle == Obstacle.DEADLINE and not cargo.is_import and self._back_h <= cargo.deadline_h + EPS:
            found.append("The vessel would be back in time, but a week's deadline counts the landing.")
        if math.isfinite(self._end_h):
            found += self._idle(HUB, max(load_h, cargo.ready_h * cargo.is_import), self._depart_h)
            found += self._idle(self._port, max(self._depart_h, cargo.ready_h), self._leave_h)
            found += self._idle(HUB, self._back_h, self._end_h)
        return list(dict.fromkeys(found))

    def _idle(self, port: int, from_h: float, to_h: float) -> list[str]:
        working, name = self._network.working[port], self._network.ports[port].label
        if closures := working.closures_between(from_h, to_h):
            return [f"{name} is closed until {self._clock(closures[-1][1])}."]
        if idle := working.idle_between(from_h, to_h):
            return [f"Outside its working hours {name} stands idle, until {self._clock(idle[-1][1])}."]
        return []

    def _too_late(self, limit: str, limit_h: float, late: str, at_h: float) -> str:
        return f"{limit} {self._clock(limit_h)}, and {late}: {words.hours(at_h - limit_h)} too late."

    def _clock(self, hour: float) -> str:
        return words.clock(hour, self._network.scenario.settings.start)

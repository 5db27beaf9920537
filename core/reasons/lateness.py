"""Why even the quickest voyage for one cargo, through one port, is too late."""

import math
from collections.abc import Mapping

import numpy as np

from core.language import _, in_context, words
from core.network import EPS, HUB, Network
from core.reasons.cargo import Cargo
from core.reasons.reach import Obstacle, Passage, can_sail


def any_vessel(network: Network, types: int) -> str:
    """The noun for so many of the fleet's types. One that is too small or too large may well be faster."""
    if types == can_sail(network).sum():
        return in_context("any", "vessel")
    return in_context("any", "vessel of a suitable size")


class Lateness:
    def __init__(self, network: Network, port: int, cargo: Cargo, passages: Mapping[int, Passage]) -> None:
        """`passages` are those of the vessel types that come nearest."""
        self._network, self._port, self._cargo = network, port, cargo
        self._name, self._hub = network.ports[port].label, network.ports[HUB].label
        self._by_vessel = {vessel: Passage(*(h[port] for h in times)) for vessel, times in passages.items()}
        earliest = np.min(list(self._by_vessel.values()), axis=0).tolist()
        self._depart_h, self._start_h, self._leave_h, self._back_h, self._end_h, self._done_h = earliest
        self._vessel = any_vessel(network, len(passages))
        self._free_h = float(network.free_h[list(passages)].min())

    def explain(self, obstacle: Obstacle, arrive_h: float = 0.0) -> str:
        if obstacle in (Obstacle.WINDOW, Obstacle.NOT_READY):
            miss = self._at_port(obstacle, arrive_h)
        else:
            miss = self._deadline() if obstacle == Obstacle.DEADLINE else self._at_hub()
        return words.sentences([miss, *self._delays(obstacle)])

    def _at_port(self, obstacle: Obstacle, arrive_h: float) -> str:
        network, name, cargo = self._network, self._name, self._cargo
        if math.isinf(self._depart_h):
            return _(
                "{hub} has too little working time left to load a vessel for {port}.",
                hub=self._hub,
                port=name,
            )
        close_h, trucks_h = network.close_h[self._port], 0.0
        if obstacle == Obstacle.NOT_READY and cargo.source is not None:
            trucks_h = network.at_port_h[cargo.source, self._port]
        if math.isinf(self._start_h):
            if obstacle == Obstacle.NOT_READY:
                return _("{port} has no working hours left by the time it can be there.", port=name)
            return _(
                "{port} has no working hours left by the time a {vessel} can be there.",
                port=name,
                vessel=self._vessel,
            )
        if self._start_h <= close_h + EPS:
            return _("{port} has too little working time left to finish a call.", port=name)
        closes = self._clock(close_h)
        if arrive_h > close_h + EPS:
            return _(
                "{port} closes {closes}, and no {vessel} can be there before {time}.",
                port=name,
                closes=closes,
                vessel=self._vessel,
                time=self._clock(arrive_h),
            )
        if trucks_h > close_h + EPS:
            return _(
                "{port} closes {closes}, and the cargo is not ready in time: its trucks arrive {time}.",
                port=name,
                closes=closes,
                time=self._clock(trucks_h),
            )
        if not network.working[self._port].between(network.open_h[self._port] - EPS, close_h + EPS):
            opens = self._clock(network.open_h[self._port])
            return _(
                "The working hours of {port} never overlap its window, from {opens} to {closes}.",
                port=name,
                opens=opens,
                closes=closes,
            )
        return _(
            "{port} closes {closes}, and work there cannot start before {time}.",
            port=name,
            closes=closes,
            time=self._clock(self._start_h),
        )

    def _at_hub(self) -> str:
        network, cargo = self._network, self._cargo
        if self._back_h > (close_h := network.close_h[HUB]) + EPS:
            limit, time, late = self._miss(close_h, self._back_h)
            if cargo.is_import:
                return _(
                    "{hub} closes {limit}, and no {vessel} can be back from {port} before {time}: {late} "
                    "too late.",
                    hub=self._hub,
                    limit=limit,
                    vessel=self._vessel,
                    port=self._name,
                    time=time,
                    late=late,
                )
            return _(
                "{hub} closes {limit}, and it cannot be at {hub} before {time}, by way of {port}: {late} "
                "too late.",
                hub=self._hub,
                limit=limit,
                port=self._name,
                time=time,
                late=late,
            )
        in_time = {v: float(t.back_h) for v, t in self._by_vessel.items() if t.back_h <= close_h + EPS}
        vessel = min(in_time, key=lambda v: in_time[v] - network.until_h[v])
        if in_time[vessel] <= network.until_h[vessel] + EPS:
            return _(
                "{hub} has too little working time left to land it, once a vessel is back.", hub=self._hub
            )
        limit, time, late = self._miss(network.until_h[vessel], in_time[vessel])
        return _(
            "No {vessel} is free for long enough. {id} must be back by {limit}, and cannot be back from "
            "{port} before {time}: {late} too late.",
            vessel=self._vessel,
            id=network.vessels[vessel].label,
            limit=limit,
            port=self._name,
            time=time,
            late=late,
        )

    def _deadline(self) -> str:
        limit, time, late = self._miss(self._cargo.deadline_h, self._done_h)
        if self._cargo.is_import:
            return _(
                "Its deadline is {limit}, and it cannot be delivered before {time}, by way of {port}: "
                "{late} too late.",
                limit=limit,
                time=time,
                port=self._name,
                late=late,
            )
        if self._network.is_week:
            return _(
                "Its deadline is {limit}, and it cannot be landed at {hub} before {time}, by way of {port}: "
                "{late} too late.",
                limit=limit,
                hub=self._hub,
                time=time,
                port=self._name,
                late=late,
            )
        return _(
            "Its deadline is {limit}, and it cannot be at {hub} before {time}, by way of {port}: {late} too "
            "late.",
            limit=limit,
            hub=self._hub,
            time=time,
            port=self._name,
            late=late,
        )

    def _delays(self, obstacle: Obstacle) -> list[str]:
        """What a week adds to plain sailing time."""
        network, cargo, found = self._network, self._cargo, []
        if network.is_round:
            return []
        load_h = max(self._free_h, network.open_h[HUB])
        if self._free_h > network.open_h[HUB]:
            found.append(_("No such vessel is free before {time}.", time=self._clock(self._free_h)))
        if obstacle != Obstacle.WINDOW and cargo.ready_h > load_h:
            time = self._clock(cargo.ready_h)
            if cargo.is_import:
                found.append(_("It reaches {hub} only on {time}.", hub=self._hub, time=time))
            else:
                found.append(_("It is ready only on {time}.", time=time))
        if obstacle == Obstacle.DEADLINE and not cargo.is_import and self._back_h <= cargo.deadline_h + EPS:
            found.append(_("The vessel would be back in time, but a week's deadline counts the landing."))
        if math.isfinite(self._end_h):
            found += self._idle(HUB, max(load_h, cargo.ready_h * cargo.is_import), self._depart_h)
            found += self._idle(self._port, max(self._depart_h, cargo.ready_h), self._leave_h)
            found += self._idle(HUB, self._back_h, self._end_h)
        return list(dict.fromkeys(found))

    def _idle(self, port: int, from_h: float, to_h: float) -> list[str]:
        working, name = self._network.working[port], self._network.ports[port].label
        if closures := working.closures_between(from_h, to_h):
            return [_("{port} is closed until {time}.", port=name, time=self._clock(closures[-1][1]))]
        if idle := working.idle_between(from_h, to_h):
            return [
                _(
                    "Outside its working hours {port} stands idle, until {time}.",
                    port=name,
                    time=self._clock(idle[-1][1]),
                )
            ]
        return []

    def _miss(self, limit_h: float, at_h: float) -> tuple[str, str, str]:
        """The limit, the earliest time, and how much later that is."""
        return self._clock(limit_h), self._clock(at_h), words.hours(at_h - limit_h)

    def _clock(self, hour: float) -> str:
        return words.clock(hour, self._network.scenario.settings.start)

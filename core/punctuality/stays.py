"""A voyage as a chain of stays, each with what it waits for and the limits that it must keep."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal

from core.network import HUB, Network
from core.plan import Sailed
from core.plan.schedule import Schedule, TimedVoyage

Moment = Literal["arrive", "start", "end"]


class Kind(StrEnum):
    WINDOW = "window"  # a feeder port's latest start
    DELIVERY = "delivery"
    DEADLINE = "deadline"
    HUB_CLOSES = "hub_closes"
    VESSEL_DUE = "vessel_due"
    WORKING_TIME = "working_time"  # the port does not work again


@dataclass(frozen=True)
class Limit:
    kind: Kind
    name: str  # of the port, source or vessel
    moment: Moment  # of the stay
    by_h: float
    parts: tuple[int, ...] = ()  # those of the course's that miss a cut-off with it


@dataclass(frozen=True)
class Stay:
    port: int
    sailing_hours: float  # from the stay before
    ready_h: float  # the port is open and the cargo is there
    work_hours: float | None  # None at the hub for a voyage that has no exports to land
    limits: tuple[Limit, ...] = ()
    ends_h: float | None = None  # of one that has begun, which no delay moves

    def by_h(self, moment: Moment) -> float:
        return min((limit.by_h for limit in self.limits if limit.moment == moment), default=math.inf)


@dataclass(frozen=True)
class Course:
    voyage: TimedVoyage
    stays: tuple[Stay, ...]  # the loading, each call, and the landing
    part_teu: tuple[float, ...]

    @property
    def has_begun(self) -> bool:
        return self.stays[0].ends_h is not None


def courses_by_ship(network: Network, schedule: Schedule) -> Iterator[list[Course]]:
    """In the order sailed. The hours are the network's, which may be the schedule's own or that padded."""
    for ship in schedule.ships:
        yield [_course(network, schedule, voyage) for voyage in ship.voyages]


def _course(network: Network, schedule: Schedule, voyage: TimedVoyage) -> Course:
    vessel, hub = network.vessel_index[voyage.vessel.id], network.ports[HUB].label

    def stay(port: int, nm: float, ready_h: float, teu: float | None, limits: list[Limit]) -> Stay:
        hours = None if teu is None else float(network.call_hours[port] + teu * network.hours_per_teu[port])
        finite = tuple(limit for limit in limits if math.isfinite(limit.by_h))
        ready_h = max(ready_h, float(network.open_h[port]))
        return Stay(port, nm / float(network.speed_knots[vessel]), ready_h, hours, finite)

    not_before_h = schedule.plan.voyages[voyage.number - 1].not_before_h or 0
    load_h = max(float(network.free_h[vessel]), not_before_h)
    if past := schedule.plan.past:
        held_h = past.held_until_h(voyage.vessel.id, voyage.ship)
        load_h = max(load_h, held_h if math.isfinite(held_h) else past.now_h)
    calls: list[Stay] = []
    part_teu: list[float] = []
    deadlines: list[Limit] = []
    for call in voyage.calls:
        port, first, limits = network.port_index[call.port.id], len(part_teu), []
        part_teu.append(call.import_teu)
        for order in call.orders:
            source, name, part = network.source_index[order.source.id], order.source.label, (len(part_teu),)
            part_teu.append(order.teu)
            due_h = float(network.deadline_h[source])
            if network.is_import[source]:
                load_h = max(load_h, float(network.ready_h[source]))
                limits.append(Limit(Kind.DELIVERY, name, "end", due_h - order.hours, part))
            else:
                deadlines.append(
                    Limit(Kind.DEADLINE, name, "end" if network.is_week else "arrive", due_h, part)
                )
        parts = tuple(range(first, len(part_teu)))
        limits.append(Limit(Kind.WINDOW, call.port.label, "start", float(network.close_h[port]), parts))
        trucks_h = max((order.at_port_h or 0 for order in call.orders), default=0)
        calls.append(stay(port, call.leg_nm, trucks_h, call.off_teu + call.on_teu, limits))
        if call.is_passing:
            calls[-1] = replace(calls[-1], work_hours=None, limits=())

    exports = tuple(part for deadline in deadlines for part in deadline.parts)
    limits = [
        *deadlines,
        Limit(Kind.HUB_CLOSES, hub, "arrive", float(network.close_h[HUB]), exports),
        Limit(Kind.VESSEL_DUE, voyage.ship_label, "arrive", float(network.until_h[vessel])),
    ]
    loading = stay(HUB, 0, load_h, voyage.import_teu, [])
    landing = stay(HUB, voyage.home_nm, 0, voyage.export_teu if exports else None, limits)
    stays = [loading, *calls, landing]
    if sailed := schedule.plan.voyages[voyage.number - 1].sailed:
        stays = _from_now(stays, voyage, sailed)
    return Course(voyage, tuple(stays), tuple(part_teu))


def _from_now(stays: list[Stay], voyage: TimedVoyage, sailed: Sailed) -> list[Stay]:
    """What has begun keeps its times and risks nothing. Only the rest of the present leg can be slow."""
    ends_h = [voyage.depart_h, *(call.leave_h for call in voyage.calls), voyage.end_h]
    begun = len(stays) if sailed.landing else min(len(sailed.calls) + 1, len(stays) - 1)
    stays = [
        Stay(stay.port, 0, 0, None, (), ends_h[at]) if at < begun else stay for at, stay in enumerate(stays)
    ]
    if begun < len(stays) and sailed.arrive_h is not None:
        from_h, ahead = min(sailed.now_h, sailed.arrive_h), stays[begun]
        stays[begun - 1] = replace(stays[begun - 1], ends_h=from_h)
        stays[begun] = replace(
            ahead, sailing_hours=sailed.arrive_h - from_h, ready_h=max(ahead.ready_h, sailed.now_h)
        )
    return stays

"""All that the readers of orders are told. No price is in it, so none can reach a page.

The workspace stores these classes as what was sent: add fields only with defaults.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from core.language import ENGLISH, speaking
from core.network import EPS, HUB, Network
from core.plan.as_told import as_told
from core.plan.schedule import Rule, Schedule, TimedCall, TimedVoyage, TruckingOrder, Violation
from core.punctuality import measure_slack
from core.punctuality.wording import latest_minute

# A voyage loads at the hub, makes its calls, and lands at the hub.
StopKind = Literal["load", "call", "land"]


@dataclass(frozen=True)
class Cargo:
    source: str | None  # None for a port's own imports
    name: str  # of the source
    is_import: bool
    teu: float
    tonnes: float
    via: str  # the name of its feeder port


@dataclass(frozen=True)
class Stop:
    kind: StopKind
    port: str
    port_name: str
    arrive_h: float | None
    start_h: float | None
    end_h: float | None
    off: tuple[Cargo, ...]
    on: tuple[Cargo, ...]
    aboard_teu: float = 0.0  # on leaving
    leave_by_h: float | None = None

    @property
    def hour(self) -> float:
        """When it begins."""
        return (self.start_h or 0.0) if self.arrive_h is None else self.arrive_h


@dataclass(frozen=True)
class Sailing:
    number: int
    vessel: str
    ship: int
    ship_name: str
    stops: tuple[Stop, ...]
    has_begun: bool = False


@dataclass(frozen=True)
class Trip:
    """The lorries of one part, between its source and a port. With no ship, that is the hub."""

    cargo: Cargo
    port: str
    ship_name: str | None
    collect_h: float | None
    deliver_h: float | None
    drive_h: float

    @property
    def hour(self) -> float:
        """When it meets its vessel, or else the first time that it has."""
        hours = (self.collect_h, self.deliver_h)
        meets_on_delivery = self.ship_name is not None and not self.cargo.is_import
        return next((hour for hour in hours[:: -1 if meets_on_delivery else 1] if hour is not None), 0.0)


@dataclass(frozen=True)
class Orders:
    """Times are hours from `start`, to the minute."""

    hub: str
    hub_name: str
    start: datetime | None
    sailings: tuple[Sailing, ...]
    trips: tuple[Trip, ...]


def unsendable(schedule: Schedule) -> list[Violation]:
    """The broken rules after which a plan has no true timetable, so that nobody can agree to sail it."""
    return [broken for broken in schedule.violations if broken.rule in (Rule.UNKNOWN, Rule.WORKING_TIME)]


@speaking(ENGLISH)
def orders_of(network: Network, schedule: Schedule) -> Orders:
    """Names are English until they are `said`, so orders are equal whoever asks for them."""
    hub = network.ports[HUB]
    sailings, slack = [], measure_slack(network, schedule)
    schedule = as_told(network, schedule)
    for voyage in schedule.voyages:
        has_begun = schedule.plan.voyages[voyage.number - 1].sailed is not None
        stops = _stops(network, voyage, math.inf if has_begun else slack[voyage.number].leave_by_h)
        sailings.append(
            Sailing(voyage.number, voyage.vessel.id, voyage.ship, voyage.ship_label, stops, has_begun)
        )
    trips = (*_trips_to_calls(schedule), *(_trip_by_road(network, order) for order in schedule.trucked))
    return Orders(hub.id, hub.label, network.scenario.settings.start, tuple(sailings), trips)


def _stops(network: Network, voyage: TimedVoyage, latest_h: float) -> tuple[Stop, ...]:
    hub, calls = network.ports[HUB], [_call(call) for call in voyage.calls]
    imports = _merged(cargo for call in calls for cargo in call.off)
    exports = _merged(cargo for call in calls for cargo in call.on)
    loading = _minute(voyage.load_h), _minute(voyage.depart_h)
    landing = (_minute(voyage.land_h), _minute(voyage.end_h)) if exports else (None, None)
    leave_by_h = None  # where nothing limits the voyage
    if latest_h < math.inf:
        leave_by_h = latest_minute(max(latest_h, voyage.depart_h), voyage.depart_h)
    return (
        Stop("load", hub.id, hub.label, None, *loading, (), imports, _tidy(voyage.import_teu), leave_by_h),
        *calls,
        Stop("land", hub.id, hub.label, _minute(voyage.back_h), *landing, exports, ()),
    )


def _call(call: TimedCall) -> Stop:
    port = call.port
    cargo = [_cargo(order, port.label) for order in call.orders]
    if call.import_teu > EPS:
        tonnes = port.import_tonnes * call.import_teu / port.import_teu if port.import_teu else 0.0
        cargo.append(Cargo(None, "", True, call.import_teu, tonnes, port.label))
    return Stop(
        "call", port.id, port.label, _minute(call.arrive_h), _minute(call.start_h), _minute(call.leave_h),
        _merged(part for part in cargo if part.is_import),
        _merged(part for part in cargo if not part.is_import),
        _tidy(call.aboard_teu),
    )  # fmt: skip


def _cargo(order: TruckingOrder, via: str) -> Cargo:
    source = order.source
    return Cargo(source.id, source.label, source.is_import, _tidy(order.teu), _tidy(order.tonnes), via)


def _merged(parts: Iterable[Cargo]) -> tuple[Cargo, ...]:
    """One for each source and port, in an order that does not depend on the solver's."""
    merged: dict[tuple[str, str], Cargo] = {}
    for part in parts:
        known = merged.get(key := (part.via, part.source or ""), replace(part, teu=0, tonnes=0))
        merged[key] = replace(part, teu=_tidy(known.teu + part.teu), tonnes=_tidy(known.tonnes + part.tonnes))
    return tuple(merged[key] for key in sorted(merged))


def _trips_to_calls(schedule: Schedule) -> Iterator[Trip]:
    for voyage in schedule.voyages:
        for call in voyage.calls:
            for order in sorted(call.orders, key=lambda order: order.source.id):
                source = order.source
                hours = (
                    (call.leave_h, source.deadline_h) if source.is_import else (source.ready_h, call.start_h)
                )
                collect_h, deliver_h = map(_minute, hours)
                cargo = _cargo(order, call.port.label)
                yield Trip(cargo, call.port.id, voyage.ship_label, collect_h, deliver_h, order.hours)


def _trip_by_road(network: Network, order: TruckingOrder) -> Trip:
    hub, source = network.ports[HUB], order.source
    limits_h = [source.deadline_h] if source.is_import else [source.deadline_h, hub.close_h]
    deliver_h = min((hour for hour in limits_h if hour is not None), default=None)
    return Trip(
        _cargo(order, hub.label), hub.id, None, _minute(source.ready_h), _minute(deliver_h), order.hours
    )


def _minute(hour: float | None) -> float | None:
    return None if hour is None or math.isinf(hour) else round(hour * 60) / 60


def _tidy(amount: float) -> float:
    """A running sum may end just below zero."""
    return round(amount, 6) + 0.0

"""A plan's decisions beside their figures. What the scenario lacks has none, and is written all the same."""

from collections.abc import Iterator, Sequence

from core.plan import Call, Part, Voyage
from core.plan.schedule import Schedule, TimedCall, TimedVoyage, TruckingOrder


def with_voyages(schedule: Schedule) -> Iterator[tuple[int, Voyage, TimedVoyage | None]]:
    timed = {voyage.number: voyage for voyage in schedule.voyages}
    return ((number, voyage, timed.get(number)) for number, voyage in enumerate(schedule.plan.voyages, 1))


def with_stays(voyage: Voyage, timed: TimedVoyage | None) -> Iterator[tuple[int, Call, TimedCall | None]]:
    stays = timed.calls if timed else ()
    known, following = {stay.port.id for stay in stays}, iter(stays)
    for number, call in enumerate(voyage.calls, start=1):
        yield number, call, next(following) if call.port in known else None


def with_orders(
    parts: Sequence[Part], orders: Sequence[TruckingOrder]
) -> Iterator[tuple[Part, TruckingOrder | None]]:
    known, following = {order.source.id for order in orders}, iter(orders)
    return ((part, next(following) if part.source in known else None) for part in parts)

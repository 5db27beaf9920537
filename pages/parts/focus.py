"""The part of a plan that the planner is looking at. The rest fades on the map, and leaves the tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from core.language import _, words
from core.network import EPS, Network
from core.plan.schedule import Schedule, TimedCall, TimedVoyage, TruckingOrder
from core.scenario.columns import Source
from pages.parts.days import day_of, day_span


class Journey(NamedTuple):
    """One part of a source, on a voyage or else by road."""

    order: TruckingOrder
    voyage: TimedVoyage | None = None
    call: TimedCall | None = None

    def done_h(self, network: Network) -> float:
        """The time that its deadline applies to: an import's delivery, or an export's arrival at the hub."""
        if self.order.delivered_h is not None or self.voyage is None:
            return self.order.delivered_h or 0.0
        return self.voyage.end_h if network.is_week else self.voyage.back_h

    def in_words(self) -> str:
        teu = words.teu(self.order.teu)
        if not (self.voyage and self.call):
            return _("{teu} by road", teu=teu)
        port, number = self.call.port.label, self.voyage.number
        return _("{teu} through {port} on voyage {number}", teu=teu, port=port, number=number)


@dataclass(frozen=True)
class Focus:
    """What is picked must all hold. With nothing picked, it is the whole plan."""

    numbers: tuple[int, ...] = ()  # of voyages
    ship: tuple[str, int] | None = None  # its type and number
    port: str | None = None
    day: int | None = None
    source: str | None = None
    road: bool = False  # only what goes by road

    def __bool__(self) -> bool:
        return self != Focus()

    def voyages(self, network: Network, schedule: Schedule) -> list[TimedVoyage]:
        return [voyage for voyage in schedule.voyages if self.calls(network, voyage)]

    def calls(self, network: Network, voyage: TimedVoyage) -> list[TimedCall]:
        """A day picks the voyages under way then or, with a port, the stays there."""
        if self.road or self.ship not in (None, (voyage.vessel.id, voyage.ship)):
            return []
        if self.numbers and voyage.number not in self.numbers:
            return []
        return [
            call
            for call in voyage.calls
            if self.port in (None, call.port.id)
            and self._on_day(
                network, *((call.arrive_h, call.leave_h) if self.port else (voyage.load_h, voyage.end_h))
            )
            and (self.source is None or any(order.source.id == self.source for order in call.orders))
        ]

    def journeys(self, network: Network, schedule: Schedule) -> list[Journey]:
        every = self._journeys(network, schedule)
        return [journey for journey in every if self.source in (None, journey.order.source.id)]

    def _journeys(self, network: Network, schedule: Schedule) -> Iterator[Journey]:
        for voyage in schedule.voyages:
            for call in self.calls(network, voyage):
                yield from (Journey(order, voyage, call) for order in call.orders)
        if not (self.numbers or self.ship or self.port):
            start = network.scenario.settings.start
            for order in schedule.trucked:
                if self.day in (None, day_of(order.source.ready_h or 0, start)):
                    yield Journey(order)

    def _on_day(self, network: Network, from_h: float, to_h: float) -> bool:
        if self.day is None:
            return True
        begin_h, end_h = day_span(self.day, network.scenario.settings.start)
        return from_h < end_h - EPS and (to_h > begin_h + EPS or from_h >= begin_h - EPS)


WHOLE = Focus()


def cargo_of(source: Source) -> str:
    teu = words.teu(source.teu)
    return _("{teu} of imports", teu=teu) if source.is_import else _("{teu} of exports", teu=teu)


def vessel_name(network: Network, voyage: TimedVoyage) -> str:
    """In a round each voyage has a vessel of its own, so the type says enough."""
    return voyage.vessel.id if network.is_round else voyage.ship_label

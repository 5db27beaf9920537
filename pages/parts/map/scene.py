"""What of a plan stands out on the map, and in how much detail."""

from collections import defaultdict
from collections.abc import Sequence

from core.language import plural
from core.network import Network
from core.plan.schedule import Schedule, TimedVoyage
from pages.parts import colours
from pages.parts.focus import WHOLE, Focus, Journey
from pages.parts.map.tips import Visit

MOST_IN_COLOUR = 2 * len(colours.VOYAGES)  # vessels
MOST_LANES = 150  # more would hide the voyages
_MOST_WITH_DIRECTION = 8  # voyages
_MOST_IN_A_BADGE = 3


class Scene:
    """Ports and sources are keyed by index. A network with no plan has nothing in any of these."""

    def __init__(self, network: Network, schedule: Schedule | None, focus: Focus) -> None:
        self.focus, self.is_plan = focus, schedule is not None
        self.voyages = focus.voyages(network, schedule) if schedule else []
        self.ships = {(voyage.vessel.id, voyage.ship) for voyage in self.voyages}
        numbers = {voyage.number for voyage in self.voyages}
        self.faded = [v for v in schedule.voyages if v.number not in numbers] if schedule else []
        self.colours = colours.by_vessel(network, schedule) if schedule else {}
        self.left_ports = schedule.port_left_teu if schedule else {}
        self.left_sources = schedule.source_left_teu if schedule else {}
        self.visits: dict[int, list[Visit]] = defaultdict(list)
        for voyage in self.voyages:
            for call in voyage.calls:
                self.visits[network.port_index[call.port.id]].append((voyage, call))
        self.journeys = _by_source(network, schedule, focus)
        self.parts = _by_source(network, schedule, WHOLE) if focus else self.journeys
        # Too many vessels to tell apart are drawn as traffic, one line a channel.
        self.is_traffic = len(self.ships) > MOST_IN_COLOUR
        self.shows_direction = len(self.voyages) <= _MOST_WITH_DIRECTION
        is_round = all(len(visits) == 1 for visits in self.visits.values())
        self.has_badges = (
            (self.shows_direction or is_round) and not self.is_traffic and len(self.visits) <= 60
        )

    def colour_of(self, voyages: Sequence[TimedVoyage | None], road: str) -> str:
        """Of a mark that these voyages share, where None is the road. Several vessels make it grey."""
        if self.is_traffic and any(voyages):
            return colours.MUTED
        paints = {self.colours[voyage.number] if voyage else road for voyage in voyages}
        return paints.pop() if len(paints) == 1 else colours.MUTED

    def badge(self, port: int) -> str:
        """Such as "3.2" for the second call of voyage 3."""
        visits = self.visits.get(port, []) if self.has_badges else []
        if len(visits) > _MOST_IN_A_BADGE:
            return plural("{count:,} call", "{count:,} calls", len(visits))
        return " · ".join(f"{voyage.number}.{voyage.calls.index(call) + 1}" for voyage, call in visits)


def _by_source(network: Network, schedule: Schedule | None, focus: Focus) -> dict[int, list[Journey]]:
    journeys = defaultdict(list)
    for journey in focus.journeys(network, schedule) if schedule else ():
        journeys[network.source_index[journey.order.source.id]].append(journey)
    return dict(journeys)

"""Why the road does not take a cargo."""

import math

from core.language import words
from core.network import HUB, Network


def no_road(network: Network) -> str:
    """What holds for all cargo alike, if anything."""
    is_barred = network.is_week and not network.scenario.settings.direct_trucking
    return "This scenario does not allow the road." if is_barred else ""


def why_not_by_road(network: Network, source: int | None) -> str:
    """For a source that cannot go by road, or None for a port's imports. Empty where nobody would ask."""
    if not network.scenario.settings.direct_trucking:
        return "" if source is None else no_road(network)
    if source is None:
        return "A port's own imports never go by road."
    hub, pin = network.ports[HUB], network.sources[source].port
    if pin not in (None, hub.id):
        return f"It may not go by road, since it is pinned to {network.ports[network.port_index[pin]].label}."
    if math.isinf(network.lane_cost[source, HUB]):
        return f"It cannot go by road, since it has no trucking lane to {hub.label}."
    return f"By road it would arrive {words.hours(network.road_late_h[source])} too late."

"""Why the road does not take a cargo."""

import math

from core.language import _, words
from core.network import HUB, Network


def no_road(network: Network) -> str:
    """What holds for all cargo alike, if anything."""
    is_barred = network.is_week and not network.scenario.settings.direct_trucking
    return _("This scenario does not allow the road.") if is_barred else ""


def why_not_by_road(network: Network, source: int | None) -> str:
    """For a source that cannot go by road, or None for a port's imports. Empty where nobody would ask."""
    if not network.scenario.settings.direct_trucking:
        return "" if source is None else no_road(network)
    if source is None:
        return _("A port's own imports never go by road.")
    hub, pin = network.ports[HUB], network.sources[source].port
    if pin not in (None, hub.id):
        return _(
            "It may not go by road, since it is pinned to {pin}.",
            pin=network.ports[network.port_index[pin]].label,
        )
    if math.isinf(network.lane_cost[source, HUB]):
        return _("It cannot go by road, since it has no trucking lane to {hub}.", hub=hub.label)
    return _("By road it would arrive {hours} too late.", hours=words.hours(network.road_late_h[source]))

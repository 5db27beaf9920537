"""Why a plan is as it is: a source's other ports, and what holds each voyage."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from core.language import _, words
from core.network import HUB, Network
from core.plan import Plan
from core.plan.schedule import TimedVoyage
from core.whatif.moves.parts import At, Cargo, Where, parts_of, without_idle_voyages
from core.whatif.moves.placing import Mover, Placing


@dataclass(frozen=True)
class Alternative:
    """A source sent to another port, with the rest of the plan as it is."""

    port: str
    label: str
    extra_cost: float | None  # None when a rule forbids it
    remark: str  # the rule, or else what the move takes; plain text
    plan: Plan | None  # None when a rule forbids it


@dataclass(frozen=True)
class Margin:
    """The limit that a voyage comes nearest to."""

    limit: str
    hours: float  # negative when it is missed


def other_ports(network: Network, plan: Plan, source: str) -> list[Alternative]:
    """As `other_places`, for a source's largest part."""
    cargo = Cargo("source", source)
    origin, teu = max(parts_of(network, plan, cargo).items(), key=lambda part: part[1])
    return other_places(network, plan, cargo, origin, teu)


def other_places(
    network: Network, plan: Plan, cargo: Cargo, origin: Where, teu: float, locked: Collection[int] = ()
) -> list[Alternative]:
    """The cheapest first, then the forbidden by their trucking price. The hub stands for the road.

    A voyage with a vessel of its own changes it where only that makes the move legal.
    """
    mover, index = Mover(network, plan, cargo, origin, teu, locked), network.source_index[cargo.id]
    pin, settings = network.sources[index].port, network.scenario.settings
    here = plan.voyages[origin.voyage].ports[origin.call] if isinstance(origin, At) else None
    alternatives = []
    for port in map(int, network.lane_price[index].argsort(kind="stable")):
        id_, label = network.ports[port].id, _("By road") if port == HUB else network.ports[port].label
        if port == HUB and (origin == "road" or not settings.direct_trucking):
            continue
        if id_ == here and network.max_calls[port] <= 1:
            continue
        if pin not in (None, id_):
            rule = _(
                "The source is pinned to {port}", port=network.ports[network.port_index[pin or ""]].label
            )
        elif math.isinf(network.lane_cost[index, port]):
            rule = _("No trucking lane leads there")
        elif port != HUB and not network.max_vessel_teu[port]:
            rule = _("{who} is shut", who=label)
        else:
            placing = mover.off_the_water("road") if port == HUB else mover.best_at(id_)
            alternatives.append(_alternative(mover, placing, id_, label))
            continue
        alternatives.append(Alternative(id_, label, None, rule, None))
    return sorted(alternatives, key=lambda one: math.inf if one.extra_cost is None else one.extra_cost)


def how(placing: Placing) -> str:
    if not isinstance(at := placing.where, At):
        return _("All the way by lorry") if at == "road" else _("Left behind")
    voyage = placing.plan.voyages[at.voyage]
    if not placing.is_new_call:
        return _("On voyage {number}", number=at.voyage + 1)
    if len(voyage.calls) == 1:
        return _("On a new voyage of {vessel}", vessel=voyage.vessel)
    return _("On voyage {number}, with a new call", number=at.voyage + 1)


def _alternative(mover: Mover, placing: Placing, port: str, label: str) -> Alternative:
    remark = how(placing)
    if placing.broken:
        if (refitted := mover.with_other_vessel(placing)) is None or not isinstance(refitted.where, At):
            return Alternative(port, label, None, placing.broken[0], None)
        vessel = refitted.plan.voyages[refitted.where.voyage].vessel
        remark = _("{move}, if it sails with {vessel}", move=remark, vessel=vessel)
        placing = refitted
    return Alternative(port, label, placing.extra_cost, remark, without_idle_voyages(placing.plan))


def tightest(network: Network, voyage: TimedVoyage) -> Margin | None:
    """None for a voyage with no closing time and no deadline."""
    start, margins = network.scenario.settings.start, []

    def closing(port: str, close_h: float, at_h: float) -> Margin:
        return Margin(_("{port} closes {time}", port=port, time=words.clock(close_h, start)), close_h - at_h)

    def due(source: str, due_h: float, at_h: float) -> Margin:
        return Margin(
            _("{source} is due {time}", source=source, time=words.clock(due_h, start)), due_h - at_h
        )

    for call in voyage.calls:
        if (close_h := call.port.close_h) is not None:
            margins.append(closing(call.port.label, close_h, call.start_h))
        for order in call.orders:
            if order.delivered_h is not None and (due_h := order.source.deadline_h) is not None:
                margins.append(due(order.source.label, due_h, order.delivered_h))
    if (until_h := voyage.vessel.until_h) is not None:
        limit = _("{ship} must be back {time}", ship=voyage.ship_label, time=words.clock(until_h, start))
        margins.append(Margin(limit, until_h - voyage.back_h))
    if network.is_week:  # where a deadline counts the landing too
        exports = (
            order.source for call in voyage.calls for order in call.orders if not order.source.is_import
        )
        for export in exports:
            if (due_h := export.deadline_h) is not None:
                margins.append(due(export.label, due_h, voyage.end_h))
    if math.isfinite(voyage.due_h):
        if source := voyage.due_source:
            margins.append(due(source.label, voyage.due_h, voyage.back_h))
        else:
            margins.append(closing(network.ports[HUB].label, voyage.due_h, voyage.back_h))
    return min(margins, key=lambda margin: margin.hours, default=None)

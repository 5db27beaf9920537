"""What the map says of the thing under the pointer, as lines of plain text."""

from collections.abc import Sequence

from core.language import words
from core.network import Network
from core.plan.schedule import TimedCall, TimedVoyage, TruckingOrder
from core.scenario.columns import Port, Source
from pages.parts import days
from pages.parts.focus import Journey, vessel_name

Visit = tuple[TimedVoyage, TimedCall]

_MOST_LINES = 6


def port_tip(network: Network, port: Port, visits: Sequence[Visit], left_teu: float) -> list[str]:
    start = network.scenario.settings.start
    lines = [f"{port.label} (hub)" if port.role == "hub" else port.label, *_access(network, port)]
    if len(visits) == 1:
        voyage, call = visits[0]
        lines += [
            f"Voyage {voyage.number}, call {voyage.calls.index(call) + 1} of {len(voyage.calls)}",
            f"Arrives {words.clock(call.arrive_h, start)}, leaves {words.clock(call.leave_h, start)}",
        ]
    if visits:
        off_teu, on_teu = sum(call.off_teu for _, call in visits), sum(call.on_teu for _, call in visits)
        lines.append(f"Lands {words.teu(off_teu)}, loads {words.teu(on_teu)}")
    elif port.import_teu and not left_teu:
        lines.append(f"{words.teu(port.import_teu)} of imports")
    if len(visits) > 1:
        calls = [
            f"{words.clock(call.arrive_h, start)}: {voyage.ship_label}, voyage {voyage.number}"
            for voyage, call in sorted(visits, key=lambda visit: visit[1].arrive_h)
        ]
        lines += _first(calls, "more call")
    return [*lines, f"{words.teu(left_teu)} of imports left behind"] if left_teu else lines


def _access(network: Network, port: Port) -> list[str]:
    start = network.scenario.settings.start
    if port.max_vessel_teu == 0 and port.role != "hub":
        return ["Shut"]
    lines, periods = [], [row for row in network.scenario.calendar if row.port == port.id]
    if port.open_h or port.close_h is not None:
        closes = "" if port.close_h is None else f", closes {words.clock(port.close_h, start)}"
        lines.append(f"Opens {words.clock(port.open_h, start)}{closes}")
    if not all(row.closed for row in periods):
        lines.append(f"Works {days.working_hours(periods, start)}"[:120])
    lines += _first([f"Closed {closure}" for closure in days.closures(periods, start)], "more closure")
    if port.max_vessel_teu and port.role != "hub":
        lines.append(f"Vessels up to {words.teu(port.max_vessel_teu)}")
    return lines


def source_tip(
    network: Network, source: Source, journeys: Sequence[Journey], left_teu: float | None
) -> list[str]:
    settings = network.scenario.settings
    weight = f", {words.tonnes(source.tonnes)}" if source.tonnes else ""
    lines = [source.label, f"{words.teu(source.teu)} of {source.direction}s{weight}"]
    ready, due = ("At the hub", "Due here") if source.is_import else ("Ready", "Due at the hub")
    for what, hour in ((ready, source.ready_h), (due, source.deadline_h)):
        if hour is not None:
            lines.append(f"{what} {words.clock(hour, settings.start)}")
    if source.port is not None:
        lines.append(f"Pinned to {network.ports[network.port_index[source.port]].label}")
    parts = []
    for order, voyage, call in journeys:
        way = f"through {call.port.label} on voyage {voyage.number}" if voyage and call else "by road"
        parts.append(
            f"{words.teu(order.teu)} {way}, trucked for {words.money(order.cost, settings.currency)}"
        )
    lines += _first(parts, "more part")
    return lines if left_teu is None else [*lines, f"{words.teu(left_teu)} left behind"]


def lane_tip(order: TruckingOrder, call: TimedCall) -> list[str]:
    way = "from" if order.source.is_import else "to"
    return [order.source.label, f"{words.teu(order.teu)} trucked {way} {call.port.label}"]


def leg_tip(network: Network, voyages: Sequence[TimedVoyage], index: int) -> list[str]:
    """Of the first voyage's leg. The others are its vessel's, between the same ports."""
    hub, voyage = network.scenario.hub.label, voyages[0]
    stops = [hub, *(call.port.label for call in voyage.calls), hub]
    nm = [*(call.leg_nm for call in voyage.calls), voyage.home_nm][index]
    if len(voyages) > 1:
        numbers = words.listing([str(number) for number in sorted({each.number for each in voyages})], 8)
        return [
            vessel_name(network, voyage),
            f"{stops[index]} ↔ {stops[index + 1]}, {words.number(nm, 1)} nm",
            f"Sailed {len(voyages):,} times, on voyage {numbers}",
        ]
    aboard_teu = voyage.calls[index - 1].aboard_teu if index else voyage.import_teu
    return [
        f"Voyage {voyage.number} · {vessel_name(network, voyage)}",
        f"{stops[index]} → {stops[index + 1]}, {words.number(nm, 1)} nm",
        f"{words.number(aboard_teu)} of {words.teu(voyage.vessel.capacity_teu)} aboard",
    ]


def _first(lines: list[str], noun: str) -> list[str]:
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[: _MOST_LINES - 1], f"and {words.count(len(lines) - _MOST_LINES + 1, noun)}"]

"""What the map says of the thing under the pointer, as lines of plain text."""

from collections.abc import Sequence

from core.language import _, in_context, words
from core.network import Network
from core.plan.schedule import TimedCall, TimedVoyage, TruckingOrder
from core.scenario.columns import Port, Source
from pages.parts import days
from pages.parts.focus import Journey, cargo_of, vessel_name

Visit = tuple[TimedVoyage, TimedCall]

_MOST_LINES = 6


def port_tip(network: Network, port: Port, visits: Sequence[Visit], left_teu: float) -> list[str]:
    start = network.scenario.settings.start
    lines = [
        _("{port} (hub)", port=port.label) if port.role == "hub" else port.label,
        *_access(network, port),
    ]
    if len(visits) == 1:
        voyage, call = visits[0]
        lines += [
            _(
                "Voyage {number}, call {call} of {calls}",
                number=voyage.number,
                call=voyage.calls.index(call) + 1,
                calls=len(voyage.calls),
            ),
            _(
                "Arrives {arrival}, leaves {departure}",
                arrival=words.clock(call.arrive_h, start),
                departure=words.clock(call.leave_h, start),
            ),
        ]
    if visits:
        off_teu = sum(call.off_teu for _voyage, call in visits)
        on_teu = sum(call.on_teu for _voyage, call in visits)
        lines.append(_("Lands {off}, loads {on}", off=words.teu(off_teu), on=words.teu(on_teu)))
    elif port.import_teu and not left_teu:
        lines.append(_("{teu} of imports", teu=words.teu(port.import_teu)))
    if len(visits) > 1:
        calls = [
            _(
                "{time}: {vessel}, voyage {number}",
                time=words.clock(call.arrive_h, start),
                vessel=voyage.ship_label,
                number=voyage.number,
            )
            for voyage, call in sorted(visits, key=lambda visit: visit[1].arrive_h)
        ]
        lines += _first(calls)
    return [*lines, _("{teu} of imports left behind", teu=words.teu(left_teu))] if left_teu else lines


def _access(network: Network, port: Port) -> list[str]:
    start = network.scenario.settings.start
    if port.max_vessel_teu == 0 and port.role != "hub":
        return [in_context("port", "Shut")]
    lines, periods = [], [row for row in network.scenario.calendar if row.port == port.id]
    if port.open_h or port.close_h is not None:
        hours = [_("Opens {time}", time=words.clock(port.open_h, start))]
        if port.close_h is not None:
            hours.append(_("closes {time}", time=words.clock(port.close_h, start)))
        lines.append(words.clauses(hours))
    if not all(row.closed for row in periods):
        lines.append(_("Works {hours}", hours=days.working_hours(periods, start))[:120])
    lines += _first([_("Closed {hours}", hours=closure) for closure in days.closures(periods, start)])
    if port.max_vessel_teu and port.role != "hub":
        lines.append(_("Vessels up to {teu}", teu=words.teu(port.max_vessel_teu)))
    return lines


def source_tip(
    network: Network, source: Source, journeys: Sequence[Journey], left_teu: float | None
) -> list[str]:
    settings = network.scenario.settings
    weight = words.tonnes(source.tonnes) if source.tonnes else ""
    lines = [source.label, words.clauses([cargo_of(source), weight])]
    if source.ready_h is not None:
        time = words.clock(source.ready_h, settings.start)
        lines.append(_("At the hub {time}", time=time) if source.is_import else _("Ready {time}", time=time))
    if source.deadline_h is not None:
        time = words.clock(source.deadline_h, settings.start)
        lines.append(
            _("Due here {time}", time=time) if source.is_import else _("Due at the hub {time}", time=time)
        )
    if source.port is not None:
        lines.append(_("Pinned to {port}", port=network.ports[network.port_index[source.port]].label))
    parts = []
    for journey in journeys:
        cost = words.money(journey.order.cost, settings.currency)
        parts.append(words.clauses([journey.in_words(), _("trucked for {cost}", cost=cost)]))
    lines += _first(parts)
    return lines if left_teu is None else [*lines, _("{teu} left behind", teu=words.teu(left_teu))]


def lane_tip(order: TruckingOrder, call: TimedCall) -> list[str]:
    teu, port = words.teu(order.teu), call.port.label
    if order.source.is_import:
        return [order.source.label, _("{teu} trucked from {port}", teu=teu, port=port)]
    return [order.source.label, _("{teu} trucked to {port}", teu=teu, port=port)]


def leg_tip(network: Network, voyages: Sequence[TimedVoyage], index: int) -> list[str]:
    """Of the first voyage's leg. The others are its vessel's, between the same ports."""
    hub, voyage = network.scenario.hub.label, voyages[0]
    stops = [hub, *(call.port.label for call in voyage.calls), hub]
    nm = [*(call.leg_nm for call in voyage.calls), voyage.home_nm][index]
    length, vessel = _("{nm} nm", nm=words.number(nm, 1)), vessel_name(network, voyage)
    if len(voyages) > 1:
        numbers = words.listing([str(number) for number in sorted({each.number for each in voyages})], 8)
        return [
            vessel,
            words.clauses([f"{stops[index]} ↔ {stops[index + 1]}", length]),
            _("Sailed {count:,} times, on voyage {numbers}", count=len(voyages), numbers=numbers),
        ]
    aboard = words.number(voyage.calls[index - 1].aboard_teu if index else voyage.import_teu)
    return [
        _("Voyage {number} · {vessel}", number=voyage.number, vessel=vessel),
        words.clauses([f"{stops[index]} → {stops[index + 1]}", length]),
        _("{load} of {capacity} aboard", load=aboard, capacity=words.teu(voyage.vessel.capacity_teu)),
    ]


def _first(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[: _MOST_LINES - 1], _("and {count:,} more", count=len(lines) - _MOST_LINES + 1)]

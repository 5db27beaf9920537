"""What the map says of the thing under the pointer, as lines of plain text."""

from core import words
from core.columns import Port, Source
from core.network import Network
from core.schedule import TimedCall, TimedVoyage

Visit = tuple[TimedVoyage, TimedCall]


def port_tip(network: Network, port: Port, visit: Visit | None, is_left: bool) -> list[str]:
    start = network.scenario.settings.start
    closes = "" if port.close_h is None else f", closes {words.clock(port.close_h, start)}"
    lines = [f"{port.label} (hub)" if port.role == "hub" else port.label]
    if port.max_vessel_teu == 0 and port.role != "hub":
        lines.append("Shut")
    else:
        lines.append(f"Opens {words.clock(port.open_h, start)}{closes}")
        if port.max_vessel_teu and port.role != "hub":
            lines.append(f"Vessels up to {words.teu(port.max_vessel_teu)}")
    if visit:
        voyage, call = visit
        lines += [
            f"Voyage {voyage.number}, call {voyage.calls.index(call) + 1} of {len(voyage.calls)}",
            f"Arrives {words.clock(call.arrive_h, start)}, leaves {words.clock(call.leave_h, start)}",
            f"Lands {words.teu(call.off_teu)}, loads {words.teu(call.on_teu)}",
        ]
    elif port.import_teu:
        lines.append(f"{words.teu(port.import_teu)} of imports{', left behind' if is_left else ''}")
    return lines


def source_tip(network: Network, source: Source, visit: Visit | None, is_left: bool) -> list[str]:
    settings = network.scenario.settings
    lines = [source.label, f"{words.teu(source.teu)} of exports{', left behind' if is_left else ''}"]
    if source.ready_h is not None:
        lines.append(f"Ready {words.clock(source.ready_h, settings.start)}")
    if source.deadline_h is not None:
        lines.append(f"Due at the hub {words.clock(source.deadline_h, settings.start)}")
    if source.port is not None:
        lines.append(f"Pinned to {network.ports[network.port_index[source.port]].label}")
    if visit:
        voyage, call = visit
        cost = sum(order.cost for order in call.orders if order.source.id == source.id)
        price = words.money(cost, settings.currency)
        lines.append(f"Trucked to {call.port.label} for {price}, then voyage {voyage.number}")
    return lines


def leg_tip(network: Network, voyage: TimedVoyage, index: int) -> list[str]:
    hub = network.scenario.hub.label
    stops = [hub, *(call.port.label for call in voyage.calls), hub]
    nm = [*(call.leg_nm for call in voyage.calls), voyage.home_nm][index]
    aboard_teu = voyage.calls[index - 1].aboard_teu if index else voyage.import_teu
    return [
        f"Voyage {voyage.number} · {voyage.vessel.id}",
        f"{stops[index]} → {stops[index + 1]}, {words.number(nm, 1)} nm",
        f"{words.number(aboard_teu)} of {words.teu(voyage.vessel.capacity_teu)} aboard",
    ]

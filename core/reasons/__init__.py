"""Why cargo is left behind, in plain words and with the numbers."""

from dataclasses import dataclass
from typing import Literal

from core.network import Network
from core.reasons.crowded import Crowding
from core.reasons.impossible import Impossibilities
from core.schedule import Schedule


@dataclass(frozen=True)
class Left:
    kind: Literal["port", "source"]  # a port's imports, or a source's exports
    id: str
    label: str
    teu: float
    reason: str  # sentences with the planner's names in them, so show it as plain text


def explain_left(network: Network, schedule: Schedule) -> list[Left]:
    """What rules the cargo out of every plan if anything does, else what keeps it out of this one."""
    if not schedule.left_ports and not schedule.left_sources:
        return []
    if not network.is_round:
        reason = "This plan does not carry it."
        return [
            *(Left("port", p.id, p.label, schedule.port_left_teu[p.id], reason) for p in schedule.left_ports),
            *(
                Left("source", s.id, s.label, schedule.source_left_teu[s.id], reason)
                for s in schedule.left_sources
            ),
        ]
    impossible = Impossibilities(network)
    crowding = Crowding(network, schedule, impossible)
    left = []
    for port in schedule.left_ports:
        index = network.port_index[port.id]
        reason = impossible.of_port(index) or crowding.of_port(index)
        left.append(Left("port", port.id, port.label, float(network.import_teu[index]), reason))
    for source in schedule.left_sources:
        index = network.source_index[source.id]
        reason = impossible.of_source(index) or crowding.of_source(index)
        left.append(Left("source", source.id, source.label, float(network.export_teu[index]), reason))
    return left

"""Why cargo is left behind, in plain words and with the numbers."""

from dataclasses import dataclass
from typing import Literal

from core.network import Network
from core.reasons.crowded import Crowding
from core.reasons.impossible import Impossibilities
from core.schedule import Schedule


@dataclass(frozen=True)
class Left:
    kind: Literal["port", "source"]  # a port's own imports, or a source's cargo
    id: str
    label: str
    teu: float  # what is left of it
    reason: str  # sentences with the planner's names in them, so show it as plain text
    is_impossible: bool = False  # no plan can carry any of it; otherwise this plan has no place for it


def explain_left(network: Network, schedule: Schedule) -> list[Left]:
    """What rules the cargo out of every plan if anything does, else what keeps it out of this one."""
    if not schedule.left_ports and not schedule.left_sources:
        return []
    impossible = Impossibilities(network)
    crowding = Crowding(network, schedule, impossible)
    left = []
    for port in schedule.left_ports:
        index, teu = network.port_index[port.id], schedule.port_left_teu[port.id]
        never = impossible.of_port(index)
        left.append(Left("port", port.id, port.label, teu, never or crowding.of_port(index), bool(never)))
    for source in schedule.left_sources:
        index, teu = network.source_index[source.id], schedule.source_left_teu[source.id]
        never = impossible.of_source(index)
        reason = never or crowding.of_source(index)
        left.append(Left("source", source.id, source.label, teu, reason, bool(never)))
    return left

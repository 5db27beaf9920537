"""Why cargo is left behind, in plain words and with the numbers."""

from dataclasses import dataclass, replace
from typing import Literal

from core.evaluate import evaluate
from core.language import _, words
from core.network import Network
from core.plan.schedule import Schedule
from core.reasons.crowded import Crowding, Why
from core.reasons.impossible import Impossibilities


@dataclass(frozen=True)
class Left:
    kind: Literal["port", "source"]  # a port's own imports, or a source's cargo
    id: str
    label: str
    teu: float  # what is left of it
    reason: str  # sentences with the planner's names in them, so show it as plain text
    is_impossible: bool = False  # no plan can carry any of it; otherwise this plan has no place for it
    cause: str = ""  # the reason without this cargo's own figures, where others may share it
    has_a_place: bool = False  # some of it could be added to this plan


def explain_left(network: Network, schedule: Schedule) -> list[Left]:
    """What rules the cargo out of every plan if anything does, else what keeps it out of this one."""
    if not schedule.left_ports and not schedule.left_sources:
        return []
    if schedule.plan.past:
        return _from_now(network, schedule)
    if network.has_margins:
        padded = _explain(network.padded, evaluate(network.padded, schedule.plan))
        plain = _explain(replace(network, is_padded=True), schedule)  # as if it had no margins
        cargo = list(map(_with_margins, padded, plain))
    else:
        cargo = _explain(network, schedule)
    return [_outranked(network, left) for left in cargo] if network.has_priorities else cargo


def _from_now(network: Network, schedule: Schedule) -> list[Left]:
    """The other reasons try places in voyages, which may have sailed."""
    assert schedule.plan.past is not None
    impossible, left = Impossibilities(network.padded), []
    when = words.clock(schedule.plan.past.now_h, network.scenario.settings.start)
    reason = _("From {time} on, this plan has no vessel with the time and the room for it.", time=when)
    on_lorries = {lorry.source for lorry in schedule.plan.past.lorries if lorry.port}
    for port in schedule.left_ports:
        never = impossible.of_port(network.port_index[port.id])
        left.append(
            Left("port", port.id, port.label, schedule.port_left_teu[port.id], never or reason, bool(never))
        )
    for source in schedule.left_sources:
        never, teu = (
            impossible.of_source(network.source_index[source.id]),
            schedule.source_left_teu[source.id],
        )
        one = Left("source", source.id, source.label, teu, never or reason, bool(never))
        left.append(
            _and(one, _("Its lorries have already left for a port.")) if source.id in on_lorries else one
        )
    return left


def _with_margins(padded: Left, plain: Left) -> Left:
    if padded.reason == plain.reason:
        return padded
    if plain.has_a_place and not padded.has_a_place:
        return _and(padded, _("The margins for delay are why: without them there would be a place for it."))
    return padded if padded.has_a_place else _and(padded, _("This allows for the margins for delay."))


def _outranked(network: Network, left: Left) -> Left:
    own = network.priority[network.source_index[left.id]] if left.kind == "source" else 0
    if left.is_impossible or left.has_a_place or own >= network.priorities[0]:
        return left
    return _and(left, _("Cargo of a higher priority is carried first."))


def _and(left: Left, sentence: str) -> Left:
    return replace(
        left,
        reason=words.sentences([left.reason, sentence]),
        cause=left.cause and words.sentences([left.cause, sentence]),
    )


def _explain(network: Network, schedule: Schedule) -> list[Left]:
    impossible = Impossibilities(network)
    crowding = Crowding(network, schedule, impossible)
    left = []
    for port in schedule.left_ports:
        index, teu = network.port_index[port.id], schedule.port_left_teu[port.id]
        never = impossible.of_port(index)
        why = Why(never, impossible.cause_of_port(index)) if never else crowding.why_port(index)
        left.append(Left("port", port.id, port.label, teu, why.reason, bool(never), why.cause, why.fits))
    for source in schedule.left_sources:
        index, teu = network.source_index[source.id], schedule.source_left_teu[source.id]
        never = impossible.of_source(index)
        why = Why(never, impossible.cause_of_source(index)) if never else crowding.why_source(index)
        left.append(
            Left("source", source.id, source.label, teu, why.reason, bool(never), why.cause, why.fits)
        )
    return left

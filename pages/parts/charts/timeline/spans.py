"""How a voyage spends its hours, and where it is late."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from core.language import _, lazy, words
from core.network import EPS, HUB, Network
from core.plan.schedule import Rule, Schedule, TimedCall, TimedVoyage

SAILING, WAITING, HANDLING = lazy("Sailing", "time"), lazy("Waiting", "time"), lazy("Handling", "time")
AT_HUB = lazy("Loading or landing at the hub")
CLOSED, CLOSURE = lazy("Outside working hours"), lazy("Closure")

_MOST_PAUSES = 60  # of one stay; a calendar of minutes is not worth drawing
_LATE_HOME = (Rule.DEADLINE, Rule.VESSEL_DUE)


@dataclass(frozen=True)
class Span:
    kind: str
    stop: int  # 0 is the hub at the start, and the one after the last call the hub again
    from_h: float
    to_h: float
    what: str  # plain text


def spans_of(network: Network, voyage: TimedVoyage, is_first: bool = True) -> list[Span]:
    """In order and with no gaps, to its end. A vessel's later voyages begin with its wait at the hub."""
    hub, home = network.ports[HUB].label, len(voyage.calls) + 1
    loading = _("Loads {teu} at {port}", teu=words.teu(voyage.import_teu), port=hub)
    hours = voyage.load_h if is_first else voyage.free_h, voyage.load_h, voyage.depart_h
    waiting = _("Waits at {port} to load", port=hub)
    spans, left_h = list(_stay(network, HUB, 0, hours, waiting, loading)), voyage.depart_h
    for stop, call in enumerate(voyage.calls, start=1):
        name, port = call.port.label, network.port_index[call.port.id]
        sailing = _("Sails {nm} nm to {port}", nm=words.number(call.leg_nm, 1), port=name)
        off, on = words.teu(call.off_teu), words.teu(call.on_teu)
        handling = _("Lands {off} and loads {on} at {port}", off=off, on=on, port=name)
        spans.append(Span(SAILING, stop, left_h, call.arrive_h, sailing))
        spans += _stay(
            network, port, stop, (call.arrive_h, call.start_h, call.leave_h), _wait(call), handling
        )
        left_h = call.leave_h
    sailing = _("Sails {nm} nm to {port}", nm=words.number(voyage.home_nm, 1), port=hub)
    spans.append(Span(SAILING, home, left_h, voyage.back_h, sailing))
    # A round's deadline is met on arrival, so its landing would only look late.
    if voyage.end_h > voyage.back_h + EPS and not network.is_round:
        hours = voyage.back_h, voyage.land_h, voyage.end_h
        landing = _("Lands {teu} at {port}", teu=words.teu(voyage.export_teu), port=hub)
        spans += _stay(network, HUB, home, hours, _("Waits at {port}", port=hub), landing)
    return [span for span in spans if span.to_h - span.from_h > EPS or span.kind in (HANDLING, AT_HUB)]


def idle_spans(network: Network, port: int, from_h: float, to_h: float) -> list[tuple[str, float, float]]:
    """When the port does not work, each span either outside working hours or a closure."""
    working = network.working[port]
    return [
        piece
        for idle in working.idle_between(from_h, to_h)
        for piece in _filled(*idle, CLOSED, [(CLOSURE, *span) for span in working.closures_between(*idle)])
    ]


def lateness(schedule: Schedule, voyage: TimedVoyage) -> Iterator[tuple[int, float, str]]:
    """The stop, the hour and the evaluator's words."""
    for broken in (each for each in (*schedule.violations, *schedule.facts) if each.voyage == voyage.number):
        if broken.rule in _LATE_HOME:
            yield len(voyage.calls) + 1, voyage.back_h, broken.message
        for stop, call in enumerate(voyage.calls, start=1):
            is_here = broken.place == call.port.id
            if broken.rule is Rule.WINDOW and is_here and call.start_h > (call.port.close_h or 0):
                yield stop, call.start_h, broken.message
            elif (broken.rule is Rule.WORKING_TIME and is_here) or (
                broken.rule is Rule.DELIVERY and any(order.source.id == broken.place for order in call.orders)
            ):
                yield stop, call.leave_h, broken.message


def _wait(call: TimedCall) -> str:
    trucks_h = max((order.at_port_h or 0 for order in call.orders), default=0)
    if trucks_h > call.port.open_h + EPS:
        return _("Waits at {port} for its trucks", port=call.port.label)
    return _("Waits for {port} to open", port=call.port.label)


def _stay(
    network: Network, port: int, stop: int, hours: tuple[float, float, float], waiting: str, handling: str
) -> Iterator[Span]:
    """`hours` are the arrival, the start of work and its end."""
    name, work = network.ports[port].label, AT_HUB if port == HUB else HANDLING
    what = {
        WAITING: waiting,
        work: handling,
        CLOSED: _("{port} is not working", port=name),
        CLOSURE: _("{port} is closed", port=name),
    }
    for kind, (from_h, to_h) in zip((WAITING, work), pairwise(hours), strict=True):
        pauses = idle_spans(network, port, from_h, to_h) if to_h > from_h else []
        for found, begin_h, end_h in _filled(
            from_h, to_h, kind, pauses if len(pauses) <= _MOST_PAUSES else []
        ):
            yield Span(found, stop, begin_h, end_h, what[found])


def _filled(
    from_h: float, to_h: float, kind: str, pieces: list[tuple[str, float, float]]
) -> Iterator[tuple[str, float, float]]:
    """The pieces, with `kind` between them."""
    for piece in pieces:
        if piece[1] > from_h + EPS:
            yield kind, from_h, piece[1]
        yield piece
        from_h = piece[2]
    if to_h > from_h + EPS or not pieces:
        yield kind, from_h, to_h

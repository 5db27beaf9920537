"""Moves by hand that name a source or a port, which is enough in a round. `moves/` has those by part."""

from dataclasses import replace

from core.network import Network
from core.plan import Call, Plan
from core.whatif.moves.parts import (
    At,
    Cargo,
    parts_of,
    take_part,
    whole_teu,
    with_call,
    with_voyage,
    without_idle_call,
    without_idle_voyages,
)
from core.whatif.moves.placing import Mover
from core.whatif.moves.voyages import with_new_voyage


def move_source(network: Network, plan: Plan, source: str, port: str | None) -> Plan:
    """All of it to a port, or with None off the plan. A port not yet called gets the best call to be found.

    A call left with nothing to handle is dropped, and so is a voyage left with no call.
    """
    cargo = Cargo("source", source)
    parts = parts_of(network, plan, cargo)
    if port and all(isinstance(at, At) and plan.voyages[at.voyage].ports[at.call] == port for at in parts):
        return plan
    for where, teu in reversed(parts.items()):
        plan = without_idle_call(network, take_part(network, plan, cargo, where, teu), where)
    if port is not None:
        plan = Mover(network, plan, cargo, "left", whole_teu(network, cargo)).best_at(port).plan
    return without_idle_voyages(plan)


def move_call(plan: Plan, port: str, voyage: int, place: int) -> Plan:
    """To be call number `place` of voyage number `voyage`, both from 1. Its sources go with it."""
    call, rest = _lift(plan, port)
    return without_idle_voyages(with_call(rest, At(voyage - 1, place - 1), call))


def sail_alone(plan: Plan, port: str, vessel: str) -> Plan:
    """Move a call to a new voyage."""
    call, rest = _lift(plan, port)
    return without_idle_voyages(with_new_voyage(rest, (call,), (vessel, None)))


def change_vessel(plan: Plan, voyage: int, vessel: str) -> Plan:
    return with_voyage(plan, voyage - 1, replace(plan.voyages[voyage - 1], vessel=vessel))


def _lift(plan: Plan, port: str) -> tuple[Call, Plan]:
    """The first call at a port, a new one if there is none, and the plan without it."""
    for place, voyage in enumerate(plan.voyages):
        if port in voyage.ports:
            calls = list(voyage.calls)
            call = calls.pop(voyage.ports.index(port))
            return call, with_voyage(plan, place, replace(voyage, calls=tuple(calls)))
    return Call(port), plan

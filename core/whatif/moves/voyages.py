"""Moving calls and voyages by hand. Each move gives a new plan, legal or not, for the evaluator to judge."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from core.network import Network
from core.plan import Call, Plan, Voyage
from core.whatif.matching import in_order_of, ships_of, work_of
from core.whatif.moves.parts import At, with_call, with_voyage, without_idle_voyages


def ships_for(network: Network, plan: Plan) -> list[tuple[str, int | None]]:
    """Who can take a voyage: each vessel that sails and may sail again, and one more of each type."""
    sailing = set(ships_of(plan))
    ships: list[tuple[str, int | None]] = []
    for vessel, most in zip(network.vessels, network.max_voyages.tolist(), strict=True):
        own = sorted(number for type_, number in sailing if type_ == vessel.id)
        if most <= 1:
            ships.append((vessel.id, None))
            continue
        ships += [(vessel.id, number) for number in own]
        if vessel.count is None or len(own) < vessel.count:
            ships.append((vessel.id, next(number for number in count(1) if number not in own)))
    return ships


def rotation_of(plan: Plan, ship: tuple[str, int | None]) -> list[int]:
    """The places of a vessel's voyages, in the order sailed."""
    return [place for place, own in enumerate(ships_of(plan)) if own == ship]


def move_call_to(plan: Plan, call: At, to: At) -> Plan:
    """`to` counts the calls that are there once this one is out. Its cargo goes with it."""
    return with_call(_without_call(plan, call), to, _call(plan, call))


def call_alone(plan: Plan, call: At, ship: tuple[str, int | None], turn: int | None = None) -> Plan:
    """On a new voyage: see `with_new_voyage`."""
    return with_new_voyage(_without_call(plan, call), (_call(plan, call),), ship, turn)


def with_new_voyage(
    plan: Plan, calls: tuple[Call, ...], ship: tuple[str, int | None], turn: int | None = None
) -> Plan:
    """The vessel sails it after `turn` of its voyages, or after all of them."""
    rotation = rotation_of(plan, ship)
    voyages = [
        replace(voyage, ship=ship[1]) if place in rotation else voyage
        for place, voyage in enumerate(plan.voyages)
    ]
    place = rotation[turn] if turn is not None and turn < len(rotation) else len(voyages)
    voyages.insert(place, Voyage(ship[0], calls, ship[1]))
    return replace(plan, voyages=tuple(voyages))


def hand_over(plan: Plan, place: int, ship: tuple[str, int | None], turn: int | None = None) -> Plan:
    """To another vessel, or to another turn among its own vessel's other voyages."""
    voyage = plan.voyages[place]
    others = [at for at in rotation_of(plan, ship) if at != place]
    turn = len(others) if turn is None else turn
    voyages = [replace(one, ship=ship[1]) if at in others else one for at, one in enumerate(plan.voyages)]
    voyages[place] = replace(voyage, vessel=ship[0], ship=ship[1])
    if turn != sum(at < place for at in others):
        to = others[turn] if turn < len(others) else others[-1] + 1
        voyages.insert(to - (to > place), voyages.pop(place))
    return replace(plan, voyages=tuple(voyages))


def tidied(moved: Plan, before: Plan) -> Plan:
    """Without idle voyages, and with the others under their old numbers as far as those reach."""
    plan = without_idle_voyages(moved)
    return in_order_of(plan, before, fixed=range(len(plan.voyages)))


def locked_places(plan: Plan, locks: Iterable[Voyage]) -> dict[int, Voyage]:
    """The locks that the plan sails, by their voyages' places."""
    held = {(lock.vessel, lock.ship, work_of(lock)): lock for lock in locks}
    keys = ((voyage.vessel, voyage.ship, work_of(voyage)) for voyage in plan.voyages)
    return {place: held[key] for place, key in enumerate(keys) if key in held}


def locks_broken_by(before: Plan, after: Plan, locks: Iterable[Voyage]) -> dict[int, Voyage]:
    """By their places in `before`."""
    held = locked_places(before, locks)
    # A shuttle's voyages may be equal, and one lock then holds them all.
    lost = Counter(held.values()) - Counter(locked_places(after, held.values()).values())
    return {place: lock for place, lock in held.items() if lock in lost}


def _call(plan: Plan, at: At) -> Call:
    return plan.voyages[at.voyage].calls[at.call]


def _without_call(plan: Plan, at: At) -> Plan:
    voyage = plan.voyages[at.voyage]
    calls = voyage.calls[: at.call] + voyage.calls[at.call + 1 :]
    return with_voyage(plan, at.voyage, replace(voyage, calls=calls))

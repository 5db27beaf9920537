"""Plans of a `Remainder`, from whole ones and back."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import count

from core.evaluate.past import Cargo, teu_of
from core.network import EPS
from core.plan import Call, Part, Plan, Voyage
from core.whatif.matching import Ship, in_order_of, ships_of
from models.replan.remainder import Remainder


def part_of(rest: Remainder) -> tuple[Plan, list[int]]:
    """What is to come of the start plan, which may break rules, and where each voyage was in it."""
    network, start = rest.network, rest.start
    spare_teu = {id_: piece.teu for id_, piece in rest.pieces.items()}
    ids: dict[tuple[Cargo, object], list[str]] = defaultdict(list)
    for id_, piece in rest.pieces.items():
        ids[piece.cargo, piece.way].append(id_)

    def parts(cargo: Cargo, teu: float, *ways: object) -> Iterable[Part]:
        for id_ in (id_ for way in ways for id_ in ids[cargo, way]):
            taken_teu, whole_teu = min(teu, spare_teu[id_]), rest.pieces[id_].teu
            teu, spare_teu[id_] = teu - taken_teu, spare_teu[id_] - taken_teu
            if taken_teu > EPS or not whole_teu:
                yield Part(id_, None if taken_teu > whole_teu - EPS else taken_teu)

    def call_of(call: Call, place: int | None) -> Call:
        teu, own_teu = teu_of(rest.whole, [call]), 0.0
        if place is None:
            free_teu = float(network.import_teu[network.port_index[call.port]])
            own_teu = min(teu.pop(("port", call.port), 0.0), free_teu)
        ways = (call.port, None) if place is None else (place, call.port, None)
        return Call.of(call.port, [part for each in teu.items() for part in parts(*each, *ways)], own_teu)

    types = {ship: id_ for id_, ship in rest.ships.items()}
    under_way = {voyage.place: (id_, voyage.made) for id_, voyage in rest.under_way.items()}
    voyages, places = [], []
    for at, (voyage, ship) in enumerate(zip(start.voyages, ships_of(start), strict=True)):
        if voyage.sailed and at not in under_way:
            continue
        stand_in, made = under_way.get(at, (None, 0))
        known = (call for call in voyage.calls[made:] if call.port in rest.whole.port_index)
        calls = [Call(stand_in, (stand_in,))] if stand_in else []
        calls += [
            c for call in known if (c := call_of(call, at if stand_in else None)).sources or c.import_teu
        ]
        if calls:
            vessel, number = (types[ship], 1) if ship in types else (voyage.vessel, voyage.ship)
            voyages.append(Voyage(vessel, tuple(calls), number, None if stand_in else voyage.not_before_h))
            places.append(at)
    gone = teu_of(rest.whole, [Call.of("", rest.by_road)])
    by_road = teu_of(rest.whole, [Call.of("", start.trucked)])
    trucked = [
        part for cargo, teu in by_road.items() for part in parts(cargo, teu - gone.get(cargo, 0), None)
    ]
    return Plan(tuple(voyages), tuple(trucked)), places


def whole_of(rest: Remainder, plan: Plan, locked: Collection[Voyage] = ()) -> Plan:
    """With the past. Only the evaluator can say whether it is legal. `locked` ones come back as they are."""
    begun, later = dict(rest.begun), []
    taken = set(rest.ships.values())
    numbers: dict[Ship, int] = {ship: ship[1] for ship in ships_of(plan) if ship not in taken}
    taken |= set(numbers)
    for voyage, ship in zip(plan.voyages, ships_of(plan), strict=True):
        calls = tuple(_whole_call(rest, call) for call in voyage.calls if call.port not in rest.under_way)
        if under_way := rest.under_way.get(voyage.calls[0].port):
            was, port = begun[under_way.place], rest.whole.ports[under_way.port].id
            passing = under_way.is_bound_there and [call.port for call in calls[:1]] != [port]
            calls = (*was.calls[: under_way.made], *[Call(port, import_teu=0)] * passing, *calls)
            begun[under_way.place] = replace(was, calls=calls)
            continue
        if ship not in numbers:
            numbers[ship] = next(number for number in count(1) if (ship[0], number) not in taken)
            taken.add((ship[0], numbers[ship]))
        vessel, number = rest.ships.get(voyage.vessel, (voyage.vessel, numbers[ship]))
        new = Voyage(vessel, calls, number, max(voyage.not_before_h or 0, rest.past.now_h))
        later.append(next((lock for lock in locked if _is_the_same(rest, new, lock)), new))
    trucked = (*rest.by_road, *_whole_call(rest, Call.of("", plan.trucked)).parts)
    whole = Plan((*begun.values(), *later), trucked, rest.past)
    return in_order_of(whole, rest.start)


def _is_the_same(rest: Remainder, voyage: Voyage, lock: Voyage) -> bool:
    if lock.sailed or (voyage.vessel, voyage.ports) != (lock.vessel, lock.ports):
        return False
    return lock.ship in (None, voyage.ship) and all(
        teu_of(rest.whole, [mine]) == teu_of(rest.whole, [its])
        for mine, its in zip(voyage.calls, lock.calls, strict=True)
    )


def _whole_call(rest: Remainder, call: Call) -> Call:
    whole, teu = rest.whole, defaultdict[Cargo, float](float)
    for (kind, id_), its_teu in teu_of(rest.network, [call]).items():
        if kind == "port" or id_ in rest.pieces:
            teu[(kind, id_) if kind == "port" else rest.pieces[id_].cargo] += its_teu
    own_teu = round(teu.pop(("port", call.port), 0.0), 9)
    # All of a cargo follows its volume through an edit, unless it has set out.
    free = {id_ for id_ in call.sources if id_ in whole.source_index}
    parts = (
        Part(
            id_,
            None
            if id_ in free and its_teu > whole.source_teu[whole.source_index[id_]] - EPS
            else round(its_teu, 9),
        )
        for (_, id_), its_teu in teu.items()
    )
    return Call.of(call.port, parts, own_teu)

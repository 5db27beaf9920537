"""A plan that has begun: what it can no longer change, and which broken rules are therefore facts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from core.evaluate.timing import sail
from core.evaluate.voyage_rules import broken_by_voyage, subject
from core.language import _
from core.network import EPS, HUB, Network
from core.plan import Call, Part, Past, Plan, Voyage
from core.plan.schedule import Rule, TimedShip, Violation

Cargo = tuple[str, str]  # "source", or "port" for a port's own imports, and the id
_NO_CALL = (Rule.WINDOW, Rule.SIZE, Rule.WORKING_TIME)


def teu_of(network: Network, calls: Iterable[Call]) -> dict[Cargo, float]:
    """What the calls handle of each cargo that the network has."""
    teu: dict[Cargo, float] = defaultdict(float)
    for call in calls:
        if (port := network.port_index.get(call.port)) is not None:
            own_teu = float(network.import_teu[port]) if call.import_teu is None else call.import_teu
            if own_teu:
                teu["port", call.port] += own_teu
        for part in call.parts:
            if (source := network.source_index.get(part.source)) is not None:
                teu["source", part.source] += (
                    float(network.source_teu[source]) if part.teu is None else part.teu
                )
    return dict(teu)


def least_voyage(network: Network, voyage: Voyage) -> Voyage:
    """A begun voyage that loads nothing more, and lands its imports where their ports still take it."""
    sailed = voyage.sailed
    assert sailed is not None
    made = tuple(call for call, _stay in sailed.calls)
    if sailed.is_homeward or voyage.vessel not in network.vessel_index:
        return replace(voyage, calls=made)
    ahead = [call for call in sailed.to_land if network.port_index.get(call.port, HUB) != HUB]
    for at in range(len(ahead) + 1):
        passing = sailed.bound_for is not None and [call.port for call in ahead[:1]] != [sailed.bound_for]
        calls = (*made, *[Call(sailed.bound_for or "", import_teu=0)] * passing, *ahead)
        known = [call for call in calls if network.port_index.get(call.port, HUB) != HUB]
        broken = broken_by_voyage(network, *sail(network, voyage, known, 1, 1, 0.0))
        shut = {place for rule, place, _amount, _text in broken if rule in _NO_CALL}
        if (at := next((at for at, call in enumerate(ahead) if call.port in shut), -1)) < 0:
            break
        del ahead[at]
    return replace(voyage, calls=calls)


def least_plan(network: Network, plan: Plan) -> Plan:
    """Only what can no longer be called off."""
    assert plan.past is not None
    voyages = tuple(least_voyage(network, voyage) for voyage in plan.voyages if voyage.sailed)
    by_road = tuple(Part(lorry.source, lorry.teu) for lorry in plan.past.lorries if lorry.port is None)
    return Plan(voyages, by_road, plan.past)


def tell_apart(
    network: Network, plan: Plan, broken: Sequence[Violation], by_least: Sequence[Violation]
) -> tuple[list[Violation], list[Violation]]:
    """The violations, and the facts: what the `least_plan` breaks too, and by as much."""
    assert plan.past is not None
    numbers = [number for number, voyage in enumerate(plan.voyages, start=1) if voyage.sailed]
    settled: dict[tuple[Rule, int | None, str], float] = defaultdict(float)
    for each in by_least:
        key = each.rule, each.voyage and numbers[each.voyage - 1], each.place
        settled[key] = max(settled[key], each.amount)
    # Cargo that grew after some of it had set out is split, whatever its rules say.
    set_out = {lorry.source for lorry in plan.past.lorries} | {
        each.place for each in by_least if each.rule is Rule.SPLIT
    }
    still_sailing = {(voyage.vessel, voyage.ship) for voyage in plan.voyages if not voyage.sailed}

    def is_fact(each: Violation) -> bool:
        if each.rule is Rule.SPLIT and each.place in set_out:
            return True
        if each.rule is Rule.FLEET:
            ships = sum(vessel == each.place for vessel, _ship in still_sailing)
            if ships > network.count[network.vessel_index[each.place]]:
                return False
        return each.amount <= settled.get((each.rule, each.voyage, each.place), -1) + EPS

    return [each for each in broken if not is_fact(each)], [each for each in broken if is_fact(each)]


def undone(network: Network, plan: Plan, ships: Sequence[TimedShip]) -> Iterator[Violation]:
    """Where the plan goes against what has happened."""
    assert plan.past is not None
    for number, voyage in enumerate(plan.voyages, start=1):
        if voyage.sailed and not _keeps_its_past(network, voyage):
            text = _("{voyage} has begun, and this changes what has already happened", voyage=subject(number))
            yield Violation(Rule.PAST, number, voyage.vessel, 0, text)
    for ship in ships:
        is_out = plan.past.held_until_h(ship.vessel.id, ship.number) == float("inf")
        has_waited = False
        for timed in ship.voyages:
            voyage, who = plan.voyages[timed.number - 1], subject(timed.number)
            if voyage.sailed and has_waited:
                text = _("{voyage} has begun, so no new voyage can sail before it", voyage=who)
                yield Violation(Rule.PAST, timed.number, ship.vessel.id, 0, text)
            has_waited |= voyage.sailed is None
            ahead = timed.calls[len(voyage.sailed.calls) :] if voyage.sailed else timed.calls
            if is_out and (voyage.sailed is None or any(call.on_teu for call in ahead)):
                text = _("{voyage} needs {vessel}, which has broken down", voyage=who, vessel=ship.label)
                yield Violation(Rule.PAST, timed.number, ship.vessel.id, 0, text)
    yield from _called_back(network, plan, plan.past)


def _keeps_its_past(network: Network, voyage: Voyage) -> bool:
    sailed = voyage.sailed
    assert sailed is not None
    made, ahead = voyage.calls[: len(sailed.calls)], voyage.calls[len(sailed.calls) :]
    if (voyage.vessel, voyage.ship) != (sailed.vessel, sailed.ship):
        return False
    if len(made) < len(sailed.calls) or (sailed.is_homeward and ahead):
        return False
    if sailed.bound_for is not None and [call.port for call in ahead[:1]] != [sailed.bound_for]:
        return False
    for call, (was, _stay) in zip(made, sailed.calls, strict=True):
        teu, was_teu = teu_of(network, [call]), teu_of(network, [was])
        if call.port != was.port or any(abs(teu.get(c, 0) - was_teu.get(c, 0)) > EPS for c in teu | was_teu):
            return False
    aboard = teu_of(network, sailed.to_land)
    return all(
        teu <= aboard.get((kind, id_), 0) + EPS
        for (kind, id_), teu in teu_of(network, ahead).items()
        if kind == "port" or network.is_import[network.source_index[id_]]
    )


def _called_back(network: Network, plan: Plan, past: Past) -> Iterator[Violation]:
    """Cargo that is on a lorry or aboard, and that the plan takes from somewhere else."""
    # By cargo and way, the TEU that has set out less the TEU planned. A way is a port, the road or a voyage.
    spare: dict[Cargo, dict[object, float]] = defaultdict(lambda: defaultdict(float))
    set_out: dict[Cargo, float] = defaultdict(float)
    for lorry in past.lorries:
        spare["source", lorry.source][lorry.port] += lorry.teu
        set_out["source", lorry.source] += lorry.teu
    for place, voyage in enumerate(plan.voyages):
        made = len(voyage.sailed.calls) if voyage.sailed else 0
        for cargo, teu in teu_of(network, voyage.sailed.to_land if voyage.sailed else ()).items():
            spare[cargo][place] += teu
            set_out[cargo] += teu
        for cargo, teu in teu_of(network, voyage.calls[:made]).items():
            set_out[cargo] += teu
        for call in voyage.calls[made:]:
            for (kind, id_), teu in teu_of(network, [call]).items():
                is_import = kind == "port" or network.is_import[network.source_index[id_]]
                spare[kind, id_][place if is_import else call.port] -= teu
    for cargo, teu in teu_of(network, [Call.of("", plan.trucked)]).items():
        spare[cargo][None] -= teu
    for (kind, id_), ways in spare.items():
        index = (network.port_index if kind == "port" else network.source_index).get(id_)
        if index is None or (kind, id_) not in set_out:
            continue
        whole_teu = float((network.import_teu if kind == "port" else network.source_teu)[index])
        fresh_teu = -sum(teu for teu in ways.values() if teu < 0)
        over_teu = fresh_teu - max(whole_teu - set_out[kind, id_], 0)
        if (over_teu > EPS and max(ways.values()) > EPS) or ways.get(None, 0) > EPS:
            name = (network.ports if kind == "port" else network.sources)[index].label
            text = _("The cargo of {place} has already set out another way", place=name)
            yield Violation(Rule.PAST, None, id_, 0, text)

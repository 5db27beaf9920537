"""The one evaluator. Every figure a planner sees comes from here, for any plan, legal or not."""

from collections import defaultdict
from dataclasses import replace
from itertools import count

from core.evaluate.cargo import Carried, left_by_priority, order_of
from core.evaluate.past import least_plan, tell_apart, undone
from core.evaluate.plan_rules import broken_by_plan, unknown_ids
from core.evaluate.timing import sail
from core.evaluate.voyage_rules import broken_by_voyage, subject
from core.language import _
from core.network import HUB, Network
from core.plan import Past, Plan, Voyage
from core.plan.schedule import Costs, Rule, Schedule, TimedShip, TimedVoyage, Violation


def evaluate(network: Network, plan: Plan) -> Schedule:
    """Ids that the network lacks are violations and otherwise passed over, so a plan outlives an edit."""
    schedule = _evaluate(network, plan)
    if plan.past is None:
        return schedule
    by_least = _evaluate(network, least_plan(network, plan)).violations if schedule.violations else ()
    violations, facts = tell_apart(network, plan, schedule.violations, by_least)
    violations += undone(network, plan, schedule.ships)
    return replace(schedule, violations=tuple(violations), facts=tuple(facts))


def _evaluate(network: Network, plan: Plan) -> Schedule:
    voyages, violations = _sail_all(network, plan)
    if network.has_margins:
        violations += _broken_by_margins(violations, _sail_all(network.padded, plan)[1])
    sailed: dict[tuple[int, int], list[TimedVoyage]] = defaultdict(list)
    for timed in voyages:
        sailed[network.vessel_index[timed.vessel.id], timed.ship].append(timed)
    ships = tuple(
        TimedShip(network.vessels[vessel], ship, tuple(its_voyages), float(network.hire_cost[vessel]))
        for (vessel, ship), its_voyages in sorted(sailed.items())
    )
    trucked = tuple(
        order_of(network, part, HUB, plan.past)
        for part in plan.trucked
        if part.source in network.source_index
    )
    carried = Carried(network, voyages, trucked)
    violations += broken_by_plan(network, plan, ships, trucked, carried)

    port_left_teu, source_left_teu = carried.left_of_ports(), carried.left_of_sources()
    shared_costs = Costs(
        hire=sum((ship.hire for ship in ships), 0.0),
        splitting=network.split_cost * carried.splits,
        road=sum((order.cost for order in trucked), 0.0),
    )
    return Schedule(
        plan=plan,
        voyages=tuple(voyages),
        left_ports=tuple(network.ports[network.port_index[id_]] for id_ in port_left_teu),
        left_sources=tuple(network.sources[network.source_index[id_]] for id_ in source_left_teu),
        left_teu=float(sum(port_left_teu.values()) + sum(source_left_teu.values())),
        costs=sum((voyage.costs for voyage in voyages), shared_costs),
        violations=tuple(violations),
        ships=ships,
        trucked=trucked,
        port_left_teu=port_left_teu,
        source_left_teu=source_left_teu,
        left_by_priority=left_by_priority(network, port_left_teu, source_left_teu),
    )


def evaluate_voyage(
    network: Network, voyage: Voyage, number: int = 1, free_h: float = 0.0, ship: int | None = None
) -> tuple[TimedVoyage | None, list[Violation]]:
    """One voyage by itself, on a vessel that is free from `free_h`.

    It has no timing if its vessel type is unknown or it has no known call.
    """
    timed, violations = _sail_one(network, voyage, number, free_h, ship)
    if network.has_margins:
        violations += _broken_by_margins(
            violations, _sail_one(network.padded, voyage, number, free_h, ship)[1]
        )
    return timed, violations


def _sail_all(network: Network, plan: Plan) -> tuple[list[TimedVoyage], list[Violation]]:
    voyages, violations = [], []
    free_h: dict[tuple[str, int], float] = defaultdict(float)
    for number, (voyage, ship) in enumerate(zip(plan.voyages, ship_numbers(plan), strict=True), start=1):
        timed, broken = _sail_one(network, voyage, number, free_h[voyage.vessel, ship], ship, plan.past)
        violations += broken
        if timed:
            voyages.append(timed)
            free_h[voyage.vessel, ship] = timed.end_h
    return voyages, violations


def _sail_one(
    network: Network, voyage: Voyage, number: int, free_h: float, ship: int | None, past: Past | None = None
) -> tuple[TimedVoyage | None, list[Violation]]:
    violations = list(unknown_ids(network, voyage, number))
    calls = [call for call in voyage.calls if network.port_index.get(call.port, HUB) != HUB]
    if not voyage.calls:
        violations.append(
            Violation(
                Rule.EMPTY, number, voyage.vessel, 0, _("{voyage} has no calls", voyage=subject(number))
            )
        )
    if voyage.vessel not in network.vessel_index or not calls:
        return None, violations
    ship = next(known for known in (ship, voyage.ship, 1) if known is not None)
    timed, unfinished = sail(network, voyage, calls, number, ship, free_h, past)
    for rule, place, amount, message in broken_by_voyage(network, timed, unfinished):
        violations.append(Violation(rule, number, place, amount, message))
    return timed, violations


def _broken_by_margins(as_timetabled: list[Violation], padded: list[Violation]) -> list[Violation]:
    """What breaks only with the margins."""
    known = {(broken.rule, broken.voyage, broken.place) for broken in as_timetabled}
    return [
        replace(
            broken,
            rule=Rule.MARGIN,
            message=_("{breach}, once the margins for delay are added", breach=broken.message),
        )
        for broken in padded
        if (broken.rule, broken.voyage, broken.place) not in known
    ]


def ship_numbers(plan: Plan) -> list[int]:
    """By voyage. One with a vessel of its own gets the lowest number of its type that no other has."""
    taken = {(voyage.vessel, voyage.ship) for voyage in plan.voyages}
    numbers = {voyage.vessel: count(1) for voyage in plan.voyages}
    return [
        next(number for number in numbers[voyage.vessel] if (voyage.vessel, number) not in taken)
        if voyage.ship is None
        else voyage.ship
        for voyage in plan.voyages
    ]

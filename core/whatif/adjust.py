"""Adjusting a plan by hand. Each move gives a new plan, legal or not, for the evaluator to judge."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from core.evaluate import evaluate_voyage
from core.network import HUB, Network
from core.plan import Call, Plan, Voyage

_PLACES_TRIED = 12  # for a new call: those with the shortest detours


def move_source(network: Network, plan: Plan, source: str, port: str | None) -> Plan:
    """To a port, or with None off the plan. A port not yet called gets the best call to be found.

    A call left with nothing to handle is dropped, and so is a voyage left with no call.
    """
    if plan.allocation.get(source) == port:
        return plan
    voyages = [_unload(network, voyage, source) for voyage in plan.voyages]
    if port is None:
        return _plan(voyages)
    for index, voyage in enumerate(voyages):
        if port in voyage.ports:
            calls = (
                Call(port, (*call.sources, source)) if call.port == port else call for call in voyage.calls
            )
            voyages[index] = replace(voyage, calls=tuple(calls))
            return _plan(voyages)
    return _add_call(network, voyages, Call(port, (source,)))


def move_call(plan: Plan, port: str, voyage: int, place: int) -> Plan:
    """To be call number `place` of voyage number `voyage`, both from 1. Its sources go with it."""
    call, voyages = _lift(plan, port)
    voyages[voyage - 1] = _insert(voyages[voyage - 1], place - 1, call)
    return _plan(voyages)


def sail_alone(plan: Plan, port: str, vessel: str) -> Plan:
    """Move a call to a new voyage."""
    call, voyages = _lift(plan, port)
    return _plan([*voyages, Voyage(vessel, (call,))])


def change_vessel(plan: Plan, voyage: int, vessel: str) -> Plan:
    voyages = list(plan.voyages)
    voyages[voyage - 1] = replace(voyages[voyage - 1], vessel=vessel)
    return Plan(tuple(voyages))


def _lift(plan: Plan, port: str) -> tuple[Call, list[Voyage]]:
    """The call at a port, a new one if there is none, and the voyages without it."""
    calls = (call for voyage in plan.voyages for call in voyage.calls if call.port == port)
    rest = [replace(v, calls=tuple(call for call in v.calls if call.port != port)) for v in plan.voyages]
    return Call(port, tuple(source for call in calls for source in call.sources)), rest


def _unload(network: Network, voyage: Voyage, source: str) -> Voyage:
    if source not in voyage.sources:
        return voyage
    calls = []
    for call in voyage.calls:
        others = tuple(id_ for id_ in call.sources if id_ != source)
        if others or source not in call.sources or network.import_teu[network.port_index.get(call.port, HUB)]:
            calls.append(Call(call.port, others))
    return replace(voyage, calls=tuple(calls))


def _add_call(network: Network, voyages: list[Voyage], call: Call) -> Plan:
    """Where it breaks the fewest rules, and among those costs least."""
    used = Counter(voyage.vessel for voyage in voyages if voyage.calls)

    def harm(choice: tuple[int, Voyage]) -> tuple[int, float]:
        index, new = choice
        old = voyages[index] if index < len(voyages) else replace(new, calls=())
        (new_broken, new_cost), (old_broken, old_cost) = _judge(network, new), _judge(network, old)
        none_free = not old.calls and used[new.vessel] >= network.count[network.vessel_index[new.vessel]]
        return new_broken - old_broken + int(none_free), new_cost - old_cost

    nearest = sorted(_detours(network, voyages, call.port))[:_PLACES_TRIED]
    choices = [(index, _insert(voyages[index], place, call)) for _, index, place in nearest]
    choices += [(len(voyages), Voyage(vessel.id, (call,))) for vessel in network.vessels]
    index, voyage = min(choices, key=harm)
    return _plan([*voyages[:index], voyage, *voyages[index + 1 :]])


def _detours(network: Network, voyages: list[Voyage], port: str) -> Iterator[tuple[float, int, int]]:
    nm, via = network.nm, network.port_index[port]
    for index, voyage in enumerate(voyages):
        if voyage.vessel in network.vessel_index:
            stops = [HUB, *(network.port_index.get(id_, HUB) for id_ in voyage.ports), HUB]
            for place, (origin, destination) in enumerate(pairwise(stops)):
                yield nm[origin, via] + nm[via, destination] - nm[origin, destination], index, place


def _judge(network: Network, voyage: Voyage) -> tuple[int, float]:
    timed, violations = evaluate_voyage(network, voyage)
    return (len(violations), timed.costs.total) if timed else (0, 0.0)


def _insert(voyage: Voyage, index: int, call: Call) -> Voyage:
    return replace(voyage, calls=(*voyage.calls[:index], call, *voyage.calls[index:]))


def _plan(voyages: Iterable[Voyage]) -> Plan:
    return Plan(tuple(voyage for voyage in voyages if voyage.calls))

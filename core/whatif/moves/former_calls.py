"""Gives cargo back its own call, where a vessel calls at one port several times running."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product

from core.evaluate import evaluate
from core.network import EPS, Network
from core.plan import Call, Part, Plan, Voyage
from core.plan.schedule import Schedule
from core.whatif.matching import match_voyages
from core.whatif.moves.parts import with_voyage
from core.whatif.news import SHIFT_H, lorry_h

_MOST_TRIES = 120  # each evaluates the whole plan, after the solve's time is up

_Visit = tuple[Call, ...]  # a voyage's calls at one port, one straight after another
_Times = dict[tuple[str, str], list[float]]  # by source and port


def with_former_calls(network: Network, plan: Plan, start: Plan, locked: Collection[Voyage] = ()) -> Plan:
    """A visit is divided as in `start` if that is legal, costs no more and shifts fewer lorries.

    To a search, the calls of one visit are all the same. Each has its own hour for the shippers.
    """
    visits = [
        (place, index, former)
        for place, was in sorted(match_voyages(start, plan).items())
        if plan.voyages[place] not in locked
        for index, former in _former_visits(plan.voyages[place], start.voyages[was])
    ]
    if not visits:
        return plan
    times, best, tries = _times(evaluate(network, start)), evaluate(network, plan), 0
    for place, index, former in visits:
        voyage = best.plan.voyages[place]
        own = _visits(voyage)
        for visit in dict.fromkeys(_divisions(network, own[index], former)):
            if (tries := tries + 1) > _MOST_TRIES:
                return best.plan
            calls = tuple(call for some in (*own[:index], visit, *own[index + 1 :]) for call in some)
            tried = evaluate(network, with_voyage(best.plan, place, replace(voyage, calls=calls)))
            is_as_good = tried.is_legal and not best.beats(tried) and tried.cost <= best.cost + EPS
            if is_as_good and _shifted(tried, times) < _shifted(best, times):
                best = tried
    return best.plan


def _visits(voyage: Voyage) -> list[_Visit]:
    return [tuple(calls) for _, calls in groupby(voyage.calls, key=lambda call: call.port)]


def _former_visits(voyage: Voyage, was: Voyage) -> Iterator[tuple[int, _Visit]]:
    """The place of each visit that is divided otherwise now, with what it was."""
    waiting = defaultdict(list)
    for visit in _visits(was):
        waiting[visit[0].port].append(visit)
    for index, visit in enumerate(_visits(voyage)):
        if formers := waiting[visit[0].port]:
            former = formers.pop(0)
            if visit != former and len(visit) + len(former) > 2:
                yield index, former


def _divisions(network: Network, visit: _Visit, former: _Visit) -> Iterator[_Visit]:
    """The cargo in its former calls. What is new joins the first or last, or has a call of its own."""
    port, parts = visit[0].port, [part for call in visit for part in call.parts]
    calls: list[list[Part]] = [[] for _ in range(len(former) + 2)]  # with one before and one after
    places = defaultdict(list)
    for index, call in enumerate(former, start=1):
        for source in call.sources:
            places[source].append(index)
    new: dict[bool, list[Part]] = {True: [], False: []}
    for part in parts:
        if places[part.source]:
            calls[places[part.source].pop(0)].append(part)
        else:
            new[bool(network.is_import[network.source_index[part.source]])].append(part)
    own_teu = [0.0, *_own_imports(network, visit, former), 0.0]
    ends = len(former) + 1, len(former), 1, 0
    for imports_at, exports_at in product(ends, ends):
        with_new = [
            [*some, *new[True] * (at == imports_at), *new[False] * (at == exports_at)]
            for at, some in enumerate(calls)
        ]
        if divided := tuple(
            Call.of(port, some, teu) for some, teu in zip(with_new, own_teu, strict=True) if some or teu
        ):
            yield divided


def _own_imports(network: Network, visit: _Visit, former: _Visit) -> Sequence[float]:
    """By former call. The first takes them all if their volume has changed."""
    whole = float(network.import_teu[network.port_index[visit[0].port]])
    now, was = ([whole if c.import_teu is None else c.import_teu for c in some] for some in (visit, former))
    return was if abs(sum(now) - sum(was)) <= EPS else [sum(now), *[0.0] * (len(former) - 1)]


def _times(schedule: Schedule) -> _Times:
    times = defaultdict(list)
    for call in (call for voyage in schedule.voyages for call in voyage.calls):
        for order in call.orders:
            times[order.source.id, call.port.id].append(lorry_h(call, order.source))
    return times


def _shifted(schedule: Schedule, former: _Times) -> int:
    return sum(
        all(abs(hour - was) >= SHIFT_H for was in former.get(key, ()))
        for key, hours in _times(schedule).items()
        for hour in hours
    )

"""Why a plan is as it is: a source's other ports, and what holds each voyage."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cache

from core import words
from core.evaluate import evaluate_voyage
from core.network import EPS, HUB, Network
from core.plan import Plan, Voyage
from core.schedule import TimedVoyage, Violation
from core.whatif.adjust import change_vessel, move_source


@dataclass(frozen=True)
class Alternative:
    """A source sent to another port, with the rest of the plan as it is."""

    port: str
    label: str
    extra_cost: float | None  # None when a rule forbids it
    remark: str  # the rule, or else what the move takes; plain text
    plan: Plan | None  # None when a rule forbids it


@dataclass(frozen=True)
class Margin:
    """The limit that a voyage comes nearest to."""

    limit: str
    hours: float  # negative when it is missed


def other_ports(network: Network, plan: Plan, source: str) -> list[Alternative]:
    """The cheapest first, then the forbidden by their trucking price.

    The voyage that takes the source changes its vessel where only that makes the move legal.
    """
    judge, index = _Judge(network, plan), network.source_index[source]
    pin, here = network.sources[index].port, plan.allocation.get(source)
    alternatives = []
    for port in map(int, network.lane_price[index].argsort(kind="stable")):
        id_, label = network.ports[port].id, network.ports[port].label
        if port == HUB or id_ == here:
            continue
        if pin not in (None, id_):
            rule = f"The source is pinned to {network.ports[network.port_index[pin or '']].label}"
        elif math.isinf(network.lane_cost[index, port]):
            rule = "No trucking lane leads there"
        elif not network.max_vessel_teu[port]:
            rule = f"{label} is shut"
        else:
            alternatives.append(judge.move(source, id_, label))
            continue
        alternatives.append(Alternative(id_, label, None, rule, None))
    return sorted(alternatives, key=lambda one: math.inf if one.extra_cost is None else one.extra_cost)


def tightest(network: Network, voyage: TimedVoyage) -> Margin | None:
    """None for a voyage with no closing time and no deadline."""
    start, margins = network.scenario.settings.start, []
    for call in voyage.calls:
        if (close_h := call.port.close_h) is not None:
            limit = f"{call.port.label} closes {words.clock(close_h, start)}"
            margins.append(Margin(limit, close_h - call.start_h))
    if math.isfinite(voyage.due_h):
        source = voyage.due_source
        what = f"{source.label} is due" if source else f"{network.ports[HUB].label} closes"
        margins.append(Margin(f"{what} {words.clock(voyage.due_h, start)}", voyage.due_h - voyage.back_h))
    return min(margins, key=lambda margin: margin.hours, default=None)


class _Judge:
    """Compares plans with the present one, timing each voyage once."""

    def __init__(self, network: Network, plan: Plan) -> None:
        self._network, self._plan = network, plan
        self._voyages = set(plan.voyages)
        self._cost = cache(self._voyage_cost)
        self._used = Counter(voyage.vessel for voyage in plan.voyages)
        # What is broken already is not the move's fault, unless the move makes it worse.
        self._broken = {
            (violation.rule, violation.place): violation.amount
            for voyage in plan.voyages
            for violation in evaluate_voyage(network, voyage)[1]
        }

    def move(self, source: str, port: str, label: str) -> Alternative:
        moved = move_source(self._network, self._plan, source, port)
        number, voyage = next((n, v) for n, v in enumerate(moved.voyages, start=1) if port in v.ports)
        if any(port in old.ports for old in self._plan.voyages):
            remark = f"On voyage {number}"
        elif len(voyage.calls) == 1:
            remark = f"On a new voyage of {voyage.vessel}"
        else:
            remark = f"On voyage {number}, with a new call"
        if not (rule := self._forbids(moved)):
            return Alternative(port, label, self._extra(moved), remark, moved)
        refits = [change_vessel(moved, number, vessel.id) for vessel in self._network.vessels]
        if legal := [plan for plan in refits if not self._forbids(plan)]:
            best = min(legal, key=self._extra)
            remark += f", if it sails with {best.voyages[number - 1].vessel}"
            return Alternative(port, label, self._extra(best), remark, best)
        return Alternative(port, label, None, rule, None)

    def _forbids(self, plan: Plan) -> str | None:
        network = self._network
        for vessel, used in Counter(voyage.vessel for voyage in plan.voyages).items():
            if used > self._used[vessel] and used > network.count[network.vessel_index[vessel]]:
                return f"It needs a voyage of its own, and no {vessel} is free"
        for number, voyage in enumerate(plan.voyages, start=1):
            if voyage not in self._voyages:
                for violation in filter(self._is_new, evaluate_voyage(network, voyage, number)[1]):
                    return violation.message
        return None

    def _is_new(self, violation: Violation) -> bool:
        return violation.amount > self._broken.get((violation.rule, violation.place), -1) + EPS

    def _extra(self, plan: Plan) -> float:
        return sum(map(self._cost, plan.voyages)) - sum(map(self._cost, self._plan.voyages))

    def _voyage_cost(self, voyage: Voyage) -> float:
        timed, _ = evaluate_voyage(self._network, voyage)
        return timed.costs.total if timed else 0.0

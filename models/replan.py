"""Locks and "change as little as possible", as a changed network that any solver can take."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.evaluate import evaluate
from core.network import EPS, HUB, Network
from core.plan import Call, Plan, Voyage
from core.whatif.matching import in_order_of, match_voyages
from models.options import Options


class Replan:
    """`network` and `options` are what the solver gets, and `finish` turns its plans into whole ones."""

    def __init__(self, network: Network, options: Options) -> None:
        self._whole, self._start = network, options.start
        self._change_cost = options.change_cost if options.start is not None else None
        self.locked, self.notes = _possible_locks(network, options.locked)
        if self._start is not None and self._change_cost:
            network = _charge_for_changes(network, self._start, self._change_cost)
        self.network = _without(network, self.locked) if self.locked.voyages else network
        start = None if self._start is None else _apart_from(self._start, self.locked)
        self.options = replace(options, start=start, locked=(), change_cost=None)

    @property
    def keeps_costs(self) -> bool:
        """Whether the solver minimises the true cost, so that its proofs hold for the planner."""
        return not self._change_cost

    def whole_bound(self, bound: float | None) -> float | None:
        if bound is None or not self.keeps_costs:
            return None
        return bound + evaluate(self._whole, self.locked).cost

    def finish(self, plan: Plan) -> Plan:
        plan = Plan(self.locked.voyages + plan.voyages)
        if self._start is None:
            # So that the same voyages get the same numbers and colours, whichever way they were found.
            ports = self._whole.port_index
            return Plan(tuple(sorted(plan.voyages, key=lambda voyage: ports[voyage.ports[0]])))
        if self._change_cost:
            plan = self._with_former_vessels(plan, self._start, self._change_cost)
        return in_order_of(plan, self._start)

    def _with_former_vessels(self, plan: Plan, start: Plan, change_cost: float) -> Plan:
        """Undo each change of vessel that is neither needed nor saves enough."""
        former = {
            new: start.voyages[old].vessel
            for new, old in match_voyages(start, plan).items()
            if new >= len(self.locked.voyages) and plan.voyages[new].vessel != start.voyages[old].vessel
        }
        # All at once first, since two voyages may have exchanged scarce vessels.
        for places in [list(former), *([place] for place in former)]:
            voyages = list(plan.voyages)
            for place in places:
                voyages[place] = replace(voyages[place], vessel=former[place])
            undone = evaluate(self._whole, Plan(tuple(voyages)))
            if (
                undone.is_legal
                and undone.cost <= evaluate(self._whole, plan).cost + change_cost * len(places) + EPS
            ):
                plan = undone.plan
        return plan


def _possible_locks(network: Network, locks: tuple[Voyage, ...]) -> tuple[Plan, list[str]]:
    kept, notes = Plan(), []
    for voyage in dict.fromkeys(locks):
        schedule = evaluate(network, Plan((*kept.voyages, voyage)))
        if schedule.is_legal:
            kept = schedule.plan
            continue
        names = [
            network.ports[network.port_index[id_]].label if id_ in network.port_index else id_
            for id_ in voyage.ports
        ]
        why = schedule.violations[0].message.replace(f"Voyage {len(schedule.plan.voyages)}", "It", 1)
        notes.append(f"The locked voyage to {' – '.join(names)} cannot sail, and was planned anew. {why}.")
    return kept, notes


def _charge_for_changes(network: Network, start: Plan, change_cost: float) -> Network:
    lane_cost, leg_fee = network.lane_cost.copy(), network.leg_fee + change_cost
    for source_id, port_id in start.allocation.items():
        if source_id in network.source_index:
            elsewhere = np.arange(len(network.ports)) != network.port_index.get(port_id, HUB)
            lane_cost[network.source_index[source_id], elsewhere] += change_cost
    for voyage in start.voyages:
        ports = [network.port_index[id_] for id_ in voyage.ports if id_ in network.port_index]
        for leg in pairwise([HUB, *ports, HUB]):
            leg_fee[leg] = network.leg_fee[leg]
    return replace(network, lane_cost=lane_cost, leg_fee=leg_fee)


def _without(network: Network, locked: Plan) -> Network:
    """The locked voyages' ports are shut, and their sources and vessels are gone."""
    import_teu, max_vessel_teu, count = (
        network.import_teu.copy(),
        network.max_vessel_teu.copy(),
        network.count.copy(),
    )
    for voyage in locked.voyages:
        ports = [network.port_index[id_] for id_ in voyage.ports]
        import_teu[ports] = max_vessel_teu[ports] = 0
        count[network.vessel_index[voyage.vessel]] -= 1
    carried = locked.allocation
    free = [index for index, source in enumerate(network.sources) if source.id not in carried]
    return replace(
        network,
        import_teu=import_teu,
        max_vessel_teu=max_vessel_teu,
        count=count,
        sources=tuple(network.sources[index] for index in free),
        export_teu=network.export_teu[free],
        deadline_h=network.deadline_h[free],
        lane_cost=network.lane_cost[free],
        lane_price=network.lane_price[free],
        lane_hours=network.lane_hours[free],
        at_port_h=network.at_port_h[free],
    )


def _apart_from(plan: Plan, locked: Plan) -> Plan:
    ports, sources = {port for voyage in locked.voyages for port in voyage.ports}, locked.allocation
    voyages = []
    for voyage in plan.voyages:
        calls = tuple(
            Call(call.port, tuple(id_ for id_ in call.sources if id_ not in sources))
            for call in voyage.calls
            if call.port not in ports
        )
        voyages += [Voyage(voyage.vessel, calls)] if calls else []
    return Plan(tuple(voyages))

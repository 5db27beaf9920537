"""A price on each departure from a plan."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.evaluate import evaluate
from core.network import HUB, Network
from core.plan import Plan
from core.plan.schedule import Costs, Schedule
from core.whatif.matching import match_voyages
from models.tracker import Tracker

SAME_TIME_H = 1.0  # a voyage that ends within this of its former time has not moved


def charge_for_changes(network: Network, start: Plan, change_cost: float) -> Network:
    """For each source that goes another way, and each leg that was not sailed."""
    leg_fee, used = network.leg_fee + change_cost, np.zeros(network.lane_cost.shape, dtype=bool)
    ways = [(id_, call.port) for voyage in start.voyages for call in voyage.calls for id_ in call.sources]
    for source_id, port_id in [*ways, *((part.source, network.ports[HUB].id) for part in start.trucked)]:
        if source_id in network.source_index:
            used[network.source_index[source_id], network.port_index.get(port_id, HUB)] = True
    for voyage in start.voyages:
        ports = [network.port_index[id_] for id_ in voyage.ports if id_ in network.port_index]
        for leg in pairwise([HUB, *ports, HUB]):
            leg_fee[leg] = network.leg_fee[leg]
    elsewhere = ~used & used.any(axis=1, keepdims=True)
    return replace(network, lane_cost=network.lane_cost + change_cost * elsewhere, leg_fee=leg_fee)


class QuietTracker(Tracker):
    """For a week, where ports are called again and barges sail again, so that a network cannot price all.

    It also charges for a voyage on another ship or at another time, and for cargo on another voyage.
    """

    def avoid_changes(self, start: Plan, change_cost: float) -> None:
        self._start, self._change_cost = start, change_cost
        self._former = {timed.number - 1: timed for timed in evaluate(self.network, start).voyages}
        self._voyages_of: dict[tuple[str, str], set[int]] = defaultdict(set)
        for at, voyage in enumerate(start.voyages):
            for call in voyage.calls:
                for source in call.sources:
                    self._voyages_of[source, call.port].add(at)

    def judge(self, plan: Plan) -> Schedule:
        schedule, origins, changes = super().judge(plan), match_voyages(self._start, plan), 0.0
        for ship in schedule.ships:
            pairs = [(timed, self._former.get(origins.get(timed.number - 1, -1))) for timed in ship.voyages]
            former_ships = [(former.vessel.id, former.ship) for _, former in pairs if former]
            changes += sum(former != (ship.vessel.id, former_ships[0][1]) for former in former_ships)
            changes += sum(abs(timed.end_h - former.end_h) > SAME_TIME_H for timed, former in pairs if former)
        for timed in schedule.voyages:
            for call in timed.calls:
                for order in call.orders:
                    former = self._voyages_of.get((order.source.id, call.port.id))
                    if former and origins.get(timed.number - 1) not in former:
                        changes += order.teu / (order.source.teu or 1)
        return replace(schedule, costs=schedule.costs + Costs(call_fees=changes * self._change_cost))

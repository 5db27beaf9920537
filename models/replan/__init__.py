"""Locks and "change as little as possible", as a changed network that any solver can take."""

import threading
from collections.abc import Callable
from dataclasses import replace

from core.evaluate import evaluate
from core.network import EPS, Network
from core.plan import Plan
from core.whatif.matching import in_order_of, match_voyages
from core.whatif.moves.former_calls import with_former_calls
from core.whatif.moves.former_ships import with_former_ships
from models.options import Options
from models.replan.changes import QuietTracker, charge_for_changes
from models.replan.locks import possible_locks
from models.replan.rest import Rest
from models.tracker import Tracker


class Replan:
    """`network` and `options` are what the solver gets, and `finish` turns its plans into whole ones."""

    def __init__(self, network: Network, options: Options) -> None:
        self._whole, self._start = network, options.start
        self._change_cost = options.change_cost if options.start is not None else None
        self.locked, self.notes = possible_locks(network, options.locked, self._start)
        network = network.padded
        if self._start is not None and self._change_cost:
            network = charge_for_changes(network, self._start, self._change_cost)
        self._rest = Rest(network, self.locked, self._start)
        self.network = self._rest.network
        start = None if self._start is None else self._rest.part_of(self._start)
        change_cost = None if self._whole.is_round else self._change_cost  # see `QuietTracker`
        self.options = replace(options, start=start, locked=(), change_cost=change_cost)

    def tracker(self, stop: threading.Event | None, on_change: Callable[[Tracker, bool], None]) -> Tracker:
        options = self.options
        tracker = (QuietTracker if options.change_cost else Tracker)(
            self.network, options.seconds, stop, on_change
        )
        if isinstance(tracker, QuietTracker):
            tracker.avoid_changes(options.start or Plan(), options.change_cost or 0.0)
        tracker.wants_bound = self.keeps_costs
        return tracker

    @property
    def keeps_costs(self) -> bool:
        """Whether the solver minimises the true cost over all plans, so that its proofs hold."""
        return not self._change_cost and self._rest.is_exact

    def whole_bound(self, bound: float | None) -> float | None:
        if bound is None or not self.keeps_costs:
            return None
        return bound + evaluate(self._whole, self.locked).cost

    def finish(self, plan: Plan) -> Plan:
        plan = self._rest.with_locks(plan)
        if self._start is None:
            if not self._whole.is_round:
                return plan
            # So that the same voyages get the same numbers and colours, whichever way they were found.
            ports = self._whole.port_index
            return Plan(tuple(sorted(plan.voyages, key=lambda voyage: ports[voyage.ports[0]])))
        if self._change_cost and self._whole.is_round:
            plan = self._with_former_vessels(plan, self._start, self._change_cost)
        elif not self._whole.is_round:
            plan = with_former_ships(self._whole, plan, self._start, self.locked.voyages)
        locked = set(self.locked.voyages)
        return in_order_of(
            plan, self._start, [at for at, voyage in enumerate(plan.voyages) if voyage in locked]
        )

    def settle(self, plan: Plan) -> Plan:
        """`finish` for the last plan, with what takes too long to do for each."""
        plan = self.finish(plan)
        if self._start is None or self._whole.is_round:
            return plan
        return with_former_calls(self._whole, plan, self._start, self.locked.voyages)

    def _with_former_vessels(self, plan: Plan, start: Plan, change_cost: float) -> Plan:
        """Undo each change of vessel that is neither needed nor saves enough."""
        former = {
            new: start.voyages[old].vessel
            for new, old in match_voyages(start, plan).items()
            if plan.voyages[new] not in self.locked.voyages
            and plan.voyages[new].vessel != start.voyages[old].vessel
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

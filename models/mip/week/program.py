"""The program's variables, and the sums over them that its constraints share."""

from typing import Any

import numpy as np
import pyomo.environ as pyo

from core.arrays import Floats
from core.network import EPS, HUB
from models.mip.program import Expression, grouped, total
from models.mip.week.layout import Layout

Leg = tuple[int, int]


class Program:
    """As in a round, legs are indexed by vessel type. A turn joins two voyages of one vessel."""

    def __init__(self, layout: Layout, most_left_teu: Floats) -> None:
        """`most_left_teu` is by level of priority."""
        self.layout, self.reach, self.most_left_teu = layout, layout.reach, most_left_teu
        network, cargo = self.network, self.cargo = layout.reach.network, layout.reach.cargo
        self.port: list[int] = layout.port.tolist()
        self.stops, self.vessels = range(1, len(self.port)), range(len(network.vessels))
        sailings, turnings = _where(layout.can_sail), _where(layout.can_turn)
        self.vessels_on = grouped(((i, j), vessel) for vessel, i, j in sailings)
        self.vessels_turning = grouped(((i, j), vessel) for vessel, i, j in turnings)
        self.legs = [leg for leg in sorted(self.vessels_on) if leg[0] != leg[1]]
        self.inner_legs = [leg for leg in self.legs if HUB not in leg]
        self.origins_of = grouped((destination, origin) for origin, destination in self.legs)
        self.destinations_of = grouped(self.legs)
        self.lanes = _where(layout.can_load)
        self.stops_of = grouped((item, stop) for item, stop in self.lanes)
        self.cargo_at = grouped((stop, item) for item, stop in self.lanes)

        most, pieces = layout.most_calls.copy(), cargo.pieces
        most[HUB] = self.most_voyages = float(most[1:].sum())
        model = self.model = pyo.ConcreteModel()
        model.sails = _counts({(vessel, i, j): min(most[i], most[j]) for vessel, i, j in sailings})
        model.turns = _counts(dict.fromkeys(turnings, 1))
        model.calls = _counts({(vessel, stop): most[stop] for vessel in self.vessels for stop in self.stops})
        model.called = _counts({stop: most[stop] for stop in self.stops})
        model.voyages = _counts(dict.fromkeys(self.vessels, self.most_voyages))
        model.ships = _counts(dict.fromkeys(self.vessels, self.most_voyages))
        model.parts = _counts({(c, i): 1 if i == HUB else min(most[i], pieces[c]) for c, i in self.lanes})
        divided = [(item, stop) for item, stop in self.lanes if cargo.units[item]]
        model.units = _counts({lane: cargo.units[lane[0]] for lane in divided})
        model.rests = _counts({lane: 1 for lane in divided if cargo.has_rest[lane[0]]})
        charged = [item for item in self.stops_of if cargo.units[item] and cargo.own_port[item] == HUB]
        model.splits = pyo.Var(charged if network.split_cost else [], bounds=(0, None))
        for stop in layout.required:
            model.called[stop].fix(1)

        # What a vessel can run out of, with each cargo's amount and each type's room.
        self.measures = {"teu": (cargo.teu, np.minimum(network.capacity_teu, cargo.teu.sum()))}
        if (network.capacity_tonnes < cargo.tonnes.sum()).any():
            self.measures["tonnes"] = cargo.tonnes, np.minimum(network.capacity_tonnes, cargo.tonnes.sum())
        # Imports are all ashore before the leg home, and no exports are aboard on the leg out.
        model.imports = pyo.Var(self.measures, [leg for leg in self.legs if leg[1] != HUB], bounds=(0, None))
        model.exports = pyo.Var(self.measures, [leg for leg in self.legs if leg[0] != HUB], bounds=(0, None))

    def sailed(self, leg: Leg, weights: Any = None) -> Expression:
        """How often the leg is sailed, each time counting the entry of `weights` for the vessel type."""
        sails, vessels = self.model.sails, self.vessels_on.get(leg, ())
        return total((1 if weights is None else float(weights[k])) * sails[k, *leg] for k in vessels)

    def turned(self, leg: Leg) -> Expression:
        return total(self.model.turns[vessel, *leg] for vessel in self.vessels_turning[leg])

    def amount(self, item: int, stop: int, whole: float) -> Expression:
        """Of something that the cargo has `whole` of, the share that the stop handles."""
        model, cargo = self.model, self.cargo
        if not cargo.units[item]:
            return float(whole) * model.parts[item, stop]
        a_teu = whole / cargo.teu[item]
        units = float(a_teu * cargo.unit_teu[item]) * model.units[item, stop]
        if not cargo.has_rest[item]:
            return units
        return units + float(a_teu * cargo.rest_teu[item]) * model.rests[item, stop]

    def handled(self, stop: int, imports: bool, measure: str = "teu") -> Expression:
        amounts = self.measures[measure][0]
        items = (item for item in self.cargo_at[stop] if self.cargo.is_import[item] == imports)
        return total(self.amount(item, stop, amounts[item]) for item in items)

    def must_go(self, item: int) -> bool:
        """Whether even its smallest piece is more than may be left."""
        level = self.cargo.level[item]
        spare_teu = max(self.most_left_teu[level] - self.reach.impossible_teu[level], 0)
        return bool(self.cargo.least_teu[item] > spare_teu + EPS)

    def left_teu(self, level: int) -> Expression:
        teu, counted = self.cargo.teu, self.cargo.level == level
        carried = (self.amount(item, stop, teu[item]) for item, stop in self.lanes if counted[item])
        return float(teu[counted].sum()) - total(carried)

    def cost(self) -> Expression:
        network, model, port = self.network, self.model, self.port
        leg_cost = network.cost_per_nm[:, None, None] * np.where(network.allowed, network.nm, 0)
        leg_cost += network.leg_fee
        return (
            total(float(network.hire_cost[vessel]) * model.ships[vessel] for vessel in self.vessels)
            + total(float(network.fixed_cost[vessel]) * model.voyages[vessel] for vessel in self.vessels)
            + total(float(leg_cost[k, port[i], port[j]]) * sails for (k, i, j), sails in model.sails.items())
            + total(self.amount(item, stop, self.cargo.cost[item, port[stop]]) for item, stop in self.lanes)
            + network.split_cost * total(model.splits.values())
        )


def _where(flags: Any) -> list[Any]:
    return list(map(tuple, np.argwhere(flags).tolist()))


def _counts(most: dict[Any, Any]) -> Any:
    """Whole numbers from zero to these."""
    bounds = {index: (0, float(limit)) for index, limit in most.items()}
    return pyo.Var(list(most), domain=pyo.NonNegativeIntegers, bounds=bounds or None)

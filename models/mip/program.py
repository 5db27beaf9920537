"""The program's variables, and the sums over them that its constraints share."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
import pyomo.environ as pyo

from core.network import EPS, HUB
from models.mip.choices import Choices

Leg = tuple[int, int]
Expression = Any  # Pyomo's are untyped
Key = TypeVar("Key")
Member = TypeVar("Member")


def total(terms: Iterable[Expression]) -> Expression:
    return pyo.quicksum(terms)


class Program:
    """Legs are indexed by vessel type, not by vessel, which spares the solver their symmetry."""

    def __init__(self, choices: Choices, most_left_teu: float) -> None:
        self.choices, self.network = choices, choices.network
        self.ports, self.sources = choices.ports, choices.sources
        self.spare_teu = max(most_left_teu - choices.impossible_teu, 0.0)  # of possible cargo, to leave

        sailings = [(vessel, i, j) for vessel, i, j in np.argwhere(choices.can_sail).tolist()]
        self.vessels = sorted({vessel for vessel, _, _ in sailings})
        self.vessels_on: dict[Leg, list[int]] = defaultdict(list)
        for vessel, origin, destination in sailings:
            self.vessels_on[origin, destination].append(vessel)
        self.legs = sorted(self.vessels_on)
        self.inner_legs = [leg for leg in self.legs if HUB not in leg]
        self.lanes = [(source, port) for source, port in np.argwhere(choices.can_load.any(axis=0)).tolist()]
        self.origins_of = grouped((destination, origin) for origin, destination in self.legs)
        self.destinations_of = grouped(self.legs)
        self.ports_of = grouped(self.lanes)
        self.sources_at = grouped((port, source) for source, port in self.lanes)

        model = self.model = pyo.ConcreteModel()
        model.sails = pyo.Var(sailings, domain=pyo.Binary)
        model.trucks = pyo.Var(self.lanes, domain=pyo.Binary)
        model.calls = pyo.Var(self.vessels, self.ports, domain=pyo.Binary)
        model.called = pyo.Var(self.ports, domain=pyo.Binary)
        model.carried = pyo.Var(self.sources, domain=pyo.Binary)
        model.voyages = pyo.Var(self.vessels, domain=pyo.NonNegativeIntegers, bounds=(0, len(self.ports)))
        # Imports are all ashore before the leg home, and no exports are aboard on the leg out.
        model.imports_teu = pyo.Var([leg for leg in self.legs if leg[1] != HUB], bounds=(0, None))
        model.exports_teu = pyo.Var([leg for leg in self.legs if leg[0] != HUB], bounds=(0, None))
        model.loaded_teu = pyo.Var(self.ports, bounds=lambda _, port: (0, choices.most_export_teu[port]))
        model.start_h = pyo.Var(
            self.ports, bounds=lambda _, port: (choices.earliest_h[port], choices.latest_h[port])
        )
        model.due_h = pyo.Var(self.ports, bounds=(self.first_due_h, choices.horizon_h))

        for variables, teu in (
            (model.called, self.network.import_teu),
            (model.carried, self.network.export_teu),
        ):
            for index, variable in variables.items():
                if teu[index] > self.spare_teu + EPS:
                    variable.fix(1)

    @property
    def first_due_h(self) -> float:
        return float(self.network.deadline_h[self.sources].min(initial=self.choices.horizon_h))

    def sailed(self, leg: Leg, weights: Any = None) -> Expression:
        """1 if the leg is sailed, or the entry of `weights` for the vessel type that sails it."""
        sails = self.model.sails
        if weights is None:
            return total(sails[vessel, *leg] for vessel in self.vessels_on[leg])
        return total(float(weights[vessel]) * sails[vessel, *leg] for vessel in self.vessels_on[leg])

    def leave_h(self, port: int) -> Expression:
        network, model = self.network, self.model
        rate = float(network.hours_per_teu[port])
        landing_hours = float(network.call_hours[port] + rate * network.import_teu[port])
        return model.start_h[port] + landing_hours + rate * model.loaded_teu[port]

    def import_teu(self) -> Expression:
        return total(float(self.network.import_teu[port]) * self.model.called[port] for port in self.ports)

    def export_teu(self) -> Expression:
        teu = self.network.export_teu
        return total(float(teu[source]) * self.model.carried[source] for source in self.sources)

    def left_teu(self) -> Expression:
        return self.network.total_teu - self.import_teu() - self.export_teu()

    def cost(self) -> Expression:
        network, model = self.network, self.model
        leg_cost = network.cost_per_nm[:, None, None] * network.nm + network.leg_fee
        return (
            total(float(network.fixed_cost[vessel]) * model.voyages[vessel] for vessel in self.vessels)
            + total(float(leg_cost[sailing]) * sails for sailing, sails in model.sails.items())
            + total(float(network.lane_cost[lane]) * trucks for lane, trucks in model.trucks.items())
        )


def grouped(pairs: Iterable[tuple[Key, Member]]) -> dict[Key, list[Member]]:
    groups = defaultdict(list)
    for key, member in pairs:
        groups[key].append(member)
    return groups

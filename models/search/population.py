"""A few good plans, and new ones bred from them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic

import numpy as np

from core.network import HUB
from models.search.layout import Layout, Stops
from models.search.runs import Found, V
from models.search.searcher import NOTHING


@dataclass(frozen=True)
class Population(Generic[V]):
    limit: int
    plans: tuple[Found[V], ...] = ()  # the best first

    @property
    def best(self: "Population[Stops]") -> Found[Stops]:
        return self.plans[0] if self.plans else NOTHING

    def joined_by(self, plans: Iterable[Found[V]]) -> "Population[V]":
        """One plan for each cost, or the best would soon fill the population with its copies."""
        distinct = {plan.rank: plan for plan in (*plans, *self.plans) if plan is not NOTHING}
        return Population(self.limit, tuple(distinct[rank] for rank in sorted(distinct)[: self.limit]))

    def parents(self, random: np.random.Generator) -> list[Found[V]]:
        """Two winners of a tournament: each is the lower of two draws."""
        return [self.plans[n] for n in random.integers(len(self.plans), size=(2, 2)).min(axis=1)]

    def breed(self: "Population[Stops]", layout: Layout, random: np.random.Generator) -> Stops:
        """One parent's voyages around a port, then the other's that mostly serve other cargo.

        The search that takes the child skips stops that it has twice, and places those that it lacks.
        """
        if not self.plans:
            return NOTHING.voyages
        mother, father = self.parents(random)
        away_nm = layout.network.nm[random.integers(HUB + 1, layout.port_count)].tolist()
        voyages = sorted(
            mother.voyages.split(),
            key=lambda voyage: min(away_nm[stop] for stop in voyage[1] if stop < layout.port_count),
        )
        inherited = voyages[: random.integers(1, len(voyages) // 2 + 2)]
        taken = {stop for _, stops in inherited for stop in stops}
        others = [
            (vessel, stops)
            for vessel, stops in father.voyages.split()
            if 2 * len(taken.intersection(stops)) < len(stops)
        ]
        return Stops.join([*inherited, *others])

"""The master's rows. Each counts a set of legs or lanes, so pricing sees its dual as a change of price."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.network import EPS, HUB
from models.capacity import capacity_steps
from models.proof.uses import Sparse, Uses

_WORTH_A_CUT = 0.05
_CUTS_A_PORT = 4  # in one round, so that the cuts spread over the network


@dataclass(frozen=True, eq=False)
class Row:
    uses: Ints
    lower: float
    upper: float
    weights: Floats | None = None  # of the uses; otherwise each counts once
    triple: int = 0  # three ports as bits: the row then counts the voyages that call at two or more of them

    @property
    def entries(self) -> Floats:
        return np.ones(len(self.uses)) if self.weights is None else self.weights


def plan_rows(uses: Uses, left_teu: float) -> list[Row]:
    """What every plan obeys that leaves no more than so much behind, with the cargo's rows first."""
    choices, network = uses.choices, uses.network
    spare_teu = max(left_teu - choices.impossible_teu, 0.0) + EPS
    # A call counts on the leg out of it, so that pricing ranks a leg's origins with their duals.
    cargo = [(uses.legs[:, port].ravel(), network.import_teu[port]) for port in choices.ports]
    cargo += [(uses.lanes[source], network.export_teu[source]) for source in choices.sources]
    rows = [Row(its_uses, float(teu > spare_teu + EPS), 1) for its_uses, teu in cargo]
    if spare_teu > 2 * EPS:
        weights = np.concatenate([np.full(len(its_uses), teu) for its_uses, teu in cargo])
        least_teu = sum(teu for _, teu in cargo) - spare_teu - EPS
        rows.append(Row(np.concatenate([row.uses for row in rows]), least_teu, math.inf, weights))
    rows += [
        Row(uses.legs[vessel, HUB], 0, network.count[vessel])
        for vessel in np.flatnonzero(np.isfinite(network.count))
    ]
    steps, steps_needed = capacity_steps(network.capacity_teu, choices.least_cargo_teu(spare_teu))
    return [
        *rows,
        Row(uses.legs[:, HUB].ravel(), steps_needed, math.inf, np.repeat(steps, len(network.ports))),
    ]


def even_duals(uses: Uses, rows: list[Row], plan_cost: float) -> dict[Row, float]:
    """A first guess for `plan_rows`: a source pays its cheapest lane, and all TEU share the rest."""
    choices, network = uses.choices, uses.network
    teu = np.concatenate([network.import_teu[choices.ports], network.export_teu[choices.sources]])
    trucking = np.concatenate([np.zeros(len(choices.ports)), network.lane_cost[choices.sources].min(axis=1)])
    duals = trucking + teu * max(plan_cost - trucking.sum(), 0) / max(teu.sum(), 1)
    return dict(zip(rows, duals.tolist(), strict=False))


def broken_triples(uses: Uses, voyages: Sparse, shares: Floats, most: int) -> list[Row]:
    """At most one voyage calls at two of any three ports (subset-row cuts), but fractions of several may."""
    ports = len(uses.network.ports)
    calls = (voyages @ uses.matrix_of(uses.legs[:, :, port] for port in range(ports)).T).toarray()
    calls[:, HUB] = 0
    shared = shares[:, None] * calls
    pairs = shared.T @ calls
    all_three = np.tensordot(shared[:, :, None] * calls[:, None, :], calls, axes=(0, 0))
    count = pairs[:, :, None] + pairs[:, None, :] + pairs[None, :, :] - 2 * all_three
    triples = np.argwhere(count > 1 + _WORTH_A_CUT)
    triples = triples[(np.diff(triples) > 0).all(axis=1)]
    rows: list[Row] = []
    times_used = np.zeros(ports)
    for triple in triples[np.argsort(-count[tuple(triples.T)], kind="stable")]:
        if len(rows) < most and times_used[triple].max() < _CUTS_A_PORT:
            times_used[triple] += 1
            rows.append(Row(uses.legs[:, :, triple].ravel(), 0, 1, triple=int((1 << triple).sum())))
    return rows

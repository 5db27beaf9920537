"""Exact pricing against every legal voyage, as the oracle lists them, at random prices."""

from functools import cache
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.network import build_network
from core.plan import Call, Plan, Voyage
from models.mip.choices import find_choices
from models.proof.pricing import Prices, Pricing
from models.proof.uses import Uses
from tests.cases import network_of
from tests.oracle import Oracle, tiny_draft

TOLERANCE = 1e-4
# Many calls for the search over routes, and many small sources for the search over loadings.
DRAFTS = {f"calls-{seed}": (seed, (5,), (2, 3), 0.5) for seed in range(12)}
DRAFTS |= {f"sources-{seed}": (seed, (2,), (9,), 0.4) for seed in range(12)}


@cache
def every_voyage(name):
    draft = tiny_draft(*DRAFTS[name])
    uses = Uses(find_choices(network_of(draft)))
    voyages = [
        Voyage(vessel, tuple(Call(*call) for call in calls)) for vessel, calls, _ in Oracle(draft).voyages
    ]
    return uses, voyages, uses.voyages_of(Plan(tuple(voyages)))


def random_prices(uses, seed):
    """Sources pay nearly in proportion to their size, which makes the hardest knapsacks."""
    random, network = np.random.default_rng(seed), uses.network
    costs = uses.cost.copy()
    costs[uses.legs] -= random.uniform(-300, 900, len(network.ports))[:, None]
    costs[uses.legs[:, 0]] -= network.fixed_cost[:, None]
    costs[uses.lanes] -= (network.export_teu * random.uniform(45, 50, len(network.sources)))[:, None]
    is_open = uses.possible & (random.random(len(costs)) < 0.95)
    triples = [sum(1 << port for port in ports) for ports in combinations(range(1, len(network.ports)), 3)]
    return Prices(np.where(is_open, costs, np.inf), np.array(triples), random.uniform(0, 300, len(triples)))


def reduced_costs(uses, voyages, matrix, prices):
    ports = [sum(1 << uses.network.port_index[id_] for id_ in voyage.ports) for voyage in voyages]
    fees = [
        sum(
            fee
            for three, fee in zip(prices.triples, prices.triple_fees, strict=True)
            if (its & int(three)).bit_count() > 1
        )
        for its in ports
    ]
    return matrix @ prices.uses + np.array(fees)


def least_by_last_port(voyages, costs):
    least = {}
    for voyage, cost in zip(voyages, costs, strict=True):
        least[voyage.ports[-1]] = min(least.get(voyage.ports[-1], 0), cost)
    return sum(least.values())


def priced(uses, prices, most_steps):
    work = Pricing(uses).price(prices, TOLERANCE, most_steps)
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


@pytest.mark.parametrize("name", DRAFTS)
def test_pricing_finds_the_best_voyages_and_only_legal_ones(name):
    uses, voyages, matrix = every_voyage(name)
    for seed in range(3):
        prices = random_prices(uses, seed)
        least = least_by_last_port(voyages, reduced_costs(uses, voyages, matrix, prices))
        result = priced(uses, prices, 10**9)
        found = [uses.to_plan(used > 0).voyages[0] for used in result.voyages.toarray()]
        assert result.complete
        assert result.least == pytest.approx(least, abs=0.001)
        assert least_by_last_port(found, reduced_costs(uses, found, result.voyages, prices)) == pytest.approx(
            least, abs=0.001
        )
        for voyage, cost in zip(found, result.voyages @ uses.cost, strict=True):
            schedule = evaluate(uses.network, Plan((voyage,)))
            assert schedule.is_legal
            assert schedule.cost == pytest.approx(cost)


@pytest.mark.parametrize("seed", range(4))
def test_pricing_that_is_cut_short_still_bounds_every_voyage(seed):
    uses = Uses(find_choices(build_network(generate(Recipe(10, 40, seed=seed, costs="study")))))
    prices = random_prices(uses, seed)
    whole, *partial = (priced(uses, prices, steps) for steps in (10**9, 10**4, 16))
    assert whole.complete
    assert not partial[-1].complete
    assert max(result.least for result in partial) <= whole.least + 1e-6


@pytest.mark.parametrize("seed", range(8))
def test_the_loading_of_one_route_matches_an_integer_program(seed):
    """Too many sources for the oracle, and enough that the limits have to be priced."""
    random = np.random.default_rng(seed)
    teu = random.uniform(8, 30, 18).round(seed % 2)
    profit = 50 * teu[:, None] + random.uniform(0, 60, (18, 3)) + [40, 0, 0]
    feeders = [{"id": "A", "import_teu": 20}, {"id": "B"}, {"id": "C", "import_teu": 70, "close_h": 6}]
    stops = ["H", "A", "B", "C"]
    network = network_of(
        {
            "format": 1,
            "ports": [{"id": "H", "role": "hub"}, *(port | {"teu_per_hour": 20} for port in feeders)],
            "sources": [{"id": f"S{number}", "teu": size} for number, size in enumerate(teu.tolist())],
            "vessels": [{"id": "V", "capacity_teu": 120, "speed_knots": 10, "cost_per_nm": 0}],
            "sailing": [{"from": origin, "to": to, "nm": 10} for origin, to in combinations(stops, 2)],
            "trucking": [
                {"source": f"S{number}", "port": port, "cost_per_teu": 0}
                for number in range(18)
                for port in "ABC"
            ],
        }
    )
    uses = Uses(find_choices(network))
    costs = np.full(len(uses), np.inf)
    costs[uses.legs[0, [0, 1, 2, 3], [1, 2, 3, 0]]], costs[uses.lanes[:, 1:]] = 0, -profit
    result = priced(uses, Prices(costs, np.array([]), np.array([])), 10**9)

    # C's window leaves 2 hours for exports before it, and B needs a source.
    rules = [
        LinearConstraint(np.kron(np.eye(18), [1, 1, 1]), ub=1),
        LinearConstraint(np.kron(teu, np.tri(3)), ub=[50, 40, 120]),
        LinearConstraint(np.kron(np.ones(18), [0, 1, 0]), lb=1),
    ]
    best = milp(-profit.ravel(), constraints=rules, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0})
    assert result.least == pytest.approx(best.fun, abs=0.01)

"""Re-planning a week around locked voyages."""

from functools import cache
from random import Random

import pytest

from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.network import build_network
from models.options import Options
from models.solve import solve
from tests.cases import network_of
from tests.week_oracle import tiny_week


def planned(network, solver="cg", **options):
    result = solve(network, Options(solver, seconds=120, iterations=1500, threads=1, **options))
    return evaluate(network, result.plan), result.report


@cache
def week():
    network = build_network(generate(Recipe(ports=8, sources=60, seed=3, rules="week")))
    return network, planned(network)[0]


@pytest.mark.parametrize("solver", ["cg", "two-stage"])
@pytest.mark.parametrize("seed", range(4))
def test_locked_voyages_sail_as_they_are_and_no_later_while_their_ships_do_other_work(solver, seed):
    network, before = week()
    places = sorted(Random(seed).sample(range(len(before.voyages)), 3))
    locked = tuple(before.plan.voyages[at] for at in places)
    after, report = planned(network, solver, start=before.plan, locked=locked, seed=seed)
    assert after.is_legal and not before.beats(after)
    for at, voyage in zip(places, locked, strict=True):
        assert after.voyages[after.plan.voyages.index(voyage)].load_h <= before.voyages[at].load_h + 1e-6
    assert (report.locked_voyages, report.bound, report.status) == (3, None, "feasible")


@pytest.mark.parametrize("solver", ["cg", "mip"])
@pytest.mark.parametrize("seed", range(20))
def test_locking_part_of_a_tiny_weeks_best_plan_keeps_it(solver, seed):
    network = network_of(tiny_week(seed))
    before, _ = planned(network)
    locked = before.plan.voyages[seed % 2 :: 2]
    after, report = planned(network, solver, start=before.plan, locked=locked)
    assert after.is_legal and set(locked) <= set(after.plan.voyages)
    assert not before.beats(after)
    assert report.bound is None or report.bound <= after.cost + 0.01

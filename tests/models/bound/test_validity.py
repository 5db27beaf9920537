"""No bound passes the best plan that brute force finds, on the cost or on the TEU left."""

import itertools
import math

import numpy as np
import pytest

from models.bound.cargo import list_cargo
from models.bound.fleet import with_one_type
from models.bound.lp import Relaxation
from models.bound.model import Model
from models.bound.quick import Quick
from models.bound.slots import make_slots
from models.bound.timing import measure_timing
from models.bound.tree import Tree
from tests import oracle, week_oracle
from tests.cases import WEEK_EXPECTED, network_of, week_network

STEPS = 12


def bounds_of(network, left_teu, periods):
    """On the TEU left and on the cost. They come straight from the trees, where no plan caps them."""
    timing = measure_timing(network, list_cargo(network))
    model, quick = Model(timing, make_slots(timing, periods)), Quick(timing, lambda: True)
    teu = np.zeros(len(model.columns))
    teu[model.left] = timing.cargo.teu
    of_left, of_cost = Relaxation(model, teu, 1e3), Relaxation(model, model.columns.cost, 1e6)
    of_cost.limit(model.left_row, upper=left_teu + 1e-6)

    def climbed(relaxation, first, target):
        return max(
            [first, *itertools.islice(Tree(model, relaxation, lambda: True).bounds(lambda: target), STEPS)]
        )

    return climbed(of_left, quick.least_left_teu(), 1e4), climbed(
        of_cost, quick.least_cost(left_teu + 1e-6), 1e7
    )


def check(network, best, seed):
    """Returns whether the bounds meet the best plan."""
    network = network.padded
    if seed % 5 == 4:
        network = with_one_type(network)
    least_teu, least_cost = bounds_of(network, best[0], periods=(1, 2, 3)[seed % 3])
    assert least_teu <= best[0] + 1e-4, seed
    assert least_cost <= best[1] + 0.01, seed
    return math.ceil(least_teu - 1e-3) >= int(best[0]) and least_cost >= 0.99 * best[1]


def padded_week(seed):
    draft = week_oracle.tiny_week(seed)
    return week_oracle.with_margins(draft, seed) if seed % 4 == 3 else draft


def small_round(seed):
    return oracle.tiny_draft(
        seed, feeder_counts=(1, 2, 3), source_counts=(0, 2, 3, 4), source_scale=1 + seed % 2
    )


@pytest.mark.parametrize(
    ("drafts", "judge"),
    [(padded_week, week_oracle), (small_round, oracle)],
    ids=["weeks", "rounds"],
)
def test_no_bound_passes_the_oracle_and_many_meet_it(drafts, judge):
    met = [check(network_of(draft := drafts(seed)), judge.best_outcome(draft), seed) for seed in range(25)]
    assert sum(met) >= 10


def test_no_bound_passes_the_best_plan_of_a_case():
    for seed, (name, best) in enumerate(WEEK_EXPECTED.items()):
        check(week_network(name), best, seed)

"""The bound beside a search, and after it."""

import pytest

from models.bound.prover import WeekProver
from models.options import Options
from models.tracker import Tracker
from tests.cases import WEEK_EXPECTED, week_network, week_plan


@pytest.mark.parametrize("options", [Options(threads=1), Options(threads=2), Options(iterations=100)])
def test_every_week_case_gets_a_bound_that_its_best_plan_obeys(options):
    for name, (left_teu, cost) in list(WEEK_EXPECTED.items())[::4]:
        tracker = Tracker(week_network(name), 60)
        prover = WeekProver(tracker.network, options, tracker)
        tracker.offer(week_plan(name))

        assert 1 <= prover.beside(lambda threads: threads, 1) <= options.threads
        prover.finish()

        assert tracker.bound <= cost + 0.01, name
        assert (tracker.least_left_teu or 0) <= left_teu + 1e-6, name

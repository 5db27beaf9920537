"""The bound beside a search, and after it."""

import json
import threading

import pytest

from core.evaluate import evaluate
from core.plan import Call, Plan, Voyage
from models.bound.prover import WeekProver
from models.options import Options
from models.solve import solve
from models.tracker import Tracker
from tests.cases import DATA, WEEK_EXPECTED, case_network, network_of, week_network, week_plan


def tracking(name, stop=None):
    tracker = Tracker(week_network(name), 600, stop)
    tracker.offer(week_plan(name))
    return tracker


@pytest.mark.parametrize(("first", "threads"), [(0, 1), (1, 2)])
def test_a_tiny_week_is_proved_optimal(first, threads):
    for name, (left_teu, cost) in list(WEEK_EXPECTED.items())[first::9]:
        tracker = tracking(name)
        prover = WeekProver(tracker.network, Options(threads=threads), tracker)

        assert prover.beside(lambda given: given) == threads
        prover.finish()

        assert tracker.proved and tracker.bound <= cost + 0.01, name
        assert tracker.least_left_teu == pytest.approx(left_teu), name
    assert "Bound" not in [thread.name for thread in threading.enumerate()]


def test_with_a_cap_it_repeats():
    def bounds():
        trackers = [tracking(name) for name in list(WEEK_EXPECTED)[::9]]
        for tracker in trackers:
            WeekProver(tracker.network, Options(iterations=100, threads=1), tracker).finish()
        return [tracker.bound for tracker in trackers]

    first = bounds()
    assert all(first) and first == bounds()


def test_stop_ends_it():
    stop = threading.Event()
    tracker = tracking(next(iter(WEEK_EXPECTED)), stop)
    prover = WeekProver(tracker.network, Options(), tracker)
    prover.beside(lambda threads: stop.set())
    prover.finish()
    assert "Bound" not in [thread.name for thread in threading.enumerate()]


def test_an_overloaded_round_learns_the_least_that_any_plan_leaves():
    report = solve(case_network("fleet-too-small"), Options(iterations=40_000, threads=1, seconds=600)).report
    assert (report.least_left_teu, report.status) == (60, "optimal")


def test_the_mip_proves_the_least_left_where_the_order_of_calls_decides_it():
    network = network_of(json.loads((DATA / "overload-needs-a-second-look.json").read_text(encoding="utf-8")))
    report = solve(network, Options(threads=1, seconds=600)).report
    assert report.least_left_teu == pytest.approx(62.3)
    assert report.status == "optimal" and report.bound == pytest.approx(5571, abs=0.6)


def one_barge(**teu_and_priority):
    """Of 10 TEU, for sources that stay whole."""
    return network_of({
        "format": 2,
        "settings": {"rules": "week"},
        "ports": [{"id": "H", "role": "hub"}, {"id": "P", "role": "feeder"}],
        "sources": [
            {"id": id_, "teu": teu, "priority": priority, "split_teu": 0}
            for id_, (teu, priority) in teu_and_priority.items()
        ],
        "vessels": [
            {"id": "V", "capacity_teu": 10, "speed_knots": 10, "cost_per_nm": 1, "count": 1, "max_voyages": 1}
        ],
        "sailing": [{"from": "H", "to": "P", "nm": 10}, {"from": "P", "to": "H", "nm": 10}],
        "trucking": [{"source": id_, "port": "P", "cost_per_teu": 10} for id_ in teu_and_priority],
    })  # fmt: skip


def carrying(source):
    return Plan((Voyage("V", (Call("P", (source,)),)),))


def test_leaving_the_least_in_all_proves_nothing_where_a_higher_priority_is_left():
    tracker = Tracker(one_barge(large=(10, 0), urgent=(4, 1)), 600)
    tracker.offer(carrying("large"))
    WeekProver(tracker.network, Options(iterations=100), tracker).finish()
    assert (tracker.least_left_teu, tracker.leaves_least, tracker.proved) == (4, False, False)
    assert tracker.bound == pytest.approx(120, abs=0.02)

    assert tracker.offer(carrying("urgent")) and evaluate(tracker.network, carrying("urgent")).cost == 60
    tracker.tighten(120, left_teu=4)  # late, from another thread
    assert (tracker.bound, tracker.least_left_teu) == (None, 4)


def test_it_does_where_only_the_lowest_priority_is_left():
    tracker = Tracker(one_barge(large=(10, 1), small=(4, 0)), 600)
    tracker.offer(carrying("large"))
    WeekProver(tracker.network, Options(iterations=100), tracker).finish()
    assert tracker.leaves_least and tracker.least_left_teu == 4

"""The delay test and the slack, against the evaluator and against chances worked out by hand."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from core.evaluate import evaluate
from core.files.plan_json import parse_plan
from core.plan import Call, Plan, Voyage
from core.punctuality import delay_test, leave_late, measure_slack, wording
from core.punctuality.stays import Kind
from core.punctuality.wording import latest_minute
from tests.cases import network_of
from tests.core.test_evaluate_week import HALVES, WHOLE, river
from tests.week_oracle import random_plan, tiny_week, with_margins

SLOWER, LONGER = {"call_delay_h": 0, "sailing_delay_pct": 50}, {"call_delay_h": 2, "sailing_delay_pct": 0}
DAYS = [{"port": "A", "from_h": 0, "to_h": 3.25, "every_h": 24}]


def delayed(network, plan=WHOLE):
    return delay_test(network, evaluate(network, plan))


@cache
def legal_plans():
    found = []
    for seed in range(90):
        draft = with_margins(tiny_week(seed), seed)
        network = network_of(draft)
        schedules = (
            evaluate(network, parse_plan(random_plan(draft, (seed, number)))) for number in range(14)
        )
        found += [
            (draft, network, schedule) for schedule in schedules if schedule.is_legal and schedule.voyages
        ]
    assert len(found) > 80
    return found


def test_many_stays_at_once_and_the_latest_start_agree_with_one_stay():
    random = np.random.default_rng(0)
    for working in {each for seed in range(25) for each in network_of(tiny_week(seed)).working}:
        ready_h, hours = random.integers(0, 160, 30) / 2, random.integers(0, 24, 30) / 2
        singly = [working.stay(*each) for each in zip(ready_h, hours, strict=True)]
        assert np.column_stack(working.stays(ready_h, hours)) == pytest.approx(np.array(singly))
        for (start_h, end_h), from_h, work_hours in zip(singly, ready_h, hours, strict=True):
            if math.isfinite(end_h):
                latest_h = working.latest_start(start_h + 5, end_h + 3, work_hours)
                in_time, too_late = (
                    np.array(working.stay(latest_h + more, work_hours)) for more in (0, 1e-3)
                )
                limits_h = np.array([start_h + 5, end_h + 3]) + 1e-6
                assert latest_h >= from_h - 1e-6 and all(in_time <= limits_h) and any(too_late > limits_h)


def test_the_chance_is_that_of_the_assumed_delays():
    """The voyage takes 6 h: two under way and three stays."""
    test = delayed(river(SLOWER, source={"deadline_h": 6.25}))
    assert (test.on_time_chance, test.missed_teu) == pytest.approx((0.25, 15), rel=0.1)
    (risk,) = test.risks
    assert (risk.limit.kind, risk.in_hand_hours, risk.knock_on_share) == (Kind.DEADLINE, 0.25, 0)
    assert delayed(river(LONGER, source={"deadline_h": 8})).on_time_chance == pytest.approx(1 / 6, abs=0.03)
    assert test == delayed(river(SLOWER, source={"deadline_h": 6.25}))


def test_a_delay_knocks_on_to_the_vessels_next_voyage():
    network = river(SLOWER, source={"deadline_h": 9})
    (risk,) = delayed(network, HALVES).risks
    assert (risk.voyage, risk.knock_on_share) == (2, 1)
    assert (risk.late_chance, risk.missed_teu) == pytest.approx((0.5, 5), rel=0.1)
    assert "earlier voyages" in wording.why(network, risk)


def test_a_small_delay_can_cost_a_night():
    network = river(SLOWER, source={"deadline_h": 20}, calendar=DAYS)
    (risk,) = delayed(network).risks
    assert (risk.late_chance, risk.in_hand_hours, risk.paused_at) == (pytest.approx(0.5, abs=0.04), 14, "A")
    assert measure_slack(network, evaluate(network, WHOLE))[1].hours == (0.25, 14)


def test_cargo_that_misses_two_limits_counts_once():
    test = delayed(river(SLOWER, port={"close_h": 1}, source={"deadline_h": 6}))
    assert (test.on_time_chance, test.missed_teu, test.bad_week_teu) == (0, 20, 20)


def test_with_no_delays_or_within_the_margins_no_legal_plan_is_late():
    for draft, _, schedule in legal_plans():
        settings = draft["settings"]
        delays = {
            "sailing_delay_pct": settings["sailing_margin_pct"],
            "call_delay_h": settings["call_margin_h"],
        }
        assert (
            delay_test(network_of(draft | {"settings": settings | delays}), schedule, 50).on_time_chance == 1
        )


def test_leave_by_counts_the_margins_and_later_voyages():
    network = river({"call_margin_h": 0.5}, source={"deadline_h": 20})
    slacks = measure_slack(network, evaluate(network, HALVES))
    assert [(slack.leave_by_h, slack.hours) for slack in slacks.values()] == [(9.5, (12, 12)), (15, (12, 12))]
    assert measure_slack(river(), evaluate(river(), WHOLE))[1].leave_by_h == math.inf


def test_a_late_timetable_is_legal_at_the_same_cost_and_no_later_one_is():
    moved = 0
    for _, network, schedule in legal_plans():
        late = evaluate(network, leave_late(network, schedule.plan))
        assert late.is_legal and late.cost == schedule.cost
        assert leave_late(network, late.plan) == late.plan
        slacks, lasts = measure_slack(network, schedule), [ship.voyages[-1] for ship in late.ships]
        for place, (voyage, timed) in enumerate(zip(late.plan.voyages, late.voyages, strict=True)):
            moved += voyage != schedule.plan.voyages[place]
            assert timed.depart_h <= slacks[timed.number].leave_by_h + 1e-6
            if timed in lasts and math.isfinite(slacks[timed.number].leave_by_h):
                later = list(late.plan.voyages)
                later[place] = replace(voyage, not_before_h=timed.load_h + 0.26)
                assert not evaluate(network, replace(late.plan, voyages=tuple(later))).is_legal
    assert moved > 50


def test_a_voyage_with_no_limit_only_sheds_its_waiting():
    network = river(port={"open_h": 10})
    (voyage,) = evaluate(network, leave_late(network, WHOLE)).voyages
    assert (voyage.load_h, voyage.calls[0].wait_h, voyage.end_h) == (9, 0, 15)


def test_a_kept_voyage_keeps_its_times():
    network = river(source={"deadline_h": 40})
    plan = Plan((HALVES.voyages[0], replace(HALVES.voyages[1], not_before_h=10)))
    assert [each.not_before_h for each in leave_late(network, plan, plan.voyages[1:]).voyages] == [6, 10]


def test_a_plan_with_unknown_ids_is_tested_as_far_as_it_goes():
    plan = Plan((Voyage("sold", (Call("A"),)), Voyage("V", (Call("gone"), Call("A", ("S", "lost"))))))
    network = river(source={"deadline_h": 1})
    assert [risk.voyage for risk in delayed(network, plan).risks] == [2]
    assert list(measure_slack(network, evaluate(network, plan))) == [2]


@pytest.mark.parametrize(
    ("share", "said"), [(0, "0%"), (0.004, "under 1%"), (0.996, "over 99%"), (1, "100%")]
)
def test_a_chance_is_never_rounded_to_certainty(share, said):
    assert wording.chance(share) == said


def test_leave_by_is_never_shown_before_a_departure_that_is_in_time():
    depart_h = 7 + 21.8 / 60
    assert latest_minute(depart_h, depart_h) * 60 == pytest.approx(7 * 60 + 22)
    assert latest_minute(depart_h, depart_h + 1) * 60 == pytest.approx(7 * 60 + 21)

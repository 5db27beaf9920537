"""The rules of a week, each broken in turn on a best plan of the case that shows it."""

from dataclasses import replace

import pytest

from core.evaluate import evaluate, ship_numbers
from core.plan import Call, Part, Plan, Voyage
from core.plan.schedule import Rule
from tests.cases import WEEK_EXPECTED, network_of, week_network, week_plan


@pytest.mark.parametrize("name", WEEK_EXPECTED)
def test_a_best_plan_is_legal_at_its_cost(name):
    schedule = evaluate(week_network(name), week_plan(name))
    assert schedule.violations == ()
    assert (schedule.left_teu, schedule.cost) == pytest.approx(WEEK_EXPECTED[name])


def river(settings=None, hub=None, port=None, source=None, vessel=None, calendar=()):
    """An hour to port A and an hour back, with 10 TEU handled in an hour at either end."""
    return network_of(
        {
            "settings": {"rules": "week"} | (settings or {}),
            "ports": [
                {"id": "H", "role": "hub", "teu_per_hour": 10} | (hub or {}),
                {"id": "A", "teu_per_hour": 10} | (port or {}),
            ],
            "sources": [{"id": "S", "teu": 20, "tonnes": 200} | (source or {})],
            "vessels": [
                {"id": "V", "capacity_teu": 50, "speed_knots": 10, "cost_per_nm": 1} | (vessel or {})
            ],
            "sailing": [{"from": "H", "to": "A", "nm": 10}],
            "trucking": [
                {"source": "S", "port": "A", "cost_per_teu": 2, "hours": 1},
                {"source": "S", "port": "H", "cost_per_teu": 7, "hours": 4},
            ],
            "calendar": list(calendar),
        }
    )


def sailing(*teu):
    return Plan(tuple(Voyage("V", (Call.of("A", [Part("S", part)]),), ship=1) for part in teu))


WHOLE, HALVES, BY_ROAD = sailing(None), sailing(10, 10), Plan(trucked=(Part("S"),))
ROAD = {"direct_trucking": True}


@pytest.mark.parametrize(
    ("cells", "plan", "rule", "amount"),
    [
        ({"port": {"max_calls": 1}}, HALVES, Rule.CALLS, 1),
        ({"vessel": {"max_voyages": 1}}, HALVES, Rule.VOYAGES, 1),
        ({"source": {"split_teu": 0}}, HALVES, Rule.SPLIT, 1),
        ({"source": {"split_teu": 0}}, sailing(10), Rule.SPLIT, 1),
        ({"source": {"split_teu": 2}}, sailing(9, 11), Rule.SPLIT, 1),
        ({}, sailing(20, 0), Rule.SPLIT, 0),
        ({}, sailing(15, 10), Rule.REPEATED, 5),
        ({"vessel": {"capacity_tonnes": 140}}, sailing(15, 5), Rule.WEIGHT, 10),
        ({"vessel": {"until_h": 3.5}}, WHOLE, Rule.VESSEL_DUE, 0.5),
        ({"source": {"deadline_h": 5}}, WHOLE, Rule.DEADLINE, 1),
        ({"source": {"direction": "import", "ready_h": 3, "deadline_h": 7}}, WHOLE, Rule.DELIVERY, 2),
        ({"calendar": [{"port": "A", "from_h": 0, "to_h": 2}]}, WHOLE, Rule.WORKING_TIME, 0),
        (
            {"port": {"close_h": 5}, "calendar": [{"port": "A", "from_h": 8, "to_h": 20}]},
            WHOLE,
            Rule.WINDOW,
            3,
        ),
        ({}, BY_ROAD, Rule.ROAD, 0),
        ({"settings": ROAD, "source": {"port": "A"}}, BY_ROAD, Rule.ROAD, 0),
        ({"settings": ROAD, "source": {"ready_h": 2}, "hub": {"close_h": 5}}, BY_ROAD, Rule.ROAD, 1),
        (
            {"settings": {"rules": "round"}, "port": {"import_teu": 5, "max_calls": 2}},
            Plan((Voyage("V", (Call("A", ("S",), import_teu=0),)),)),
            Rule.IMPORTS,
            5,
        ),
    ],
)
def test_each_rule_is_a_violation_of_its_own(cells, plan, rule, amount):
    violations = evaluate(river(**cells), plan).violations
    assert [(violation.rule, violation.amount) for violation in violations] == [(rule, pytest.approx(amount))]


def test_work_pauses_overnight_and_the_next_voyage_waits_for_the_landing():
    days = [{"port": "A", "from_h": 8, "to_h": 8.5, "every_h": 24}]
    first, second = evaluate(river(calendar=days), HALVES).voyages
    assert (first.calls[0].start_h, first.calls[0].leave_h, first.back_h, first.end_h) == (
        8,
        32.5,
        33.5,
        34.5,
    )
    assert (second.load_h, second.calls[0].start_h) == (34.5, 56)


def test_loading_waits_for_not_before():
    plan = Plan((replace(WHOLE.voyages[0], not_before_h=48),))
    assert evaluate(river(), plan).voyages[0].load_h == 48


def test_costs_and_what_is_left_of_a_split_source():
    network = river(ROAD | {"split_cost": 100}, port={"fee_per_teu": 3}, vessel={"hire_cost": 1000})
    schedule = evaluate(network, replace(sailing(5, 5), trucked=(Part("S", 4),)))
    assert schedule.costs.by_kind() == {
        "Vessel fixed": 0, "Sailing": 40, "Call fees": 0, "Trucking": 20,
        "Hire": 1000, "Handling": 30, "Splitting": 200, "By road": 28,
    }  # fmt: skip
    assert (schedule.source_left_teu, schedule.barge_teu, schedule.road_teu) == ({"S": 6}, 10, 4)
    assert (schedule.utilisation, schedule.teu_mile_utilisation) == (0.1, 0.05)


def test_a_voyage_with_no_ship_has_one_that_no_other_has():
    plan = Plan(
        tuple(Voyage(vessel, (), ship) for vessel, ship in [("V", None), ("V", 1), ("W", None), ("V", None)])
    )
    assert ship_numbers(plan) == [2, 1, 1, 3]


@pytest.mark.parametrize(
    ("margins", "plan", "late_h"),
    [
        ({"sailing_margin_pct": 150}, WHOLE, 1),  # 6 h of which 2 under way
        ({"call_margin_h": 1}, WHOLE, 1),  # loading, the call and landing
        ({"call_margin_h": 0.25}, HALVES, 1.5),  # the first voyage holds up the second
    ],
)
def test_a_margin_breaks_a_rule_and_changes_no_time_or_cost(margins, plan, late_h):
    plain, network = (river(settings, source={"deadline_h": 8}) for settings in ({}, margins))
    schedule = evaluate(network, plan)
    assert replace(schedule, violations=()) == evaluate(plain, plan)
    (broken,) = schedule.violations
    assert (broken.rule, broken.place, broken.amount) == (Rule.MARGIN, "S", pytest.approx(late_h))
    assert "margins for delay" in broken.message
    assert [late.rule for late in evaluate(network.padded, plan).violations] == [Rule.DEADLINE]


def test_what_is_late_anyway_is_not_blamed_on_the_margin():
    network = river({"call_margin_h": 1}, source={"deadline_h": 5})
    assert [broken.rule for broken in evaluate(network, WHOLE).violations] == [Rule.DEADLINE]


def test_a_network_is_padded_once_and_stays_a_round():
    network = river({"rules": "round", "sailing_margin_pct": 25, "call_margin_h": 1})
    assert network.is_round and network.padded.is_round and network.padded.padded is network.padded
    assert (network.padded.speed_knots.tolist(), network.padded.call_hours.tolist()) == ([8], [1, 1])


def test_one_teu_of_a_higher_priority_outweighs_all_below():
    network = river({"rules": "round"}, source={"priority": 1, "teu": 1}, port={"import_teu": 30})
    assert not network.is_round and network.priorities == (1, 0)
    assert river({"rules": "round"}, source={"priority": 1}).is_round
    source, imports = (
        evaluate(network, Plan((Voyage("V", (call,)),)))
        for call in (Call("A", ("S",), import_teu=0), Call("A"))
    )
    assert (source.left_by_priority, imports.left_by_priority) == ({0: 30}, {1: 1})
    assert source.beats(imports) and not imports.beats(source)
    assert source.leaves_less_than(imports) and not source.leaves_no_more_than(imports)

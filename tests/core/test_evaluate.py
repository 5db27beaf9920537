import pytest

from core.evaluate import evaluate
from core.plan import Call, Plan, Voyage
from core.plan.schedule import Costs, Rule
from tests.cases import network_of


@pytest.fixture
def draft():
    return {
        "ports": [
            {"id": "H", "name": "Nansha", "role": "hub", "open_h": 1, "teu_per_hour": 50, "call_hours": 0.5},
            {"id": "A", "name": "Rongqi", "import_teu": 30, "open_h": 6, "teu_per_hour": 25, "call_fee": 70},
            {"id": "B", "name": "Xiaolan", "import_teu": 20, "call_hours": 1},
        ],
        "sources": [{"id": "S", "teu": 45, "ready_h": 5, "deadline_h": 20}],
        "vessels": [{"id": "V", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 2, "fixed_cost": 500}],
        "sailing": [
            {"from": "H", "to": "A", "nm": 20},
            {"from": "A", "to": "B", "nm": 10},
            {"from": "H", "to": "B", "nm": 99},
            {"from": "B", "to": "H", "nm": 30},
        ],
        "trucking": [{"source": "S", "port": "A", "cost_per_teu": 4, "hours": 2}],
    }


ROUND = Voyage("V", (Call("A", ("S",)), Call("B")))


def judged(draft, *voyages):
    return evaluate(network_of(draft), Plan(voyages))


def test_times_loads_and_costs(draft):
    schedule = judged(draft, ROUND)
    (voyage,) = schedule.voyages
    assert (voyage.load_h, voyage.depart_h, voyage.back_h, voyage.due_h) == (1, 2.5, 15, 20)
    assert [(c.arrive_h, c.start_h, c.leave_h, c.aboard_teu) for c in voyage.calls] == [
        (4.5, 7, 10, 65),
        (11, 11, 12, 45),
    ]
    assert schedule.costs == Costs(fixed=500, sailing=120, call_fees=70, trucking=180)
    assert (schedule.is_legal, schedule.left_teu, schedule.utilisation) == (True, 0, 0.65)


@pytest.mark.parametrize(
    ("table", "row", "cells", "rule", "amount", "message"),
    [
        ("ports", 2, {"close_h": 8.5}, Rule.WINDOW, 2.5, "Voyage 1 reaches Xiaolan 2.5 h after it closes"),
        (
            "ports",
            1,
            {"close_h": 6},
            Rule.WINDOW,
            1,
            "Voyage 1 waits for its trucks at Rongqi until 1 h after it closes",
        ),
        ("ports", 0, {"close_h": 14}, Rule.DEADLINE, 1, "Voyage 1 is back at Nansha 1 h after it closes"),
        (
            "sources",
            0,
            {"deadline_h": 12},
            Rule.DEADLINE,
            3,
            "Voyage 1 is back at Nansha 3 h after the deadline of S",
        ),
        (
            "vessels",
            0,
            {"capacity_teu": 60},
            Rule.CAPACITY,
            5,
            "Voyage 1 leaves Rongqi with 65 TEU on a vessel of 60 TEU",
        ),
        ("vessels", 0, {"count": 0}, Rule.FLEET, 1, "The plan sails 1 vessel of type V, and the fleet has 0"),
        (
            "ports",
            2,
            {"max_vessel_teu": 0},
            Rule.SIZE,
            100,
            "Voyage 1 calls with a vessel of 100 TEU at Xiaolan, which is shut",
        ),
        (
            "sailing",
            1,
            {"allowed": False},
            Rule.LEG,
            0,
            "Voyage 1 sails from Rongqi to Xiaolan, which is not allowed",
        ),
        (
            "sources",
            0,
            {"port": "B"},
            Rule.LANE,
            0,
            "Voyage 1 loads S at Rongqi, but it is pinned to Xiaolan",
        ),
        ("ports", 2, {"import_teu": 0}, Rule.EMPTY, 0, "Voyage 1 calls at Xiaolan with nothing to handle"),
    ],
)
def test_each_broken_rule_is_reported(draft, table, row, cells, rule, amount, message):
    draft[table][row].update(cells)
    assert [(v.rule, v.amount, v.message) for v in judged(draft, ROUND).violations] == [
        (rule, amount, message)
    ]


def test_work_may_start_at_the_closing_hour(draft):
    draft["ports"][1]["close_h"] = 7
    assert judged(draft, ROUND).is_legal


def test_a_port_is_called_once(draft):
    (violation,) = judged(draft, ROUND, Voyage("V", (Call("B"),))).violations
    assert (violation.rule, violation.place) == (Rule.REPEATED, "B")


def test_a_plan_outlives_the_deletion_of_what_it_uses(draft):
    schedule = judged(draft, Voyage("V", (Call("gone"), Call("A", ("lost",)))), Voyage("sold", (Call("B"),)))
    assert [(v.rule, v.place) for v in schedule.violations] == [
        (Rule.UNKNOWN, id_) for id_ in ("gone", "lost", "sold")
    ]
    assert schedule.left_teu == 20 + 45


def test_fewer_teu_left_beats_any_cost(draft):
    assert judged(draft, ROUND).beats(judged(draft))
    assert not judged(draft).beats(judged(draft, ROUND))

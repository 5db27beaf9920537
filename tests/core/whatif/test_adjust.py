import pytest

from core.evaluate import evaluate
from core.plan import Plan
from core.whatif.adjust import change_vessel, move_call, move_source, sail_alone
from core.whatif.levers import Lever, pull
from core.whatif.why import Margin, other_ports, tightest
from tests.cases import network_of
from tests.river import PLAN, river, voyage

NETWORK = network_of(river())
FIRST, SECOND = PLAN.voyages


@pytest.mark.parametrize(
    ("plan", "voyages"),
    [
        (move_source(NETWORK, PLAN, "A", "X"), [voyage("V200", R="", X="BA"), SECOND]),
        (move_source(NETWORK, PLAN, "C", "X"), [voyage("V200", R="A", X="BC")]),
        (move_source(NETWORK, PLAN, "C", None), [FIRST]),
        # Zhuhai is too shallow for the vessel that passes nearest.
        (move_source(NETWORK, Plan((FIRST,)), "C", "Z"), [FIRST, SECOND]),
        (move_call(PLAN, "X", 1, 1), [voyage("V200", X="B", R="A"), SECOND]),
        (move_call(PLAN, "X", 2, 2), [voyage("V200", R="A"), voyage("V100", Z="C", X="B")]),
        (move_call(PLAN, "Z", 1, 2), [voyage("V200", R="A", Z="C", X="B")]),
        (move_call(PLAN, "Z", 2, 1), [FIRST, SECOND]),
        (sail_alone(PLAN, "R", "V100"), [voyage("V200", X="B"), SECOND, voyage("V100", R="A")]),
        (change_vessel(PLAN, 1, "V100"), [voyage("V100", R="A", X="B"), SECOND]),
    ],
)
def test_hand_moves(plan, voyages):
    assert list(plan.voyages) == voyages


def reasons(source, network=NETWORK, plan=PLAN):
    return [(one.label, one.extra_cost, one.remark) for one in other_ports(network, plan, source)]


def test_other_ports_give_a_price_or_a_rule():
    assert reasons("A") == [("Xiaolan", 120, "On voyage 1"), ("Zhuhai", 240, "On voyage 2")]
    assert reasons("B")[1] == ("Rongqi", None, "No trucking lane leads there")
    assert reasons("C")[0][1:] == (None, "The source is pinned to Zhuhai")
    heavy = network_of(pull(river(), Lever("exports", 50, "A")))
    assert reasons("A", heavy)[1] == (
        "Zhuhai",
        None,
        "Voyage 2 leaves Zhuhai with 110 TEU on a vessel of 100 TEU",
    )


def test_a_larger_vessel_is_offered_where_only_that_makes_room():
    plan = Plan((voyage("V100", R="A"), voyage("V100", X="B"), SECOND))
    assert reasons("A", plan=plan)[1] == ("Xiaolan", 520, "On voyage 2, if it sails with V200")


def test_each_price_is_the_evaluators():
    for source in "AB":
        for one in other_ports(NETWORK, PLAN, source):
            if one.plan:
                moved = evaluate(NETWORK, one.plan)
                assert (moved.is_legal, moved.cost) == (True, 3670 + one.extra_cost)


def test_the_tightest_limit():
    first, second = evaluate(NETWORK, PLAN).voyages
    assert tightest(NETWORK, first) == Margin("Xiaolan closes Mon 1 Mar 12:30", 3.5)
    assert tightest(NETWORK, second) is None
    hurried = network_of(pull(river(), Lever("deadline", -30)))
    assert tightest(hurried, evaluate(hurried, PLAN).voyages[0]) == Margin("A is due Mon 1 Mar 10:00", -1)

from types import SimpleNamespace

import pytest

from core.evaluate import evaluate
from core.plan import LOCKS_NOTE, Call, Plan, SolverReport, Voyage
from core.plan.certainty import (
    bound_in_words,
    caveat,
    gap_in_short,
    gap_pct,
    proved,
    proved_change,
    why_no_gap,
)
from core.plan.schedule import Costs
from core.workspace import Totals
from tests.cases import network_of
from tests.work import CHEAP, DEAR, draft


@pytest.fixture(params=[lambda network, schedule: schedule, Totals.of], ids=["schedules", "totals"])
def figures(request):
    def figures(plan, cells=None):
        network = network_of(cells or draft())
        return request.param(network, evaluate(network, plan))

    return figures


def test_a_gap_is_a_share_of_the_other_solvers_cost(figures):
    assert gap_pct(figures(DEAR), figures(CHEAP)) == pytest.approx(100 * 80 / 340)
    assert gap_pct(figures(CHEAP), figures(DEAR)) == pytest.approx(-100 * 80 / 260)


def test_no_gap_without_a_plan(figures):
    assert gap_pct(None, figures(CHEAP)) is gap_pct(figures(CHEAP), None) is None


def test_no_gap_between_different_cargo_even_of_equal_teu(figures):
    cells = draft()
    cells["sources"] = [{"id": id_, "teu": 5} for id_ in ("S1", "S2")]
    cells["trucking"] = [{"source": id_, "port": "A", "cost_per_teu": 1} for id_ in ("S1", "S2")]
    one, other = (figures(Plan((Voyage("V100", (Call("A", (id_,)),)),)), cells) for id_ in ("S1", "S2"))
    assert gap_pct(one, other) is None
    assert why_no_gap(one, other) == "the plans carry different cargo, though as many TEU"
    assert gap_pct(one, one) == 0


def test_plans_that_cost_nothing(figures):
    cells = draft()
    cells["vessels"][1] |= {"fixed_cost": 0, "cost_per_nm": 0}
    assert gap_pct(figures(CHEAP, cells), figures(CHEAP, cells)) == 0
    assert gap_pct(figures(CHEAP, cells), figures(DEAR, cells)) is None


@pytest.mark.parametrize(
    ("solver", "status", "stopped", "expected"),
    [
        ("mip", "optimal", False, None),
        ("mip", "feasible", False, "ran out of time"),
        ("mip", "no_plan", False, "no plan found in the time"),
        ("mip", "no_plan", True, "stopped before it had a plan"),
        ("mip", "declined", False, "declined"),
        ("cg", "feasible", False, None),
        ("cg", "feasible", True, "stopped early"),
    ],
)
def test_caveats(solver, status, stopped, expected):
    assert caveat(SolverReport(solver, status, 1, stopped=stopped)) == expected


@pytest.mark.parametrize(
    ("bound", "share"),
    [(992, "0.8%"), (991.99, "0.9%"), (999.61, "0.04%"), (999.89, "0.02%"), (875, "12.5%"), (-5, "100%")],
)
def test_the_gap_to_a_bound_is_rounded_up(bound, share):
    assert bound_in_words(1000, bound) == f"No plan can be more than {share} cheaper."


@pytest.mark.parametrize(
    ("terms", "sentence"),
    [
        ({"bound": 999.9}, "Proved optimal."),
        ({"bound": 1000, "locked": True}, "Proved optimal among plans that keep the locked voyages."),
        (
            {"bound": 1000, "left_teu": 5, "optimal": True},
            "Proved optimal: no plan leaves less behind, or as little at a lower cost.",
        ),
        (  # another plan may leave less
            {"bound": 1000, "left_teu": 5},
            "It is not proved that so much must stay behind. "
            "No plan that leaves as little behind can be more than 0.01% cheaper.",
        ),
        (
            {"bound": None, "left_teu": 220, "least_left_teu": 212.349},
            "No plan leaves less than 212.34 TEU behind. "
            "One that carries up to 7.66 TEU more than this plan may exist.",
        ),
        (
            {"bound": 1000, "left_teu": 5, "least_left_teu": 0, "optimal": True},
            "Proved optimal: no plan leaves less behind in order of priority, or as little at a lower cost.",
        ),
        ({"bound": None, "left_teu": 5, "least_left_teu": 0}, None),
        (
            {"bound": 900, "left_teu": 5, "locked": True, "least_left_teu": 5},
            "No plan that keeps the locked voyages leaves less than 5 TEU behind. "
            "No plan that keeps the locked voyages and leaves as little behind can be more than 10% cheaper.",
        ),
        ({"bound": None}, None),
        ({"bound": 1001}, None),
    ],
)
def test_a_bound_says_which_plans_it_covers(terms, sentence):
    assert bound_in_words(1000, **terms) == sentence


def test_an_older_report_marks_its_locks_in_a_note(figures):
    report = SolverReport("mip", "optimal", 1, 260, notes=(LOCKS_NOTE,))
    assert proved(figures(CHEAP), report) == "Proved optimal among plans that keep the locked voyages."


def test_nothing_is_proved_of_a_plan_that_breaks_a_rule(figures):
    twice = Plan(CHEAP.voyages * 2)
    assert proved(figures(twice), SolverReport("cg", "feasible", 1, 260)) is None


def saved(cost, bound, status="feasible", currency="CNY", left=(), broken=0, locked=0):
    totals = Totals(currency, Costs(cost), {}, 1, 100, 10 * len(left), (), left, broken)
    report = SolverReport("cg", status, 1, bound, locked_voyages=locked)
    return SimpleNamespace(totals=totals, result=SimpleNamespace(report=report))


@pytest.mark.parametrize(
    ("before", "after", "within", "span"),
    [
        (saved(1000, 990), saved(1020, 995), True, "between -¥5 and +¥30"),
        (saved(1000, 990), saved(1020, 1000), True, "between ¥0 and +¥30"),
        # The cheaper plan's gap is wider than the difference, but can only add to it.
        (saved(1000, 800.5), saved(1020, 1010), False, "between +¥10 and +¥220"),
        (saved(1020, 1010), saved(1000, 800.5), False, "between -¥220 and -¥10"),
        (saved(1000, 999.95, "optimal"), saved(1020, 1020, "optimal"), False, "are proved optimal"),
        (saved(1000, 1000, "optimal"), saved(1000.05, 999.99, "optimal"), True, "between -¥0.01 and +¥0.05"),
        (saved(1000, 990, left=("S",)), saved(1020, 995, left=("S",)), True, "that leave as little behind"),
    ],
)
def test_a_difference_lies_within_the_gaps_when_the_ranges_meet(before, after, within, span):
    change = proved_change(before, after)
    assert change.within_gaps == within == ("within" in change.in_words())
    assert span in change.in_words()


@pytest.mark.parametrize(
    "other",
    [
        saved(1020, None),
        saved(1020, 995, locked=1),
        saved(1020, 995, left=("S",)),
        saved(1020, 995, currency="EUR"),
        saved(1020, 995, broken=1),
        saved(1020, 1030),
        saved(1000, 995),
    ],
)
def test_nothing_is_claimed_of_bounds_that_cover_something_else(other):
    assert proved_change(saved(1000, 990), other) is None
    assert proved_change(other, saved(1000, 990)) is None


def test_a_gap_in_a_table_keeps_its_scope():
    plans = saved(1000, 992), saved(1000, 1000, locked=2), saved(1000, 992, left=("S",)), saved(1000, None)
    assert [gap_in_short(plan.totals, plan.result.report) for plan in plans] == [
        "0.8%", "Optimal, with its locks", "0.8%, but less might be left", None,
    ]  # fmt: skip

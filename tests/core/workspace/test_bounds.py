import shutil

import pytest

from core.plan import LOCKS_NOTE, Plan, Result, SolverReport, Tightening
from core.scenario.parsing import parse_scenario
from core.workspace import Missing, Workspace
from tests.cases import DATA
from tests.river import PLAN, river
from tests.work import CHEAP, DEAR, draft, result

LOCK = PLAN.voyages[:1]


def proof(plan, *bounds, status="feasible", **report):
    """Ten seconds, with a bound after each of the first few."""
    steps = tuple(Tightening(second, bound) for second, bound in enumerate(bounds, 1))
    return Result(
        plan, SolverReport("cg", status, 10, max(bounds, default=None), bound_history=steps, **report)
    )


@pytest.fixture
def save(workspace, week):
    return lambda outcome, to=week, **more: workspace.plans.save(to.id, to.inputs, outcome, **more)


@pytest.fixture
def on_river(workspace):
    return workspace.add(parse_scenario(river()))


def test_a_proof_adds_its_bound_and_keeps_the_better_plan_aside(workspace, week, save, tmp_path):
    plan_id = save(result(DEAR, "hand"))
    workspace.plans.add_proof(plan_id, proof(CHEAP, 200, 260, status="optimal"))
    (saved,) = Workspace(tmp_path).plans.history(week.id)
    report = saved.result.report
    assert (saved.id, saved.plan, report.name, report.status) == (plan_id, DEAR, "hand", "feasible")
    assert (report.bound, report.seconds, saved.proof.seconds) == (260, 1, 10)
    assert report.bound_history == (Tightening(2, 200), Tightening(3, 260))
    assert saved.proof.better.plan == CHEAP


def test_a_second_proof_never_loosens_the_bound_or_loses_the_better_plan(workspace, save):
    plan_id = save(result(DEAR))
    for each in (proof(CHEAP, 200), proof(DEAR, 150), proof(DEAR, notes=("Too large.",))):
        workspace.plans.add_proof(plan_id, each)
        saved = workspace.plans.get(plan_id)
        assert (saved.result.report.bound, saved.proof.better.plan) == (200, CHEAP)
    assert saved.proof.notes == ("Too large.",)
    workspace.plans.add_proof(plan_id, proof(DEAR, 150, 220))
    assert workspace.plans.get(plan_id).result.report.bound_history == (
        Tightening(2, 200),
        Tightening(33, 220),
    )


def test_a_checkpoint_of_a_proof_is_not_counted_twice(workspace, save):
    plan_id = save(result(DEAR))
    workspace.plans.add_proof(plan_id, proof(DEAR, 100))
    workspace.plans.add_proof(plan_id, proof(DEAR, 100, 200), counted_s=10)
    saved = workspace.plans.get(plan_id)
    assert (saved.proof.seconds, saved.proof.better) == (10, None)
    assert saved.result.report.bound_history == (Tightening(2, 100), Tightening(3, 200))


@pytest.mark.parametrize(
    ("bound", "said", "status"),
    [(259.98, "optimal", "optimal"), (259.9, "optimal", "feasible"), (260, "feasible", "feasible")],
)
def test_optimal_takes_both_a_closed_gap_and_the_proof_s_word(workspace, save, bound, said, status):
    plan_id = save(result(CHEAP, "two-stage"))
    workspace.plans.add_proof(plan_id, proof(CHEAP, bound, status=said))
    assert workspace.plans.get(plan_id).result.report.status == status


@pytest.mark.parametrize("plan", [Plan(), Plan(DEAR.voyages * 2)], ids=["leaves more", "breaks a rule"])
def test_a_plan_that_the_bound_does_not_cover_gains_none(workspace, save, plan):
    plan_id = save(result(plan, "hand"))
    workspace.plans.add_proof(plan_id, proof(CHEAP, 0))
    saved = workspace.plans.get(plan_id)
    assert (saved.result.report.bound, saved.proof.better.plan) == (None, CHEAP)


def test_a_later_plan_for_the_same_cells_has_the_bound_unless_it_measures_a_solver(workspace, week, save):
    workspace.plans.add_proof(save(result(DEAR)), proof(CHEAP, 260, status="optimal"))
    again = workspace.plans.get(save(result(CHEAP, bound=100))).result.report
    assert (again.bound, again.status) == (260, "optimal")
    assert workspace.plans.get(save(result(CHEAP), purpose="compare")).result == result(CHEAP)
    edited = workspace.edit(week.id, week.revision, draft(import_teu=30))
    assert workspace.plans.get(save(result(CHEAP), edited)).result == result(CHEAP)


def test_the_chosen_plan_gains_what_a_comparison_proves_and_so_does_one_brought_back(workspace, week, save):
    earlier, current = save(result(DEAR, bound=100)), save(result(CHEAP))
    save(result(CHEAP, "mip", "optimal", bound=260), purpose="compare")
    saved = workspace.plans.current(week.id)
    assert (saved.id, saved.result.report.status, saved.result.report.name) == (current, "optimal", "cg")
    workspace.plans.choose(earlier)
    report = workspace.plans.current(week.id).result.report
    assert (report.bound, report.status) == (260, "feasible")


def test_a_bound_under_locks_holds_only_while_they_do(workspace, save, on_river):
    plan_id = save(result(PLAN), on_river)

    def after(outcome, locked):
        workspace.plans.add_proof(plan_id, outcome, locked)
        report = workspace.plans.get(plan_id).result.report
        steps = [step.bound for step in report.bound_history]
        return report.bound, steps, report.locked_voyages, LOCKS_NOTE in report.notes

    assert after(proof(PLAN, 3000), ()) == (3000, [3000], 0, False)
    assert after(proof(PLAN, 3500, locked_voyages=1), LOCK) == (3500, [3000, 3500], 1, True)
    assert workspace.plans.get(save(result(PLAN), on_river)).result.report.bound == 3000
    assert after(proof(PLAN, 2000), ()) == (3000, [3000], 0, False)
    assert after(proof(PLAN, 2500, locked_voyages=1), PLAN.voyages[1:])[0] == 3000
    assert after(proof(PLAN, 2500, locked_voyages=1), LOCK)[0] == 3500


def test_a_bound_whose_locks_were_not_recorded_stays_with_its_own_plan(workspace, save, on_river):
    released = result(PLAN, "mip", "optimal", bound=3670, notes=(LOCKS_NOTE,))
    assert workspace.plans.get(save(released, on_river)).result == released
    assert workspace.plans.get(save(result(PLAN), on_river, locked=LOCK)).result.report.bound is None


def test_a_plan_of_the_first_release_can_be_proved(tmp_path):
    shutil.copy(DATA / "formats" / "workspace-1.sqlite", tmp_path / "workspace.sqlite")
    workspace = Workspace(tmp_path)
    before = workspace.plans.current(workspace.scenarios()[1].id)
    assert (before.plan, before.proof) == (DEAR, None)
    workspace.plans.add_proof(before.id, proof(DEAR, 255))
    after = workspace.plans.get(before.id)
    assert (after.result.report.bound, after.totals, after.saved_at) == (255, before.totals, before.saved_at)


def test_a_proof_of_a_deleted_plan_says_so(workspace, week, save):
    plan_id = save(result(DEAR))
    workspace.delete(week.id)
    with pytest.raises(Missing):
        workspace.plans.add_proof(plan_id, proof(DEAR, 100))


def test_the_least_left_is_kept_and_serves_later_plans(workspace, week, save, tmp_path):
    plan_id = save(result(Plan(), "hand"))
    workspace.plans.add_proof(plan_id, proof(Plan(), least_left_teu=12))
    workspace.plans.add_proof(plan_id, proof(Plan(), least_left_teu=5))
    report = Workspace(tmp_path).plans.get(plan_id).result.report
    assert (report.least_left_teu, report.bound) == (12, None)
    assert workspace.plans.get(save(result(Plan(), "two-stage"))).result.report.least_left_teu == 12

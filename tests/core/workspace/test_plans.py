import pytest

from core.plan import Improvement, Plan
from core.workspace import Missing, Workspace, plans
from tests.work import CHEAP, DEAR, draft, result


@pytest.fixture
def save(workspace, week):
    return lambda found, **how: workspace.plans.save(week.id, week.inputs, found, **how)


def test_a_result_comes_back_whole(save, week, tmp_path):
    found = result(
        CHEAP, bound=250.5, notes=("A note.",), history=(Improvement(0.5, 260, 0),), details={"n": 3}
    )
    save(found, limit_s=10)
    saved = Workspace(tmp_path).plans.current(week.id)
    assert (saved.result, saved.limit_s, saved.out_of_date) == (found, 10, False)
    assert (saved.totals.costs.total, saved.totals.fleet, saved.totals.carried_teu) == (260, {"V200": 1}, 20)


def test_a_plan_with_no_voyages_is_a_plan(save, workspace, week):
    save(result(Plan()))
    assert workspace.plans.current(week.id).totals.left_ports == ("A",)


@pytest.mark.parametrize("teu", [500, "wrong"])
def test_an_edit_dates_a_plan_which_still_shows_its_own_inputs(save, workspace, week, teu):
    save(result(CHEAP))
    workspace.edit(week.id, week.revision, draft(import_teu=teu))
    saved = workspace.plans.current(week.id)
    assert saved.out_of_date
    assert saved.schedule.is_legal and saved.network.total_teu == 20


def test_a_new_name_or_spelling_does_not_date_a_plan(save, workspace, week):
    save(result(CHEAP))
    workspace.rename(week.id, "Renamed")
    workspace.edit(week.id, week.revision, draft(import_teu="20.0") | {"whatif": {}})
    assert not workspace.plans.current(week.id).out_of_date


def test_undo_brings_back_the_plan_of_the_earlier_cells(save, workspace, week):
    save(result(DEAR))
    edited = workspace.edit(week.id, week.revision, draft(import_teu=150))
    workspace.plans.save(week.id, edited.inputs, result(CHEAP))
    workspace.undo(week.id, edited.revision)
    saved = workspace.plans.current(week.id)
    assert (saved.plan, saved.out_of_date) == (DEAR, False)


def test_the_last_chosen_plan_is_current_even_if_dearer(save, workspace, week):
    cheap = save(result(CHEAP))
    save(result(DEAR, "hand"))
    save(result(None, "mip", "no_plan"))
    assert workspace.plans.current(week.id).plan == DEAR
    workspace.plans.choose(cheap)
    assert workspace.plans.current(week.id).plan == CHEAP


def test_a_comparison_fills_a_gap_with_its_best_and_displaces_nothing(save, workspace, week):
    for solver, plan in (("mip", Plan()), ("cg", CHEAP), ("two-stage", DEAR)):
        save(result(plan, solver), purpose="compare")
    assert workspace.plans.current(week.id).plan == CHEAP
    save(result(DEAR, "hand"))
    save(result(CHEAP), purpose="compare")
    assert workspace.plans.current(week.id).plan == DEAR


def test_the_latest_of_each_solver(save, workspace, week):
    save(result(DEAR), purpose="compare")
    save(result(None, "mip", "declined"), purpose="compare")
    save(result(CHEAP))

    def latest(purpose):
        found = workspace.plans.latest_by_solver(week.id, purpose)
        return {solver: saved.result.plan for solver, saved in found.items()}

    assert latest(None) == {"cg": CHEAP, "mip": None}
    assert latest("compare") == {"cg": DEAR, "mip": None}
    workspace.plans.retire_comparison(week.id)
    assert latest("compare") == {}


def test_old_plans_go_but_not_those_in_use(save, workspace, week, monkeypatch):
    monkeypatch.setattr(plans, "MOST_PLANS", 2)
    baseline = save(result(DEAR))
    workspace.add_variant(week.id)
    only_mip, current = save(result(DEAR, "mip")), save(result(DEAR))
    later = [save(result(None, status="no_plan")) for _ in range(4)]
    kept = {saved.id for saved in workspace.plans.history(week.id)}
    assert kept == {baseline, only_mip, current, *later[-2:]}


def test_an_unfinished_plan_shows_only_after_a_restart(save, workspace, week, tmp_path):
    save(result(CHEAP), unfinished=True, replacing=save(result(DEAR), unfinished=True))
    assert workspace.plans.current(week.id) is None
    assert [saved.plan for saved in Workspace(tmp_path).plans.history(week.id)] == [CHEAP]


def test_a_plan_for_a_deleted_scenario_is_refused(save, workspace, week):
    workspace.delete(week.id)
    with pytest.raises(Missing):
        save(result(CHEAP))

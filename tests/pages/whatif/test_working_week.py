from datetime import datetime

import pytest

from core.plan import Result, SolverReport
from core.scenario.parsing import parse_scenario
from core.whatif.by_hand import hand_moves
from core.whatif.levers import Lever, pull
from core.whatif.moves.parts import Cargo
from core.whatif.moves.placing import Mover
from core.whatif.moves.voyages import hand_over
from core.whatif.variant import Variant
from tests.core.whatif.week import WEEK_PLAN, week
from tests.pages.keeping.tabs import press, rerun, said, tab
from tests.pages.whatif.test_what_if import adjusting, choose, pick, what_if

TWO_BARGES = hand_over(WEEK_PLAN, 1, ("Jade", 1))


@pytest.fixture
def baseline(workspace, give_plan):
    give_plan(saved := workspace.add(parse_scenario(week())), WEEK_PLAN)
    return saved


def shut_rongqi(baseline):
    return press(choose(what_if(baseline.id), "Port", "R"), "Apply")


def test_a_what_if_is_named_after_its_changes_until_it_is_given_a_name(workspace, baseline):
    def name():
        return workspace.scenarios()[0].name

    shut_rongqi(baseline)
    assert name() == "Rongqi shut Tue"
    app = shut_rongqi(baseline)
    assert name() == "Rongqi shut Tue · River"
    press(choose(app, "Port", "X"), "Apply")
    assert name() == "Rongqi and Xiaolan shut Tue"
    workspace.rename(workspace.scenarios()[0].id, "Typhoon")
    press(rerun(app), "Undo")
    assert name() == "Typhoon"


def test_a_lever_on_a_what_if_that_another_tab_deleted(workspace, baseline):
    app = shut_rongqi(baseline)
    workspace.delete(workspace.scenarios()[0].id)
    assert "Your last change was not made" in said(press(app, "Apply").warning)
    assert [saved.id for saved in workspace.scenarios()] == [baseline.id]


def test_the_quiet_plan_or_the_cheapest_is_chosen_and_adopted(workspace, baseline, asked):
    app = press(shut_rongqi(baseline), "Re-plan")
    variant = workspace.scenarios()[0]
    cheapest = Mover(variant.inputs.network, WEEK_PLAN, Cargo("source", "A"), "road", 10).best_at("R").plan
    assert [request.options.change_cost for request in asked] == [20, None]
    for request, plan in zip(asked, (WEEK_PLAN, cheapest), strict=True):
        request.save(Result(plan, SolverReport("cg", "feasible", 1)))
    page = said(rerun(app).markdown)
    assert "Quiet plan**  \n¥1,520 · nobody to tell" in page
    assert "Cheapest plan**  \n¥1,325 · 4 people to tell" in page
    assert "is now the baseline" in said(press(press(app, "Choose"), "Adopt as the plan").success)
    adopted = workspace.get(variant.id)
    assert (adopted.name, adopted.parent_id, adopted.undo_steps) == ("River: Rongqi shut Tue", None, 0)
    assert workspace.get(baseline.id).inputs.key == baseline.inputs.key
    assert workspace.plans.current(baseline.id).plan == WEEK_PLAN
    press(choose(app, "Port", "X"), "Apply")
    after = workspace.scenarios()[0]
    assert (after.name, workspace.baseline(after.id).plan.plan) == ("Xiaolan shut Tue", cheapest)


def test_the_plan_with_fewer_to_tell_is_taken_whichever_search_found_it(workspace, baseline, asked):
    app = press(shut_rongqi(baseline), "Re-plan")
    for request, plan in zip(asked, (TWO_BARGES, WEEK_PLAN), strict=True):
        request.save(Result(plan, SolverReport("cg", "feasible", 1)))
    assert workspace.plans.current(asked[0].scenario_id).plan == WEEK_PLAN
    assert "is also the cheapest" in said(rerun(app).caption)


def test_a_booking_is_added_from_the_form(workspace, baseline):
    app = pick(what_if(baseline.id), "whatif.group", "Booking")
    assert said(press(app, "Add booking").warning) == "Choose a place first."
    app.selectbox(key="whatif.booking.place").set_value("Xiaolan 小榄港 (port)")
    app.selectbox(key="whatif.booking.size").set_value("40 ft")
    next(box for box in app.datetime_input if box.label == "Due").set_value(datetime(2027, 3, 3, 12))
    assert "Xiaolan booking 1 (20 TEU export, due Wed 3 Mar 12:00)" in said(
        press(app, "Add booking").markdown
    )
    assert workspace.scenarios()[0].inputs.network.split_teu[-1] == 2


def test_a_move_by_hand_needs_a_lock_lifted(workspace, baseline):
    workspace.edit(baseline.id, baseline.revision, locked=WEEK_PLAN.voyages[:1])
    app = choose(tab(adjusting, baseline.id), "Source", "A")
    app.number_input[0].set_value(20)
    assert "Voyage 1 is locked" in said(choose(rerun(app), "To port", "H").warning)
    assert next(button for button in app.button if button.label == "Apply move").disabled
    press(app, "Unlock and apply")
    assert (workspace.plans.current(baseline.id).schedule.road_teu, workspace.get(baseline.id).locked) == (
        30,
        (),
    )
    press(app, "Undo move")
    assert workspace.plans.current(baseline.id).plan == WEEK_PLAN
    assert workspace.get(baseline.id).locked == WEEK_PLAN.voyages[:1]


def test_a_baseline_from_a_file_has_only_the_moves_made_since(workspace):
    saved = workspace.add(parse_scenario(week()))
    found = []
    for plan in (WEEK_PLAN, TWO_BARGES):
        workspace.plans.save(saved.id, saved.inputs, Result(plan, SolverReport("hand", "feasible", 0)))
        found.append(hand_moves(workspace, Variant.of(workspace, workspace.add_variant(saved.id).id)))
    assert (found[0], list(found[1].voyages)) == (None, [2])


def test_re_plan_asks_before_it_undoes_moves_by_hand(workspace, baseline, give_plan, asked):
    give_plan(variant := workspace.add_variant(baseline.id), WEEK_PLAN)
    app = pick(tab(adjusting, variant.id), "adjust.move", "Change a vessel")
    press(choose(choose(app, "Voyage", "2"), "Vessel", "Jade\t1"), "Apply move")
    workspace.edit(variant.id, variant.revision, pull(week(), Lever("closure", 0, "Z", None, 1, 2)))
    app = press(what_if(variant.id), "Re-plan")
    assert not asked and "your moves by hand**\n- Voyage 2: Jade to Xiaolan → Rongqi" in said(app.markdown)
    press(app, "Keep my moves")
    assert (asked[0].options.start, asked[0].options.locked) == (TWO_BARGES, TWO_BARGES.voyages[1:])
    press(press(app, "Re-plan"), "Re-plan without them")
    assert asked[-1].options.start == WEEK_PLAN

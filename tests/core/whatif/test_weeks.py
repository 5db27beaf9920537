import pytest

from core.errors import InputError
from core.evaluate import evaluate
from core.generator.samples import SAMPLES
from core.orders import orders_of
from core.plan import Call, Part, Plan, Voyage
from core.whatif.breaks import check_baseline, shifted_calls
from core.whatif.difference import Side, Topic, difference
from core.whatif.editing.edits import describe_edits
from core.whatif.editing.tables import TableEdit, edit_table
from core.whatif.identity import renames
from core.whatif.levers import Lever, pull
from core.whatif.moves.former_calls import with_former_calls
from core.whatif.moves.former_ships import with_former_ships
from core.whatif.moves.parts import At, Cargo, parts_of
from core.whatif.moves.placing import Mover
from core.whatif.moves.voyages import call_alone, hand_over, locks_broken_by, tidied
from core.whatif.naming import title
from core.whatif.numbers import renumbering
from core.whatif.pulls.booking import Booking, add_booking, find_places
from core.whatif.why import other_places
from models.options import Options
from models.replan import Replan
from tests.cases import WEEK_EXPECTED, network_of, week_network, week_plan
from tests.core.whatif.week import WEEK_PLAN, week
from tests.river import PLAN, river

NETWORK = network_of(week())
A = Cargo("source", "A")


def told(plan, draft=None, baseline=None, before=WEEK_PLAN):
    baseline = baseline or week()
    draft = draft or baseline
    return difference(
        Side("", network_of(baseline), before), Side("", network_of(draft), plan), renames(draft)
    )


def texts(found, topic):
    return [change.text for change in found.changes if change.topic is topic]


@pytest.mark.parametrize(
    ("lever", "edit", "name"),
    [
        (
            Lever("closure", target="R", from_h=24, to_h=48),
            "Rongqi is closed from Tue 2 Mar 00:00 to Wed 3 Mar 00:00",
            "Rongqi shut Tue",
        ),
        (
            Lever("closure", from_h=30, to_h=60),
            "All ports and the hub are closed from Tue 2 Mar 06:00 to Wed 3 Mar 12:00",
            "All ports shut Tue–Wed",
        ),
        (
            Lever("working_hours", target="X", text="周一至周六 8:00-18:00"),
            "Xiaolan works Mon–Sat 08:00–18:00, was around the clock",
            "Xiaolan works Mon–Sat 08:00–18:00",
        ),
        (Lever("take_out", target="Pearl"), "Pearl has 0 in the fleet, was 1", "Pearl has 0 in the fleet"),
        (Lever("hire", target="Jade"), "Jade has 2 in the fleet, was 1", "Jade has 2 in the fleet"),
        (Lever("low_water", 25), "Pearl holds 75 TEU, was 100 TEU", "Pearl holds 75 TEU; Jade holds 75 TEU"),
        (Lever("no_road"), "No cargo may go by road", "No cargo may go by road"),
    ],
)
def test_a_weeks_levers_and_the_names_that_they_give(lever, edit, name):
    draft = pull(week(), lever)
    assert (describe_edits(week(), draft)[0], title(week(), draft)) == (edit, name)
    assert network_of(draft).is_week


def test_a_closure_shifts_the_calls_that_wait_for_it():
    baseline, draft = evaluate(NETWORK, WEEK_PLAN), pull(week(), Lever("closure", 0, "R", None, 0, 20))
    check = check_baseline(baseline, network_of(draft), {})
    assert (check.breaks, shifted_calls(baseline, check.schedule)) == ((), [12, 12, 12])


def test_a_barge_that_is_out_for_a_while_keeps_its_voyages_on_both_sides():
    draft = pull(week(), Lever("take_out", target="Pearl", from_h=9, to_h=30))
    check = check_baseline(evaluate(NETWORK, WEEK_PLAN), network_of(draft), renames(draft))
    assert [(voyage.load_h, voyage.back_h) for voyage in check.schedule.voyages] == [(0, 9), (30, 34)]
    assert (check.breaks, check.schedule.costs.hire) == ((), 500)


@pytest.mark.parametrize("percent", [7, -13, 33.3])
def test_percentages_keep_whole_boxes_whole_and_the_plans_parts_with_them(percent):
    draft = pull(week(), Lever("volumes", percent))
    network = network_of(draft)
    assert not (network.source_teu % [2, 1]).any() and not (network.import_teu % 1).any()
    assert network.total_teu == pytest.approx(NETWORK.total_teu * (1 + percent / 100), abs=1)
    schedule = check_baseline(evaluate(NETWORK, WEEK_PLAN), network, renames(draft)).schedule
    assert not schedule.left_teu and {fault.rule for fault in schedule.violations} <= {"capacity"}


def test_a_new_load_at_the_same_time_is_told_to_port_master_and_shipper():
    found = told(PLAN, pull(river(), Lever("exports", 10, "A")), river(), PLAN)
    assert [change.text for change in found.changes] == [
        "Rongqi: voyage 1 loads 66 TEU, was 60. Also tell A",
        "Voyage 1 brings back 136 TEU, was 130",
    ]
    assert found.people == {("port", "R"), ("port", "H"), ("master", "1"), ("source", "A")}


def test_a_part_goes_by_road():
    placing = Mover(NETWORK, WEEK_PLAN, A, At(0, 0), 20).off_the_water("road")
    assert (placing.extra_cost, placing.broken, placing.plan.trucked) == (380, (), (Part("A", 30),))
    found = told(placing.plan)
    assert texts(found, Topic.SOURCE)[0].startswith(
        "A (160 TEU) trucks 80 TEU to Rongqi by Mon 1 Mar 08:00, 50"
    )
    assert texts(found, Topic.LOAD)[0] == "Rongqi: voyage 1 (Pearl) loads 80 TEU, was 100"
    changes = {figure.name: figure.change for figure in found.figures}
    assert (changes["By road"], changes["Cargo by road"], changes["Vessels"]) == (400, 20, 0)


def test_more_left_of_a_part_and_a_cancelled_booking_are_told():
    found = told(Plan(WEEK_PLAN.voyages))
    assert texts(found, Topic.LEFT)[0].startswith("Part of A (10 TEU) is left behind")
    draft = edit_table(week(), TableEdit("sources", deleted=[1]))
    plan = check_baseline(evaluate(NETWORK, WEEK_PLAN), network_of(draft), renames(draft)).schedule.plan
    assert texts(told(plan, draft), Topic.SOURCE) == ["B (30 TEU) is cancelled"]


def test_a_voyage_goes_to_another_barge_or_another_turn():
    found = told(hand_over(WEEK_PLAN, 1, ("Jade", 1)))
    assert texts(found, Topic.VOYAGE) == ["Voyage 2 sails with Jade, was Pearl"]
    assert {id_ for kind, id_ in found.people if kind == "master"} == {"Pearl 1", "Jade 1"}
    assert hand_over(WEEK_PLAN, 1, ("Pearl", 1), 0).voyages == WEEK_PLAN.voyages[::-1]
    assert hand_over(WEEK_PLAN, 0, ("Pearl", 1), 1).voyages == WEEK_PLAN.voyages[::-1]
    alone = tidied(call_alone(WEEK_PLAN, At(1, 1), ("Pearl", 1)), WEEK_PLAN)
    assert [voyage.ports for voyage in alone.voyages] == [("R",), ("X",), ("R",)]
    assert evaluate(NETWORK, alone).is_legal and alone.trucked == WEEK_PLAN.trucked


def test_barges_get_their_own_weeks_back_unless_that_costs_more_or_is_locked():
    start = hand_over(WEEK_PLAN, 1, ("Jade", 1))
    exchanged = hand_over(hand_over(start, 0, ("Jade", 1), 0), 1, ("Pearl", 1))
    assert with_former_ships(NETWORK, exchanged, start) == start != exchanged
    assert with_former_ships(NETWORK, exchanged, start, exchanged.voyages[:1]) == exchanged
    on_jade = hand_over(start, 0, ("Jade", 1), 0)
    assert with_former_ships(NETWORK, WEEK_PLAN, on_jade) == WEEK_PLAN


def test_moves_keep_off_locked_voyages_or_name_them():
    free, held = (other_places(NETWORK, WEEK_PLAN, A, "road", 10, locked)[0] for locked in ((), {1}))
    assert (free.remark, free.extra_cost) == ("On voyage 2", -195)
    assert list(locks_broken_by(WEEK_PLAN, free.plan, WEEK_PLAN.voyages)) == [1]
    assert held.plan and not locks_broken_by(WEEK_PLAN, held.plan, WEEK_PLAN.voyages[1:])


@pytest.mark.parametrize("name", WEEK_EXPECTED)
def test_each_price_and_verdict_of_a_move_is_the_evaluators(name):
    network, plan = week_network(name), week_plan(name)
    before = evaluate(network, plan)
    assert difference(Side("", network, plan), Side("", network, plan)).changes == ()
    for cargo in (Cargo("source", source.id) for source in network.sources):
        for origin, teu in parts_of(network, plan, cargo).items():
            mover = Mover(network, plan, cargo, origin, teu)
            placings = [mover.best_at(port.id) for port in network.ports[1:]]
            for placing in (*placings, mover.off_the_water("road")):
                after = evaluate(network, tidied(placing.plan, plan))
                assert after.is_legal == (not placing.broken)
                assert after.cost == pytest.approx(before.cost + placing.extra_cost)


def test_a_booking_needs_a_place_a_size_and_a_date():
    baseline = SAMPLES["nansha-week"].load().to_draft()
    (place,) = find_places(baseline, "厚街")
    assert find_places(baseline, " houjie") == [place] and not find_places(baseline, "Atlantis")
    draft = add_booking(add_booking(baseline, Booking(place, 12, 50)), Booking(place, 4, 60))
    network = network_of(draft)
    assert [(one.label, one.teu, one.deadline_h) for one in network.sources[-2:]] == [
        ("Houjie booking 1", 12, 50),
        ("Houjie booking 2", 4, 60),
    ]
    assert (network.lane_cost[-1] < float("inf")).any() and network.scenario.format == 1
    with pytest.raises(InputError, match="before the scenario starts"):
        add_booking(baseline, Booking(place, 12, -1))


def test_with_no_positions_a_booking_is_at_a_port_or_beside_a_source():
    assert not find_places(week(), "厚街")
    at_port, beside = (find_places(week(), name)[-1] for name in ("Xiaolan", "B"))
    network = network_of(add_booking(add_booking(week(), Booking(at_port, 2, 9)), Booking(beside, 1, 9)))
    assert network.lane_cost[-2:, 2].tolist() == [0, 2] and network.lane_cost[-1, 3] == 4


def boxes(**cells):
    """Four boxes of two hours' work each, at one port."""
    draft = week()
    for port in draft["ports"]:
        port |= {"import_teu": 0, "open_h": 0, "call_hours": 0, "teu_per_hour": 1, "call_fee": 0}
    draft["ports"][0]["teu_per_hour"] = 100
    draft["sources"] = [{"id": id_, "teu": 2, "direction": "import", **cells.get(id_, {})} for id_ in "abcd"]
    draft["trucking"] = [{"source": id_, "port": "R", "cost_per_teu": 1, "hours": 0} for id_ in "abcd"]
    return draft


def visit(*calls):
    return Plan((Voyage("Pearl", tuple(Call.of("R", map(Part, ids), 0) for ids in calls), 1),))


def shippers(draft, before, after):
    sides = (Side("", network_of(draft), plan) for plan in (before, after))
    return {id_ for kind, id_ in difference(*sides).people if kind == "source"}


def test_boxes_go_back_to_their_own_calls_of_a_visit_unless_that_breaks_a_rule_or_a_lock():
    network, start, shuffled = network_of(boxes()), visit("ab", "cd"), visit("c", "ad", "b")
    assert with_former_calls(network, shuffled, start) == start
    assert with_former_calls(network, shuffled, start, shuffled.voyages) == shuffled
    due_h = evaluate(network, shuffled).voyages[0].calls[0].leave_h
    assert with_former_calls(network_of(boxes(c={"deadline_h": due_h})), shuffled, start) == shuffled


def test_a_re_plan_gives_a_new_box_a_call_that_keeps_nobody_waiting():
    replan = Replan(network_of(boxes()), Options(start=visit("a", "bc")))
    assert replan.settle(visit("db", "ca")) == visit("a", "bc", "d")


def test_a_shipper_is_told_only_if_its_own_hour_moves():
    assert shippers(boxes(), visit("ab", "cd"), visit("a", "bcd")) == {"a", "b"}
    assert shippers(boxes(), visit("ab", "cd"), visit("abcd")) == {"a", "b"}


def test_a_voyage_that_only_changes_its_number_is_listed():
    after = Plan(WEEK_PLAN.voyages[1:], WEEK_PLAN.trucked)
    found = difference(Side("", NETWORK, WEEK_PLAN), Side("", NETWORK, after))
    assert found.renumbering == "Numbers change: voyage 2 becomes 1."
    assert renumbering(WEEK_PLAN, WEEK_PLAN) == ""


def test_nobody_is_told_to_start_work_as_the_port_shuts():
    network, plan = network_of(boxes()), visit("abcd")
    shut_h = evaluate(network, plan).voyages[0].calls[0].start_h
    closed = network_of(boxes() | {"calendar": [{"port": "R", "from_h": shut_h, "to_h": 24, "closed": True}]})
    assert evaluate(closed, plan).voyages[0].calls[0].start_h == shut_h
    assert orders_of(closed, evaluate(closed, plan)).sailings[0].stops[1].start_h == 24
    changes = difference(Side("", network, plan), Side("", closed, plan)).changes
    assert "starts work Tue 2 Mar 00:00" in changes[0].text

"""Re-planning a plan that has begun."""

import json
import random
from dataclasses import replace
from functools import cache

import pytest

from core.errors import InputError
from core.evaluate import evaluate
from core.files.plan_json import parse_plan, plan_json
from core.generator import Recipe, generate_with_witness
from core.network import build_network
from core.past import begin, broken_down, delayed
from core.past.wording import facts
from core.plan import Part
from core.plan.schedule import Rule
from core.punctuality import delay_test, leave_early, leave_late, measure_slack
from core.scenario.parsing import parse_scenario
from core.whatif.identity import carry_plan
from core.whatif.moves.voyages import hand_over
from models.options import Options
from models.solve import solve

QUICK = Options(iterations=300, threads=1, seconds=60)


@cache
def planned(seed):
    """Every third is a round, and every fourth has margins."""
    rules = "week" if seed % 3 else "round"
    scenario, plan = generate_with_witness(Recipe(6, 14, seed, rules=rules, road=seed % 3 == 1))
    if seed % 4 == 3:
        draft = scenario.to_draft()
        draft["settings"] |= {"sailing_margin_pct": 10, "call_margin_h": 0.5}
        scenario = parse_scenario(draft)
    network = build_network(scenario)
    return network, evaluate(network, solve(network, replace(QUICK, start=plan)).plan)


def some_hour(schedule, dice):
    return dice.uniform(0.05, 0.8) * max(voyage.end_h for voyage in schedule.voyages)


def before(schedule, now_h, ids):
    """All work that starts before then, with what it handles of these sources."""
    work = []
    for voyage in schedule.voyages:
        stays = [(voyage.load_h, "loading", voyage.import_teu)]
        for call in voyage.calls:
            cargo = sorted((order.source.id, order.teu) for order in call.orders if order.source.id in ids)
            stays.append((call.start_h, call.port.id, call.arrive_h, call.import_teu, cargo))
        work += [(voyage.ship_label, *stay) for stay in stays if stay[0] < now_h - 1e-6]
    return sorted(work, key=str)


def with_news(network, plan, dice):
    """A closure, a booking that grows, one that is cancelled, a late vessel and perhaps a breakdown."""
    draft, now_h = network.scenario.to_draft(), plan.past.now_h
    port = dice.choice(draft["ports"])["id"]
    closure = {"port": port, "from_h": now_h + 1, "to_h": now_h + 20, "closed": True}
    draft["calendar"] = [*draft.get("calendar", ()), closure]
    dice.choice(draft["sources"])["teu"] += 4
    gone = draft["sources"].pop(dice.randrange(len(draft["sources"])))["id"]
    draft["trucking"] = [lane for lane in draft["trucking"] if lane["source"] != gone]
    late, out = (dice.choice(evaluate(network, plan).ships) for _ in range(2))
    plan = delayed(network, plan, late.vessel.id, late.number, 5)
    plan = broken_down(plan, out.vessel.id, out.number) if dice.random() < 0.3 else plan
    return build_network(parse_scenario(draft | {"format": 2})), carry_plan(plan, {"sources": {gone: None}})


@pytest.mark.parametrize("seed", range(8))
def test_with_no_news_the_plan_stays_legal_and_the_new_one_is_no_dearer(seed):
    network, old = planned(seed)
    now_h = some_hour(old, random.Random(seed))
    begun = evaluate(network, begin(network, old, now_h))
    assert begun.is_legal and not begun.facts and begun.cost == pytest.approx(old.cost)
    assert [voyage.end_h for voyage in begun.voyages] == pytest.approx([v.end_h for v in old.voyages])

    result = solve(network, replace(QUICK, start=begun.plan))
    new = evaluate(network, result.plan)
    assert new.is_legal and not new.facts and not old.beats(new) and result.report.bound is None
    assert before(new, now_h, network.source_index) == before(old, now_h, network.source_index)
    assert not result.report.notes


@pytest.mark.parametrize("seed", range(8))
def test_news_twice_over_never_changes_the_past(seed):
    (network, old), dice, now_h = planned(seed), random.Random(seed), 0
    for change_cost in (None, 300):
        now_h = max(now_h + 1, some_hour(old, dice))
        network, start = with_news(network, begin(network, old, now_h), dice)
        result = solve(network, replace(QUICK, start=start, change_cost=change_cost))
        new, ids = evaluate(network, result.plan), network.source_index
        assert not new.violations
        assert before(new, now_h, ids) == before(old, now_h, ids)
        assert parse_plan(json.loads(plan_json(network, result))) == result.plan
        for retimed in (leave_late(network, new.plan), leave_early(new.plan)):
            assert before(evaluate(network, retimed), now_h, ids) == before(old, now_h, ids)
        old = new


@pytest.mark.parametrize("solver", ["mip", "two-stage"])
def test_the_other_solvers_keep_the_past_too(solver):
    (network, old), dice = planned(3), random.Random(0)
    now_h = some_hour(old, dice)
    network, start = with_news(network, begin(network, old, now_h), dice)
    new = evaluate(network, solve(network, replace(QUICK, solver=solver, start=start, seconds=3)).plan)
    assert new.is_legal
    assert before(new, now_h, network.source_index) == before(old, now_h, network.source_index)


def test_a_locked_voyage_is_sailed_as_it_is():
    network, old = planned(2)
    start = begin(network, old, min(voyage.depart_h for voyage in old.voyages) + 1)
    new = solve(network, replace(QUICK, start=start, locked=old.plan.voyages))
    assert [voyage.ports for voyage in new.plan.voyages] == [voyage.ports for voyage in start.voyages]
    assert evaluate(network, new.plan).is_legal and not new.report.notes


def test_a_deadline_that_a_late_vessel_cannot_meet_is_a_fact():
    network, old = planned(2)
    voyage = next(voyage for voyage in old.voyages if voyage.due_source)
    start = begin(network, old, voyage.back_h - 0.1)
    start = delayed(network, start, voyage.vessel.id, voyage.ship, voyage.due_h - voyage.back_h + 5)
    new = evaluate(network, solve(network, replace(QUICK, start=start)).plan)
    assert new.is_legal and Rule.DEADLINE in {fact.rule for fact in new.facts}
    assert any(voyage.due_source.label in line for line in facts(network, new))


def test_what_has_happened_cannot_be_undone_by_hand():
    network, old = planned(1)
    call = next(call for voyage in old.voyages for call in voyage.calls if call.on_teu)
    order = next(order for order in call.orders if not order.source.is_import and order.hours)
    for now_h in (call.start_h - order.hours / 2, call.start_h + 0.01):  # on its lorry, and then aboard
        plan = begin(network, old, now_h)
        voyages = tuple(
            replace(
                v,
                calls=tuple(c.with_parts(p for p in c.parts if p.source != order.source.id) for c in v.calls),
            )
            for v in plan.voyages
        )
        moved = replace(plan, voyages=voyages, trucked=(*plan.trucked, Part(order.source.id)))
        assert Rule.PAST in {broken.rule for broken in evaluate(network, moved).violations}
    place = next(at for at, voyage in enumerate(plan.voyages) if voyage.sailed)
    handed = hand_over(plan, place, (plan.voyages[place].vessel, 99))
    assert Rule.PAST in {broken.rule for broken in evaluate(network, handed).violations}
    with pytest.raises(InputError, match="Now cannot be before"):
        begin(network, evaluate(network, plan), 0)


def test_a_week_that_is_over_can_no_longer_be_delayed():
    network, old = planned(2)
    assert delay_test(network, old).on_time_chance < 1
    over = evaluate(network, begin(network, old, 1000))
    assert delay_test(network, over).on_time_chance == 1
    must_leave = [
        {slack.must_leave for slack in measure_slack(network, each).values()} for each in (old, over)
    ]
    assert must_leave == [{True}, {False}]
    assert solve(network, replace(QUICK, start=over.plan)).plan == over.plan

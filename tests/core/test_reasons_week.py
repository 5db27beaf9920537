import pytest

from core.evaluate import evaluate
from core.files.plan_json import parse_plan
from core.language import in_language
from core.plan import Call, Part, Plan, Voyage
from core.reasons import explain_left
from core.reasons.filling import fill
from core.reasons.findings import diagnose
from core.reasons.grouped import grouped
from core.reasons.round_rules import left_by_round_rules
from tests.cases import WEEK_EXPECTED, network_of, week_network, week_plan
from tests.week_oracle import WeekOracle, best_outcome, random_plan, tiny_week, with_margins

ROAD = {"settings": {"direct_trucking": True}}
BY_DAY = {"port": "Near", "from_h": 8, "to_h": 18, "every_h": 24}


def week(settings=None, hub=None, port=None, source=None, vessel=None, **tables):
    """One port 2 h from the hub, one barge of 100 TEU, and one source that can use the port."""
    draft = {
        "settings": {"rules": "week", **(settings or {})},
        "ports": [{"id": "Hub", "role": "hub", **(hub or {})}, {"id": "Near", **(port or {})}],
        "sources": [{"id": "Mill", "teu": 40, **(source or {})}],
        "vessels": [
            {"id": "Egret", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 1, "count": 1}
            | (vessel or {})
        ],
        "sailing": [{"from": "Hub", "to": "Near", "nm": 20}],
        "trucking": [{"source": "Mill", "port": "Near", "cost_per_teu": 1, "hours": 1}],
    }
    return network_of(draft | {table: draft.get(table, []) + rows for table, rows in tables.items()})


def sailing(*loads):
    """A voyage of the barge for each of these parts."""
    return Plan(tuple(Voyage("Egret", (Call.of("Near", [Part(*load)], 0),), 1) for load in loads))


def left_of(network, plan):
    schedule = evaluate(network, plan)
    assert schedule.is_legal
    return {left.id: left for left in explain_left(network, schedule)}


def to_hub(hours):
    return {"trucking": [{"source": "Mill", "port": "Hub", "cost_per_teu": 9, "hours": hours}]}


def said(network, level):
    return " ".join(finding.message for finding in diagnose(network) if finding.level == level)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"source": {"teu": 130, "split_teu": 0}}, "130 TEU, which travel together"),
        ({"source": {"split_teu": 2}, "vessel": {"capacity_teu": 1}}, "smallest part is 2 TEU"),
        (
            {"source": {"split_teu": 0, "tonnes": 900}, "vessel": {"capacity_tonnes": 800}},
            "weighs 900 t, and no vessel that holds it takes more than 800 t",
        ),
        ({"port": {"max_calls": 0}}, "Near takes no calls."),
        ({"vessel": {"max_voyages": 0}}, "may sail 0 voyages"),
        ({"port": {"close_h": 6}, "calendar": [BY_DAY]}, "working hours of Near never overlap its window"),
        ({"calendar": [{"port": "Near", "from_h": 0, "to_h": 1}]}, "Near has no working hours left"),
        (
            {"hub": {"call_hours": 2}, "calendar": [{"port": "Hub", "from_h": 0, "to_h": 1}]},
            "Hub has too little working time left to load",
        ),
        ({"calendar": [{"port": "Hub", "from_h": 0, "to_h": 1}]}, "too little working time left to land it"),
        ({"source": {"deadline_h": 9}, "calendar": [BY_DAY]}, "Near stands idle, until day 1, 08:00"),
        (
            {
                "source": {"deadline_h": 9},
                "calendar": [{"port": "Near", "from_h": 0, "to_h": 30, "closed": True}],
            },
            "23 h too late. Near is closed until day 2, 06:00.",
        ),
        ({"vessel": {"until_h": 3}}, "Egret must be back by day 1, 03:00"),
        ({"vessel": {"ready_h": 48}, "source": {"deadline_h": 24}}, "free before day 3, 00:00"),
        (
            {"source": {"direction": "import", "ready_h": 10, "deadline_h": 12}},
            "cannot be delivered before day 1, 13:00, by way of Near: 1 h too late. It reaches Hub only on",
        ),
        ({"hub": {"call_hours": 1}, "source": {"deadline_h": 5.5}}, "deadline counts the landing"),
        ({"source": {"deadline_h": 3}, **to_hub(1)}, "does not allow the road"),
        ({"source": {"deadline_h": 3}, **ROAD, **to_hub(5)}, "By road it would arrive 2 h too late"),
        ({"source": {"deadline_h": 3}, **ROAD}, "no trucking lane to Hub"),
        ({"source": {"deadline_h": 3, "port": "Near"}, **ROAD, **to_hub(1)}, "since it is pinned to Near"),
    ],
)
def test_what_no_plan_can_carry(change, reason):
    network = week(**change)
    left = left_of(network, Plan())["Mill"]
    assert reason in left.reason and left.is_impossible
    assert diagnose(network)[0].level == "problem"


FARM = {"id": "Farm", "port": "Near"}


@pytest.mark.parametrize(
    ("change", "loads", "reason"),
    [
        ({}, [], "but it would fit on a voyage of Egret, to Near."),
        ({**ROAD, **to_hub(1), "vessel": {"count": 0}}, [], "but it could go by road."),
        (
            {"source": {"teu": 250}},
            [("Mill", 100)],
            "100 of its 250 TEU, but 100 TEU of the rest would fit on one more",
        ),
        (
            {"source": {"teu": 130}, "vessel": {"max_voyages": 1}},
            [("Mill", 100)],
            "as many voyages as it may",
        ),
        (
            {"source": {"teu": 130}, "port": {"max_calls": 1}},
            [("Mill", 100)],
            "calls as it takes (1 at Near)",
        ),
        ({"source": {"teu": 130}, "hub": {"close_h": 7}}, [("Mill", 100)], "time for one more voyage"),
        (
            {"source": {"split_teu": 0}, "port": {"max_calls": 1}, "sources": [FARM | {"teu": 70}]},
            [("Farm",)],
            "may not be split, so it needs room for 40 TEU, "
            "and no voyage that could take it has more than 30",
        ),
        (
            {"source": {"tonnes": 800}, "vessel": {"capacity_tonnes": 600, "max_voyages": 1}},
            [("Mill", 30)],
            "weighing 20 t, and no voyage with that room has more than 0 t to spare",
        ),
    ],
)
def test_what_this_plan_has_no_place_for(change, loads, reason):
    network = week(**change)
    left = left_of(network, sailing(*loads))["Mill"]
    assert reason in left.reason and not left.is_impossible
    assert left.teu == network.source_teu[0] - sum(load[1] for load in loads if load[0] == "Mill")


def test_a_plan_at_the_limit_says_so(monkeypatch):
    monkeypatch.setattr("core.reasons.crowded.MOST_VOYAGES", 2)
    left = left_of(week(source={"teu": 300}), sailing(("Mill", 100), ("Mill", 100)))["Mill"]
    assert "as large as Feederplan makes one: 2 voyages" in left.reason


def test_the_work_is_capped_and_what_was_not_tried_is_said(monkeypatch):
    monkeypatch.setattr("core.reasons.crowded._MOST_WORK", 5)
    network = week(sources=[FARM | {"id": f"S{number}", "teu": 5} for number in range(20)])
    reasons = [left.reason for left in left_of(network, Plan()).values()]
    assert sum("would fit" in reason for reason in reasons) == 5
    assert sum("no place was sought" in reason for reason in reasons) == 16


def test_a_reason_that_many_share_is_said_once():
    late = [FARM | {"id": f"L{n}", "teu": 5, "deadline_h": 1 + n / 10} for n in range(20)]
    crowded = [FARM | {"id": f"C{n}", "teu": 61 + n, "split_teu": 0} for n in range(6)]
    large = [FARM | {"id": f"B{n}", "teu": 101 + n, "split_teu": 0} for n in range(2)]
    network = week(vessel={"max_voyages": 1}, sources=late + crowded + large)
    groups = grouped(left_of(network, sailing(("Mill",))).values())
    assert [(len(group.cargo), group.teu, group.has_details) for group in groups] == [
        (6, 381, True), (1, 102, False), (1, 101, False), (20, 100, True),
    ]  # fmt: skip
    assert groups[0].reason.startswith("The fleet is used up") and groups[0].cargo[0].id == "C5"
    assert "102 TEU, which travel together" in groups[1].reason
    assert groups[3].reason == "No vessel can meet its deadline. This scenario does not allow the road."


def test_huge_sources_get_their_answer():
    network = week(source={"teu": 1e6}, hub={"close_h": 168})
    assert "must stay behind" in said(network, "problem")
    assert "100 TEU of it would fit" in left_of(network, Plan())["Mill"].reason
    assert "1,000,000,000 TEU, which travel together" in said(
        week(source={"teu": 1e9, "split_teu": 0}), "problem"
    )


def test_the_margins_are_blamed_only_for_what_they_keep_out():
    margins = {"sailing_margin_pct": 50}
    network = week(margins, source={"deadline_h": 5})
    left = left_of(network, Plan())["Mill"]
    assert "1 h too late" in left.reason and "margins for delay are why" in left.reason
    assert "1 h too late" in said(network, "problem") and "margins" in said(network, "warning")
    late = left_of(week(margins, source={"deadline_h": 3}), Plan())["Mill"].reason
    assert "3 h too late" in late and late.endswith("This allows for the margins for delay.")
    assert "margins" not in left_of(week(margins, source={"teu": 130, "split_teu": 0}), Plan())["Mill"].reason
    # A second voyage is back at hour 8 as timetabled, and at hour 12 with the margins.
    second = left_of(week(margins, source={"teu": 130}, hub={"close_h": 11}), sailing(("Mill", 100)))["Mill"]
    assert not second.has_a_place and "margins for delay are why" in second.reason


def test_a_higher_priority_is_named():
    network = week(source={"teu": 130, "priority": 1}, vessel={"max_voyages": 1}, sources=[FARM | {"teu": 9}])
    left = left_of(network, sailing(("Mill", 100)))
    assert "higher priority" in left["Farm"].reason and "priority" not in left["Mill"].reason


def test_round_limits_are_no_problem_in_a_week():
    assert diagnose(week(source={"teu": 900}, port={"import_teu": 500})) == []


def test_tiny_vessels_and_hours_that_never_overlap_are_findings():
    tiny = {"capacity_teu": 1}
    assert "at least 400 voyages" in said(week(source={"teu": 400}, vessel=tiny), "warning")
    assert "plans at most 2,000" in said(week(source={"teu": 9000}, vessel=tiny), "problem")
    in_a_day = said(week(vessel=tiny, hub={"close_h": 24}), "problem")
    assert "at most 6 voyages in the time" in in_a_day and "at least 34 TEU" in in_a_day
    assert "no working time at Near" in said(week(port={"close_h": 6}, calendar=[BY_DAY]), "warning")
    idle_hub = week(hub={"close_h": 6}, port={"import_teu": 5}, calendar=[BY_DAY | {"port": "Hub"}])
    (problem,) = (finding.message for finding in diagnose(idle_hub) if finding.level == "problem")
    assert problem.startswith("No vessel can sail, so 45 TEU cannot be carried: Hub has no working time")
    assert "2 calls land at most 200 TEU" in said(week(port={"import_teu": 250, "max_calls": 2}), "problem")


@pytest.mark.parametrize("name", WEEK_EXPECTED)
def test_a_best_plan_has_no_place_for_what_it_leaves(name):
    network = week_network(name)
    left = left_of(network, week_plan(name)).values()
    assert sum(item.teu for item in left) == pytest.approx(WEEK_EXPECTED[name][0])
    assert not any("would fit" in item.reason or "could go" in item.reason for item in left)
    assert left or not said(network, "problem")


def test_round_rules_are_blamed_for_what_a_week_carries_and_no_more():
    def blamed(plan=None, **change):
        network = week(**{"settings": {"rules": "round"}} | change)
        return left_by_round_rules(network, evaluate(network, plan or Plan()))

    assert blamed(source={"teu": 250}) == 250
    assert blamed(source={"teu": 250}, hub={"close_h": 8}) == 200
    assert blamed(source={"deadline_h": 3}) == 0
    assert blamed() == 0  # a round carries it too
    assert blamed(source={"teu": 250}, settings={}) == 0
    # The round's one voyage is too late for a week, whose deadline counts the landing.
    farm = [FARM | {"teu": 120, "deadline_h": 5}]
    plan = Plan((Voyage("Egret", (Call("Near", ("Mill",)),)),))
    assert blamed(plan, source={"deadline_h": 5}, hub={"call_hours": 1}, sources=farm) == 0


def hold_against_the_oracle(seed):
    draft = tiny_week(seed, most_bundles=16)
    draft = with_margins(draft, seed) if seed % 3 == 0 else draft
    network, oracle = network_of(draft), WeekOracle(draft)
    least_left_teu = oracle.best()[0]
    sailed = [bundle for bundle, _ in oracle._fleets() if any(bundle)]
    carried = {cargo.id for bundle in sailed for cargo, _ in oracle._parts(bundle)}
    carried |= {id_ for id_, cargo in oracle.cargo.items() if oracle.road(cargo, cargo.teu) is not None}
    empty = evaluate(network, Plan())
    filled = fill(network, empty)
    assert filled.is_legal and filled.left_teu >= least_left_teu - 1e-6
    assert least_left_teu or not said(network, "problem") or not network.total_teu
    for schedule in (empty, filled, evaluate(network, parse_plan(random_plan(draft, seed)))):
        left = explain_left(network, schedule)
        assert sum(item.teu for item in left) == pytest.approx(schedule.left_teu)
        for item in left:
            assert item.reason.endswith(".")
            assert not any(word in item.reason for word in ("inf", "nan", "None", " -", "  "))
            assert not (item.is_impossible and item.id in carried)
            assert item.id in carried or "would fit" not in item.reason or not schedule.is_legal
    if blamed_teu := left_by_round_rules(network, filled):
        as_week = draft | {"settings": draft["settings"] | {"rules": "week"}}
        assert blamed_teu <= filled.left_teu - best_outcome(as_week)[0] + 1e-6


@pytest.mark.parametrize("seed", range(60))
def test_nothing_is_claimed_that_the_oracle_refutes(seed):
    hold_against_the_oracle(seed)


def test_a_reason_made_in_english_is_said_in_chinese():
    reason = left_of(week(source={"deadline_h": 3}), Plan())["Mill"].reason
    assert reason.startswith("Its deadline is day 1, 03:00, and it cannot be landed at Hub")
    assert in_language("zh", reason).startswith("截港时间为 第 1 天 03:00，而经 Near 最早")

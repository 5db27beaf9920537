import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.evaluate import evaluate
from core.generator.samples import SAMPLES
from core.plan import Plan
from core.scenario.parsing import parse_scenario
from core.whatif.editing.edits import describe_edits
from core.whatif.editing.phrases import Phrases
from core.whatif.editing.tables import TableEdit, edit_locks, edit_table
from core.whatif.identity import carry_plan, renames
from core.whatif.levers import Lever, pull
from tests.cases import network_of
from tests.river import PLAN, river, voyage


def edited(*edits, draft=None):
    """Each edit is stored and read back, as between two visits to the page."""
    draft = draft or river()
    for edit in edits:
        draft = json.loads(json.dumps(edit_table(draft, edit)))
    return draft


def new_id(table, index, id_):
    return TableEdit(table, {index: {"id": id_}})


def test_a_rename_carries_through_to_rows_plan_and_locks():
    draft = edited(new_id("ports", 3, "ZH"), new_id("sources", 2, "D"), new_id("vessels", 0, "Small"))
    assert edit_locks(draft, new_id("ports", 3, "Y"), [voyage("Small", ZH="D")]) == (voyage("Small", Y="D"),)
    schedule = evaluate(network_of(draft), carry_plan(PLAN, renames(draft)))
    assert (schedule.is_legal, schedule.left_teu, schedule.cost) == (True, 0, 3670)
    assert describe_edits(river(), draft) == [
        "Zhuhai: id ZH, was Z",
        "C is renamed D",
        "V100 is renamed Small",
    ]


@pytest.mark.parametrize("slip", [None, "X"])
def test_a_blank_or_duplicate_id_on_the_way_loses_nothing(slip):
    with pytest.raises(InputError):
        parse_scenario(edited(new_id("ports", 1, slip)))
    direct = edited(new_id("ports", 1, "Q"))
    assert edited(new_id("ports", 1, slip), new_id("ports", 1, "Q")) == direct


@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 3), st.sampled_from([None, "H", "R", "X", "Z", "Q"])), max_size=8))
def test_no_run_of_renames_changes_what_the_plan_costs(steps):
    tidy_up = [new_id("ports", index, f"P{index}") for index in range(4)]
    draft = edited(*(new_id("ports", index, id_) for index, id_ in steps), *tidy_up)
    schedule = evaluate(network_of(draft), carry_plan(PLAN, renames(draft)))
    assert (schedule.is_legal, schedule.cost) == (True, 3670)


def test_a_deleted_port_takes_its_rows_pins_and_calls_along():
    draft = edited(
        TableEdit("sources", deleted=[2]), TableEdit("ports", deleted=[3]), new_id("ports", 2, "Z")
    )
    assert network_of(draft).nm.tolist() == [[0, 10, 20], [10, 0, 10], [20, 10, 0]]
    assert carry_plan(PLAN, renames(draft), keep_numbers=False) == Plan((voyage("V200", R="A", Z="B"),))
    assert edit_locks(river(), TableEdit("ports", deleted=[1, 3]), PLAN.voyages) == (voyage("V200", X="B"),)


def test_a_source_that_loses_its_last_lane_is_pointed_out():
    draft = edited(TableEdit("ports", deleted=[3]))
    assert "port" not in draft["sources"][2]
    assert describe_edits(river(), draft) == [
        "Port Zhuhai is removed",
        "No trucking row is left for C: every port is priced by distance",
    ]


def test_newcomers_get_typical_figures_where_nothing_has_a_position():
    draft = edited(
        TableEdit("ports", added=[{"id": "N"}, {}]), TableEdit("sources", added=[{"id": "D", "teu": 5}])
    )
    network = network_of(draft)
    assert network.nm[4].tolist() == [20, 10, 10, 20, 0]
    assert network.lane_price[:, 4].tolist() == [3, 3, 1, 3]
    assert network.lane_price[3].tolist() == [np.inf, 1, 2.5, 4, 3]
    assert "typical figures stand in for 4 distances and 4 lanes" in describe_edits(river(), draft)[0]


def test_filled_rows_follow_a_position_typed_later_but_for_those_corrected():
    base = SAMPLES["nansha-week"].load().to_draft()
    known = network_of(base)
    base["trucking"] = [
        {"source": source.id, "port": port.id, "cost_per_teu": 0.1 * known.lane_price[i, j]}
        for i, source in enumerate(known.sources)
        for j, port in list(enumerate(known.ports))[1:]
    ]
    new, twin = len(base["ports"]), known.ports[2]
    draft = edited(TableEdit("ports", added=[{"id": "N"}]), draft=base)
    parse_scenario(draft)
    draft = edited(
        TableEdit("trucking", {len(base["trucking"]): {"cost_per_teu": 777}}),
        new_id("ports", new, "M"),
        TableEdit("ports", {new: {"lat": twin.lat, "lon": twin.lon}}),
        draft=draft,
    )
    network = network_of(draft)
    assert network.lane_price[0, new] == 777
    assert network.lane_price[1:, new] == pytest.approx(network.lane_price[1:, 2], abs=0.01)
    assert network.nm[0, new] == pytest.approx(network.nm[0, 2], rel=0.05)


def test_a_port_of_the_delta_is_placed_by_its_name():
    draft = edited(
        TableEdit("ports", added=[{"id": "盐田港"}]), draft=SAMPLES["nansha-week"].load().to_draft()
    )
    assert parse_scenario(draft).ports[-1].position == (22.564, 114.285)


def test_edits_in_words():
    draft = pull(pull(river(), Lever("opening", 6, "R")), Lever("add_vessels", -1, "V200"))
    draft = edited(
        TableEdit("ports", {2: {"close_h": None, "call_fee": 300.0}, 3: {"max_vessel_teu": 0}}),
        TableEdit("sailing", {0: {"allowed": False}}),
        TableEdit("trucking", {0: {"cost_per_teu": 9}}, deleted=[1]),
        draft=draft,
    )
    assert describe_edits(river(), draft) == [
        "Rongqi opens Mon 1 Mar 14:00, was 08:00",
        "Xiaolan never closes, was Mon 1 Mar 12:30",
        "Xiaolan: call fee ¥300, was ¥0",
        "Zhuhai is shut",
        "V200 has 0 in the fleet, was 1",
        "Hub to Rongqi: not allowed, was allowed",
        "Lane A to Xiaolan is removed",
        "A to Rongqi: price ¥9 per TEU, was ¥1 per TEU",
    ]
    assert describe_edits(river(), river()) == []


def test_a_lever_on_many_rows_is_one_line_and_hides_no_other_edit():
    draft = edited(
        TableEdit("trucking", {0: {"cost_per_teu": 9}}), draft=pull(river(), Lever("trucking_prices", 10))
    )
    assert describe_edits(river(), draft) == [
        "Price of 5 lanes up 10%",
        "A to Rongqi: price ¥9 per TEU, was ¥1 per TEU",
    ]


def test_a_wrong_cell_stays_and_is_named():
    draft = edited(TableEdit("ports", {1: {"import_teu": -5}}))
    with pytest.raises(InputError) as error:
        parse_scenario(draft)
    assert Phrases(draft).faults(error.value.faults) == [
        "Ports, row 2 (Rongqi), column Imports: may not be negative (-5)"
    ]

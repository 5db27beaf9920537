import io

import openpyxl

from core.evaluate import evaluate
from core.plan import Plan
from core.whatif.breaks import better_baseline, broken_locks, check_baseline
from core.whatif.difference import Side, Topic, difference
from core.whatif.editing.tables import TableEdit, edit_table
from core.whatif.identity import carry_plan, renames
from core.whatif.levers import Lever, pull
from core.whatif.matching import in_order_of
from core.whatif.sheet import difference_workbook
from tests.cases import network_of
from tests.river import PLAN, river, voyage

NETWORK = network_of(river())
BASELINE = Side("Baseline", NETWORK, PLAN)
LATE = network_of(pull(pull(river(), Lever("opening", 6, "R")), Lever("add_vessels", -1, "V200")))
REPLANNED = Side("=2+3", LATE, Plan((voyage("V100", R="A"), voyage("V100", X="", Z="BC"))))


def test_the_baseline_plan_is_checked_without_solving():
    assert check_baseline(evaluate(NETWORK, PLAN), LATE, {}).breaks == (
        "Voyage 1 reaches Xiaolan 2.5 h after it closes",
        "The plan sails 1 vessel of type V200, and the fleet has 0",
    )
    assert broken_locks(PLAN.voyages, LATE) == [PLAN.voyages[0]]


def test_new_cargo_is_a_break():
    draft = edit_table(river(), TableEdit("sources", added=[{"id": "D", "teu": 5}]))
    assert check_baseline(evaluate(NETWORK, PLAN), network_of(draft), renames(draft)).breaks == (
        "No voyage carries D",
    )


def test_figures_and_changes():
    found = difference(BASELINE, REPLANNED)
    changes = {figure.name: figure.change for figure in found.figures if figure.change}
    assert changes == {
        "Total cost": -460, "Vessel fixed": -200, "Sailing": -400, "Trucking": 140,
        "of type V100": 1, "of type V200": -1, "Distance sailed": -20,
    }  # fmt: skip
    assert [change.text for change in found.changes][:5] == [
        "Voyage 1 sails with V100, was V200; calls at Rongqi, was Rongqi → Xiaolan",
        "Voyage 2 calls at Xiaolan → Zhuhai, was Zhuhai",
        "B (70 TEU) trucks to Zhuhai by Mon 1 Mar 03:00, was Xiaolan",
        "Rongqi: voyage 1 starts work Mon 1 Mar 14:00, was 08:00 (6 h later). Also tell A",
        "Xiaolan: voyage 2 starts work Mon 1 Mar 02:00, was 09:00 (7 h earlier)",
    ]


def test_neither_numbers_nor_ids_nor_hour_zero_make_a_change():
    draft = edit_table(river(), TableEdit("ports", {1: {"id": "Q"}}))
    draft = edit_table(draft, TableEdit("settings", {0: {"start": "2027-02-28T00:00:00"}}))
    for lever in (Lever("shift_window", 24), Lever("opening", 24, "H"), Lever("deadline", 24)):
        draft = pull(draft, lever)
    plan = Plan(carry_plan(PLAN, renames(draft)).voyages[::-1])
    assert difference(BASELINE, Side("Other", network_of(draft), plan), renames(draft)).changes == ()


def test_a_dropped_voyage_and_its_cargo_are_reported():
    changes = difference(BASELINE, Side("Less", NETWORK, Plan(PLAN.voyages[:1]))).changes
    assert [(change.topic, change.text.split(". ")[0]) for change in changes] == [
        (Topic.LEFT, "C (20 TEU) is left behind"),
        (Topic.VOYAGE, "The former voyage 2 (V100 to Zhuhai) is not sailed"),
        (Topic.TIME, "Zhuhai is no longer called"),
    ]


def test_voyages_keep_their_numbers():
    alone, first, last = voyage("V100", Q=""), voyage("V100", X="B", R="A"), voyage("V200", Z="C")
    assert in_order_of(Plan((alone, last, first)), PLAN).voyages == (first, last, alone)
    assert in_order_of(Plan((last,)), PLAN).voyages == (last,)


def test_a_saving_that_needs_no_edit_is_a_better_baseline():
    baseline = evaluate(NETWORK, PLAN)
    assert better_baseline(NETWORK, baseline, REPLANNED.plan, {}).cost == 3210
    assert better_baseline(NETWORK, baseline, Plan((voyage("V200", R="A", X="B", Z="C"),)), {}) is None


def test_the_sheet_has_numbers_words_and_no_formulas():
    data = difference_workbook(BASELINE, REPLANNED, difference(BASELINE, REPLANNED), ["=1+1"])
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert ("Total cost", "CNY", 3670, 3210, -460) in list(book["Difference"].values)
    assert any(row[:2] == ("Sources that move", "B") for row in book["Changes"].values)
    assert ("=1+1",) in list(book["Edits"].values)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]

import io
import json
import zipfile
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from core.files import layout, writing
from core.files.plan_json import parse_plan, plan_json
from core.files.writing.template import example, week_example
from core.network import build_network
from core.plan import Call, Part, Plan, Result, SolverReport, Voyage
from tests.cases import WEEK_EXPECTED, network_of, week_draft, week_plan
from tests.core.files.reading.making import only_fault, read

REPORT = SolverReport("cg", "feasible", 1)
NETWORK = build_network(week_example())
THIRD = 100 / 3
FIRST = Voyage("Pearl 1", (Call.of("ROQ", [Part("BK101", 96)], 90),), 1)
SECOND = Voyage("Pearl 2", (Call.of("ROQ", [Part("BK103", THIRD)], 0),), None, 100 + 1 / 7)
OUT_AND_BACK = (
    Call.of("ROQ", [], 40),
    Call("XAO", ("BK102", "BK201")),
    Call.of("ROQ", [Part("BK101", 50)], 0),
)
PLAN = Plan((FIRST, SECOND, Voyage("Pearl 1", OUT_AND_BACK, 1)), (Part("BK104"), Part("BK101", 4)))
EXPORTED = writing.plan_workbook(NETWORK, Result(PLAN, REPORT))
# The rows of Timetable and of Load list.
CALL_1_1, CALL_3_1, CALL_3_2, CALL_3_3, CALL_2_1 = 3, 6, 7, 8, 11
OWN_90, BK101_96, BK103, OWN_40, BK201, BK102, BK101_50, NEW = range(2, 10)


def changed(*edits, data=EXPORTED):
    """Each edit is a sheet, a row and its new cells, and perhaps the row that it is a copy of."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    for name, row, cells, *original in edits:
        sheet = book[name]
        for column, header in enumerate((cell.value for cell in sheet[1]), start=1):
            value = sheet.cell(*original or [row], column).value
            sheet.cell(row, column).value = None if cells is None else cells.get(header, value)
    book.save(saved := io.BytesIO())
    return [("plan.xlsx", saved.getvalue())]


def calls_after(*edits):
    return [voyage.calls for voyage in read(changed(*edits)).plan.voyages]


def assert_round_trip(network, plan):
    result = Result(plan, REPORT)
    assert parse_plan(json.loads(plan_json(network, result))) == plan
    for write in (writing.plan_workbook, writing.plan_csv):
        reading = read([("plan", write(network, result))])
        assert (reading.scenario.to_draft(), reading.plan) == (network.scenario.to_draft(), plan)
        assert reading.notes == ()


@pytest.mark.parametrize("name", WEEK_EXPECTED)
def test_each_case_comes_back_as_the_same_scenario_and_plan(name):
    draft = week_draft(name)
    draft["settings"]["name"] = name
    assert_round_trip(network_of(draft), week_plan(name))


@pytest.mark.parametrize("start", [None, "2027-03-01T06:00", "1900-06-01T00:00"])
def test_every_kind_of_decision_comes_back(start):
    draft = week_example().to_draft()
    draft["settings"]["start"] = start
    all_in_figures = Voyage(
        "Pearl 2", (Call.of("ROQ", [Part("BK103", 84)], 130), Call.of("XAO", [], 0)), 7, 0
    )
    assert_round_trip(network_of(draft), replace(PLAN, voyages=(*PLAN.voyages, all_in_figures)))


def test_a_plan_in_parts_for_a_format_1_scenario_comes_back():
    assert_round_trip(
        build_network(example()), Plan((Voyage("V100", (Call.of("MWN", [Part("S1", 3)]),), 2),))
    )
    assert_round_trip(NETWORK, Plan())


def test_figures_that_a_spreadsheet_rounded_in_saving_are_no_change():
    assert read(changed((layout.LOADS, BK103, {"TEU": float(f"{THIRD:.15g}")}))).plan == PLAN
    with zipfile.ZipFile(io.BytesIO(writing.plan_csv(NETWORK, Result(PLAN, REPORT)))) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    files["Load list.csv"] = files["Load list.csv"].replace(f",{THIRD},".encode(), b',"33,33333333",')
    files["Voyages.csv"] = files["Voyages.csv"].replace(b"2027-03-05 04:09", b"5/3/2027 4:09")
    assert b"33,333" in files["Load list.csv"] and b"5/3/2027" in files["Voyages.csv"]
    assert read(list(files.items())).plan == PLAN


def test_sorted_rows_are_no_change():
    book = openpyxl.load_workbook(io.BytesIO(EXPORTED))
    for sheet in (book[name] for name in (layout.VOYAGES, layout.TIMETABLE, layout.LOADS, layout.ROAD)):
        _, *rows = sheet.values
        sheet.delete_rows(2, len(rows))
        for row in reversed(rows):
            sheet.append(row)
    book.save(saved := io.BytesIO())
    assert read([("plan.xlsx", saved.getvalue())]).plan == PLAN


def test_a_voyage_given_to_a_named_barge_joins_its_others():
    voyages = read(changed((layout.VOYAGES, 3, {"Vessel": "pearl 1"}))).plan.voyages
    assert [(voyage.vessel, voyage.ship) for voyage in voyages] == [("Pearl 1", 1)] * 3


@pytest.mark.parametrize(
    ("typed", "hour"),
    [
        (datetime(2027, 3, 2, 6), 30),
        ("2027-03-02 06:00", 30),
        ("day 2, 06:00", 30),
        ("30", 30),
        (datetime(2027, 3, 2), 24),
        (None, None),
    ],
)
def test_a_voyage_is_held_back(typed, hour):
    assert read(changed((layout.VOYAGES, 3, {"Not before": typed}))).plan.voyages[1].not_before_h == hour


def test_a_renumbered_voyage_takes_its_calls_and_cargo_along():
    reading = read(changed((layout.VOYAGES, 4, {"Voyage": 0.5})))
    assert reading.plan.voyages == (PLAN.voyages[2], FIRST, SECOND)
    assert "0.5 is now 1, 1 is now 2 and 2 is now 3" in reading.notes[0]


def test_cargo_follows_its_call_to_another_place_voyage_or_port():
    assert calls_after((layout.TIMETABLE, CALL_3_3, {"Call": 0.5}))[2] == (OUT_AND_BACK[2], *OUT_AND_BACK[:2])
    moved = calls_after((layout.TIMETABLE, CALL_3_2, {"Voyage": 1}))
    assert moved[0] == (*FIRST.calls, OUT_AND_BACK[1])
    reading = read(changed((layout.TIMETABLE, CALL_1_1, {"Port": "Xiaolan"})))
    assert reading.plan.voyages[0].calls == (Call.of("XAO", [Part("BK101", 96)]),)
    assert "Voyage 1 lands none of the imports for Rongqi at Xiaolan." in reading.notes


def test_a_part_is_moved_split_joined_and_left():
    split = calls_after(
        (layout.LOADS, BK101_96, {"TEU": 60}), (layout.LOADS, NEW, {"TEU": 36, "Voyage": 2}, BK101_96)
    )
    assert split[0][0].parts == (Part("BK101", 60),)
    assert split[1][0].parts == (Part("BK103", THIRD), Part("BK101", 36))
    assert calls_after((layout.LOADS, BK101_50, {"Voyage": 1}))[0][0].parts == (Part("BK101", 146),)
    assert calls_after((layout.LOADS, BK101_50, {"Call": 1}))[2][0].parts == (Part("BK101", 50),)
    assert calls_after((layout.LOADS, BK103, {"Port": "Xiaolan"}))[2][1].parts[-1] == Part("BK103", THIRD)
    assert calls_after((layout.LOADS, BK102, {"TEU": 40}))[2][1].parts == (Part("BK201"), Part("BK102", 40))
    assert calls_after((layout.LOADS, BK102, {"TEU": 0}))[2][1].parts == (Part("BK201"),)
    assert calls_after((layout.LOADS, OWN_90, None))[0][0].import_teu == 0
    assert calls_after((layout.LOADS, OWN_40, {"Voyage": 2}))[1][0].import_teu == 40


def test_cargo_goes_to_the_road_and_back():
    plan = read(changed((layout.LOADS, BK102, {"Port": "Nansha"}), (layout.ROAD, 3, {"TEU": 2}))).plan
    assert plan.trucked == (Part("BK104"), Part("BK101", 2), Part("BK102"))
    added = layout.LOADS, NEW, {"Voyage": 2, "Port": "ROQ", "Source": "Nantou"}
    plan = read(changed((layout.ROAD, 2, None), added)).plan
    assert (plan.trucked, plan.voyages[1].calls[0].parts[-1]) == ((Part("BK101", 4),), Part("BK104"))


def test_a_whole_source_follows_its_volume():
    reading = read(changed(("sources", 3, {"Volume (TEU)": 50})))
    assert (reading.scenario.sources[1].teu, reading.plan) == (50, PLAN)


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        ((layout.VOYAGES, 2, {"Vessel no.": 1.5}), 'row 2, column C "Vessel no.": must be a whole number'),
        ((layout.VOYAGES, 2, {"Not before": "14:00"}), "or a day and time such as 2027-03-01 08:00"),
        ((layout.VOYAGES, 2, {"Not before": "2027-02-01 08:00"}), "before the scenario's start"),
        ((layout.VOYAGES, 3, {"Not before": 30}), "shows as a day in 1900"),
        ((layout.VOYAGES, 4, None), "must be the number of a voyage"),
        ((layout.TIMETABLE, CALL_2_1, None), "must be a voyage that calls at Rongqi (1 and 3)"),
        ((layout.TIMETABLE, CALL_3_1, {"Port": "Nansha"}), "is the hub"),
        ((layout.LOADS, BK103, {"Voyage": 3, "Call": None}), "say which of its calls 1 and 3"),
        ((layout.TIMETABLE, CALL_1_1, {"Vessel": "Pearl 2"}), 'give voyage 1 its vessel in "Voyages"'),
        ((layout.LOADS, BK103, {"TEU": None}), "give the TEU, or 0"),
        (
            (layout.LOADS, BK103, {"TEU": "12 FEU"}),
            'sheet Load list, row 4, column I "TEU": must be a number',
        ),
        ((layout.LOADS, BK103, {"TEU": -1}), "must be from 0"),
        ((layout.LOADS, BK103, {"Source": "BK1003"}), "did you mean BK103?"),
        ((layout.LOADS, OWN_90, {"Port": "Xiaolan"}), "can only be landed at that port"),
        ((layout.ORDERS, 2, {"Port": "Xiaolan"}), 'change it in "Load list"'),
    ],
)
def test_faults_in_the_plan_are_placed(edit, said):
    assert said in only_fault(changed(edit))


@pytest.mark.parametrize("cell", ["x", "[1]", '{"teu": "a"}', '{"berth": 1}'])
def test_a_row_whose_hidden_cell_was_overwritten_is_read_as_it_shows(cell):
    assert read(changed((layout.LOADS, BK101_96, {layout.AS_EXPORTED: cell}))).plan == PLAN

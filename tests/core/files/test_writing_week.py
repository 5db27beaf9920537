import io
import json
import zipfile
from dataclasses import replace
from datetime import datetime

import pytest

from core.evaluate import evaluate
from core.files import layout, writing
from core.files.plan_json import parse_plan, plan_json
from core.files.reading import read_files
from core.files.writing.template import example, week_example
from core.network import build_network
from core.plan import Call, Part, Plan, Result, SolverReport, Voyage
from core.scenario.parsing import parse_scenario
from tests.cases import network_of
from tests.core.files.test_writing import RESULT as ROUND_RESULT
from tests.core.files.test_writing import opened, rows

NETWORK = build_network(week_example())
PLAN = Plan(
    (
        Voyage("Pearl 1", (Call.of("ROQ", [Part("BK101", 96)], 90),), 1),
        Voyage("Pearl 2", (Call.of("ROQ", [Part("BK103", 80)], 40),), 1),
        Voyage("Pearl 1", (Call("XAO", ("BK102", "BK201")),), 1),
    ),
    (Part("BK104"), Part("BK101", 54)),
)  # 4 TEU of BK103 are left behind
RESULT = Result(PLAN, SolverReport("cg", "feasible", 1.0))
SCHEDULE = evaluate(NETWORK, PLAN)


@pytest.fixture(scope="module")
def book():
    return opened(writing.plan_workbook(NETWORK, RESULT))


def test_the_summary_says_first_what_is_left_and_names_its_shares(book):
    assert SCHEDULE.is_legal and book.sheetnames[:8] == list(layout.WEEK_SHEETS)
    _, first, second, *rest = book[layout.SUMMARY].values
    assert first == ("Left behind (TEU)", 4) and "4 of 452 TEU" in second[1]
    summary = dict(rest)
    assert (summary["By road (TEU)"], summary["Share of all cargo by barge"]) == (58, 390 / 452)
    assert summary["Utilisation (TEU-miles used over offered)"] == SCHEDULE.teu_mile_utilisation
    assert summary["Peak load (fullest legs over capacity)"] == (96 + 80 + 46) / (96 + 150 + 96)
    (left,) = rows(book[layout.LEFT])
    assert (left["Source"], left["TEU"], left["Of (TEU)"]) == ("BK103", 4, 84)


def test_each_vessel_has_its_voyages_together_in_the_timetable(book):
    stops = rows(book[layout.TIMETABLE])
    assert [(stop["Vessel"], stop["Voyage"]) for stop in stops[::3]] == [
        ("Pearl 1", 1), ("Pearl 1", 3), ("Pearl 2", 2),
    ]  # fmt: skip
    assert stops[0]["Finish"] == datetime(2027, 3, 1, 3, 30)  # 2 h, and 90 TEU at 60 an hour
    assert stops[2]["Finish"] == stops[3]["Start"]  # it lands its exports, then loads again


def test_the_load_list_has_each_part_with_what_is_landed_first(book):
    shown = ("Voyage", "Direction", "Source", "TEU", "Of (TEU)", "Tonnes", "Deadline")
    loads = [tuple(map(row.get, shown)) for row in rows(book[layout.LOADS])]
    assert loads[:2] == [
        (1, "Import", layout.OWN_IMPORTS, 90, 130, 207.7, None),
        (1, "Export", "BK101", 96, 150, 864, datetime(2027, 3, 4, 12)),
    ]
    assert [load[1:3] for load in loads[-2:]] == [("Import", "BK201"), ("Export", "BK102")]


def test_trucks_go_both_ways_and_by_road(book):
    orders = {row["Source"]: row for row in rows(book[layout.ORDERS])}
    call = rows(book[layout.TIMETABLE])[4]
    assert (orders["BK102"]["Deliver to"], orders["BK102"]["Deliver by"]) == ("Xiaolan", call["Start"])
    assert (orders["BK201"]["Deliver to"], orders["BK201"]["Ready for pick-up"]) == (
        "Dongfeng",
        call["Finish"],
    )
    assert [(row["Source"], row["TEU"], row["Deliver to"]) for row in rows(book[layout.ROAD])] == [
        ("BK104", 4, "Nansha"), ("BK101", 54, "Nansha"), (None, 58, None),
    ]  # fmt: skip


def test_costs_add_up_across_and_down(book):
    _, *body, total = ([cell or 0 for cell in row[2:]] for row in book[layout.COSTS].values)
    assert [sum(row[:-1]) for row in body] == pytest.approx([row[-1] for row in body])
    assert [sum(column) for column in zip(*body, strict=True)] == pytest.approx(total)
    assert total[4:7] == [22_000, 306 * 45 + 84 * 40, 200] and total[-1] == SCHEDULE.cost


def test_a_format_2_scenario_states_its_format_and_has_its_drop_downs(book):
    assert dict(book["settings"].values)["format"] == 2
    assert "format" not in dict(opened(writing.scenario_workbook(example()))["settings"].values)
    with zipfile.ZipFile(io.BytesIO(writing.scenario_csv(week_example()))) as archive:
        assert b"format,2" in archive.read("settings.csv") and b"XAO,72,96,,yes" in archive.read(
            "calendar.csv"
        )
    lists = {
        (sheet.title, str(rule.sqref).split(":")[0]): rule.formula1
        for sheet in book
        for rule in sheet.data_validations.dataValidation
    }
    assert (lists["settings", "B9"], lists["sources", "I2"]) == ('"round,week"', '"export,import"')
    assert lists["calendar", "A2"].startswith("ports!") and lists["calendar", "E2"] == '"yes,no"'


def test_plan_json_has_the_figures_of_each_vessel_and_part():
    data = json.loads(plan_json(NETWORK, RESULT))
    assert [(ship["name"], ship["voyages"]) for ship in data["ships"]] == [
        ("Pearl 1", [1, 3]),
        ("Pearl 2", [2]),
    ]
    assert [(part["id"], part["teu"], part["tonnes"]) for part in data["trucked"]] == [
        ("BK104", 4, 40), ("BK101", 54, 486),
    ]  # fmt: skip
    call = data["voyages"][2]["calls"][0]
    assert call["cargo"][1]["direction"] == "import" and call["cargo"][1]["delivered_h"] > call["leave_h"]
    assert [(left["id"], left["teu"]) for left in data["unserved"]["sources"]] == [("BK103", 4)]


def test_a_week_that_names_what_the_scenario_lacks_is_written_whole():
    calls = Call("X", ("BK101",)), Call.of("ROQ", [Part("S9", 2), Part("BK103")], 5)
    plan = Plan((Voyage("V9", calls), Voyage("Pearl 1", calls)), (Part("S8"), Part("BK104")))
    result = replace(RESULT, plan=plan)
    book = opened(writing.plan_workbook(NETWORK, result))
    assert [row["TEU"] for row in rows(book[layout.LOADS])] == [None, 5, 2, None, None, 5, 2, 84]
    assert "This plan cannot be sailed" in dict(book[layout.SUMMARY].values)
    assert parse_plan(json.loads(plan_json(NETWORK, result))) == plan


def test_geojson_has_parts_imports_and_the_road():
    features = json.loads(writing.plan_geojson(NETWORK, PLAN))["features"]
    found = {(p["kind"], p.get("source") or p.get("id")): f for f in features for p in [f["properties"]]}
    assert found["lane", "BK201"]["geometry"]["coordinates"] == [[113.2779, 22.6679], [113.2453, 22.69]]
    assert [found[kind, "BK101"]["properties"]["teu"] for kind in ("lane", "road")] == [96, 54]
    assert found["source", "BK103"]["properties"]["left_teu"] == 4
    assert found["port", "ROQ"]["properties"]["calls"] == 2


@pytest.mark.parametrize(
    ("lon", "lines"),
    [
        (-178, [[[178, -18], [180, -16]], [[-180, -16], [-178, -14], [-180, -16]], [[180, -16], [178, -18]]]),
        (-180, [[[178, -18], [180, -14]], [[180, -14], [178, -18]]]),
    ],
)
def test_a_line_across_the_antimeridian_is_cut(lon, lines):
    draft = example().to_draft() | {"sources": [], "trucking": [], "sailing": []}
    draft["ports"] = [{"id": "H", "role": "hub", "lat": -18, "lon": 178}, {"id": "A", "lat": -14, "lon": lon}]
    plan = Plan((Voyage("V100", (Call("A"),)),))
    voyage, *_ = json.loads(writing.plan_geojson(network_of(draft), plan))["features"]
    assert voyage["geometry"] == {"type": "MultiLineString", "coordinates": lines}


@pytest.mark.parametrize(
    "start", ["1899-12-30T08:00", "1900-01-01T00:00", "1900-03-01T08:00", "1905-12-31T08:00"]
)
def test_an_early_start_is_written_as_text_and_comes_back(start):
    draft = example().to_draft()
    draft["settings"]["start"] = start
    data = writing.plan_workbook(network_of(draft), ROUND_RESULT)
    assert read_files([("plan.xlsx", data)]).scenario == parse_scenario(draft)
    assert rows(opened(data)[layout.SCHEDULE])[0]["Start"] == start.replace("T", " ")


@pytest.mark.parametrize(("network", "result"), [(NETWORK, RESULT), (build_network(example()), ROUND_RESULT)])
def test_an_out_of_date_plan_says_so_first_in_every_format(network, result):
    book = opened(data := writing.plan_workbook(network, result, out_of_date=True))
    assert book.worksheets[0]["A2"].value == "OUT OF DATE"
    assert all("OUT OF DATE" in sheet.oddHeader.center.text for sheet in book)
    with zipfile.ZipFile(io.BytesIO(writing.plan_csv(network, result, out_of_date=True))) as archive:
        assert archive.read(archive.namelist()[0]).splitlines()[1].startswith(b"OUT OF DATE,")
    as_json, geojson = plan_json(network, result, True), writing.plan_geojson(network, result.plan, True)
    assert [next(iter(json.loads(text).items())) for text in (as_json, geojson)] == [
        ("out_of_date", True)
    ] * 2
    assert all(feature["properties"]["out_of_date"] for feature in json.loads(geojson)["features"])
    reading = read_files([("plan.xlsx", data)])
    assert reading.plan == result.plan and "out of date" in reading.notes[0]


def test_the_summary_of_a_round_says_first_what_only_its_rules_leave():
    draft = example().to_draft() | {"sources": [], "trucking": []}
    draft["ports"][1] |= {"import_teu": 250, "close_h": None}
    plan = Plan((Voyage("V100", (Call("GLN"),)),))
    summary = opened(writing.plan_workbook(network_of(draft), replace(RESULT, plan=plan)))[layout.SUMMARY]
    assert "leaves 250 TEU behind only because it is one round" in summary["B2"].value

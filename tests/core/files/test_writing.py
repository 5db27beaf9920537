import csv
import io
import json
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.files import layout, writing
from core.files.plan_json import parse_plan, plan_json
from core.files.reading import read_files
from core.files.writing import Field, Table
from core.files.writing.template import example, week_example
from core.geo.delta import SAMPLE_DATA
from core.network import build_network
from core.plan import Call, Plan, Result, SolverReport, Voyage
from core.scenario.columns import COLUMNS, columns_in
from core.scenario.parsing import parse_scenario
from tests.cases import network_of

PLAN = Plan((Voyage("V100", (Call("MWN", ("S1", "S3")), Call("GLN"))),))  # S2 is left behind
RESULT = Result(PLAN, SolverReport("cg", "feasible", 1.0))
AWKWARD = ["=2+3", "<b>x</b>", "![a](b)", "@@=x", "001", "<r>x</r>", "{=1}", "http://a.b", "容奇 & Co"]


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def rows(sheet):
    header, *body = sheet.values
    return [dict(zip(header, row, strict=True)) for row in body]


@pytest.fixture(scope="module")
def network():
    return build_network(example())


@pytest.fixture(scope="module")
def book(network):
    return opened(writing.plan_workbook(network, RESULT))


def test_scenario_json_keeps_blank_and_zero_apart():
    draft = example().to_draft()
    draft["ports"][1]["call_fee"] = 0
    assert json.loads(writing.scenario_json(parse_scenario(draft))) == draft


def test_a_workbook_keeps_all_seventeen_digits():
    draft = example().to_draft()
    draft["sailing"][0]["nm"] = 0.1 + 0.2
    assert rows(opened(writing.scenario_workbook(parse_scenario(draft)))["sailing"])[0]["nm"] == 0.1 + 0.2


def test_plan_workbook_has_the_plan_then_the_scenario_ready_to_print(book):
    assert book.sheetnames == [*layout.PLAN_SHEETS, *columns_in(1)]
    for sheet in book:
        assert (sheet.freeze_panes, sheet.page_setup.paperSize) == ("A2", 9)
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_schedule_has_real_numbers_and_dates(book):
    loading, mawan, gaolan, home = rows(book[layout.SCHEDULE])
    assert [stop["Port"] for stop in (loading, mawan, gaolan, home)] == [
        "Nansha",
        "Mawan",
        "Gaolan",
        "Nansha",
    ]
    assert loading["Leave"] == datetime(2027, 3, 1, 9, 15)  # 75 TEU at 60 an hour
    assert mawan["Wait (h)"] == pytest.approx(4 - 1.25 - 14.5 / 8)
    assert (mawan["TEU off"], mawan["TEU on"], mawan["TEU aboard"]) == (40, 48, 83)
    assert (home["TEU off"], home["Call"], home["Vessel"]) == (48, None, "V100 no. 1")


def test_input_sheets_show_dates_under_plain_headers_and_stay_off_the_paper(book):
    mawan = rows(book["ports"])[1]
    assert (mawan["Imports (TEU)"], mawan["Opens"]) == (40, datetime(2027, 3, 1, 12))
    assert [sheet.title for sheet in book if not sheet.print_area] == list(layout.PLAN_SHEETS)


@pytest.mark.parametrize(
    ("start", "hour", "header", "shown"),
    [
        ("2027-03-01T08:00+08:00", 40, "Deadline", datetime(2027, 3, 3)),
        ("2027-03-01T08:00", 12.345, "Deadline", datetime(2027, 3, 1, 20, 20, 42)),
        ("2027-03-01T08:00", 100 / 7, "Deadline (h)", 100 / 7),
        ("2027-03-01T08:00", 1e9, "Deadline (h)", 1e9),
        ("1900-01-01T08:00", 40, "Deadline (h)", 40),
        (None, 38.5, "Deadline", "day 2, 14:30"),
    ],
)
def test_a_time_is_a_date_only_where_it_reads_back_exactly(start, hour, header, shown):
    draft = example().to_draft()
    draft["settings"]["start"], draft["sources"][0]["deadline_h"] = start, hour
    network = network_of(draft)
    data = writing.plan_workbook(network, RESULT)
    assert rows(opened(data)["sources"])[0][header] == shown
    reading = read_files([("plan.xlsx", data)])
    assert (reading.scenario.to_draft(), reading.notes) == (network.scenario.to_draft(), ())


def test_costs_add_up_and_cargo_left_has_its_reason(book):
    *_, total = rows(book[layout.COSTS])
    _, *kinds, everything = total.values()
    assert sum(kinds) == pytest.approx(everything)
    assert dict(book[layout.SUMMARY].values)["Total cost (CNY)"] == everything
    (left,) = rows(book[layout.LEFT])
    assert (left["Cargo"], left["TEU"]) == ("Exports from Tanzhou", 42)
    assert left["Reason"]


def test_times_without_a_start_are_numbers_shown_by_day():
    table = Table("t", [Field("When", "moment")], [[writing.moment(38.5, None)]])
    assert table.rows[0][0] == timedelta(hours=38.5)
    assert opened(writing.tables_workbook([table]))["t"]["A2"].number_format == '"day 2, "hh:mm'
    assert "day 2, 14:30" in writing.table_csv(table).decode()


def test_text_stays_text_in_a_workbook():
    sheet = opened(writing.tables_workbook([Table("t", [Field("=A1")], [[text] for text in AWKWARD])]))["t"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [(t, "s") for t in ["=A1", *AWKWARD]]


def test_csv_has_a_mark_and_no_formula():
    table = Table("t", [Field("名称"), Field("Change", "money")], [["=2+3", -5.004], ["容奇", float("nan")]])
    assert writing.table_csv(table) == "\ufeff名称,Change\r\n'=2+3,-5\r\n容奇,\r\n".encode()


@given(st.text("'=+-@ \ta"))
def test_guarded_text_never_starts_a_formula_and_comes_back(text):
    assert not layout.guard(text).lstrip().startswith(("=", "+", "-", "@"))
    assert layout.unguard(layout.guard(text)) == text


def test_a_name_that_two_ports_could_mean_is_written_as_the_id():
    draft = example().to_draft()
    draft["ports"][1]["name"] = "gln"
    assert layout.references(parse_scenario(draft).ports) == {"NSA": "Nansha", "MWN": "MWN", "GLN": "Gaolan"}


def test_a_plan_that_breaks_rules_is_written_whole(network):
    plan = Plan((Voyage("V999", (Call("MWN", ("S1",)),)), Voyage("V200", (Call("GLN", ("S9",)), Call("X")))))
    result = Result(plan, SolverReport("hand", "feasible", 0))
    book = opened(writing.plan_workbook(network, result))
    assert [row["Vessel"] for row in rows(book[layout.VOYAGES])] == ["V999", "V200"]
    assert [row["Source"] for row in rows(book[layout.ORDERS])] == ["Humen", "S9"]
    assert dict(book[layout.SUMMARY].values)["Rules broken"] == 4
    assert parse_plan(json.loads(plan_json(network, result))) == plan


def test_a_changed_port_takes_its_sources_along_and_a_changed_vessel_sails(network):
    plan = Plan((Voyage("V100", (Call("MWN", ("S1",)),)),))
    book, saved = opened(writing.plan_workbook(network, Result(plan, RESULT.report))), io.BytesIO()
    book[layout.SCHEDULE]["C3"], book[layout.VOYAGES]["B2"] = "Gaolan", "V200"
    book.save(saved)
    reading = read_files([("plan.xlsx", saved.getvalue())])
    assert reading.plan == Plan((Voyage("V200", (Call("GLN", ("S1",)),)),))
    assert reading.scenario == network.scenario


def test_plan_csv_has_a_file_for_each_sheet(network, book):
    with zipfile.ZipFile(io.BytesIO(writing.plan_csv(network, RESULT))) as archive:
        assert archive.namelist() == [f"{name}.csv" for name in book.sheetnames]
        first, *_ = csv.DictReader(archive.read("Schedule.csv").decode("utf-8-sig").splitlines())
    assert first["Leave"] == "2027-03-01 09:15"


def test_plan_json_is_format_1(network):
    data = json.loads(plan_json(network, RESULT))
    assert parse_plan(data) == PLAN
    assert [source["id"] for source in data["unserved"]["sources"]] == ["S2"]
    assert (data["format"], data["solver"]["status"], data["solver"]["bound"]) == (1, "feasible", None)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ([], "not a plan"),
        ({"format": 3, "voyages": []}, "newer Feederplan"),
        ({"voyages": [3]}, "voyages, row 1: must be an object"),
        ({"voyages": [{"vessel": 1, "calls": [{"port": "A", "sources": "S1"}]}]}, "sources of call 1"),
    ],
)
def test_a_bad_plan_is_an_input_error(data, words):
    with pytest.raises(InputError, match=words):
        parse_plan(data)


def test_geojson_voyages_start_and_end_at_the_hub_in_longitude_latitude(network):
    voyage, *others = json.loads(writing.plan_geojson(network, PLAN))["features"]
    line = voyage["geometry"]["coordinates"]
    assert line[0] == line[-1] == [113.686, 22.645]
    assert len(line) > 4 and [113.212, 21.935] in line
    assert [other["properties"]["kind"] for other in others].count("lane") == 2


def test_geojson_without_positions_has_no_geometry():
    draft = example().to_draft() | {"sources": [], "trucking": []}
    draft["ports"] = [{"id": "NSA", "role": "hub"}, {"id": "MWN", "import_teu": 5}]
    plan = Plan((Voyage("V100", (Call("MWN"),)),))
    features = json.loads(writing.plan_geojson(network_of(draft), plan))["features"]
    assert [feature["geometry"] for feature in features] == [None] * 3


def test_template_explains_every_column_and_the_shipped_one_is_current():
    template = opened(writing.template_workbook())
    explained = {(row["Sheet"], row["Name in CSV and JSON"]) for row in rows(template[layout.HELP])}
    assert explained >= {(table, column) for table in COLUMNS for column in COLUMNS[table]}
    lists = [
        rule.formula1 for rule in template["ports"].data_validations.dataValidation if rule.type == "list"
    ]
    assert lists == ['"hub,feeder"']
    shipped = opened((SAMPLE_DATA / "template.xlsx").read_bytes())
    assert [list(sheet.values) for sheet in shipped] == [list(sheet.values) for sheet in template]


def test_the_template_opens_as_its_example_week():
    reading = read_files([("template.xlsx", writing.template_workbook())])
    assert reading.scenario == week_example() and reading.scenario.is_week

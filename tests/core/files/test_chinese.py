"""What is written in one language is read in any."""

import io
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from core.files import layout, writing
from core.files.writing.template import example, in_our_words, week_example
from core.generator import Recipe, generate
from core.language import LANGUAGES, said, speaking
from core.network import build_network
from core.plan import Call, Plan, Result, Voyage
from core.scenario.parsing import parse_scenario
from tests.core.files.reading.making import only_fault, read
from tests.core.files.reading.test_week_plans import NETWORK, PLAN, REPORT, changed

OURS = re.compile("TEU|CNY|CSV|JSON|Feederplan|format|WGS")


def generated(rules, dated=True):
    """Built-in places, which the plan's sheets name in Chinese, and two vessels of one type."""
    draft = generate(Recipe(5, 8, 1, rules=rules)).to_draft()
    draft["settings"] |= {} if dated else {"start": None}
    network = build_network(parse_scenario(draft))
    vessel, sources = network.vessels[0].id, [source.id for source in network.sources]
    voyages = [Voyage(vessel, (Call(network.ports[at].id, (sources[at],)),)) for at in (1, 2)]
    if rules == "week":
        voyages = [replace(voyage, ship=at, not_before_h=30.5) for at, voyage in enumerate(voyages, 1)]
    return network, Plan(tuple(voyages))


CASES = {
    "round": generated("round"),
    "week": generated("week"),
    "undated week": generated("week", dated=False),
    "parts and the road": (NETWORK, PLAN),
}


def in_chinese(write, *args):
    with speaking("zh"):
        return write(*args)


def readings(data):
    for language in LANGUAGES:
        with speaking(language):
            reading = read([("file", data)])
        yield reading


def cells(data):
    book = openpyxl.load_workbook(io.BytesIO(data))
    return {sheet.title: list(sheet.values) for sheet in book}


@pytest.mark.parametrize("case", CASES)
def test_a_chinese_scenario_or_plan_uploads_as_it_was(case):
    network, plan = CASES[case]
    files = [(in_chinese(writing.scenario_workbook, network.scenario), None)] + [
        (in_chinese(write, network, Result(plan, REPORT)), plan)
        for write in (writing.plan_workbook, writing.plan_csv)
    ]
    for data, its_plan in files:
        for reading in readings(data):
            assert reading.scenario.to_draft() == network.scenario.to_draft()
            assert (reading.plan, reading.notes) == (its_plan, ())


def test_an_english_plan_uploads_in_chinese():
    network, plan = CASES["week"]
    data = writing.plan_workbook(network, Result(plan, REPORT))
    assert [reading.plan for reading in readings(data)] == [plan, plan]


@pytest.mark.parametrize(("rules", "its_example"), [("week", week_example), ("round", example)])
def test_a_chinese_template_uploads_as_its_example(rules, its_example):
    data, expected = in_chinese(writing.template_workbook, rules), in_chinese(in_our_words, its_example())
    assert expected.hub.name == "南沙"
    for reading in readings(data):
        assert (reading.scenario.to_draft(), reading.notes) == (expected.to_draft(), ())
    for _sheet, _name, *words in cells(data)["填写说明"]:
        assert not re.search("[A-Za-z]{3}", OURS.sub("", " ".join(filter(None, words))))


def test_an_example_row_left_in_a_chinese_template_is_noticed():
    files = changed(("货源点", 2, {"编号": "MINE"}), data=in_chinese(writing.template_workbook))
    (note,) = read(files).notes
    assert "example is still in" in note


@pytest.mark.parametrize("case", ["round", "week"])
def test_every_title_of_a_chinese_plan_is_chinese(case):
    network, plan = CASES[case]
    sheets = cells(in_chinese(writing.plan_workbook, network, Result(plan, REPORT), True))
    titles = [*sheets, *(title for rows in sheets.values() for title in rows[0])]
    titles += [row[0] for row in sheets["汇总"]]
    assert [title for title in titles if re.search("[A-Za-z]", OURS.sub("", title))] == []


def test_a_chinese_plan_that_is_out_of_date_says_so_on_upload():
    data = in_chinese(writing.plan_workbook, NETWORK, Result(PLAN, REPORT), True)
    notes = [reading.notes for reading in readings(data)]
    assert notes == [(layout.OUT_OF_DATE_NOTE,), (in_chinese(said, layout.OUT_OF_DATE_NOTE),)]


def test_a_fault_names_sheets_and_columns_as_the_file_does():
    data = in_chinese(writing.plan_workbook, NETWORK, Result(PLAN, REPORT))
    fault = only_fault(changed(("船期表", 3, {"航次": 9}), data=data))
    assert str(fault).endswith('column A "航次": must be the number of a voyage in "航次"')


def test_a_vessel_may_be_typed_as_a_chinese_timetable_shows_it():
    network, plan = CASES["week"]
    data = in_chinese(writing.plan_workbook, network, Result(plan, REPORT))
    second = cells(data)["船期表"][-1][1]
    assert [v.ship for v in read(changed(("航次", 2, {"船舶": second}), data=data)).plan.voyages] == [2, 2]


def test_a_translated_name_is_not_taken_for_a_port_that_is_spelt_much_like_it():
    draft = example().to_draft()
    draft["ports"] += [
        {"id": "CNMWN", "name": "Mawan", "lat": 22.5, "lon": 113.9},
        {"id": "X", "name": "媽灣港", "lat": 22.4, "lon": 113.8},
    ]
    network, plan = build_network(parse_scenario(draft)), Plan((Voyage("V100", (Call("CNMWN"),)),))
    data = in_chinese(writing.plan_workbook, network, Result(plan, REPORT))
    assert cells(data)["挂靠计划"][2][2] == "妈湾港"
    assert [reading.plan for reading in readings(data)] == [plan, plan]


def test_a_scenario_for_programs_is_the_same_in_any_language():
    def unzipped(data):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    scenario = CASES["week"][0].scenario
    assert in_chinese(writing.scenario_json, scenario) == writing.scenario_json(scenario)
    assert unzipped(in_chinese(writing.scenario_csv, scenario)) == unzipped(writing.scenario_csv(scenario))

"""Each file of tests/data/typed has one habit of real spreadsheets, and beside it what it must give."""

import json
from datetime import datetime

import pytest

from core.files.reading import read_scenario
from core.scenario.parsing import parse_scenario
from tests.cases import DATA
from tests.core.files.reading.making import noted, only_fault

TYPED = DATA / "typed"
NOTES = {
    "filtered-rows": 'Row 3 of sheet "Sources" is hidden, and was read',
    "struck-out-row": 'Row 3 of sheet "Sources" is struck through',
    "one-date-without-time": 'In sheet "Sources", "Deadline" has a date with no time, which means 00:00',
}
REFUSALS = {
    "empty-sources-csv": "sources.csv: is empty",
    "html-fragment-named-xls": "is a web page or XML, not a workbook: open it in a spreadsheet and save it",
    "two-currency-formats": 'row 4, column H "Call fee": is in USD',
}
SCENARIOS = sorted(path.name.partition(".")[0] for path in TYPED.glob("*.expected.json"))


def file_of(name):
    return next(path for path in TYPED.glob(f"{name}.*") if ".expected" not in path.name)


def values(scenario):
    tables = {name: [row.model_dump() for row in getattr(scenario, name)] for name in scenario.cells}
    start = scenario.settings.start or datetime.min
    return tables | {"settings": [scenario.settings.model_dump() | {"start": f"{start:%F %T}"}]}


def test_every_file_is_tried():
    assert {path.name.partition(".")[0] for path in TYPED.glob("*.expected.*")} == {
        *SCENARIOS, *NOTES, *REFUSALS
    }  # fmt: skip


@pytest.mark.parametrize("name", SCENARIOS)
def test_the_scenario_is_what_was_meant(name):
    expected = parse_scenario(json.loads((TYPED / f"{name}.expected.json").read_text(encoding="utf-8")))
    scenario = read_scenario(file_of(name)).scenario
    assert scenario.format == expected.format
    for table, rows in values(expected).items():
        assert values(scenario)[table] == [pytest.approx(row, abs=1e-4) for row in rows]


@pytest.mark.parametrize("name", NOTES)
def test_the_planner_is_told(name):
    assert NOTES[name] in noted(read_scenario(file_of(name)))


@pytest.mark.parametrize("name", REFUSALS)
def test_the_file_is_refused_with_one_message(name):
    assert REFUSALS[name] in only_fault([(file_of(name).name, file_of(name).read_bytes())])

"""Exports on one sheet and imports on another."""

import pytest

from tests.core.files.reading.making import SOURCES, noted, only_fault, read, workbook
from tests.core.files.reading.test_weeks import MONDAY

EXPORTS = [
    ["箱号", "箱型", "毛重(kg)", "截关时间", "港口"],
    ["ABCU1234560", "40HQ", 18_000, "周三 14:00", "A"],
]
IMPORTS = [["箱型", "箱号", "毛重(吨)", "港口"], ["20GP", "ABCU7654325", 12, "Birch"]]


def two(**sheets):
    return workbook(settings=MONDAY, **{"sources": None} | sheets)


@pytest.mark.parametrize(
    "names",
    [("出口", "进口"), ("Exports", "Imports"), ("出口订舱", "进口订舱"), ("Sources", "Import bookings")],
)
@pytest.mark.parametrize("step", [1, -1])
def test_both_are_read_each_in_its_own_units(names, step):
    reading = read(two(**dict(list(zip(names, (EXPORTS, IMPORTS), strict=True))[::step])))
    found = sorted(
        (s.id, s.is_import, s.teu, s.tonnes, s.port, s.deadline_h) for s in reading.scenario.sources
    )
    assert found == [("ABCU1234560", False, 2, 18, "A", 62), ("ABCU7654325", True, 1, 12, "B", None)]
    assert "together" in noted(reading) and "Passed over" not in noted(reading)


def test_a_fault_is_placed_in_its_own_sheet():
    fault = only_fault(two(出口=EXPORTS, 进口=[*IMPORTS, ["20GP", "ABCU7654326", "heavy", "B"]]))
    assert all(part in fault for part in ("进口", "row 3", "毛重(吨)", "heavy"))


def test_a_shipper_on_both_sheets_is_two_sources():
    ids = [source.id for source in read(two(Exports=SOURCES, Imports=SOURCES[:2])).scenario.sources]
    assert ids == ["S1", "S2", "S1-import"]


def test_unless_prices_go_by_its_id():
    prices = [["source", "port", "cost_per_teu"], ["S1", "A", 5], ["S2", "B", 5]]
    assert "Imports" in only_fault(two(Exports=SOURCES, Imports=SOURCES[:2], trucking=prices))


def test_two_sheets_of_exports_are_still_rivals():
    assert "keep only one" in only_fault(two(**{"出口订舱 3月": EXPORTS, "出口订舱 4月": EXPORTS}))


def test_a_hidden_sheet_or_a_list_of_other_things_is_not_joined():
    def hide(book):
        book["Imports"].sheet_state = "hidden"

    assert len(read(workbook(hide, Imports=SOURCES)).scenario.sources) == 2
    assert len(read(workbook(Imports=[["name", "teu"], ["Alder", 10]])).scenario.sources) == 2

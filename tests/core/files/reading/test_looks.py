"""What a sheet shows beside its values, and text in older encodings."""

import pytest
from openpyxl.styles import Font

from tests.core.files.reading.making import (
    PORTS,
    SOURCES,
    VESSELS,
    csv_files,
    noted,
    only_fault,
    plus,
    read,
    workbook,
)

LEGS = [["from", "to", "distance"], ["H", "A", 18.52]]


@pytest.mark.parametrize(
    "sheets",
    [{"sailing": [["单位：公里"], *LEGS]}, {"sailing": [*LEGS, [], ["Note: distances in km"]]},
     {"Distances (km)": LEGS}, {"sailing": plus(LEGS, "Unit", "km")}],
)  # fmt: skip
def test_a_unit_outside_the_header(sheets):
    assert read(workbook(**sheets)).scenario.sailing[0].nm == 10


@pytest.mark.parametrize(("shown", "cost"), [('0.0"万元"', 12_000), ('"¥"#,##0.00', 1.2), ("0.0", 1.2)])
def test_a_unit_in_the_number_format(shown, cost):
    def change(book):
        book["vessels"]["E2"].number_format = shown

    assert (
        read(workbook(change, vessels=plus(VESSELS, "固定成本", 1.2))).scenario.vessels[0].fixed_cost == cost
    )


def test_a_percentage_is_read_as_it_shows():
    def change(book):
        book["settings"]["B1"].number_format = book["settings"]["B2"].number_format = "0%"

    settings = read(
        workbook(change, settings=[["sailing_margin_pct", 0.1], ["road_factor", 1.4]])
    ).scenario.settings
    assert (settings.sailing_margin_pct, settings.road_factor) == (10, 1.4)


def test_a_format_in_another_unit_is_refused():
    def change(book):
        book["sources"]["D2"].number_format = '0"吨"'

    assert 'must be a number, not "30 吨"' in only_fault(workbook(change))


def test_a_cell_s_own_unit_wins_over_its_header_s():
    rows = plus([*VESSELS, ["W", 1, 1, 1]], "固定成本(万元)", "500元", "2")
    assert [vessel.fixed_cost for vessel in read(csv_files(vessels=rows)).scenario.vessels] == [500, 20_000]


def test_a_row_that_is_struck_through_takes_its_lanes_with_it():
    def change(book):
        for cell in book["sources"][3]:
            cell.font = Font(strike=True)

    reading = read(workbook(change, trucking=[["source", "port", "price"], ["S1", "A", 5], ["S2", "A", 6]]))
    assert [row.id for row in reading.scenario.sources] == [row.source for row in reading.scenario.trucking]
    assert len(reading.scenario.sources) == 1 and "struck through" in noted(reading)


@pytest.mark.parametrize(
    "row", [["小计", None, None, 42], ["Alder Total", None, None, 42], ["制表人：李", None, "审核：", None]]
)
def test_rows_that_are_not_data(row):
    reading = read(csv_files(sources=[*SOURCES, row, ["S3", 22.5, 113.1, 7]]))
    assert [source.teu for source in reading.scenario.sources] == [30, 12, 7] and "row 4" in noted(reading)


@pytest.mark.parametrize(
    "cell", ["22.84, 113.25", "113.25 22.84", "22-50.4N 113-15.0E", "N22°50.4' E113°15'"]
)
def test_a_position_in_one_cell(cell):
    source = read(csv_files(sources=[["id", "Position", "teu"], ["S", cell, 1]])).scenario.sources[0]
    assert source.position == (22.84, 113.25)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", ["Новороссийск", "Ростов", "Азов"]), ("cp1251", ["Казань", "Самара", "Уфа"]),
     ("cp1251", ["МОСКВА", "РОСТОВ", "КАЗАНЬ"]), ("gbk", ["南沙", "容奇", "小榄"]),
     ("gbk", ["宁波", "温州", "台州"])],
)  # fmt: skip
def test_russian_is_told_from_chinese(encoding, names):
    ports = [PORTS[0], *([row[0], name, *row[2:]] for row, name in zip(PORTS[1:], names, strict=True))]
    assert [port.name for port in read(csv_files(encoding=encoding, ports=ports)).scenario.ports] == names

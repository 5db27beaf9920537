"""Habits that spread one fact over several cells, or say it once for two."""

from datetime import date, time

import pytest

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
from tests.core.files.reading.test_weeks import MONDAY, calendar
from tests.core.files.reading.test_working_hours import weekly

BOXES = [["箱号", "箱型", "港口"], ["ABCU1234560", "40HQ", "A"], ["ABCU7654325", "40HQ", "B"]]


def ports_with(columns):
    rows = PORTS
    for header, cell in columns.items():
        rows = plus(rows, header, None, cell)
    return workbook(settings=MONDAY, ports=rows)


def bookings(rows, merged=(), name="Bookings"):
    def change(book):
        for cells in merged:
            book[name].merge_cells(cells)

    return workbook(change, settings=MONDAY, sources=None, **{name: rows})


def sources(files, column):
    return [getattr(source, column) for source in read(files).scenario.sources]


@pytest.mark.parametrize(
    ("text", "hour"),
    [("Weds 2pm", 62), ("周三下午两点半", 62.5), ("周二十点", 34), ("周三14：00前", 62), ("by Wed 14:00", 62),
     ("Fri noon", 108), ("03MAR27 1400", 62), ("Wed 14.30", 62.5), ("第三天 14:00", 62)],
)  # fmt: skip
def test_a_cut_off_in_words(text, hour):
    assert (
        sources(csv_files(settings=MONDAY, sources=plus(SOURCES, "Cut-off", text)), "deadline_h")[0] == hour
    )


@pytest.mark.parametrize("text", ["晚上1点", "14:00 AM", "周三前", "Wed 3.15", "Wed midnight"])
def test_a_cut_off_that_could_be_two_times(text):
    assert "row 2" in only_fault(csv_files(settings=MONDAY, sources=plus(SOURCES, "Cut-off", text)))


@pytest.mark.parametrize("text", ["3月2日下午2点-6点", "Tue 2-6pm", "3月2日14-18时"])
def test_one_end_of_a_window_speaks_for_both(text):
    port = read(ports_with({"Time window": text})).scenario.ports[1]
    assert (port.open_h, port.close_h) == (38, 42)


@pytest.mark.parametrize(
    "columns",
    [{"Closure": "Mar 2-3"}, {"封港": "3月2-3日"}, {"Closure": "March 2-3, 2027"},
     {"封港时间": "3月2日", "解封时间": "3月4日"}],
)  # fmt: skip
def test_a_closure_that_names_its_month_once(columns):
    assert calendar(ports_with(columns)) == [("A", 24, 72, "closed")]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Working days": "Mon-Sat", "Working hours": "8-18"}, weekly(range(6), 8, 18)),
        ({"作业时间": "8-18", "休息日": "周日"}, weekly(range(6), 8, 18)),
        ({"Working hours (Mon-Fri)": "8-18"}, weekly(range(5), 8, 18)),
        ({"Mon": "8-18", "Tue": "8-12", "Wed": "Closed"}, [(8, 18, 168), (32, 36, 168)]),
        ({"Working hours": "8-18", "Lunch break": "12:00-13:00"}, [(8, 12, 24), (13, 18, 24)]),
        ({"Working hours": "8-18", "Gate hours": "6-22"}, [(8, 18, 24)]),
        ({"作业时间": "2小时"}, []),
    ],
)
def test_hours_in_several_columns(columns, expected):
    assert [row[1:] for row in calendar(ports_with(columns))] == expected


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["码头", "上班时间", "下班时间"], ["A", time(22), time(6)]], [(22, 30, 24)]),
        (
            [["Port", "Opens", "Closes", "Lunch"], ["A", time(8), time(18), "12-13"]],
            [(8, 12, 24), (13, 18, 24)],
        ),
        ([["Port", "Mon", "Tue", "Sun"], ["A", "8-18", "8-12", "Closed"]], [(8, 18, 168), (32, 36, 168)]),
    ],
)
def test_a_sheet_of_hours_with_other_headers(rows, expected):
    assert [row[1:] for row in calendar(workbook(settings=MONDAY, 作业时间=rows))] == expected


def test_a_closure_with_no_end_is_refused_in_its_cell():
    assert 'row 3, column G "封港": must be a day' in only_fault(ports_with({"封港": "3月2日起"}))


def test_a_timetable_is_no_calendar():
    assert (
        calendar(workbook(settings=MONDAY, Timetable=[["Port", "Mon", "Tue"], ["A", "8-10", "9-11"]])) == []
    )


@pytest.mark.parametrize("cell", ["daylight only", "Mon-Fri 08:00", date(2027, 8, 18)])
def test_hours_are_refused_even_if_none_of_the_column_is_understood(cell):
    assert 'row 3, column G "Working hours"' in only_fault(ports_with({"Working hours": cell}))


@pytest.mark.parametrize(("cells", "merged"), [([2, 2], []), ([2, None], ["D2:D3"])])
def test_a_numbered_container_is_one_box(cells, merged):
    assert sources(bookings(plus(BOXES, "箱量", *cells), merged), "teu") == [2, 2]


@pytest.mark.parametrize("header", ["箱量", "毛重"])
def test_a_figure_merged_down_two_bookings_is_not_doubled(header):
    rows = plus([["订舱号", "箱型", "港口"], ["K1", 40, "A"], ["K2", 40, "A"]], header, 20)
    assert "row 2, column D" in only_fault(bookings(rows, ["D2:D3"]))


@pytest.mark.parametrize("sizes", [[20, 40], ["20GP", "40HQ"]])
def test_sizes_under_one_header(sizes):
    rows = [["Shipper", "Quantity", None, "Port"], [None, *sizes], ["Acme", 2, 1, "A"]]
    assert sources(bookings(rows, ["A1:A2", "B1:C1", "D1:D2"]), "teu") == [4]


@pytest.mark.parametrize(
    ("header", "cell"), [("Gross Wt (MT)", 60), ("Weight per box (t)", 20), ("单箱重量(kg)", 20_000)]
)
def test_weights(header, cell):
    rows = [["Booking", "Size", "Qty", "Port", header], ["K1", 40, 3, "A", cell]]
    assert sources(bookings(rows), "tonnes") == [60]


@pytest.mark.parametrize(
    ("rows", "name", "imports"),
    [
        (BOXES, "进口订舱", [True, True]),
        ([["Import bookings, week 9"], *BOXES], "Bookings", [True, True]),
        ([BOXES[0], ["EXPORT"], BOXES[1], ["IMPORT"], BOXES[2]], "Bookings", [False, True]),
        ([["进口"], *BOXES[:2], ["出口"], BOXES[0], BOXES[2]], "Bookings", [True, False]),
        *(
            ([[title], *BOXES], "Bookings", [False, False])
            for title in (
                "进出口箱清单",
                "Import template",
                "不含进口",
                "Imports not included",
                "南沙进口商行",
            )
        ),
    ],
)
def test_imports_by_what_stands_over_them(rows, name, imports):
    assert sources(bookings(rows, name=name), "is_import") == imports


def test_a_cancelled_booking_is_pointed_out():
    assert '"已退关" was read like the rest, in row 3' in noted(
        read(bookings(plus(BOXES, "备注", None, "已退关")))
    )


@pytest.mark.parametrize("row", [["共计42TEU"], ["以下空白"], ["平均", None, None, 21]])
def test_last_rows_that_are_no_cargo(row):
    assert sources(csv_files(sources=[*SOURCES, row]), "teu") == [30, 12]


def test_a_shipper_called_total():
    rows = [["Shipper", "TEU", "Port"], ["Acme", 30, "A"], ["Total Lubricants", 5, "B"], ["Total B", 5, "B"]]
    assert sources(csv_files(sources=rows), "teu") == [30, 5]


@pytest.mark.parametrize("line", [["Unit - KM"], ["Unit:", "km"], ["注：距离以公里计"]])
@pytest.mark.parametrize(
    "rows",
    [[["from", "to", "distance"], ["H", "A", 18.52]], [[None, "H", "A"], ["H", None, 18.52], ["A", 18.52]]],
)
def test_a_line_of_units(line, rows):
    assert read(workbook(sailing=[line, *rows])).scenario.sailing[0].nm == 10


def test_a_line_with_a_unit_for_each_column():
    rows = [["单位：航速 节；固定成本 万元"], *plus(VESSELS, "固定成本", 1.2)]
    assert read(workbook(vessels=rows)).scenario.vessels[0].fixed_cost == 12_000


def test_prices_per_box_or_per_tonne():
    def lanes(line):
        return workbook(trucking=[[line], ["货源点", "港口", "运价"], ["S1", "A", 800]])

    assert read(lanes("单位：元/40尺柜")).scenario.trucking[0].cost_per_teu == 400
    assert "cannot be in the unit" in only_fault(lanes("单位：元/吨"))
    assert "no unit that is known" in noted(read(lanes("单位：元/车")))
    assert read(lanes("Over 2,000")).scenario.trucking[0].cost_per_teu == 800
    assert "unit" not in noted(read(lanes("单位：南沙船务有限公司")))


@pytest.mark.parametrize(("cell", "position"), [("22.84N 113.25E", (22.84, 113.25)), ("3/4", None)])
def test_a_location_is_a_position_only_if_it_looks_so(cell, position):
    rows = [["id", "Location", "teu", "port"], ["S", cell, 1, "A"]]
    assert sources(csv_files(sources=rows), "position") == [position]

"""Working hours, closures and lists of bookings."""

import io
from datetime import date, datetime

import openpyxl
import pytest

from core.files import writing
from core.files.reading.summary import what_was_read
from core.files.writing.template import template_workbook, week_example
from core.scenario.columns import COLUMNS
from tests.core.files.reading.making import PORTS, csv_files, noted, only_fault, plus, read, workbook

MONDAY = [["start", "2027-03-01 00:00"], ["rules", "week"]]


def calendar(files, into=None):
    periods = read(files, into).scenario.calendar
    return [(p.port, p.from_h, p.to_h, "closed" if p.closed else p.every_h) for p in periods]


@pytest.mark.parametrize("header", ["Working hours", "作业时间", "Opening hours", "开放时间"])
def test_working_hours_beside_the_ports(header):
    ports = plus(PORTS, header, "24h", "08:00-18:00", "周一至周二 8:00-18:00")
    found = calendar(csv_files(ports=ports, settings=[["start", "2027-03-01 06:00"]]))
    assert found == [("A", 2, 12, 24), ("B", 2, 12, 168), ("B", 26, 36, 168)]


def test_hours_that_are_not_understood_are_refused_in_their_cell():
    ports = plus(PORTS, "Working hours", None, "08:00-18:00", "8-18 by arrangement")
    assert 'row 4, column G "Working hours"' in only_fault(csv_files(ports=ports))
    ports = plus(PORTS, "Working hours", None, "Mon-Fri 8-18", "Mon-Sat 8-18")
    assert "give the settings a start" in only_fault(csv_files(ports=ports))


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "ports": plus(
                plus(PORTS, "Closed from", None, date(2027, 3, 2)), "Closed to", None, date(2027, 3, 3)
            )
        },
        {"ports": plus(PORTS, "封港", None, "3月2日至3月3日")},
        {"ports": plus(PORTS, "Closure", None, "2027-03-02 00:00 to 2027-03-04 00:00")},
        {"Closures": [["Port", "From", "To"], ["Alder", datetime(2027, 3, 2), datetime(2027, 3, 4)]]},
        {"封港": [["港口", "开始", "结束", "原因"], ["A", "2027/3/2", "2027/3/3", "台风"]]},
        {"Closures": [["Port", "Closed from", "Reopens"], ["A", "Tue", "Thu"]]},
        {"日历": [["港口", "开始时间", "结束时间", "封港"], ["A", 24, 72, "是"]]},
    ],
)
def test_a_closure_of_two_days(sheets):
    assert calendar(workbook(settings=MONDAY, **sheets)) == [("A", 24, 72, "closed")]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["Port", "From", "To"], ["A", "08:00", "18:00"]], [("A", 8, 18, 24)]),
        ([["Port", "From", "To", "Repeats"], ["A", "22:00", "06:00", "daily"]], [("A", 22, 30, 24)]),
        ([["Port", "Hours"], ["A, B", "8-18"], ["H", "24h"]], [("A", 8, 18, 24), ("B", 8, 18, 24)]),
        ([["Port", "From", "To"], ["A", "Tue 08:00-18:00", ""]], [("A", 32, 42, 168)]),
        ([["Port", "Days", "From", "To"], ["A", "Tue", "08:00", "18:00"]], [("A", 32, 42, 168)]),
        ([["Port", "From", "To"], ["A", "Mon 08:00", "Sat 18:00"]], [("A", 8, 138, 168)]),
    ],
)
def test_a_sheet_of_working_hours(rows, expected):
    assert calendar(csv_files(settings=MONDAY, **{"Working hours": rows})) == expected


def test_closures_join_the_open_scenario_and_its_hours_stay():
    into = read(csv_files(ports=plus(PORTS, "Working hours", None, "8-18"), settings=MONDAY)).scenario
    typhoon = [("closures.csv", b"Port,From,To\nAll,Wed 12:00,Thu 11:00\n")]
    assert calendar(typhoon, into) == [*((port, 60, 83, "closed") for port in "ABH"), ("A", 8, 18, 24)]
    assert calendar(csv_files(ports=[*PORTS[:2], PORTS[3]])[:1], into) == []


@pytest.mark.parametrize(
    "header",
    [["Container No", "Size", "Weight (kg)", "Direction", "Cut-off", "Port"],
     ["箱号", "箱型", "毛重", "进出口", "截关时间", "港口"]],
)  # fmt: skip
def test_bookings_with_one_row_a_box(header):
    rows = [
        header,
        ["ABCU1", 20, 18500, "出口", "Wed 14:00", "Alder"],
        ["ABCU2", "40HQ", 26000, "I", "", "B"],
    ]
    sources = read(csv_files(sources=rows, settings=MONDAY)).scenario.sources
    assert [(s.id, s.teu, s.tonnes, s.direction, s.deadline_h, s.port, s.split_teu) for s in sources] == [
        ("ABCU1", 1, 18.5, "export", 62, "A", None),
        ("ABCU2", 2, 26, "import", None, "B", 2),
    ]


@pytest.mark.parametrize(
    "columns",
    [[["箱型", "箱量"], ["40HQ", 3], ["20GP", 2]], [["20GP", "40HQ"], [2, 2], [2, None]],
     [["Quantity"], ["2x40HQ + 2x20GP"], ["1x40'"]], [["箱量", "备注"], [3, "40HQ"], [2, "20GP"]],
     [["Size", "TEU"], [40, 6], [20, 2]]],
)  # fmt: skip
def test_boxes_become_teu(columns):
    rows = [
        [*start, *rest]
        for start, rest in zip([["Booking", "Port"], ["K1", "A"], ["K2", "B"]], columns, strict=True)
    ]
    sources = read(csv_files(sources=rows)).scenario.sources
    assert [(source.id, source.teu) for source in sources] == [("K1", 6), ("K2", 2)]


def test_imports_are_known_under_any_header():
    rows = [["id", "port", "teu", "Trade"], ["K1", "A", 1, "Export"], ["K2", "A", 1, "Import"]]
    assert [source.is_import for source in read(csv_files(sources=rows)).scenario.sources] == [False, True]


def test_a_list_with_no_places_is_one_message():
    assert "also in rows 3 and 4" in only_fault(csv_files(sources=[["id", "teu"], *([k, 1] for k in "XYZ")]))


def test_every_column_has_a_chinese_header():
    def chinese(table, name):
        column = COLUMNS[table].get(name)
        return next(text for text in column.spellings if not text.isascii()) if column else name

    scenario, grids = week_example(), {}
    for table, rows in scenario.cells.items():
        grids[table] = [[chinese(table, name) for name in COLUMNS[table]]]
        grids[table] += [[row.get(name) for name in COLUMNS[table]] for row in rows]
    grids["settings"] = [[chinese("settings", k), v] for k, v in scenario.to_draft()["settings"].items()]
    assert read(csv_files(**grids)).scenario.to_draft() == scenario.to_draft()


def template(change):
    book = openpyxl.load_workbook(io.BytesIO(template_workbook()))
    change(book)
    book.save(saved := io.BytesIO())
    return [("week.xlsx", saved.getvalue())]


def test_the_template_s_example_rows_are_one_message():
    def own_ports(book):
        for row, id_ in enumerate(("Yantian", "Gaoming", "Sanshui"), start=2):
            book["ports"].cell(row, 1).value, book["ports"].cell(row, 2).value = id_, None

    def own_cargo(book):
        book["sources"].append(["K1", None, 22.7, 113.2, 5])

    assert "the template's example is still in" in only_fault(template(own_ports))
    assert 'rows 2, 3, 4, 5 and 6 of sheet "sources"' in noted(read(template(own_cargo)))


def test_what_was_understood():
    assert what_was_read(read([("week.json", writing.scenario_json(week_example()))]))[1:4] == [
        "The cargo is 452 TEU: 284 TEU of exports and 168 TEU of imports. The weights given add to 3,300 t.",
        "Hour 0 is Mon 1 Mar 2027 00:00. The first time is Mon 1 Mar 08:00, when Ronggui is ready, "
        "and the last is Mon 8 Mar 00:00, when Nansha closes.",
        "2 ports have working hours. There is 1 closure, from Thu 4 Mar 00:00 to Fri 5 Mar 00:00.",
    ]

from datetime import date, datetime, time, timedelta

import pytest

from tests.core.files.reading.making import (
    CLEAN,
    PORTS,
    SOURCES,
    STARTED,
    VESSELS,
    csv_files,
    noted,
    only_fault,
    plus,
    read,
    refusal,
    workbook,
)


def with_cost(cell, files=workbook, **more):
    return files(vessels=plus(VESSELS, "fixed_cost", cell), **more)


def with_deadline(*cells, settings=STARTED):
    return workbook(sources=plus(SOURCES, "deadline_h", *cells), settings=settings)


@pytest.mark.parametrize(
    "text",
    ["1234.5", "1234,5", "1,234.5", "1.234,50", "1 234,5", "1\u202f234.5", "1'234.5", "１，２３４．５",
     "¥1,234.50", "￥ 1234.5", "1.234,50 €", "HK$1,234.5", "RMB 1234.5", "1234.5元", "0.12345万",
     "1.2345E+03", "+1234.5"],
)  # fmt: skip
def test_numbers_as_text(text):
    assert read(with_cost(text)).scenario.vessels[0].fixed_cost == 1234.5


@pytest.mark.parametrize(
    ("cell", "said"),
    [("-5", "negative"), ("(1,200.50)", "negative"), ("−¥5", "negative"), ("inf", "finite"),
     ("1e999", "finite"), ("NaN", "finite"), ("12,34,5", "a number"), ("10-12", "a number"),
     ("<50", "a number"), ("5%", "a number"), ("5 km", "a number"), ("12 34", "a number"),
     ("TBC", "a number"), (True, "a number"), (date(2027, 3, 1), "a number")],
)  # fmt: skip
def test_what_is_not_a_number(cell, said):
    fault = only_fault(with_cost(cell))
    assert fault.startswith('net.xlsx, sheet vessels, row 2, column E "fixed_cost"') and said in fault


def test_three_digits_after_a_mark_follow_the_other_numbers():
    def cost(files, **choices):
        return read(files, **choices).scenario.vessels[0].fixed_cost

    commas = [[str(cell or "").replace(".", ",") for cell in row] for row in PORTS]
    assert cost(with_cost("3,000")) == cost(with_cost("3,000", csv_files)) == 3000
    assert cost(with_cost("3.000", csv_files)) == 3
    assert cost(with_cost("3.000", csv_files, delimiter=";", ports=commas, sources=SOURCES[:1])) == 3000
    alone = [("vessels.csv", b"id;capacity;speed;cost per nm;fixed cost\nV;100;8;45;3.000\nW;90;8;45;2.000")]
    assert [question.topic for question in refusal(alone, CLEAN).questions] == ["decimal"]
    assert "could be 3 or 3000" in only_fault(alone, CLEAN)
    assert cost(alone, into=CLEAN, decimal="comma") == 3000


def test_currencies_are_never_mixed():
    assert read(with_cost("€5")).scenario.settings.currency == "EUR"
    assert read(with_cost("$5", settings=[["currency", "HKD"]])).scenario.vessels[0].fixed_cost == 5
    assert "one currency" in only_fault(with_cost("US$5", settings=[["currency", "CNY"]]))


def test_blank_is_not_zero():
    rows = plus([*VESSELS, ["W", 1, 1, 1], ["X", 1, 1, 1]], "count", 0, None, "不限")
    reading = read(workbook(vessels=rows))
    assert [vessel.count for vessel in reading.scenario.vessels] == [0, None, None]
    assert "as many as needed" in noted(reading)


@pytest.mark.parametrize(
    "cell",
    [30.5, "30,5", "30.5 h", "30:30", "３０：３０", "30:30:00", "1d 6h 30m", "1 day, 6:30:00", "30h30",
     "1天6小时30分", "PT30H30M", "1830 min", timedelta(hours=30.5), datetime(1900, 1, 1, 6, 30),
     "day 2, 14:30", "第2天 14:30", datetime(2027, 3, 2, 14, 30), 46448 + 14.5 / 24, "2027-03-02 14:30",
     "2027-03-02T14:30:00", "2027/3/2 14:30", "2027.3.2 14:30", "2027年3月2日 14:30", "2027年3月2日14时30分",
     "2027年03月02日 星期二 下午2:30", "3月2日 14點半", "2027/3/2 下午 02:30:00", "116/3/2 14:30",
     "2 Mar 2027 14:30", "02-Mar-27 2:30 PM", "Tue 2 Mar 14:30", "Tuesday, March 2nd, 2027 at 2:30pm",
     "202703021430", 202703021430, "2027-03-02 1430", "2027-03-02T14:30+08:00"],
)  # fmt: skip
def test_spellings_of_one_time(cell):
    assert read(with_deadline(cell)).scenario.sources[0].deadline_h == 30.5


@pytest.mark.parametrize(
    ("cell", "hours"),
    [(time(6, 30), 22.5), ("0:00", 16), ("0900", 1), ("2027-03-01 24:00", 16), ("2027-03-02 12:00 AM", 16),
     (date(2027, 3, 2), 16), ("2027/3/1 中午12:00", 4), (99_999, 99_999)],
)  # fmt: skip
def test_edges_of_the_day(cell, hours):
    assert read(with_deadline(cell)).scenario.sources[0].deadline_h == hours


@pytest.mark.parametrize(
    ("cell", "said"),
    [("2027-02-30 08:00", "not a day"), ("2027-03-01 07:00", "before the scenario's start"),
     ("soon", "a date and time"), ("2027-03-02 25:00", "a date and time"),
     ("3-5", "a date and time"), ("27/03/02 10:00", "a date and time"), ("12:75", "a date and time")],
)  # fmt: skip
def test_what_is_not_a_time(cell, said):
    assert said in only_fault(with_deadline(cell))


def test_day_and_month_are_asked_unless_some_date_tells():
    def hours(files, **choices):
        return read(files, **choices).scenario.sources[0].deadline_h

    files = with_deadline("04/03/2027 08:00", "05/03/2027 08:00")
    assert "4 March or 3 April" in only_fault(files)
    assert [question.topic for question in refusal(files).questions] == ["date_order"]
    assert (hours(files, date_order="day-first"), hours(files, date_order="month-first")) == (72, 792)
    assert hours(with_deadline("04.03.2027 08:00", "13.03.2027 08:00")) == 72
    assert hours(with_deadline("3/4/27 8:00", "3/13/27 8:00")) == 72
    assert hours(with_deadline("3/3/2027 8:00")) == 48
    assert hours(workbook(sources=plus(SOURCES, "Due (dd/mm/yyyy)", "4/3/2027 8:00"), settings=STARTED)) == 72
    assert "month first" in only_fault(with_deadline("13/3/2027"), date_order="month-first")


def test_with_no_start_hour_0_is_the_midnight_before_the_earliest_date():
    reading = read(with_deadline("2027-03-03 13:00", datetime(2027, 3, 2, 9), settings=None))
    assert reading.scenario.settings.start == datetime(2027, 3, 2)
    assert [source.deadline_h for source in reading.scenario.sources] == [37, 9]
    assert "2 March 2027 00:00" in noted(reading)


def test_time_zones_are_brought_to_the_start():
    files = with_deadline(
        "2027-03-01T10:00Z", "2027-03-01 10:00", settings=[["start", "2027-03-01T08:00+08:00"]]
    )
    assert [source.deadline_h for source in read(files).scenario.sources] == [10, 2]


@pytest.mark.parametrize("files", [workbook, csv_files])
def test_ids_are_text(files):
    sources = [SOURCES[0], *([id_, 22.9, 113.1, 5] for id_ in ("01", 1, "NA", "1e3", "-"))]
    scenario = read(files(sources=sources, trucking=[["source", "port", "price"], [1, "A", 9]])).scenario
    assert [source.id for source in scenario.sources] == ["01", "1", "NA", "1e3", "-"]
    assert scenario.trucking[0].source == "1"


def test_references_by_name():
    sources = plus(SOURCES, "port", "alder", "Ｂ")
    assert [source.port for source in read(workbook(sources=sources)).scenario.sources] == ["A", "B"]
    twins = [*PORTS, ["C", "Alder", "feeder", 22, 113]]
    assert "could be A or C" in only_fault(workbook(ports=twins, sources=sources))


def test_delta_ports_by_name_or_code_alone():
    names = ["CNROQ", "Xiaolan Port", "高欄港", "江门外海", "Shenzhen Yantian", "Kwai Tsing"]
    ports = [["Port", "Role"], ["Nansha", "樞紐港"], *([name] for name in names)]
    reading = read(workbook(ports=ports, sources=plus(SOURCES, "port", "容奇")))
    assert [port.lat for port in reading.scenario.ports] == [
        22.645,
        22.7829,
        22.6679,
        21.935,
        22.5983,
        22.564,
        22.33,
    ]
    assert reading.scenario.sources[0].port == "CNROQ" and "CNROQ (Rongqi)" in noted(reading)
    assert "no distance" in only_fault(workbook(ports=[*ports[:2], ["Huangpu"]], sources=None))


@pytest.mark.parametrize("lat", ["22°54'00\"N", "22° 54′ N", "北纬22.9", "22,900", "N 22.9°"])
def test_degrees(lat):
    assert read(workbook(sources=[SOURCES[0], ["S", lat, "113°6'E", 1]])).scenario.sources[0].position == (
        22.9,
        113.1,
    )


def test_swapped_positions_also_where_both_are_below_90():
    assert "swapped" in only_fault(workbook(sources=[SOURCES[0], ["S", 113.1, 22.9, 1]]))
    rhine = [
        ["id", "role", "lat", "lon"],
        ["R", "hub", 51.9, 4.4],
        ["N", None, 51.8, 5.8],
        ["D", None, 5.1, 51.9],
    ]
    assert 'row 4, column C "lat"' in only_fault(workbook(ports=rhine, sources=None))


def test_all_faults_come_in_one_list_and_each_cell_once():
    ports = [
        ["Title"],
        *plus(plus(PORTS, "Opens", None, 9), "Closes", None, 5, "#REF!"),
        ["A", "Ash", "hub", 22, 113],
    ]
    sources = plus([SOURCES[0], ["S1", 22.9, 113.1, "lots"], [], ["S2", 22.4, 113, -1]], "port", "Brich")
    faults = refusal(workbook(ports=ports, sources=[row if len(row) > 1 else [] for row in sources])).faults
    assert [(fault.sheet, fault.row, fault.header) for fault in faults] == [
        ("ports", 4, 'H "Closes"'),
        ("ports", 5, 'H "Closes"'),
        ("ports", 6, 'C "role"'),
        ("ports", 6, 'A "id"'),
        ("sources", 2, 'D "teu"'),
        ("sources", 2, 'E "port"'),
        ("sources", 4, 'D "teu"'),
    ]
    assert "did you mean Birch?" in faults[5].message


def test_an_unreadable_role_is_not_also_a_missing_hub():
    assert "hub or feeder" in only_fault(
        workbook(ports=[PORTS[0], ["H", "Hub", "hbu", 22.6, 113.7], *PORTS[2:]])
    )


def test_one_table_goes_into_the_open_scenario():
    sources = plus(
        [SOURCES[0], ["S1", 22.2475, 113.465, 9], ["New", 22.4, 113, 5]], "Deadline", "2027-03-03 08:00"
    )
    reading = read(csv_files(sources=sources)[1:2], CLEAN)
    scenario = reading.scenario
    assert (reading.merged, reading.tables, scenario.name) == (True, ("sources",), CLEAN.name)
    assert [(source.id, source.deadline_h) for source in scenario.sources] == [("S1", 48), ("New", None)]
    assert (scenario.ports, scenario.trucking) == (CLEAN.ports, CLEAN.trucking[:9])
    assert "Removed 81 trucking rows" in noted(reading) and "no trucking rows for New" in noted(reading)


def test_a_whole_scenario_takes_nothing_from_the_open_one():
    reading = read(workbook(), CLEAN)
    assert not reading.merged and reading.scenario == read(workbook()).scenario


def test_a_fault_that_an_upload_makes_in_the_open_scenario_says_so():
    pinned = read(workbook(sources=plus(SOURCES, "port", "B"))).scenario
    assert only_fault(csv_files(ports=PORTS[:3])[:1], pinned).startswith("the open scenario, sources, row 1")

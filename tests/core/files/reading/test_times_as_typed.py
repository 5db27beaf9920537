"""Days, times of day and zones. 1 March 2027 is a Monday."""

from datetime import time, timedelta

import pytest

from tests.core.files.reading.making import PORTS, SOURCES, csv_files, noted, only_fault, plus, read, workbook


def started(start):
    return [["start", start or ""], ["name", "N"]]


def due(*cells, start="2027-03-01 06:00", header="Deadline"):
    return csv_files(sources=plus(SOURCES, header, *cells), settings=started(start))


def window(opens, closes, start="2027-03-01 06:00", files=csv_files):
    ports = plus(plus(PORTS, "Opens", None, opens), "Closes", None, closes)
    port = read(files(ports=ports, settings=started(start))).scenario.ports[1]
    return port.open_h, port.close_h


@pytest.mark.parametrize(
    ("cell", "hours"),
    [("Wed 14:00", 56), ("周三 14:00", 56), ("星期三下午2点", 56), ("14:00 Wed", 56), ("Wednesday 2pm", 56),
     ("3日 14:00", 56), ("3号14点", 56), ("3rd 14:00", 56), ("Wed 1400", 56), ("Wed 3 Mar 14:00", 56),
     ("Mon 14:00", 8), ("Mon 05:00", 167), ("下周一 14:00", 176), ("3日", 42), ("Wed", 42),
     ("14:00", 8), ("1400 hrs", 8), ("14时", 8), ("05:00", 23), ("24:00", 18),
     ("14:00+1", 32), ("14:00 (+1)", 32), ("次日14:00", 32), ("D+2 14:00", 56), ("14", 14), ("14 h", 14)],
)  # fmt: skip
def test_a_deadline_with_a_start_of_six(cell, hours):
    assert read(due(cell)).scenario.sources[0].deadline_h == hours


@pytest.mark.parametrize(
    ("cell", "said"),
    [("Thu 3 Mar 14:00", "3 March 2027 is a Wednesday"), ("08:00-18:00", "is a period"),
     ("2027-03-02 08:00-12:00", "is a period"), ("Wed or Thu 14:00", "must be"), ("14:00 latest", "must be"),
     ("27日", "before the scenario's start"), ("2027-03-02 14:00 TBC", "must be")],
)  # fmt: skip
def test_text_is_understood_whole_or_refused(cell, said):
    assert said in only_fault(due(cell))


@pytest.mark.parametrize(
    ("opens", "closes", "hours"),
    [("08:00", "18:00", (2, 12)), ("05:00", "18:00", (0, 12)), ("22:00", "04:00", (16, 22)),
     ("02:00", "05:00", (20, 23)), ("08:00", "02:00+1", (2, 20)), ("800", "1800", (2, 12)),
     ("0800", "1800", (2, 12)), ("8", "18", (8, 18)), ("8:00", "36:00", (8, 36)), ("0", "1000", (0, 1000)),
     ("120", "200", (120, 200)), ("2027-03-02 08:00", "18:00", (26, 36)),
     ("Sat 18:00", "Mon 08:00", (132, 170))],
)  # fmt: skip
def test_a_window_with_a_start_of_six(opens, closes, hours):
    assert window(opens, closes) == hours


def test_a_spreadsheet_s_own_times_of_day():
    assert window(time(8), timedelta(hours=24), files=workbook) == (2, 18)


def test_the_template_s_header_counts_hours_and_says_so():
    reading = read(due(800, 1800, header="deadline_h"))
    assert reading.scenario.sources[0].deadline_h == 800 and "write 08:00" in noted(reading)


def test_days_run_over_the_end_of_a_month_and_a_year():
    for cells in (("31日 06:00", "2日 06:00"), ("31 Dec 06:00", "2 Jan 06:00")):
        sources = read(due(*cells, start="2026-12-30 06:00")).scenario.sources
        assert [source.deadline_h for source in sources] == [24, 72]


@pytest.mark.parametrize("cell", ["2027-03-01 04:00", "04:00", "Mon 04:00"])
def test_a_zone_in_the_header(cell):
    reading = read(due(cell, start="2027-03-01T06:00+08:00", header="Deadline (UTC)"))
    assert reading.scenario.sources[0].deadline_h == 6
    assert "converted from UTC to UTC+08:00" in noted(reading)


def test_one_cause_gives_one_message():
    assert "give the settings a start" in only_fault(due("Wed 14:00", "3月4日 08:00", start=None))
    assert "also in row 3" in only_fault(due("2027-02-01 08:00", "2027-02-02 08:00"))
    assert "settings.csv" in only_fault(due("Wed 14:00", "3月4日 08:00", start="soon"))

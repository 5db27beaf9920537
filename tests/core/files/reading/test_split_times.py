from datetime import date, datetime, time, timedelta

import pytest

from tests.core.files.reading.making import PORTS, SOURCES, STARTED, noted, only_fault, plus, read, workbook


def due(day, clock, headers=("Deadline date", "Deadline time"), second=(None, None)):
    rows = plus(plus(SOURCES, headers[0], day, second[0]), headers[1], clock, second[1])
    return workbook(sources=rows, settings=STARTED)


def deadlines(files, **choices):
    return [source.deadline_h for source in read(files, **choices).scenario.sources]


@pytest.mark.parametrize(
    ("day", "clock"),
    [(date(2027, 3, 2), time(14, 30)), (datetime(2027, 3, 2), timedelta(hours=14.5)),
     ("2 Mar 2027", "2:30 pm"), ("2027-03-02 00:00:00", "14:30:00"),
     ("2027年3月2日", "下午2:30"), ("day 2", "14:30")],
)  # fmt: skip
def test_a_date_and_a_time_are_one_moment(day, clock):
    assert deadlines(due(day, clock)) == [30.5, None]


@pytest.mark.parametrize("headers", [("Due", "Time"), ("截关日期", "截关时间"), ("Cut-off date", "Cut-off")])
def test_how_the_two_may_be_headed(headers):
    reading = read(due("2027-03-02", "14:30", headers, second=("2027-03-03", None)))
    assert [source.deadline_h for source in reading.scenario.sources] == [30.5, 40]
    assert "read as one date and time" in noted(reading)


def test_under_headers_merged_across_both_and_with_the_start_split_too():
    rows = [
        [*PORTS[0], "Opens", None, "Closes", None],
        [*[None] * 6, "Date", "Time", "Date", "Time"],
        PORTS[1],
        [*PORTS[2], "2027-03-01", "10:00", "2027-03-02", "9:15"],
    ]
    settings = [["Start date", date(2027, 3, 1)], ["Start time", time(8)]]
    port = read(workbook(ports=rows, settings=settings)).scenario.ports[1]
    assert (port.open_h, port.close_h) == (2, 25.25)


def test_the_order_of_day_and_month_is_still_asked():
    assert "4 March or 3 April" in only_fault(due("04/03/2027", "08:00"))
    assert deadlines(due("04/03/2027", "08:00"), date_order="day-first")[0] == 72


@pytest.mark.parametrize(
    ("second", "said"),
    [((None, "9:00"), "give its date"), (("2027-03-03", "noonish"), '"2027-03-03 noonish"')],
)
def test_half_a_moment_is_refused_in_its_row(second, said):
    fault = only_fault(due("2027-03-02", "14:30", second=second))
    assert 'row 3, column E "Deadline date"' in fault and said in fault


def test_a_time_column_beside_whole_moments_is_not_added_to_them():
    assert deadlines(due("2027-03-02 14:30", "1:00", ("Due", "Time")))[0] == 30.5

from datetime import datetime

from core.language import words


def test_figures_read_as_a_planner_writes_them():
    assert [words.teu(value) for value in (1200, 50.4, 100)] == ["1,200 TEU", "50.4 TEU", "100 TEU"]
    assert [words.hours(value) for value in (2.5, 0.05, 0)] == ["2.5 h", "3 min", "0 h"]
    assert [words.money(value, "CNY", signed=True) for value in (3200.4, -12.5, -0.001)] == [
        "+¥3,200",
        "-¥12.50",
        "¥0",
    ]
    assert words.money(5, "CHF") == "CHF 5"


def test_times_are_clock_times():
    assert words.clock(38.5, None) == "day 2, 14:30"
    assert words.clock(30.5, datetime(2027, 3, 1, 8)) == "Tue 2 Mar 14:30"
    assert words.clock(1e9, datetime(2027, 3, 1)).startswith("day ")


def test_long_lists_are_cut_short():
    assert words.listing(["A"]) == "A"
    assert words.listing(list("ABCDEFG"), most=3) == "A, B and 5 more"

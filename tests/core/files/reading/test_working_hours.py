from datetime import datetime, timedelta

import pytest

from core.files.reading.values.working_hours import working_hours

MONDAY = datetime(2027, 3, 1)


def spans(text, start=MONDAY):
    return [(row["from_h"], row["to_h"], row["every_h"]) for row in working_hours(text, start)]


def weekly(days, begin, end):
    return [(24 * day + begin, 24 * day + end, 168) for day in days]


@pytest.mark.parametrize(
    "text",
    ["08:00-18:00", "8:00 – 18:00", "０８：００～１８：００", "8-18", "0800-1800 hrs", "8am to 6pm",
     "8.00-18.00",
     "8点至18点", "早8点到晚6点", "上午8:00-下午6:00", "daily 08:00-18:00", "每天8:00-18:00",
     "Mon-Sun 8h-18h", "08:00:00-18:00:00", "8-12, 12-18", "8-6pm"],
)  # fmt: skip
def test_spellings_of_daily_hours(text):
    assert spans(text) == spans(text, None) == [(8, 18, 24)]


@pytest.mark.parametrize(
    "text",
    ["Mon–Sat 07:00–22:00", "周一至周六 7:00-22:00", "週一至六7:00-22:00", "星期一到星期六：7点-22点",
     "07:00-22:00 (Monday to Saturday)", "7:00-22:00，周日休息", "7-22 except Sunday",
     "7-22, closed on Sundays",
     "weekdays 7-22; Sat 7-22; Sun closed", "Mon, Tue, Wed-Sat 7-22", "周一、二、三、四、五、六 7-22"],
)  # fmt: skip
def test_spellings_of_six_days(text):
    assert spans(text) == weekly(range(6), 7, 22)


@pytest.mark.parametrize(
    "text", ["24h", "24小时", "24/7", "7×24小时", "全天", "00:00-24:00", "0:00-23:59", "8-8"]
)
def test_a_port_that_always_works_needs_no_rows(text):
    assert spans(text) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("08:00-12:00, 13:00-18:00", [(8, 12, 24), (13, 18, 24)]),
        ("8:00-18:00（午休12:00-13:00）", [(8, 12, 24), (13, 18, 24)]),
        ("上午8:00-12:00 下午1:00-6:00", [(8, 12, 24), (13, 18, 24)]),
        *((text, [(22, 30, 24)]) for text in ("22:00-06:00", "22:00-次日6:00", "22:00-06:00+1")),
        ("8:00-18:00，12:00-13:00午休", [(8, 12, 24), (13, 18, 24)]),
        ("8-18 closed 12-13", [(8, 12, 24), (13, 18, 24)]),
        ("Mon 8-18; Tue 8-16; lunch 12-13", [(8, 12, 168), (13, 18, 168), (32, 36, 168), (37, 40, 168)]),
        ("6am-midnight", [(6, 24, 24)]),
        ("早上八点至下午五点半", [(8, 17.5, 24)]),
        ("白班8:00-20:00 夜班20:00-8:00", []),
        ("Mon 06:00 - Sat 14:00", [(6, 134, 168)]),
        *((text, weekly(range(5), 8, 18)) for text in ("8-18 Mon-Fri, Sun closed", "M-F 8am-6pm")),
        ("8-18, Sat 8-12, closed Sun", [*weekly(range(5), 8, 18), *weekly([5], 8, 12)]),
        ("Mon-Sat 24h", [(0, 144, 168)]),
        ("Sat-Mon 8-18", weekly((0, 5, 6), 8, 18)),
        ("Mon-Fri 8-18\nSat 8-12", [*weekly(range(5), 8, 18), *weekly([5], 8, 12)]),
        ("8-18 Mon-Fri, 8-12 Sat", [*weekly(range(5), 8, 18), *weekly([5], 8, 12)]),
        ("daily 8-18, Sun 8-12", [*weekly(range(6), 8, 18), *weekly([6], 8, 12)]),
        ("8-18, Sun 8-12", [*weekly(range(6), 8, 18), *weekly([6], 8, 12)]),
    ],
)
def test_shifts_nights_and_short_days(text, expected):
    assert spans(text) == expected


@pytest.mark.parametrize("hours_later", [0, 6.5, 12, 23, 60, 150])
def test_the_hours_are_those_of_the_clock_whenever_the_scenario_starts(hours_later):
    start = MONDAY + timedelta(hours=hours_later)
    rows = spans("Mon-Sat 07:00-22:00", start)
    for hour in (step + 0.25 for step in range(200)):
        now = start + timedelta(hours=hour)
        works = any((hour - begin) % every <= end - begin for begin, end, every in rows)
        assert works == (now.weekday() < 6 and 7 <= now.hour < 22)
    assert min(begin for begin, _, _ in rows) >= 0


@pytest.mark.parametrize(
    ("text", "said"),
    [("9-5", "24-hour clock"), ("8-25", "not a time of day"), ("8-18 by appointment", "not understood"),
     ("08:00", "not understood"), ("Mon-Fri", "no hours"), ("", "no hours"), ("closed", "not understood"),
     ("2027-03-01 08:00-18:00", "not"), ("Mon-Sun closed", "no working time"),
     ("8-12, 1-5", "24-hour clock"), ("8-12 lunch 13-17", "not understood"), ("晚8点-晚2点", "not a time")],
)  # fmt: skip
def test_what_is_refused(text, said):
    with pytest.raises(ValueError, match=said):
        working_hours(text, MONDAY)


def test_days_of_the_week_need_a_start():
    with pytest.raises(ValueError, match="needs a start date"):
        working_hours("Mon-Sat 07:00-22:00", None)

"""Durations, and dates with their times, written as text."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta, timezone

from core.files.reading.result import DateOrder
from core.files.reading.values.days import (
    CLOCK,
    DASH,
    NEXT_DAY,
    WEEKDAY,
    ZONE_NAME,
    clock_in_figures,
    clock_of,
    names_half_day,
    weekday_of,
    with_figures,
    zone_of,
)
from core.files.reading.values.folding import fold

_AMOUNT = r"(\d+(?:[.,]\d+)?) ?"
_CLOCK = r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?"
_DAYS = rf"(?:{_AMOUNT}(?:days?|d|天),? ?)?"
# Each has groups for days, hours, minutes and seconds.
_DURATIONS = (
    re.compile(rf"{_DAYS}{_CLOCK} ?(?:h|hrs?)?"),
    re.compile(
        rf"p?{_DAYS}t?(?:{_AMOUNT}(?:hours?|hrs?|h|个?小时|时) ?)?"
        rf"(?:{_AMOUNT}(?:minutes?|mins?|m|分钟?) ?)?(?:{_AMOUNT}(?:s|秒))?"
    ),
    re.compile(r"()(\d+) ?h ?([0-5]\d)()"),
)
_PLAN_DAY = re.compile(r"(?:(?:day|d) ?(\d{1,6})(?![\d:])|第 ?(\d{1,6}) ?[天日])[, ]*(.*)")
_DAY = timedelta(days=1)

_MONTHS = "january february march april may june july august september october november december"
_MONTH_OF = {name[:size]: at for at, name in enumerate(_MONTHS.split(), 1) for size in (3, 4, 9)}
_WEEKDAY = re.compile(rf"(?P<week>[本这下])?\(?(?P<day>{WEEKDAY})\)?,?|(?P<short>\([一二三四五六日]\))")
_TIME_OF_DAY = re.compile(rf"{CLOCK}(?: ?\(?(?P<zone>{ZONE_NAME}|[-+]\d\d?(?::?\d\d)?)\)?)?$")
_IN_FIGURES = re.compile(r"(?:^|(?<= ))(?:(\d{4}) ?(?:hrs?|lt|时)|(0\d{3})(?: ?h(?:ours)?)?)$")
_DAYS_LATER = (
    re.compile(rf"(?:{NEXT_DAY}|[dt] ?\+ ?(?P<days>\d))[, ]*(?P<rest>.+)"),
    re.compile(rf"(?P<rest>.+?)[, ]*\(?(?:{NEXT_DAY}|(?:d ?)?\+ ?(?P<days>[1-7]) ?(?:d|days?|天|日)?)\)?"),
)
_DAY_OF_MONTH = re.compile(r"(?:the )?(\d\d?) ?(?:日|号|st|nd|rd|th),?(?: at)?")
_COMPACT = re.compile(r"(20\d\d)(\d\d)(\d\d)(?:[ t]?(\d\d):?(\d\d)(?::?(\d\d))?)?")
_LAST_HOUR = re.compile(r"(?<![-\d:./])(\d\d?)(:[0-5]\d)?$")
_BARE_CLOCK = re.compile(r"(\S+[-/.]\S+[-/.]\S+) (\d\d?)\.?([0-5]\d)")


@dataclass(frozen=True)
class PlanDay:
    """Such as "day 2, 14:30", where day 1 is the day of the start."""

    since_first_midnight: timedelta


class TimeOfDay(timedelta):
    """Such as 14:00, which in a column of lengths of time is fourteen hours."""


class ClockInFigures(TimeOfDay):
    """Such as 0800, which shows that the 1800 beside it is no number of hours."""


@dataclass(frozen=True)
class NamedDay:
    """Such as "Wed 14:00", "17日" or "14:00+1": a day that only the start can place."""

    clock: timedelta | None
    weekday: int | None = None
    day: int | None = None  # of the month
    weeks_later: int | None = None  # than the start's own week, where the text says which
    days_later: int = 0


@dataclass(frozen=True)
class WrittenDate:
    year: int | None
    month: int
    day: int
    clock: timedelta | None
    zone: timezone | None = None
    swappable: bool = False  # day and month are figures, and were taken month first
    weekday: int | None = None
    maybe_window: bool = False  # its zone could be the end of a window: 2027-03-01 08:00-12:00

    @property
    def order(self) -> DateOrder | None:
        """The order that it shows to be in use."""
        if not self.swappable or max(self.day, self.month) <= 12:
            return None
        return "day-first" if self.month > 12 else "month-first"

    @property
    def ambiguous(self) -> bool:
        return self.swappable and self.order is None and self.day != self.month

    def moment(self, order: DateOrder | None, year: int) -> datetime:
        """Raises ValueError or OverflowError if the calendar has no such day."""
        swap = self.swappable and order == "day-first"
        month, day = (self.day, self.month) if swap else (self.month, self.day)
        return datetime(self.year or year, month, day, tzinfo=self.zone) + (self.clock or timedelta())


def read_time(text: str) -> timedelta | PlanDay | NamedDay | WrittenDate | None:
    """None unless the whole text is understood."""
    if len(text) > 100:
        return None
    text = with_figures(fold(text))
    try:
        parts = _IN_FIGURES.fullmatch(text)
        if parts and (clock := clock_in_figures(int(parts[1] or parts[2]))) is not None:
            return ClockInFigures(seconds=clock.total_seconds())
        if (duration := _duration(text.removeprefix("-"))) is not None:
            on_a_clock = duration <= _DAY and re.fullmatch(r"\d\d?(?::[\d:.,]+ ?(?:h|hrs?)?|时.*)", text)
            return time_of_day(duration) if on_a_clock else -duration if text.startswith("-") else duration
        if parts := _PLAN_DAY.fullmatch(text):
            rest, clock, zone = _split_clock(_IN_FIGURES.sub(_in_figures, parts[3]))
            days = timedelta(days=int(parts[1] or parts[2]) - 1)
            return None if rest.strip() or zone else PlanDay(days + (clock or timedelta()))
        return _days_later(text) or _date(text)
    except (ValueError, OverflowError):
        return None


def time_of_day(since_midnight: timedelta) -> TimeOfDay:
    return TimeOfDay(seconds=since_midnight.total_seconds())


def split_period(text: str) -> tuple[str, str] | None:
    """The two ends of a period in one text, such as "2027-03-01 08:00-18:00" or "3月2日至3日"."""
    text = with_figures(fold(text)).removeprefix("from ").removeprefix("自").removeprefix("从")
    whole = read_time(text)
    if len(text) > 100 or (whole is not None and not (isinstance(whole, WrittenDate) and whole.maybe_window)):
        return None
    for dash in re.finditer(DASH, text):
        first, last = text[: dash.start()].strip(), text[dash.end() :].strip()
        first, last = _with_shared_clock(*_with_shared_month(first, last))
        if all(
            read_time(end) is not None or re.fullmatch(r"\d{1,4}(?:\.\d+)?", end) for end in (first, last)
        ):
            dated = isinstance(read_time(first), WrittenDate | NamedDay)
            if not (dated and read_time(last) is None):
                return first, last
            if re.fullmatch(r"\d{4}", last):
                return first, f"{last} hrs"
    return None


def _with_shared_month(first: str, last: str) -> tuple[str, str]:
    """Of "2-3 March", "March 2-3" and "3月2-3日"."""
    if first.isdecimal() and (month := re.fullmatch(r"\d\d?( ?[a-z]{3,}.*)", last)):
        return first + (month[1] if isinstance(read_time(last), WrittenDate) else ""), last
    month = re.fullmatch(r"([a-z]{3,9}\.? ?|(?:\d{4}年)?\d\d?月)(\d\d?)[日号]?", first)
    day = re.fullmatch(r"(\d\d?)[日号]?(,? \d{4})?", last)
    if month and day and int(month[2]) <= int(day[1]) and isinstance(read_time(first), WrittenDate):
        return first + (day[2] or ""), month[1] + last
    return first, last


def _with_shared_clock(first: str, last: str) -> tuple[str, str]:
    """Of "2-6pm", "8-18点" and "下午2点-6点", where one end says for both what kind of hour it is."""
    end, noon = read_time(last), _DAY / 2
    if not isinstance(end, TimeOfDay):
        return first, last
    if not names_half_day(first) and (hour := _LAST_HOUR.search(first)):
        later = last.endswith(("m", "m.")) and hour[1][0] != "0" and 12 < int(hour[1]) + 12 < end / _DAY * 24
        whole = first + ("" if hour[2] else ":00") + ("pm" if later else "")
        return (whole if read_time(whole) is not None else first), last
    begin = read_time(first)
    clock = begin.clock if isinstance(begin, WrittenDate | NamedDay) else begin
    bare = names_half_day(first) and not names_half_day(last) and last[0] != "0"
    if bare and isinstance(clock, timedelta) and noon <= clock < end + noon < _DAY:
        return first, f"下午{last}"
    return first, last


def _in_figures(parts: re.Match[str]) -> str:
    figures = parts[1] or parts[2]
    return parts[0] if clock_in_figures(int(figures)) is None else f"{figures[:2]}:{figures[2:]}"


def _days_later(text: str) -> NamedDay | None:
    for form in _DAYS_LATER:
        if parts := form.fullmatch(text):
            days = int(parts["days"] or 1)
            match read_time(parts["rest"]):
                case TimeOfDay() as clock:
                    return NamedDay(clock, days_later=days)
                case NamedDay(days_later=0) as named:
                    return replace(named, days_later=days)
                case WrittenDate() if days == 1 or not text[-1].isdecimal():
                    raise ValueError(text)  # the next day, or the time zone of Paris?
    return None


def _duration(text: str) -> timedelta | None:
    for form in _DURATIONS:
        if (parts := form.fullmatch(text)) and any(parts.groups()):
            days, hours, minutes, seconds = (
                float((part or "0").replace(",", ".")) for part in parts.groups()
            )
            return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return None


def _split_clock(text: str) -> tuple[str, timedelta | None, str | None]:
    """The text without the time of day that ends it, that time, and its zone."""
    if not (parts := _TIME_OF_DAY.search(text)):
        return text, None, None
    return text[: parts.start()], clock_of(parts), parts["zone"]


def _date(written: str) -> TimeOfDay | NamedDay | WrittenDate | None:
    named = list(_WEEKDAY.finditer(written))
    if len(named) > 1:
        return None
    weekday = weekday_of(named[0]["day"] or named[0]["short"]) if named else None
    text = _IN_FIGURES.sub(_in_figures, " ".join(_WEEKDAY.sub(" ", written).split()))
    if parts := _COMPACT.fullmatch(text):
        text = "{}-{}-{}".format(*parts.groups()) + (
            " {}:{}:{}".format(*parts.groups("00")[3:]) if parts[4] else ""
        )
    elif parts := _BARE_CLOCK.fullmatch(text):
        text = "{} {}:{}".format(*parts.groups())
    elif named and (parts := re.fullmatch(r"(\d\d)(\d\d)|(1[3-9]|2[0-4])\.(00|15|30|45)", text)):
        text = ":".join(filter(None, parts.groups()))  # Wed 3.15 could be a date
    elif parts := re.fullmatch(r"(\d\d?[a-z]{3}(?:\d\d|\d{4})) (\d\d)([0-5]\d)", text):
        text = "{} {}:{}".format(*parts.groups())
    text, clock, zone = _split_clock(text)
    nth = _DAY_OF_MONTH.fullmatch(text.strip())
    if nth or text.strip() in ("", "at"):
        if zone or (nth and not 1 <= int(nth[1]) <= 31):
            return None
        if not (nth or named):
            return None if clock is None else time_of_day(clock)
        week = {"本": 0, "这": 0, "下": 1}.get(named[0]["week"]) if named else None
        return NamedDay(clock, weekday, int(nth[1]) if nth else None, week)
    # Programs write a T, seconds or a space before a zone. People write none before the end of a window.
    maybe_window = bool(re.search(r"(?<![t:\d])\d\d?:\d\d-\d\d?(?::\d\d)?$", written))
    if maybe_window and int(re.findall(r"-(\d+)", written)[-1]) > 12:
        return None
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th|t)\b|\b(?:at|of)\b|民国", " ", text)
    pieces = re.sub(r"[-/.,年月日号]", " ", re.sub(r"([a-z]+)", r" \1 ", text)).split()
    names = [piece for piece in pieces if piece in _MONTH_OF]
    figures = [piece for piece in pieces if piece.isdecimal()]
    if len(names) > 1 or len(names) + len(figures) != len(pieces) or len(pieces) not in (2, 3):
        return None

    # "1-5" and "1.5" are more likely a slip than a date.
    if len(pieces) == 2 and not (names or "月" in text or (clock is not None and "." not in text)):
        return None
    year_first = len(pieces) == 3 and (len(figures[0]) > 2 or "年" in text or len(figures[-1]) == 1)
    year = _year(figures.pop(0 if year_first else -1)) if len(pieces) == 3 else None
    month, day = (_MONTH_OF[names[0]], int(figures[0])) if names else map(int, figures)
    swappable = not (names or year_first or "月" in text)
    return WrittenDate(
        year, month, day, clock, zone_of(zone) if zone else None, swappable, weekday, maybe_window
    )


def _year(figures: str) -> int:
    year = int(figures)
    if len(figures) == 3:  # as Taiwan counts them
        return year + 1911
    if len(figures) == 4 and year:
        return year
    if len(figures) == 2 and year >= 20:  # an earlier one is more likely the day of 27/03/01
        return year + 2000
    raise ValueError(figures)

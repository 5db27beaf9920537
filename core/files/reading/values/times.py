"""Durations, and dates with their times, written as text."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone

from core.files.reading.result import DateOrder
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

_MONTHS = "january february march april may june july august september october november december"
_MONTH_OF = {name[:size]: at for at, name in enumerate(_MONTHS.split(), 1) for size in (3, 4, 9)}
_WEEKDAY = re.compile(
    r"\(?(?:\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?"
    r"|(?:星期|周)[一二三四五六日天])\)?|\([一二三四五六日]\)"
)
_AFTERNOON, _MORNING = "p\\.?m\\.?|下午|晚上|傍晚|中午", "a\\.?m\\.?|上午|早上|凌晨"
_TIME_OF_DAY = re.compile(
    rf"(?P<before>{_AFTERNOON}|{_MORNING})? ?(?<![\d:])(?P<hour>\d\d?)"
    r"(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r"|[时点h](?:(?P<spoken>[0-5]?\d)分?(?:(?P<spoken_second>[0-5]?\d)秒)?|(?P<half>半))?|(?= ?[ap]\.?m))"
    rf" ?(?P<after>{_AFTERNOON}|{_MORNING})?(?: ?(?:hrs?|h|lt)\b)?"
    r"(?: ?(?P<zone>z|(?:utc|gmt)? ?[-+]\d\d?(?::?\d\d)?|utc|gmt))?$"
)
_COMPACT = re.compile(r"(20\d\d)(\d\d)(\d\d)(?:[ t]?(\d\d):?(\d\d)(?::?(\d\d))?)?")
_BARE_CLOCK = re.compile(r"(\S+[-/.]\S+[-/.]\S+) (\d\d?)\.?([0-5]\d)")


@dataclass(frozen=True)
class PlanDay:
    """Such as "day 2, 14:30", where day 1 is the day of the start."""

    since_first_midnight: timedelta


@dataclass(frozen=True)
class WrittenDate:
    year: int | None
    month: int
    day: int
    clock: timedelta | None
    zone: timezone | None = None
    swappable: bool = False  # day and month are figures, and were taken month first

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


def read_time(text: str) -> timedelta | PlanDay | WrittenDate | None:
    text = fold(text[:100])
    try:
        if (duration := _duration(text.removeprefix("-"))) is not None:
            return -duration if text.startswith("-") else duration
        if parts := _PLAN_DAY.fullmatch(text):
            rest, clock, _ = _split_clock(parts[3])
            days = timedelta(days=int(parts[1] or parts[2]) - 1)
            return None if rest.strip() else PlanDay(days + (clock or timedelta()))
        return _date(text)
    except (ValueError, OverflowError):
        return None


def _duration(text: str) -> timedelta | None:
    for form in _DURATIONS:
        if (parts := form.fullmatch(text)) and any(parts.groups()):
            days, hours, minutes, seconds = (
                float((part or "0").replace(",", ".")) for part in parts.groups()
            )
            return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return None


def _split_clock(text: str) -> tuple[str, timedelta | None, timezone | None]:
    """The text without the time of day that ends it, that time, and its zone."""
    if not (parts := _TIME_OF_DAY.search(text)):
        return text, None, None
    hour, half_day = int(parts["hour"]), parts["before"] or parts["after"]
    if half_day and hour <= 12 and half_day != "中午":
        hour = hour % 12 + (12 if re.fullmatch(_AFTERNOON, half_day) else 0)
    if (half_day == "中午" and hour < 3) or (half_day == "晚上" and hour == 12):
        hour += 12
    clock = timedelta(
        hours=hour,
        minutes=int(parts["minute"] or parts["spoken"] or (30 if parts["half"] else 0)),
        seconds=float((parts["second"] or parts["spoken_second"] or "0").replace(",", ".")),
    )
    if clock > timedelta(hours=24):
        raise ValueError(text)
    return text[: parts.start()], clock, _zone(parts["zone"]) if parts["zone"] else None


def _zone(text: str) -> timezone:
    if not (parts := re.search(r"([-+])(\d\d?):?(\d\d)?$", text)):
        return UTC
    offset = timedelta(hours=int(parts[2]), minutes=int(parts[3] or 0))
    return timezone(-offset if parts[1] == "-" else offset)


def _date(text: str) -> timedelta | WrittenDate | None:
    text = " ".join(_WEEKDAY.sub(" ", text).split())
    if parts := _COMPACT.fullmatch(text):
        text = "{}-{}-{}".format(*parts.groups()) + (
            " {}:{}:{}".format(*parts.groups("00")[3:]) if parts[4] else ""
        )
    elif parts := _BARE_CLOCK.fullmatch(text):
        text = "{} {}:{}".format(*parts.groups())
    text, clock, zone = _split_clock(text)
    if not text.strip():
        return clock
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
    return WrittenDate(year, month, day, clock, zone, swappable=not (names or year_first or "月" in text))


def _year(figures: str) -> int:
    year = int(figures)
    if len(figures) == 3:  # as Taiwan counts them
        return year + 1911
    if len(figures) == 4 and year:
        return year
    if len(figures) == 2 and year >= 20:  # an earlier one is more likely the day of 27/03/01
        return year + 2000
    raise ValueError(figures)

"""The words for the days of the week, and for the hours of a day."""

import re
from datetime import timedelta, timezone

_ENGLISH = "mon|tues?|wed(?:s|nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun"
WEEKDAY = rf"(?<![a-z])(?:{_ENGLISH})(?:days?)?(?![a-z])\.?|(?:星期|礼拜|周)[一二三四五六日天]"
WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_AFTERNOON, _MORNING = r"p\.?m\.?|下午|晚上|傍晚|中午|晚", r"a\.?m\.?|上午|早上|凌晨|早"
CLOCK = (
    rf"(?P<before>{_AFTERNOON}|{_MORNING})? ?(?<!\d)(?<!\d:)(?P<hour>\d\d?)"
    r"(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r"|[时点h](?:(?P<spoken>[0-5]?\d)分?(?:(?P<spoken_second>[0-5]?\d)秒)?|(?P<half>半)|整)?|(?= ?[ap]\.?m))"
    rf"(?: ?(?P<after>[ap]\.?m\.?|[上下]午(?! ?\d)))?(?: ?(?:hrs?|h|lt)\b)?"
)
NEXT_DAY = r"next day|following day|次日|翌日|隔日|第二天"
# What stands between the two ends of a period.
DASH = r"--|——|[-–—~〜至到]|\b(?:to|until|till|through|thru)\b"

_ZONES = {
    "utc|gmt|z|zulu|世界时": 0,
    "cet": 1,
    "cest": 2,
    "msk": 3,
    "hkt|bjt|sgt|china time|beijing time|hong kong time|北京时间|香港时间": 8,
    "jst|kst": 9,
}
_OFFSET_OF = {name: hours for names, hours in _ZONES.items() for name in names.split("|")}
ZONE_NAME = rf"(?:utc|gmt) ?[-+]\d\d?(?::?[0-5]\d)?|{'|'.join(_OFFSET_OF)}"
_ZONE_WITHIN = re.compile(rf"(?<![a-z])(?!z\b)(?:{ZONE_NAME})(?![a-z\d])")

_DIGITS = "零一二三四五六七八九"
# A weekday is matched only to be skipped: 周二十点 is ten o'clock on Tuesday.
_NUMERAL = re.compile(
    rf"{WEEKDAY}|第二天|(?P<figure>(?:二?十[一二三四五六七八九]?|[{_DIGITS}两])(?=[点时]|(?<=第.)天))"
)


def with_figures(folded: str) -> str:
    """With the hours that are spelt out, such as noon and 两点, in figures."""

    def figure(found: re.Match[str]) -> str:
        if not found["figure"]:
            return found[0]
        tens, ten, ones = found["figure"].replace("两", "二").rpartition("十")
        return str(_DIGITS.index(ones or "零") + (10 * _DIGITS.index(tens or "一") if ten else 0))

    return _NUMERAL.sub(figure, re.sub(r"(?:\b12(?::00)? ?|\b)(?:noon|midday)\b", "12:00pm", folded))


def names_half_day(folded: str) -> bool:
    return bool(re.search(r"(?<![a-z])[ap][.]?m(?![a-z])|[午早晚晨]", folded))


def weekday_of(text: str) -> int:
    """Monday is 0."""
    if (chinese := "一二三四五六日天".find(text.strip("()")[-1])) >= 0:
        return min(chinese, 6)
    return [name[:3].lower() for name in WEEKDAY_NAMES].index(text.strip("(")[:3])


def clock_of(parts: re.Match[str]) -> timedelta:
    """From a match of `CLOCK`. Raises ValueError if no day has that time."""
    hour, half_day = int(parts["hour"]), parts["before"] or parts["after"]
    if half_day and hour > 12 and re.fullmatch(_MORNING, half_day):
        raise ValueError(parts[0])
    if half_day in ("晚上", "晚") and 0 < hour < 4:  # after midnight, but of which day?
        raise ValueError(parts[0])
    if half_day and hour <= 12 and half_day != "中午":
        hour = hour % 12 + (12 if re.fullmatch(_AFTERNOON, half_day) else 0)
    if (half_day == "中午" and hour < 3) or (half_day in ("晚上", "晚") and hour == 12):
        hour += 12
    clock = timedelta(
        hours=hour,
        minutes=int(parts["minute"] or parts["spoken"] or (30 if parts["half"] else 0)),
        seconds=float((parts["second"] or parts["spoken_second"] or "0").replace(",", ".")),
    )
    if clock > timedelta(hours=24):
        raise ValueError(parts[0])
    return clock


def clock_in_figures(figures: float) -> timedelta | None:
    """1830 as half past six in the evening."""
    hours, minutes = divmod(figures, 100)
    fits = 0 <= figures <= 2400 and minutes < 60 and figures == int(figures)
    return timedelta(hours=hours, minutes=minutes) if fits else None


def zone_of(text: str) -> timezone:
    """From its name or offset. Raises ValueError if no place has that offset."""
    if not (parts := re.search(r"([-+])(\d\d?):?(\d\d)?$", text)):
        return timezone(timedelta(hours=_OFFSET_OF[text]))
    offset = timedelta(hours=int(parts[2]), minutes=int(parts[3] or 0))
    if offset > timedelta(hours=12 if parts[1] == "-" else 14):
        raise ValueError(text)
    return timezone(-offset if parts[1] == "-" else offset)


def split_zone(folded: str) -> tuple[str, timezone | None]:
    """A header or title without the time zone that it names, and that zone."""
    if found := _ZONE_WITHIN.search(folded):
        try:
            return f"{folded[: found.start()]} {folded[found.end() :]}", zone_of(found[0])
        except ValueError:
            pass
    return folded, None

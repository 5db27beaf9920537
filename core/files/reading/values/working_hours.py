"""Working hours as people type them, such as "Mon-Sat 07:00-22:00", as rows of the calendar."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from typing import Any

from core.files.reading.log import quoted
from core.files.reading.values.days import (
    CLOCK,
    DASH,
    NEXT_DAY,
    WEEKDAY,
    clock_in_figures,
    clock_of,
    names_half_day,
    weekday_of,
    with_figures,
)
from core.files.reading.values.folding import fold
from core.language import _, lazy

DAY_H, WEEK_H = 24, 168
_LONGEST_BREAK_H = 8
ALL_DAY = (
    r"(?:7 ?[x×*/] ?24|24 ?[x×*/] ?7)(?: ?(?:h|小时))?|24 ?(?:hours?|hrs?|h|小时)(?: a day|/day)?(?![a-z\d])"
    r"|h24|all day|a?round the clock|always|全天候?|昼夜"
)

_Span = tuple[float, float]  # hours from a midnight
_EVERY_DAY = frozenset(range(7))
_DAY_SETS = {
    "daily|every ?day|7 days(?: a week)?|每天|每日|全年无休|全年|全周": _EVERY_DAY,
    "weekdays?|workdays?|m-f\\b|工作日|平日": frozenset(range(5)),
    "weekends?|周末|双休日": frozenset((5, 6)),
}
_CLOCK = re.compile(CLOCK)
# A clock, or bare figures such as 8, 8.30 and 0830.
_END = rf"(?:{re.sub(r'[?]P<[a-z_]+>', '?:', CLOCK)}|(?:\d{{3,4}}|\d\d?(?:\.[0-5]\d)?)(?: ?(?:hrs?|h)\b)?)"
_SHORT_DAY = "[一二三四五六日天]"
_TOKENS = {
    "stretch": rf"({WEEKDAY}) ?({_END}) ?(?:{DASH}) ?({WEEKDAY}) ?({_END})(?![\d:.])",
    "span": rf"({_END}) ?(?:{DASH}) ?({NEXT_DAY})? ?({_END})(?![\d:.])( ?\(?(?:\+1d?\b|{NEXT_DAY})\)?)?",
    "all day": ALL_DAY,
    "days": rf"({WEEKDAY})(?: ?(?:{DASH}) ?({WEEKDAY}|{_SHORT_DAY}))?((?:[、,]?{_SHORT_DAY})*)",
    "set": "|".join(_DAY_SETS),
    "break": r"(?:closed (?:for )?)?lunch(?: break)?|break|午休|[午中][间午]休息",
    "except": r"except|excluding|excl\.?|除(?!外)",
    "off": r"closed|off|休息|不作业|不开放|停工|关闭|除外|休",
    "filler": r"[ ,;:、。/&()+|]|and\b|open\b|from\b|on\b|only\b|和|及|每(?=周|星期)|作业|开放|营业|外"
    r"|[白夜早中晚]班|(?:day|night) shift",
}
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _TOKENS.items()}
_ASIDES = re.compile(r"days off|(?:except|off) days(?! span)|(?:break|except|off) span")
_EXAMPLES = lazy("08:00-18:00, Mon-Sat 07:00-22:00 or 24h")


class NeedsStart(ValueError):
    """The hours differ by weekday, and nothing says which weekday hour 0 is."""


@dataclass
class _Rule:
    days: set[int] = field(default_factory=set)
    spans: list[_Span] = field(default_factory=list)
    breaks: list[_Span] = field(default_factory=list)


def working_hours(text: str, start: datetime | None) -> list[dict[str, Any]]:
    """The calendar rows, without their port. None are needed for a port that always works.

    With no start, hour 0 is a midnight. Raises ValueError with a fault for the planner.
    """
    week = _week(text)
    daily = all(spans == week[0] for spans in week)
    every = DAY_H if daily else WEEK_H
    if start is None and not daily:
        raise NeedsStart(
            _("{text} names days of the week, so the scenario needs a start date", text=quoted(text))
        )
    days = enumerate(week[:1] if daily else week)
    spans = _united([(DAY_H * day + a, DAY_H * day + b) for day, own in days for a, b in own])
    if any(b - a >= every for a, b in spans):
        return []
    offset = start.weekday() * DAY_H + _hours(start - _midnight(start)) if start else 0
    begins = sorted(((a - offset) % every, b - a) for a, b in spans)
    return [{"from_h": _tidy(at), "to_h": _tidy(at + length), "every_h": every} for at, length in begins]


def looks_like_hours(text: str) -> bool:
    """Whether it is meant as working hours, right or wrong."""
    folded = fold(text[:300])
    return any(_PATTERNS[kind].search(folded) for kind in ("stretch", "span", "all day"))


def only_days(text: str) -> bool:
    """Such as "Mon-Fri" and "周末"."""
    try:
        return {kind for kind, value in _tokens(text)} == {"days"}
    except ValueError:
        return False


def names_days(text: str) -> bool:
    return any(_PATTERNS[kind].search(fold(text[:300])) for kind in ("days", "set"))


def _week(text: str) -> list[list[_Span]]:
    """Each day's working times, from Monday."""
    rules, off = _rules(text)
    if not rules and off:
        rules = [_Rule(spans=[(0, DAY_H)])]
    if not rules or not all(rule.spans for rule in rules):
        raise ValueError(
            _("{text} gives no hours: write them as {examples}", text=quoted(text), examples=_EXAMPLES)
        )
    named = set().union(*(rule.days for rule in rules))
    week: list[list[_Span]] = [[] for day in _EVERY_DAY]
    # Hours for fewer days are an exception to those for more: "daily 8-18, Sun 8-12".
    for rule in sorted(rules, key=lambda rule: -len(rule.days or _EVERY_DAY)):
        wider = any(rule.days < other.days for other in rules)
        for day in (rule.days or _EVERY_DAY - named) - off:
            week[day] = _united([*([] if wider else week[day]), *_without(rule.spans, rule.breaks)])
    if not any(week):
        raise ValueError(
            _("{text} leaves no working time: to shut a port, give it a closure", text=quoted(text))
        )
    return week


def _rules(text: str) -> tuple[list[_Rule], set[int]]:
    """Also the days off."""
    tokens = list(_tokens(text))
    kinds = [kind for kind, _ in tokens]
    # "8-18 Mon-Fri, 8-12 Sat" has its days after its hours, and "8-18, Sat 8-12" has not.
    plain = _ASIDES.sub("", " ".join(kinds)).split()
    trailing = plain[:1] == ["span"] and plain[-1] == "days"
    rules: list[_Rule] = []
    off: set[int] = set()
    at = 0
    while at < len(tokens):
        (kind, value), following = tokens[at], kinds[at + 1 : at + 3]
        if kind == "days" and following[:1] == ["off"]:
            off, at = off | value, at + 1
        elif kind in ("except", "off") and following[:1] == ["days"] and following[1:] != ["span"]:
            off, at = off | tokens[at + 1][1], at + 1
        elif rules and (pause := _pause(tokens[at : at + 3])):
            # One that is said last, and only once, holds for all the days.
            for_all = "span" not in kinds[at + 2 :] and not any(rule.breaks for rule in rules)
            for rule in rules if for_all else rules[-1:]:
                rule.breaks.append(pause)
            at += 1
        elif kind == "days" and trailing and rules:
            rules[-1].days |= value
        elif kind == "days":
            rules.append(_Rule(set(value)))
        elif kind == "span":
            if not rules or (trailing and rules[-1].days):
                rules.append(_Rule())
            rules[-1].spans.append(value)
        else:
            raise _not_understood(text)
        at += 1
    # In "8-12 lunch 13-17", the second is no break.
    if any(not any(_within(pause, other) for other in rules) for rule in rules for pause in rule.breaks):
        raise _not_understood(text)
    return rules, off


def _pause(tokens: list[tuple[str, Any]]) -> _Span | None:
    """The break that the tokens begin with: "lunch 12-13", "closed 12-13" or "12-13 午休"."""
    match tokens:
        case [("break" | "except" | "off", _), ("span", (begin, end)), *_]:
            return (begin, end) if end - begin <= _LONGEST_BREAK_H else None
        case [("span", (begin, end)), ("break" | "off", _), *rest] if not rest or rest[0][0] == "days":
            closes_days = tokens[1][0] == "off" and rest
            return (begin, end) if end - begin <= _LONGEST_BREAK_H and not closes_days else None
    return None


def _within(pause: _Span, rule: _Rule) -> bool:
    first, last = min(rule.spans, default=(0, 0))[0], max((end for begin, end in rule.spans), default=0)
    return any(first <= pause[0] + day < last for day in (0, DAY_H))


def _tokens(text: str) -> Iterator[tuple[str, Any]]:
    """Days that are listed one after another come as one set."""
    folded, at = with_figures(fold(text.replace("\n", ";"))), 0
    folded = re.sub(r"(?:\b12 ?|\b)midnight\b", "24:00", folded)
    days: frozenset[int] = frozenset()
    earlier = 0.0  # when the shift before began, on the same days
    while at < len(folded):
        matches = ((kind, found) for kind, form in _PATTERNS.items() if (found := form.match(folded, at)))
        kind, found = next(matches, ("", None))
        if found is None or len(folded) > 300:
            raise _not_understood(text)
        at = found.end()
        if kind in ("days", "set"):
            # In "8-18 Mon-Fri, Sun closed", the comma ends a list of days.
            if len(days) > 3 and _PATTERNS["span"].match(folded):
                yield "days", days
                days = frozenset()
            days |= _days(found) if kind == "days" else _day_set(found[0])
            earlier = 0
            continue
        if days and (kind != "filler" or found[0] == ";"):
            yield "days", days
            days = frozenset()
        if kind == "stretch":
            yield "days", frozenset([weekday_of(found[1])])
            yield "span", _stretch(found, text)
        elif kind in ("span", "all day"):
            span = _span(found, text, earlier) if kind == "span" else (0, DAY_H)
            earlier = span[0]
            yield "span", span
        elif kind != "filler":
            yield kind, None
    if days:
        yield "days", days


def _days(found: re.Match[str]) -> frozenset[int]:
    first, last = weekday_of(found[1]), weekday_of(found[2] or found[1])
    run = ((first + step) % 7 for step in range((last - first) % 7 + 1))
    return frozenset((*run, *map(weekday_of, re.findall(_SHORT_DAY, found[3]))))


def _day_set(text: str) -> frozenset[int]:
    return next(days for pattern, days in _DAY_SETS.items() if re.fullmatch(pattern, text))


def _stretch(found: re.Match[str], text: str) -> _Span:
    """Such as "Mon 06:00 - Sat 14:00"."""
    begin, end = _clock(found[2].strip(), text), _clock(found[4].strip(), text)
    days = weekday_of(found[3]) - weekday_of(found[1])
    return begin, begin + ((DAY_H * days + end - begin) % WEEK_H or WEEK_H)


def _span(found: re.Match[str], text: str, earlier: float) -> _Span:
    first, last = found[1].strip(), found[3].strip()
    begin, end = _clock(first, text), _clock(last, text)
    # "下午1:00-5:00" and "1-5pm" say their half of the day once.
    if not names_half_day(last) and names_half_day(first) and 12 <= begin < end + 12 < DAY_H:
        end += 12
    elif (
        not names_half_day(first) and last.endswith(("m", "m.")) and 12 < begin + 12 < end and first[0] != "0"
    ):
        begin += 12
    if found[2] or found[4]:
        return begin, end + DAY_H
    after_lunch = begin < end < earlier <= 12 and first[0] != "0"  # the second of "8-12, 1-5"
    if (
        (after_lunch or (end < begin <= 12 and begin < end + 12))
        and last[0] != "0"
        and not names_half_day(last)
    ):
        raise ValueError(
            _(
                "{text} could end in the afternoon or the next morning: use the 24-hour clock, "
                "such as 09:00-17:00",
                text=quoted(found[0]),
            )
        )
    if found[3].startswith("23:59"):
        end = DAY_H
    return begin % DAY_H, begin % DAY_H + ((end - begin) % DAY_H or DAY_H)


def _clock(written: str, text: str) -> float:
    try:
        if parts := _CLOCK.fullmatch(written):
            return _hours(clock_of(parts))
    except ValueError:
        raise _no_clock(written, text) from None
    figures = re.sub(r"\D", "", written)
    if (clock := clock_in_figures(int(figures) * (100 if len(figures) < 3 else 1))) is None:
        raise _no_clock(written, text)
    return _hours(clock)


def _no_clock(written: str, text: str) -> ValueError:
    return ValueError(_("{part} in {text} is not a time of day", part=quoted(written), text=quoted(text)))


def _not_understood(text: str) -> ValueError:
    return ValueError(
        _(
            "{text} is not understood as working hours: write them as {examples}",
            text=quoted(text),
            examples=_EXAMPLES,
        )
    )


def _united(spans: list[_Span]) -> list[_Span]:
    united: list[_Span] = []
    for begin, end in sorted(spans):
        if united and begin <= united[-1][1]:
            united[-1] = (united[-1][0], max(united[-1][1], end))
        else:
            united.append((begin, end))
    return united


def _without(spans: list[_Span], breaks: list[_Span]) -> list[_Span]:
    # A night shift has its break on the next day.
    for begin, end in [(a + day, b + day) for a, b in breaks for day in (0, DAY_H)]:
        pieces = (piece for a, b in spans for piece in ((a, min(b, begin)), (max(a, end), b)))
        spans = [(a, b) for a, b in pieces if a < b]
    return spans


def _midnight(moment: datetime) -> datetime:
    return datetime.combine(moment.date(), time(), moment.tzinfo)


def _hours(span: timedelta) -> float:
    return span / timedelta(hours=1)


def _tidy(hours: float) -> float:
    hours = round(hours, 9)
    return int(hours) if hours == int(hours) else hours

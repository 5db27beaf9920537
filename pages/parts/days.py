"""The days of a scenario, counted from 0, and its working hours as a planner would write them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from core.language import _, words
from core.network import EPS
from core.scenario.columns import Period
from pages.parts.text import in_turn

_A_MONDAY = datetime(2024, 1, 1)


def midnight_h(start: datetime | None) -> float:
    """When the first day began, which is at hour 0 or before it."""
    return -(start.hour + start.minute / 60 + start.second / 3600) if start else 0


def day_of(hour: float, start: datetime | None) -> int:
    return math.floor((hour - midnight_h(start) + EPS) / 24)


def day_span(day: int, start: datetime | None) -> tuple[float, float]:
    return midnight_h(start) + 24 * day, midnight_h(start) + 24 * (day + 1)


def day_name(day: int, start: datetime | None) -> str:
    if start is None or day >= (datetime.max - start.replace(tzinfo=None)).days:
        return _("Day {day}", day=day + 1)
    return words.day(start + timedelta(days=day))


def time_of_day(hour: float, start: datetime | None, is_end: bool = False) -> str:
    """An end at midnight is 24:00."""
    minute = round((hour - midnight_h(start)) * 60) % 1440 or 1440 * is_end
    return f"{minute // 60:02}:{minute % 60:02}"


def working_hours(periods: Sequence[Period], start: datetime | None) -> str:
    """Of one port, such as "Mon–Sat 07:00–22:00"."""
    return in_turn(_in_words([row for row in periods if not row.closed], start)) or _("Day and night")


def closures(periods: Sequence[Period], start: datetime | None) -> list[str]:
    return _in_words([row for row in periods if row.closed], start)


def _in_words(periods: Sequence[Period], start: datetime | None) -> list[str]:
    lines, weekly = [], defaultdict(set)
    for row in sorted(periods, key=lambda row: row.from_h):
        times = f"{time_of_day(row.from_h, start)}–{time_of_day(row.to_h, start, is_end=True)}"
        if row.every_h and row.to_h - row.from_h >= row.every_h:
            lines.append(_("Day and night"))
        elif row.every_h == 24:
            lines.append(_("{times} daily", times=times))
        elif row.every_h == 168 and start and row.to_h - row.from_h <= 24:
            weekly[times].add((start.weekday() + day_of(row.from_h, start)) % 7)
        else:
            lines.append(_dated(row, start))
    return [*(f"{_weekdays(days)} {times}" for times, days in weekly.items()), *lines]


def _dated(row: Period, start: datetime | None) -> str:
    begin, end = words.clock(row.from_h, start), words.clock(row.to_h, start)
    if not row.every_h:
        return _("{begin} to {end}", begin=begin, end=end)
    if row.every_h == 168:
        return _("{begin} to {end}, and every week", begin=begin, end=end)
    return _("{begin} to {end}, and every {hours}", begin=begin, end=end, hours=words.hours(row.every_h))


def _weekdays(days: set[int]) -> str:
    firsts, lasts = ([day for day in sorted(days) if day + step not in days] for step in (-1, 1))
    runs = (
        dict.fromkeys(words.weekday(_A_MONDAY + timedelta(days=day)) for day in run)
        for run in zip(firsts, lasts, strict=True)
    )
    return words.series(["–".join(run) for run in runs])

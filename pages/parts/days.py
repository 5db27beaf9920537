"""The days of a scenario, counted from 0, and its working hours as a planner would write them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from core import words
from core.columns import Period
from core.network import EPS

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def midnight_h(start: datetime | None) -> float:
    """When the first day began, which is at hour 0 or before it."""
    return -(start.hour + start.minute / 60 + start.second / 3600) if start else 0


def day_of(hour: float, start: datetime | None) -> int:
    return math.floor((hour - midnight_h(start) + EPS) / 24)


def day_span(day: int, start: datetime | None) -> tuple[float, float]:
    return midnight_h(start) + 24 * day, midnight_h(start) + 24 * (day + 1)


def day_name(day: int, start: datetime | None) -> str:
    name = words.clock(day_span(day, start)[0] + 12, start).rpartition(" ")[0].rstrip(",")
    return name[0].upper() + name[1:]


def working_hours(periods: Sequence[Period], start: datetime | None) -> str:
    """Of one port, such as "Mon–Sat 07:00–22:00"."""
    return "; ".join(_in_words([row for row in periods if not row.closed], start)) or "Day and night"


def closures(periods: Sequence[Period], start: datetime | None) -> list[str]:
    return _in_words([row for row in periods if row.closed], start)


def _in_words(periods: Sequence[Period], start: datetime | None) -> list[str]:
    said, weekly = [], defaultdict(set)
    for row in sorted(periods, key=lambda row: row.from_h):
        times = f"{_time(row.from_h, start)}–{_time(row.to_h, start).replace('00:00', '24:00')}"
        if row.every_h and row.to_h - row.from_h >= row.every_h:
            said.append("Day and night")
        elif row.every_h == 24:
            said.append(f"{times} daily")
        elif row.every_h == 168 and start and row.to_h - row.from_h <= 24:
            weekly[times].add((start.weekday() + day_of(row.from_h, start)) % 7)
        else:
            every = "week" if row.every_h == 168 else words.hours(row.every_h or 0)
            once = f"{words.clock(row.from_h, start)} to {words.clock(row.to_h, start)}"
            said.append(f"{once}, and every {every}" if row.every_h else once)
    return [*(f"{_weekdays(days)} {times}" for times, days in weekly.items()), *said]


def _time(hour: float, start: datetime | None) -> str:
    return words.clock(hour % 24, start)[-5:]


def _weekdays(days: set[int]) -> str:
    firsts, lasts = ([day for day in sorted(days) if day + step not in days] for step in (-1, 1))
    runs = (dict.fromkeys(_WEEKDAYS[day] for day in run) for run in zip(firsts, lasts, strict=True))
    return ", ".join("–".join(run) for run in runs)

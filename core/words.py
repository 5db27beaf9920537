"""Figures as a planner reads them."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta

_SIGNS = {"CNY": "¥", "RMB": "¥", "USD": "$", "HKD": "HK$", "EUR": "€", "GBP": "£"}


def number(value: float, decimals: int = 2) -> str:
    """With thousands separators and no trailing zeros."""
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def teu(value: float) -> str:
    return f"{number(value)} TEU"


def tonnes(value: float) -> str:
    return f"{number(value, 1)} t"


def hours(value: float) -> str:
    if 0 < abs(value) < 0.095:
        return f"{max(round(abs(value) * 60), 1) * (1 if value > 0 else -1)} min"
    return f"{number(value, 1)} h"


def currency_sign(currency: str) -> str:
    return _SIGNS.get(currency.upper(), f"{currency} ")


def money(value: float, currency: str, signed: bool = False) -> str:
    """Whole units, but for small sums. `signed` puts + before a rise."""
    digits = number(abs(value), 0) if abs(value) >= 100 else f"{abs(value):.2f}".removesuffix(".00")
    sign = "" if digits == "0" else "-" if value < 0 else "+" if signed else ""
    return f"{sign}{currency_sign(currency)}{digits}"


def money_at_least(value: float, currency: str, signed: bool = False) -> str:
    """Rounded down, so that "no less than" stays true."""
    return money(_floored(value), currency, signed)


def money_at_most(value: float, currency: str, signed: bool = False) -> str:
    return money(-_floored(-value), currency, signed)


def _floored(value: float) -> float:
    parts = 1 if abs(value) >= 100 else 100
    return math.floor(round(value * parts, 6)) / parts


def moment(hour: float, start: datetime) -> datetime:
    """The date and time of an hour of the scenario, to the second."""
    return start + timedelta(seconds=round(hour * 3600))


def clock(hour: float, start: datetime | None) -> str:
    """Such as "Tue 2 Mar 14:30", or "day 2, 14:30" in a scenario with no start."""
    minutes = round(hour * 60)
    if start is None or hour > (datetime.max - start).total_seconds() / 3600 - 1:
        day, minute = divmod(minutes, 24 * 60)
        return f"day {day + 1}, {minute // 60:02}:{minute % 60:02}"
    when = start + timedelta(minutes=minutes)
    return f"{when:%a} {when.day} {when:%b %H:%M}"


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listing(names: Sequence[str], most: int = 5) -> str:
    """Such as "A, B and C", or "A, B and 7 more"."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))

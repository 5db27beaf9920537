"""Figures as a planner reads them, in the language now spoken.

Each remembers its facts, so a stored sentence that holds one can be said again in another language.
"""

import math
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from core.language import _, in_context, locales, said
from core.language.text import figure

_SIGNS = {"CNY": "¥", "RMB": "¥", "USD": "$", "HKD": "HK$", "EUR": "€", "GBP": "£"}


@figure
def number(value: float, decimals: int = 2) -> str:
    """With thousands separators and no trailing zeros."""
    return _digits(value, decimals)


def _digits(value: float, decimals: int) -> str:
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return locales.digits(text.rstrip("0").rstrip(".") if decimals else text)


@figure
def teu(value: float) -> str:
    return f"{_digits(value, 2)} TEU"


def tonnes(value: float) -> str:
    return _("{tonnes} t", tonnes=number(value, 1))


def hours(value: float) -> str:
    if 0 < abs(value) < 0.095:
        return _("{minutes} min", minutes=max(round(abs(value) * 60), 1) * (1 if value > 0 else -1))
    return _("{hours} h", hours=number(value, 1))


def currency_sign(currency: str) -> str:
    return _SIGNS.get(currency.upper(), f"{currency} ")


@figure
def money(value: float, currency: str, signed: bool = False) -> str:
    """Whole units, but for small sums. `signed` puts + before a rise."""
    size = abs(value)
    digits = _digits(size, 0) if size >= 100 else locales.digits(f"{size:.2f}".removesuffix(".00"))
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


@figure
def clock(hour: float, start: datetime | None) -> str:
    """Such as "Tue 2 Mar 14:30", or "day 2, 14:30" in a scenario with no start."""
    minutes = round(hour * 60)
    if start is None or hour > (datetime.max - start.replace(tzinfo=None)).total_seconds() / 3600 - 1:
        days, minute = divmod(minutes, 24 * 60)
        return _("day {day}, {time}", day=days + 1, time=f"{minute // 60:02}:{minute % 60:02}")
    return day_and_time(start + timedelta(minutes=minutes))


@figure
def day_and_time(when: datetime, weekday: bool = True, year: bool = False) -> str:
    """Such as "Tue 2 Mar 14:30"."""
    return f"{_day(when, weekday, year)} {when.hour:02}:{when.minute:02}"


@figure
def day(when: date, weekday: bool = True, year: bool = False) -> str:
    """Such as "Tue 2 Mar", or "2 Mar 2027"."""
    return _day(when, weekday, year)


def _day(when: date, weekday: bool, year: bool) -> str:
    return locales.day_as(f"{'y' * year}MMM{'E' * weekday}d", when)


@figure
def weekday(when: date) -> str:
    """Such as "Tue"."""
    return locales.day_as("E", when)


def count(amount: int, noun: str) -> str:
    """English only. A sentence that is to be translated uses `core.language.plural`."""
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listing(names: Sequence[str], most: int = 5) -> str:
    """Such as "A, B and C", or "A, B and 7 more"."""
    if len(names) > most:
        shown = series(list(names[: most - 1]))
        more = len(names) - most + 1
        return _("{names} and {more} more", names=shown, more=more) if shown else _("{more} more", more=more)
    if len(names) < 2:
        return series(list(names))
    return _("{names} and {last}", names=series(list(names[:-1])), last=names[-1])


def alternatives(names: Sequence[str]) -> str:
    """Such as "A, B or C"."""
    if len(names) < 2:
        return series(list(names))
    return _("{names} or {last}", names=series(list(names[:-1])), last=names[-1])


@figure
def series(names: list[str] | tuple[str, ...]) -> str:
    """Such as "A, B, C"."""
    return in_context("between names", ", ").join(map(said, names))


@figure
def clauses(parts: list[str] | tuple[str, ...]) -> str:
    """Such as "plan.xlsx, sheet Ports, row 3". Empty ones are left out."""
    return in_context("between clauses", ", ").join(said(part) for part in parts if part)


@figure
def sentences(parts: list[str] | tuple[str, ...]) -> str:
    """Whole sentences, one after another. Chinese puts no space after its own full stop."""
    spoken = [said(part) for part in parts if part]
    return "".join(part if part[-1] in "。！？" else f"{part} " for part in spoken[:-1]) + "".join(
        spoken[-1:]
    )


@figure
def joined(separator: str, parts: list[str] | tuple[str, ...]) -> str:
    """`separator.join(parts)`, for a separator that is the same in any language, such as a new line."""
    return separator.join(map(said, parts))


@figure
def capitalised(text: str) -> str:
    text = said(text)
    return text[:1].upper() + text[1:]


@figure
def lowered(text: str) -> str:
    """A title, for the middle of a sentence."""
    text = said(text)
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


@figure
def shortened(text: str, most: int) -> str:
    text = said(text)
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"

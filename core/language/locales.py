"""Dates and numbers by Babel's locale data. English needs none, so an English run never loads it."""

from collections.abc import Callable
from datetime import date
from functools import cache, lru_cache

from core.language.choice import ENGLISH, current

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

# By CLDR's names for them. The day comes first, as in every English-speaking port of the delta.
_IN_ENGLISH: dict[str, Callable[[date], str]] = {
    "E": lambda day: _WEEKDAYS[day.weekday()],
    "MMMd": lambda day: f"{day.day} {_MONTHS[day.month - 1]}",
    "MMMEd": lambda day: f"{_WEEKDAYS[day.weekday()]} {day.day} {_MONTHS[day.month - 1]}",
    "yMMMd": lambda day: f"{day.day} {_MONTHS[day.month - 1]} {day.year}",
    "yMMMEd": lambda day: f"{_WEEKDAYS[day.weekday()]} {day.day} {_MONTHS[day.month - 1]} {day.year}",
}


def day_as(skeleton: str, day: date) -> str:
    if (language := current()) == ENGLISH:
        return _IN_ENGLISH[skeleton](day)
    return _day_in(language, skeleton, day.toordinal())


def digits(english: str) -> str:
    """A number such as "1,234.5" with the locale's separators."""
    return english if (language := current()) == ENGLISH else english.translate(_separators(language))


@lru_cache(4096)
def _day_in(language: str, skeleton: str, ordinal: int) -> str:
    from babel import Locale
    from babel.dates import format_date

    pattern = Locale.parse(language).datetime_skeletons[skeleton]
    return format_date(date.fromordinal(ordinal), pattern, language)


@cache
def _separators(language: str) -> dict[int, str]:
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return {ord(","): get_group_symbol(language), ord("."): get_decimal_symbol(language)}

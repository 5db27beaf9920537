"""Dates spelt out in full, so that a note leaves no doubt how one was read."""

from datetime import date, datetime, timedelta

from core.files.reading.sheet import Broken
from core.files.reading.values.days import WEEKDAY_NAMES
from core.language import ENGLISH, _, current, words
from core.language.text import figure

_A_MONDAY = date(2024, 1, 1)


@figure
def spelt_day(day: date, weekday: bool = False, year: bool = False) -> str:
    """Such as "Tuesday 2 March", or "2 March 2027"."""
    if current() != ENGLISH:
        return words.day(day, weekday, year)
    return f"{WEEKDAY_NAMES[day.weekday()]} " * weekday + f"{day.day} {day:%B}" + f" {day.year}" * year


@figure
def spelt_weekday(weekday: int) -> str:
    return WEEKDAY_NAMES[weekday] if current() == ENGLISH else words.weekday(_A_MONDAY + timedelta(weekday))


def spelt(moment: datetime) -> str:
    return words.joined(" ", [spelt_day(moment, year=True), f"{moment:%H:%M}"])


def wrong_weekday(stated: int, day: date) -> Broken:
    return Broken(
        _(
            "says {stated}, but {day} is a {weekday}",
            stated=spelt_weekday(stated),
            day=spelt_day(day, year=True),
            weekday=spelt_weekday(day.weekday()),
        )
    )

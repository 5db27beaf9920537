"""The names of the built-in places and samples. A scenario stores them in English, and they are shown in
the reader's language only while both id and name are still the built-in ones.
"""

import re
from functools import cache

from core.geo import delta
from core.language.choice import LANGUAGES, current, per_language
from core.language.text import _, figure, in_language, lazy

_SAMPLES = (
    lazy("West River week", "sample"),
    lazy("Nansha week", "sample"),
    lazy("Whole delta", "sample"),
    lazy("Cheap trucking", "sample"),
    lazy("Peak season", "sample"),
    lazy("Untitled", "sample"),
)
_BOOKING_WORDS = (
    lazy("air conditioners", "goods"), lazy("appliances", "goods"), lazy("copper", "goods"),
    lazy("cotton", "goods"), lazy("furniture", "goods"), lazy("garments", "goods"), lazy("hardware", "goods"),
    lazy("kaolin", "goods"), lazy("lighting", "goods"), lazy("locks", "goods"), lazy("machinery", "goods"),
    lazy("motorcycles", "goods"), lazy("panels", "goods"), lazy("paper pulp", "goods"),
    lazy("plastics", "goods"), lazy("printed books", "goods"), lazy("resin", "goods"),
    lazy("sanitary ware", "goods"), lazy("sauces", "goods"), lazy("sofas", "goods"),
    lazy("steel coil", "goods"), lazy("televisions", "goods"), lazy("textiles", "goods"),
    lazy("tiles", "goods"), lazy("timber", "goods"),
    lazy("Mon", "booking"), lazy("Tue", "booking"), lazy("Wed", "booking"), lazy("Thu", "booking"),
    lazy("Fri", "booking"), lazy("Sat", "booking"), lazy("Sun", "booking"),
)  # fmt: skip
_TITLES, _WORDS = ({text: text for text in texts} for texts in (_SAMPLES, _BOOKING_WORDS))
_BOOKING = re.compile(r"(?:EX|IM)\d\d (?P<town>\S+) (?P<goods>.+) \((?P<day>\w+)\)")


def scenario_name(name: str) -> str:
    """It equals `name` in any language, so it may be stored and compared. Show it with `said`."""
    return _TITLES.get(name, name)


@per_language(8192)
def place_name(id_: str, name: str) -> str:
    """In the language now spoken."""
    if (id_, name) in _ports():
        return known_place(name, _ports()[id_, name])
    word, _space, number = name.rpartition(" ")
    if (id_, word) == (f"W{number}", "Wharf"):  # English
        return _("Wharf {number}", number=number)
    if id_ == f"S{number}" and word in _towns():
        return _("{town} {number}", town=known_place(word, _towns()[word]), number=number)
    booking = _BOOKING.fullmatch(f"{id_} {name}")
    if booking and booking["town"] in _towns() and {booking["goods"], booking["day"]} <= _WORDS.keys():
        town = known_place(booking["town"], _towns()[booking["town"]])
        goods, day = _WORDS[booking["goods"]], _WORDS[booking["day"]]
        return _("{town} {goods} ({day})", town=town, goods=goods, day=day)
    return name


@figure
def known_place(english: str, chinese: str) -> str:
    return chinese if current() == "zh" else english


def in_every_language(id_: str, name: str) -> set[str]:
    """A file written in one language may be read in another."""
    label = place_name(id_, name)
    return {in_language(language, label) for language in LANGUAGES}


@cache
def _ports() -> dict[tuple[str, str], str]:
    return {(port.id, port.name): port.name_zh for port in delta.ports()}


@cache
def _towns() -> dict[str, str]:
    """With and without the city that tells two apart. A booking's town is the last of its name."""
    return {name: town.name_zh for town in delta.towns() for name in (town.name, town.name.split(" (")[0])}

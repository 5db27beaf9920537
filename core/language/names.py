"""The names of the built-in places, barges and samples. A scenario stores them in English, and they are
shown in the reader's language only while they are still the built-in ones.
"""

import re
from functools import cache

from core.geo import delta
from core.language import words
from core.language.choice import ENGLISH, LANGUAGES, current, per_language, speaking
from core.language.text import _, figure, in_context, in_language, lazy, said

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
# With their hire, which tells them from a planner's own barges of the same names.
_BARGES: dict[tuple[str, object], str] = {
    (name, hire): name
    for hire, names in {
        9000: (lazy("Egret", "barge"), lazy("Heron", "barge")),
        12_500: (lazy("Kapok", "barge"), lazy("Lychee", "barge")),
        15_500: (lazy("Banyan", "barge"), lazy("Camphor", "barge")),
    }.items()
    for name in names
}
_RECIPE_WORDS = (
    lazy("short fleet", "generated"), lazy("with the road", "generated"), lazy("study costs"),
    lazy("tight windows", "generated"), lazy("loose windows", "generated"),
)  # fmt: skip
_TITLES, _WORDS, _CHOICES = (
    {text: text for text in texts} for texts in (_SAMPLES, _BOOKING_WORDS, _RECIPE_WORDS)
)
_GENERATED = re.compile(
    r"(?P<hub>[^,]+?)(?P<week> week)?, (?P<ports>\d+) ports, (?P<sources>\d+) sources"
    r"(?P<choices>(?:, [a-z ]+)*), seed (?P<seed>-?\d+(?: \(\d+\))?)"
)
_BOOKING = re.compile(r"(?:EX|IM)\d\d (?P<town>\S+) (?P<goods>.+) \((?P<day>\w+)\)")


def scenario_name(name: str) -> str:
    """It equals `name` in any language, so it may be stored and compared. Show it with `said`."""
    return _TITLES.get(name) or _generated_name(name) or name


def _generated_name(name: str) -> str | None:
    """Of the form that `core.generator.draw.scenario_name` gives."""
    hubs = {port.name: port.name_zh for port in delta.ports() if port.is_hub} if ", seed " in name else {}
    if not hubs or not (match := _GENERATED.fullmatch(name)) or match["hub"] not in hubs:
        return None
    choices = match["choices"].split(", ")[1:]
    if not set(choices) <= _CHOICES.keys():
        return None
    with speaking(ENGLISH):
        hub = known_place(match["hub"], hubs[match["hub"]])
        return words.clauses(
            [
                in_context("generated", "{hub} week", hub=hub) if match["week"] else hub,
                in_context("generated", "{ports} ports", ports=match["ports"]),
                in_context("generated", "{sources} sources", sources=match["sources"]),
                *(_CHOICES[choice] for choice in choices),
                in_context("generated", "seed {seed}", seed=match["seed"]),
            ]
        )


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


def vessel_name(id_: str, hire_cost: object) -> str:
    """In the language now spoken. `hire_cost` may be any cell of a draft."""
    return said(_BARGES.get((id_, hire_cost), id_)) if isinstance(hire_cost, int | float) else id_


def numbered_vessel(name: str, number: int) -> str:
    """One of several of a type."""
    return _("{vessel} no. {number}", vessel=name, number=number)


@figure
def known_place(english: str, chinese: str) -> str:
    return chinese if current() == "zh" else english


def in_every_language(id_: str, name: str) -> set[str]:
    """A file written in one language may be read in another."""
    labels = [place_name(id_, name), *(barge for barge in _BARGES.values() if barge == id_ == name)]
    return {in_language(language, label) for label in labels for language in LANGUAGES}


@cache
def _ports() -> dict[tuple[str, str], str]:
    return {(port.id, port.name): port.name_zh for port in delta.ports()}


@cache
def _towns() -> dict[str, str]:
    """With and without the city that tells two apart. A booking's town is the last of its name."""
    return {name: town.name_zh for town in delta.towns() for name in (town.name, town.name.split(" (")[0])}

"""A scenario's name. One that the program made up keeps its facts, and so reads in any language."""

import json
import sqlite3
from contextlib import suppress

from core.language import ENGLISH, Text, in_language, words
from core.language.names import scenario_name
from core.language.stored import with_facts, with_texts
from core.language.text import made


def facts_of(given: str, stored: str) -> str | None:
    """`stored` is the English of `given`, tidied, and perhaps numbered to tell it from another."""
    if not isinstance(given, Text):
        return None
    english = in_language(ENGLISH, given)
    number = stored.removeprefix(english) if stored.startswith(english) else ""
    return json.dumps(with_facts(words.joined("", [given, number]) if number else given))


def name_of(row: sqlite3.Row) -> str:
    """It equals the stored name. Show it with `said`."""
    with suppress(ValueError, TypeError):
        if isinstance(text := with_texts(json.loads(row["name_facts"])), Text):
            return made(row["name"], text.fact, ENGLISH)
    return scenario_name(row["name"])

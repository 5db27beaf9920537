"""A `Text` as JSON data: its facts, and its English for a version that does not know them."""

from datetime import date, datetime
from typing import Any

import core.language.names
import core.language.words  # noqa: F401  (these two declare the figures)
from core.language.choice import ENGLISH
from core.language.text import Figure, Message, Text, in_language, made

_TEXT, _MOMENT, _DAY, _FACTS = "$text", "$moment", "$day", "$facts"


def with_facts(value: Any) -> Any:
    """Lists and dicts made ready for `json.dumps`, which would keep only the words of each text."""
    if isinstance(value, Text):
        parts = {name: _field(part) for name, part in value.fact._asdict().items() if part}
        return {_TEXT: in_language(ENGLISH, value), **parts}
    if isinstance(value, dict):
        return {key: with_facts(item) for key, item in value.items()}
    return [with_facts(item) for item in value] if isinstance(value, list | tuple) else value


def with_texts(data: Any) -> Any:
    """The reverse. Each text is English until it is `said`, and words stored without facts stay words."""
    if isinstance(data, list):
        return [with_texts(item) for item in data]
    if not isinstance(data, dict):
        return data
    if isinstance(data.get(_TEXT), str):
        try:
            return made(data[_TEXT], _fact(data), ENGLISH)
        except (LookupError, ValueError, TypeError):
            return data[_TEXT]
    return {key: with_texts(item) for key, item in data.items()}


def with_facts_apart(data: dict[str, Any]) -> dict[str, Any]:
    """For a file that other programs read: each text is its English, and the facts are under one key."""
    facts: dict[str, Any] = {}

    def english(item: Any) -> Any:
        if isinstance(item, dict) and _TEXT in item:
            facts[item[_TEXT]] = item
            return item[_TEXT]
        if isinstance(item, dict):
            return {key: english(part) for key, part in item.items()}
        return list(map(english, item)) if isinstance(item, list) else item

    return {**english(data), _FACTS: list(facts.values())}


def with_facts_in_place(data: Any) -> Any:
    """The reverse. Data with no such key stays as it is."""
    if not isinstance(data, dict) or not isinstance(data.get(_FACTS), list):
        return data
    facts = {str(fact.get(_TEXT)): fact for fact in data[_FACTS] if isinstance(fact, dict)}

    def restored(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: restored(part) for key, part in item.items() if key != _FACTS}
        if isinstance(item, list):
            return list(map(restored, item))
        return facts.get(item, item) if isinstance(item, str) else item

    return restored(data)


def _field(value: Any) -> Any:
    if isinstance(value, date):
        return {_MOMENT if isinstance(value, datetime) else _DAY: value.isoformat()}
    if isinstance(value, dict):
        return {key: _field(item) for key, item in value.items()}
    return [_field(item) for item in value] if isinstance(value, tuple | list) else with_facts(value)


def _fact(data: dict[str, Any]) -> Message | Figure:
    if "name" in data:
        return Figure(data["name"], _value(data.get("args", [])), _value(data.get("kwargs", {})))
    fields = _value(data.get("fields", {}))
    return Message(data["english"], fields, data.get("context"), data.get("english_plural"))


def _value(data: Any) -> Any:
    if isinstance(data, list):
        return tuple(map(_value, data))
    if not isinstance(data, dict) or _TEXT in data:
        return with_texts(data)
    if _MOMENT in data:
        return datetime.fromisoformat(data[_MOMENT])
    if _DAY in data:
        return date.fromisoformat(data[_DAY])
    return {key: _value(item) for key, item in data.items()}

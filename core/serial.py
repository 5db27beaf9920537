"""Plans, reports and options as JSON data, for the workspace and the worker's pipe.

A `Text` keeps its facts, so what was made in one language reads in the other. Pydantic keeps only the
words, so each way takes a second walk, over its result and the original side by side.
"""

from dataclasses import is_dataclass
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

from core.language import Text
from core.language.stored import with_facts, with_texts

T = TypeVar("T")


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_data(value: object) -> Any:
    """A dataclass as lists, dicts, text and numbers."""
    data = _adapter(type(value)).dump_python(value, mode="json")  # type: ignore[arg-type]
    return _add_facts(data, value)


def from_data(kind: type[T], data: Any) -> T:
    """The reverse of `to_data`. Keys that `kind` does not have are passed over."""
    data = with_texts(data)
    value: T = _restore_texts(_adapter(kind).validate_python(data), data)  # type: ignore[arg-type]
    return value


def _add_facts(data: Any, value: Any) -> Any:
    if isinstance(value, Text):
        return with_facts(value)
    if isinstance(data, list) and isinstance(value, list | tuple):
        return list(map(_add_facts, data, value))
    if isinstance(data, dict):
        if isinstance(value, dict):
            return dict(zip(data, map(_add_facts, data.values(), value.values()), strict=True))
        return {name: _add_facts(item, getattr(value, name, None)) for name, item in data.items()}
    return data


def _restore_texts(value: Any, data: Any) -> Any:
    if isinstance(data, Text):
        return data if isinstance(value, str) else value
    if isinstance(data, list) and isinstance(value, list | tuple):
        items = map(_restore_texts, value, data)
        return getattr(value, "_make", type(value))(items)
    if isinstance(data, dict) and isinstance(value, dict) and len(value) == len(data):
        return dict(zip(value, map(_restore_texts, value.values(), data.values()), strict=True))
    if isinstance(data, dict) and is_dataclass(value):
        for name in data.keys() & value.__dataclass_fields__.keys():
            if isinstance(data[name], Text | list | dict):
                object.__setattr__(value, name, _restore_texts(getattr(value, name), data[name]))
    return value

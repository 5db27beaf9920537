"""Plans, reports and options as JSON data, for the workspace and the worker's pipe."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

T = TypeVar("T")


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_data(value: object) -> Any:
    """A dataclass as lists, dicts, text and numbers."""
    return _adapter(type(value)).dump_python(value, mode="json")  # type: ignore[arg-type]


def from_data(kind: type[T], data: Any) -> T:
    """The reverse of `to_data`. Keys that `kind` does not have are passed over."""
    value: T = _adapter(kind).validate_python(data)  # type: ignore[arg-type]
    return value

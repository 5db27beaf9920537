"""JSON text as data, within the limits."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

from core.errors import Fault, InputError
from core.files.reading.limits import MOST_JSON_DEPTH, OverLimit
from core.files.reading.log import Log, quoted


@dataclass(frozen=True)
class Document:
    file: str
    data: Any


def read_json(text: str, file: str, log: Log) -> Document:
    def refuse_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            owner = f"the row of {quoted(members['id'])}" if "id" in members else "one object"
            raise InputError([Fault(f"{quoted(key)} is given twice in {owner}", file=file)])
        return members

    # An object or a list takes the memory of several values.
    log.budget.expect_cells(text.count(",") + 4 * (text.count("{") + text.count("[")), file)
    too_deep = Fault(f"is nested deeper than the limit of {MOST_JSON_DEPTH} levels", file=file)
    try:
        data = json.loads(text, object_pairs_hook=refuse_repeats)
    except RecursionError:
        raise OverLimit(too_deep) from None
    except json.JSONDecodeError as error:
        message = (
            f"is not valid JSON: {error.msg.removesuffix(' at')} at line {error.lineno}, column {error.colno}"
        )
        raise InputError([Fault(message, file=file)]) from None
    except ValueError:
        raise InputError([Fault("holds a number with thousands of digits", file=file)]) from None
    if _too_deep(data):
        raise OverLimit(too_deep)
    return Document(file, data)


def _too_deep(data: Any) -> bool:
    level = [data] if isinstance(data, dict | list) else []
    for _ in range(MOST_JSON_DEPTH):
        level = [
            value
            for holder in level
            for value in (holder.values() if type(holder) is dict else holder)
            if type(value) is dict or type(value) is list
        ]
    return bool(level)

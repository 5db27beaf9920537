"""JSON text as data, within the limits."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

from core.errors import Fault, InputError
from core.files.reading.limits import MOST_JSON_DEPTH, OverLimit
from core.files.reading.log import Log, quoted
from core.language import _


@dataclass(frozen=True)
class Document:
    file: str
    data: Any


def read_json(text: str, file: str, log: Log) -> Document:
    def refuse_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            key = quoted(Counter(key for key, value in pairs).most_common(1)[0][0])
            if "id" in members:
                message = _("{key} is given twice in the row of {id}", key=key, id=quoted(members["id"]))
            else:
                message = _("{key} is given twice in one object", key=key)
            raise InputError([Fault(message, file=file)])
        return members

    # An object or a list takes the memory of several values.
    log.budget.expect_cells(text.count(",") + 4 * (text.count("{") + text.count("[")), file)
    too_deep = Fault(_("is nested deeper than the limit of {most} levels", most=MOST_JSON_DEPTH), file=file)
    try:
        data = json.loads(text, object_pairs_hook=refuse_repeats)
    except RecursionError:
        raise OverLimit(too_deep) from None
    except json.JSONDecodeError as error:
        message = _(
            "is not valid JSON: {problem} at line {line}, column {column}",
            problem=error.msg.removesuffix(" at"),
            line=error.lineno,
            column=error.colno,
        )
        raise InputError([Fault(message, file=file)]) from None
    except ValueError:
        raise InputError([Fault(_("holds a number with thousands of digits"), file=file)]) from None
    if _too_deep(data):
        raise OverLimit(too_deep)
    return Document(file, data)


def _too_deep(data: Any) -> bool:
    level = [data] if isinstance(data, dict | list) else []
    for _depth in range(MOST_JSON_DEPTH):
        level = [
            value
            for holder in level
            for value in (holder.values() if type(holder) is dict else holder)
            if type(value) is dict or type(value) is list
        ]
    return bool(level)

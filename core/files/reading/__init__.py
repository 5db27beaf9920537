"""Scenarios and plans from the files that planners have."""

import io
import json
from collections.abc import Sequence
from pathlib import Path

from core.errors import InputError
from core.files.reading.result import IGNORE, Choices, Question, Reading, Unreadable
from core.plan import Call, Plan, Voyage
from core.scenario import Draft, Scenario
from core.validate import parse_scenario

__all__ = [
    "IGNORE",
    "Choices",
    "Question",
    "Reading",
    "Unreadable",
    "read_files",
    "read_plan",
    "read_scenario",
]


def read_scenario(path: str | Path, choices: Choices | None = None) -> Reading:
    return read_files([(Path(path).name, Path(path).read_bytes())], choices=choices)


def read_files(
    files: Sequence[tuple[str, bytes]], into: Scenario | None = None, choices: Choices | None = None
) -> Reading:
    name, data = files[0]
    draft: Draft = {}
    if data.startswith(b"PK"):
        from python_calamine import CalamineWorkbook

        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in book.sheet_names:
            head, *rows = book.get_sheet_by_name(sheet).to_python() or [[]]
            if sheet == "settings":
                draft[sheet] = {row[0]: row[1] for row in rows}
            else:
                draft[sheet] = [dict(zip(head, row, strict=True)) for row in rows]
    else:
        try:
            draft = json.loads(data)
        except ValueError as error:
            raise InputError(f"{name}: {error}") from error
    return Reading(parse_scenario(draft))


def read_plan(path: str | Path, choices: Choices | None = None) -> Plan:
    voyages = json.loads(Path(path).read_bytes())["voyages"]
    return Plan(
        tuple(
            Voyage(v["vessel"], tuple(Call(c["port"], tuple(c["sources"])) for c in v["calls"]))
            for v in voyages
        )
    )

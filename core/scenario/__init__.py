"""A scenario: everything a planner supplies, checked and immutable."""

import hashlib
import json
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from core.language import _
from core.language.names import scenario_name
from core.scenario.columns import (
    COLUMNS,
    TABLES,
    Lane,
    Leg,
    Period,
    Port,
    Row,
    Settings,
    Source,
    Vessel,
    columns_in,
)

FORMAT = 2  # the newest

# A scenario in the shape of its JSON file, not yet checked: what readers and editors work on.
Draft = dict[str, Any]
NOW = "now"  # a key of a saved draft that validation passes over: see `core.past.reports`


@dataclass(frozen=True)
class Scenario:
    """Get one from `core.scenario.parsing.parse_scenario`, which holds it to every rule of the format."""

    settings: Settings
    ports: tuple[Port, ...]
    sources: tuple[Source, ...]
    vessels: tuple[Vessel, ...]
    sailing: tuple[Leg, ...]
    trucking: tuple[Lane, ...]
    calendar: tuple[Period, ...] = ()

    @property
    def name(self) -> str:
        return scenario_name(self.settings.name or "Untitled")

    def named(self, name: str) -> "Scenario":
        """With the facts of `name`, if it is this one's, so that files say it in their reader's language."""
        if name != self.settings.name:
            return self
        return replace(self, settings=self.settings.model_copy(update={"name": name}))

    @property
    def is_week(self) -> bool:
        return self.settings.rules == "week"

    @cached_property
    def format(self) -> int:
        """The oldest that holds all its cells."""
        return format_of({"settings": plain_cells(self.settings), **self.cells})

    @cached_property
    def hub(self) -> Port:
        return next(port for port in self.ports if port.role == "hub")

    @cached_property
    def cells(self) -> dict[str, list[dict[str, Any]]]:
        """The tables of `to_draft`, which other scenarios may share: only read them."""
        return {table: [plain_cells(row) for row in getattr(self, table)] for table in TABLES}

    @cached_property
    def fingerprint(self) -> str:
        """Equal for scenarios with the same cells, whatever the scenario is called."""
        draft = self._shared_draft()
        draft["settings"].pop("name", None)
        return hashlib.sha256(json.dumps(draft, sort_keys=True).encode()).hexdigest()[:24]

    def to_draft(self) -> Draft:
        """A fresh copy as plain JSON data, with blank cells left out."""
        draft = self._shared_draft()
        return draft | {table: [row.copy() for row in draft[table]] for table in TABLES if table in draft}

    def _shared_draft(self) -> Draft:
        tables = {table: self.cells[table] for table in columns_in(self.format) if table in TABLES}
        return {"format": self.format, "settings": plain_cells(self.settings), **tables}


def format_of(draft: Draft) -> int:
    """The oldest format that holds every filled cell of a draft."""
    version = 1
    for table, columns in COLUMNS.items():
        rows = [draft.get(table) or {}] if table == "settings" else draft.get(table) or ()
        for name, column in columns.items():
            if column.since > version and any(row.get(name) not in (None, "") for row in rows):
                version = column.since
    return version


def plain_cells(row: Row) -> dict[str, Any]:
    cells = row.model_dump(mode="json", by_alias=True, exclude_unset=True)
    return {
        column: int(value) if isinstance(value, float) and value.is_integer() else value
        for column, value in cells.items()
    }


def format_refusal(version: object, known: int = FORMAT) -> str | None:
    """Why a file of this format is not read. None for one up to `known`, as a number or text, or blank."""
    text = "" if version is None else str(version).strip()[:20].removesuffix(".0")
    if text in ("", *map(str, range(1, known + 1))):
        return None
    newer = text.replace(".", "", 1).isdecimal() and float(text) > known
    if newer:
        return _(
            "format {found}, and this version reads up to format {known}: it needs a newer Feederplan",
            found=text,
            known=known,
        )
    return _(
        "format {found}, and this version reads up to format {known}: no such format exists",
        found=text,
        known=known,
    )

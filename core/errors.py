"""Bad input, as opposed to a fault of the program."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.language import _, said, words


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, placed as exactly as is known.

    `table`, `index` (from 0) and `column` place it in a scenario. A file reader adds `file`,
    `sheet`, `row` (as the spreadsheet numbers it) and `header` (as the planner wrote it).
    """

    message: str
    table: str | None = None
    index: int | None = None
    column: str | None = None
    file: str | None = None
    sheet: str | None = None
    row: int | None = None
    header: str | None = None

    @property
    def place(self) -> str:
        row = self.row if self.row is not None or self.index is None else self.index + 1
        column = self.header or self.column
        parts = (
            self.file,
            _("sheet {sheet}", sheet=self.sheet) if self.sheet else self.table,
            _("row {row}", row=row) if row is not None else None,
            _("column {column}", column=column) if column else None,
        )
        return words.clauses([part for part in parts if part])

    def __str__(self) -> str:
        place = self.place
        return _("{place}: {fault}", place=place, fault=self.message) if place else said(self.message)


class InputError(Exception):
    """Everything that is wrong with one input."""

    def __init__(self, faults: Iterable[Fault] | str) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return words.joined("\n", [str(fault) for fault in self.faults])

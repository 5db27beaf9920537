"""A table of the scenario as a file has it: cells by column, each knowing where it stands."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from core.errors import Fault
from core.files.reading.limits import OverLimit
from core.files.reading.log import Spot
from core.files.reading.sheet import Broken, Cell, as_text
from core.files.reading.values.units import Unit
from core.validate import MOST_ROWS

# Stands in a cell whose fault has been reported some other way.
REPORTED = Broken("")


@dataclass(eq=False)
class Field:
    header: str
    cells: list[Cell]
    spot: Callable[[int], Spot]  # of the cell at an index
    header_spot: Spot
    unit: Unit = field(default_factory=Unit)

    @property
    def filled(self) -> bool:
        return self.cells.count("") < len(self.cells)


@dataclass(eq=False)
class Table:
    name: str
    label: str  # how a note refers to it
    size: int
    header_spot: Spot
    row_spot: Callable[[int], Spot]
    fields: dict[str, Field] = field(default_factory=dict)
    delimiter: str = ""
    is_json: bool = False  # so its numbers are exactly what was meant

    def spot(self, index: int | None, column: str | None) -> Spot:
        if column in self.fields:
            return self.fields[column].header_spot if index is None else self.fields[column].spot(index)
        return replace(self.header_spot if index is None else self.row_spot(index), header=column)

    def texts(self, column: str) -> list[str]:
        return list(map(as_text, self.fields[column].cells)) if column in self.fields else [""] * self.size


def check_row_count(table: str, rows: int, spot: Spot) -> None:
    if rows > MOST_ROWS.get(table, rows):
        what = "vessel types" if table == "vessels" else table
        message = f"has more than the limit of {MOST_ROWS[table]:,} {what}"
        raise OverLimit(Fault(message, table, file=spot.file, sheet=spot.sheet))

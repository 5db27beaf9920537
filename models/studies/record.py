"""A study's results and how they came about: what is shown, downloaded and shipped."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from core.errors import InputError
from core.files.writing import Field, Table, table_csv, tables_workbook
from core.files.writing.table import Kind
from core.geo.delta import SAMPLE_DATA
from core.language import words
from core.plan import Result
from core.serial import from_data, to_data
from models.studies import experiment, fleet_mix, savings, sweep
from models.studies.certainty import how_certain
from models.studies.study import Row

RECORDED = SAMPLE_DATA / "recorded"


@dataclass(frozen=True)
class Record:
    kind: str
    title: str
    columns: dict[str, Kind]
    rows: list[Row]
    done: int  # solves, the failed ones included
    total: int  # grows or shrinks as a study learns what it needs
    failed: int
    left_s: float  # if every solve uses its whole time
    hardware: str
    date: str
    command: str = ""
    baseline: Result | None = None
    notes: tuple[str, ...] = ()
    format: Literal[1] = 1
    finding: str = ""

    @property
    def is_complete(self) -> bool:
        return self.done == self.total

    @property
    def progress(self) -> str:
        minutes = round(self.left_s / 60)
        left = f"{minutes} min" if minutes >= 2 else f"{max(round(self.left_s / 5), 1) * 5} s"
        left = words.hours(self.left_s / 3600) if minutes >= 120 else left
        loading = "" if self.done else ", once the solvers have loaded (the first time, they are compiled)"
        return f"{self.done} of {words.count(self.total, 'solve')}, about {left} left{loading}"

    @property
    def verdict(self) -> str:
        """How far the results can be relied on, in sentences."""
        claims, noun = {
            sweep.Sweep.kind: (sweep.steps, "step"),
            fleet_mix.FleetMix.kind: (fleet_mix.comparisons, "difference"),
            savings.Savings.kind: (savings.gains, "gain"),
        }.get(self.kind, (None, ""))
        return " ".join(filter(None, (claims and how_certain(claims(self.rows), noun), self.finding)))

    def to_json(self) -> bytes:
        return json.dumps(to_data(self), ensure_ascii=False).encode() + b"\n"

    def to_csv(self) -> bytes:
        return table_csv(self._results())

    def to_workbook(self) -> bytes:
        tables = [self._results()]
        if self.kind == experiment.Experiment.kind:
            fields = [Field("Figure"), Field("Here"), Field("Published")]
            rows = experiment.beside_published(self.rows)
            tables.append(Table("Beside the study", fields, [*rows, ("From", None, experiment.PUBLISHED_ON)]))
        about = [
            ("Study", f"{self.kind}: {self.title}"),
            ("Solves", f"{self.done} of {self.total}, of which {self.failed} failed"),
            ("How certain", self.verdict),
            ("Date", self.date),
            ("Command", self.command),
            ("Hardware", self.hardware),
            *(("Note", note) for note in self.notes),
        ]
        tables.append(Table("About", [Field("Item"), Field("Value")], [row for row in about if row[1]]))
        return tables_workbook(tables, self.title)

    def _results(self) -> Table:
        fields = [Field(name, kind) for name, kind in self.columns.items()]
        return Table("Results", fields, [list(map(row.get, self.columns)) for row in self.rows])


def read_record(path: Path) -> Record:
    try:
        return from_data(Record, json.loads(path.read_bytes()))
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is not a study that this version can read") from error


def recorded(kind: str) -> dict[str, Record]:
    """The results that ship with the product, by file name. Rounds come before weeks."""
    records = {path.stem: read_record(path) for path in sorted(RECORDED.glob("*.json"), reverse=True)}
    in_order = sorted(records.items(), key=lambda item: any(row.get("is_week") for row in item[1].rows))
    return {name: record for name, record in in_order if record.kind == kind}

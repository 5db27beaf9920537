"""A study's results and how they came about: what is shown, downloaded and shipped."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from core.errors import InputError
from core.files.writing import Field, Table, table_csv, tables_workbook
from core.files.writing.table import Kind
from core.geo.delta import SAMPLE_DATA
from core.language import _, in_context, plural, said, words
from core.language.stored import with_facts_apart, with_facts_in_place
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
        if minutes < 2:
            left = _("{seconds} s", seconds=max(round(self.left_s / 5), 1) * 5)
        else:
            left = _("{minutes} min", minutes=minutes) if minutes < 120 else words.hours(self.left_s / 3600)
        progress = plural(
            "{done} of {count:,} solve, about {time} left",
            "{done} of {count:,} solves, about {time} left",
            self.total,
            done=self.done,
            time=left,
        )
        if self.done:
            return progress
        return _(
            "{progress}, once the solvers have loaded (the first time, they are compiled)", progress=progress
        )

    @property
    def verdict(self) -> str:
        """How far the results can be relied on, in sentences."""
        claims, noun = {
            sweep.Sweep.kind: (sweep.steps, "step"),
            fleet_mix.FleetMix.kind: (fleet_mix.comparisons, "difference"),
            savings.Savings.kind: (savings.gains, "gain"),
        }.get(self.kind, (None, ""))
        return words.sentences([how_certain(claims(self.rows), noun) if claims else "", self.finding])

    def to_json(self) -> bytes:
        return json.dumps(with_facts_apart(to_data(self)), ensure_ascii=False).encode() + b"\n"

    def to_csv(self) -> bytes:
        return table_csv(self._results())

    def to_workbook(self) -> bytes:
        tables = [self._results()]
        if self.kind == experiment.Experiment.kind:
            fields = [Field(_("Figure")), Field(_("Here")), Field(_("Published"))]
            rows = experiment.beside_published(self.rows)
            tables.append(
                Table(
                    _("Beside the study"),
                    fields,
                    [*rows, (in_context("origin", "From"), None, said(experiment.PUBLISHED_ON))],
                )
            )
        about = [
            (_("Study"), f"{self.kind}: {self.title}"),
            (
                _("Solves"),
                _(
                    "{done} of {total}, of which {failed} failed",
                    done=self.done,
                    total=self.total,
                    failed=self.failed,
                ),
            ),
            (_("How certain"), self.verdict),
            (_("Date"), self.date),
            (_("Command"), self.command),
            (_("Hardware"), self.hardware),
            *((_("Note"), note) for note in self.notes),
        ]
        tables.append(
            Table(
                _("About"),
                [Field(_("Item")), Field(_("Value"))],
                [(item, said(value)) for item, value in about if value],
            )
        )
        return tables_workbook(tables, said(self.title))

    def _results(self) -> Table:
        fields = [Field(name, kind) for name, kind in self.columns.items()]
        return Table(
            _("Results"), fields, [[said(row.get(name)) for name in self.columns] for row in self.rows]
        )


def read_record(path: Path) -> Record:
    try:
        return from_data(Record, with_facts_in_place(json.loads(path.read_bytes())))
    except (OSError, ValueError) as error:
        raise InputError(_("{path} is not a study that this version can read", path=path)) from error


def recorded(kind: str) -> dict[str, Record]:
    """The results that ship with the product, by file name. Rounds come before weeks."""
    records = {path.stem: read_record(path) for path in sorted(RECORDED.glob("*.json"), reverse=True)}
    in_order = sorted(records.items(), key=lambda item: any(row.get("is_week") for row in item[1].rows))
    return {name: record for name, record in in_order if record.kind == kind}

"""Running any study from the terminal, and printing what it found."""

import shlex
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import typer

from commands import console, outputs
from core.errors import InputError
from core.language import _, plural, words
from models.jobs.solve_queue import usable_cores
from models.studies import concessions, experiment, savings
from models.studies.executors import dask_workers, local_workers
from models.studies.journal import Journal
from models.studies.record import Record
from models.studies.runner import run_study
from models.studies.study import Study

_WRITERS = {".csv": Record.to_csv, ".xlsx": Record.to_workbook, ".json": Record.to_json}
_SHOWN = {
    "experiment": (
        "name",
        "mip_cost",
        "mip_status",
        "two_stage_cost",
        "cg_cost",
        "cg_gap_pct",
        "gap1_pct",
        "gap2_pct",
    ),
    "fleet-mix": ("name", "fleet", "cost", "gap_pct", "mixed_saves_pct", "certainty", "vessels", "left_teu"),
    "sweep": ("setting", "cost", "gap_pct", "certainty", "vessels", "left_teu"),
}
_INTERRUPTED = 130


def run(
    study: Study,
    out: list[Path],
    given: list[Path],
    processes: int | None,
    scheduler: str | None,
    fresh: bool,
) -> None:
    if not out:
        raise InputError(_("a study needs --out FILE, ending in .csv, .xlsx or .json"))
    for path in out:
        outputs.check_writable(path, _WRITERS, given)
    solves = out[0].with_suffix(".solves.jsonl")
    outputs.check_writable(solves, (".jsonl",))
    if fresh:
        solves.unlink(missing_ok=True)
    journal, command = Journal(solves), shlex.join(["feederplan", *sys.argv[1:]])
    pool = dask_workers(scheduler) if scheduler else local_workers(processes or usable_cores())

    with pool as workers, console.stop_on_interrupt() as stop, console.progress_bar() as bar:
        task, started = bar.add_task(_("Getting the networks ready"), total=None), False
        if not workers.count():
            console.warn(_("The cluster has no workers yet. The study waits for one."))

        def on_record(record: Record) -> None:
            nonlocal started
            bar.update(task, completed=record.done, total=record.total, description=record.progress)
            if record.done and not started:
                console.note(
                    plural(
                        "Resuming with {count:,} solve from {file}",
                        "Resuming with {count:,} solves from {file}",
                        record.done,
                        file=solves,
                    )
                )
            started = True
            for path in out if record.rows else ():
                with suppress(InputError):  # open in Excel, perhaps; the last write will say
                    outputs.write(path, _bytes(path, record, command), quietly=True)

        record = run_study(study, journal, workers, on_record, stop)
    for path in out:
        outputs.write(path, _bytes(path, record, command))
    _show(record)
    if not record.is_complete:
        console.note(
            _(
                "Stopped after {done} of {total} solves. The same command resumes it.",
                done=record.done,
                total=record.total,
            )
        )
        raise typer.Exit(_INTERRUPTED)
    if record.failed:
        console.warn(
            plural(
                "{count:,} solve failed. The same command tries those again.",
                "{count:,} solves failed. The same command tries those again.",
                record.failed,
            )
        )
    if record.failed == record.done:
        raise typer.Exit(console.FAILED)


def _bytes(path: Path, record: Record, command: str) -> bytes:
    return _WRITERS[path.suffix.lower()](replace(record, command=command))


def _show(record: Record) -> None:
    console.say(record.title, "bold")
    if columns := _SHOWN.get(record.kind):
        rows = [[_cell(row.get(column)) for column in columns] for row in record.rows]
        console.show_table(
            columns, rows, [at for at, name in enumerate(columns) if record.columns[name] == "text"]
        )
    elif record.rows:
        gains = savings.gains(record.rows)
        for row in gains:
            console.say(_("{concession}: {gain}", concession=row["concession"], gain=savings.as_claimed(row)))
        console.say(
            plural(
                "{gains} of {count:,} concession gained something.",
                "{gains} of {count:,} concessions gained something.",
                len(record.rows),
                gains=len(gains),
            )
        )
        if not gains:
            tried = words.sentences(concessions.tried(row["lever"]["kind"] for row in record.rows))
            console.say(_("Tried: {concessions}", concessions=tried))
    if record.verdict:
        console.say(record.verdict)
    if record.kind == experiment.Experiment.kind:
        console.say()
        console.show_table(("", _("Here"), _("Published")), experiment.beside_published(record.rows), [0])
        console.say(experiment.published_note(record.rows))
    for row in record.rows:
        if row.get("note"):
            about = words.clauses([row.get(key, "") for key in ("name", "fleet", "setting", "concession")])
            console.note(_("Note: {about}: {text}", about=about, text=row["note"]))
    for text in record.notes:
        console.note(_("Note: {text}", text=text))


def _cell(value: object) -> str:
    return (
        f"{round(value, 2) + 0.0:,.2f}" if isinstance(value, float) else "" if value is None else str(value)
    )

"""The dashboard's studies. Each has a folder among the user's data, and runs in a process of its own.

The process stops when its input closes: at Stop, or when the server ends. Only one runs at a time,
since it takes every core. Each byte of its input says how many of them the dashboard's solves are using.
"""

import json
import os
import secrets
import shutil
import signal
import subprocess
import sys
import threading
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Literal

from core.errors import InputError
from core.language import _, plural
from core.language.stored import with_facts, with_texts
from core.serial import from_data, to_data
from core.workspace import SavedScenario, data_folder
from models.jobs.solve_queue import SolveQueue, usable_cores
from models.studies.executors import local_workers
from models.studies.experiment import Experiment
from models.studies.fleet_mix import FleetMix
from models.studies.journal import Journal
from models.studies.punctuality import Punctuality
from models.studies.record import Record, read_record
from models.studies.runner import run_study
from models.studies.savings import Savings
from models.studies.study import Study
from models.studies.sweep import Sweep

KINDS: dict[str, type[Study]] = {
    kind.kind: kind for kind in (Savings, Sweep, FleetMix, Experiment, Punctuality)
}

_ROOT = Path(__file__).resolve().parents[2]
_BOOT = "import sys; sys.path[0] = sys.argv[1]; from models.studies.background import main; main(sys.argv[2])"
_ABOUT, _SETTINGS, _SOLVES, _RECORD, _ERROR = (
    "about.json", "settings.json", "solves.jsonl", "record.json", "error.txt"
)  # fmt: skip

_REPLACE_TRIES = 20

_starting = threading.Lock()
_processes: dict[Path, "subprocess.Popen[bytes]"] = {}


@dataclass(frozen=True)
class About:
    kind: str
    title: str
    started: datetime
    scenario_id: str | None = None  # the saved scenario that it is of, and that scenario's cells then
    fingerprint: str | None = None
    format: Literal[1] = 1
    locked_voyages: int = 0  # that the scenario had, and that the study does not keep

    @property
    def notes(self) -> tuple[str, ...]:
        note = plural(
            "This study was free to change the scenario's {count:,} locked voyage.",
            "This study was free to change the scenario's {count:,} locked voyages.",
            self.locked_voyages,
        )
        return (note,) if self.locked_voyages else ()


@dataclass(frozen=True)
class SavedStudy:
    folder: Path
    about: About

    @cached_property
    def study(self) -> Study:
        return from_data(KINDS[self.about.kind], json.loads((self.folder / _SETTINGS).read_bytes()))

    @property
    def is_running(self) -> bool:
        process = _processes.get(self.folder)
        return process is not None and process.poll() is None

    def record(self) -> Record | None:
        """The results so far. None until the process has started."""
        with suppress(InputError):
            return read_record(self.folder / _RECORD)
        return None

    def error(self) -> str | None:
        with suppress(OSError):
            stored = (self.folder / _ERROR).read_text(encoding="utf-8")
            with suppress(ValueError):  # the release stored the words alone
                return str(with_texts(json.loads(stored)))
            return stored
        return None

    def resume(self) -> None:
        with _starting:
            _refuse_if_busy()
            try:
                (self.folder / _ERROR).unlink(missing_ok=True)
                command = [sys.executable, "-c", _BOOT, str(_ROOT), str(self.folder)]
                _processes[self.folder] = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0)
            except OSError as error:
                fault = _("The study could not be started: {reason}", reason=error.strerror)
                raise InputError(fault) from error

    def give_way_to(self, queue: SolveQueue) -> None:
        """Until it ends, start no solve on the cores that the queue's solves are using."""
        if (process := _processes.get(self.folder)) and (pipe := process.stdin):
            queue.lend_cores(lambda free: pipe.write(bytes([min(usable_cores() - free, 255)])))

    def stop(self) -> None:
        if (process := _processes.get(self.folder)) and process.stdin:
            process.stdin.close()
            try:
                process.wait(timeout=3)
            except subprocess.TimeoutExpired:  # still loading; its files are whole at any moment
                process.kill()
                process.wait()

    def delete(self) -> None:
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)


def start(study: Study, of: SavedScenario | None = None) -> SavedStudy:
    _refuse_if_busy()
    about = About(study.kind, study.title, datetime.now())
    if of:
        released = 0 if isinstance(study, Punctuality) else len(of.locked)
        about = replace(about, scenario_id=of.id, fingerprint=of.fingerprint, locked_voyages=released)
    saved = SavedStudy(data_folder() / "studies" / secrets.token_hex(5), about)
    try:
        saved.folder.mkdir(parents=True)
        _write(saved.folder / _SETTINGS, json.dumps(to_data(study)).encode())
        _write(saved.folder / _ABOUT, json.dumps(to_data(about)).encode())
    except OSError as error:
        shutil.rmtree(saved.folder, ignore_errors=True)
        fault = _(
            "The study was not started, since it cannot be saved in {folder} ({reason}).",
            folder=saved.folder.parent,
            reason=error.strerror,
        )
        raise InputError(fault) from error
    saved.resume()
    return saved


def saved_studies() -> list[SavedStudy]:
    """The latest first."""
    found = []
    for path in (data_folder() / "studies").glob(f"*/{_ABOUT}"):
        with suppress(OSError, ValueError):  # damaged, or from a newer version
            found.append(_load(path.parent))
    return sorted(found, key=lambda saved: saved.about.started, reverse=True)


def _load(folder: Path) -> SavedStudy:
    return SavedStudy(folder, from_data(About, json.loads((folder / _ABOUT).read_bytes())))


def _refuse_if_busy() -> None:
    if any(process.poll() is None for process in _processes.values()):
        raise InputError(_("Another study is running. Wait for it, or stop it first."))


def _write(path: Path, data: bytes) -> None:
    partial = path.with_suffix(".part")
    partial.write_bytes(data)
    for _try in range(_REPLACE_TRIES):
        with suppress(PermissionError):  # on Windows, while the page or a backup reads it
            partial.replace(path)
            return
        time.sleep(0.05)
    partial.replace(path)


def main(folder_name: str) -> None:
    folder, stop = Path(folder_name), threading.Event()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then closes our input
    # The solving processes must not inherit the pipe that is being read.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    yielded = 0

    def listen_to_server() -> None:
        nonlocal yielded
        while told := os.read(lifeline, 256):
            yielded = told[-1]
        stop.set()

    def save(record: Record) -> None:
        _write(folder / _RECORD, replace(record, notes=saved.about.notes + record.notes).to_json())

    def publish(record: Record) -> None:
        with suppress(PermissionError):  # the next solve brings another
            save(record)

    threading.Thread(target=listen_to_server, daemon=True).start()
    try:
        saved = _load(folder)
        with local_workers(usable_cores()) as workers:
            sharing = replace(workers, yielded=lambda: yielded)
            record = run_study(saved.study, Journal(folder / _SOLVES), sharing, publish, stop)
        save(record)
    except InputError as error:
        _write(folder / _ERROR, json.dumps(with_facts(str(error))).encode())
    except Exception as error:
        traceback.print_exc()
        failure = _("The study failed ({kind}: {error}).", kind=type(error).__name__, error=error)
        _write(folder / _ERROR, json.dumps(with_facts(failure)).encode())

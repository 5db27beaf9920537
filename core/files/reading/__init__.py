"""Scenarios and plans from the files that planners have.

    bytes -> containers -> sheets -> tables -> draft -> core.scenario.parsing -> scenario

`values` reads single texts for the other three. Every step adds its faults, assumptions and
questions to one `Log`, so that a planner gets them all at once.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from core.errors import Fault, InputError
from core.files import layout
from core.files.reading.containers import SUFFIXES, may_hold_tables, open_files
from core.files.reading.containers.archive import is_litter
from core.files.reading.containers.json_text import Document
from core.files.reading.draft.assemble import build_draft
from core.files.reading.draft.examples import note_examples
from core.files.reading.draft.faults import validated
from core.files.reading.limits import Budget, check_file_count, check_file_size
from core.files.reading.log import Log, Spot, quoted
from core.files.reading.plans import plan_sheets, read_plan_sheets
from core.files.reading.result import IGNORE, Choices, Question, Reading, Unreadable
from core.files.reading.sheet import Sheet
from core.files.reading.tables.recognise import find_tables
from core.language import _, lazy, said, words
from core.plan import Plan
from core.scenario import Scenario
from core.scenario.columns import COLUMNS

__all__ = [
    "IGNORE",
    "SUFFIXES",
    "Choices",
    "Question",
    "Reading",
    "Unreadable",
    "read_files",
    "read_plan",
    "read_scenario",
]

_NO_TABLES = lazy(
    "no table was recognised: name the sheets or files ports, sources, vessels, sailing, trucking and "
    "calendar, or use the headers of the template"
)


def read_scenario(path: str | Path, choices: Choices | None = None) -> Reading:
    """From a file or a folder. Raises InputError."""
    return read_files(_load(Path(path)), choices=choices)


def read_plan(path: str | Path, choices: Choices | None = None) -> Plan:
    """From plan JSON, or from an exported plan workbook or its CSV files. Raises InputError."""
    files, log = _load(Path(path)), _new_log(choices)
    found = _open(files, log)
    if documents := [item for item in found if _is_plan(item)]:
        return _json_plan(documents[0])
    if plan_sheets([item for item in found if isinstance(item, Sheet)]):
        return _read(found, files, None, log).plan or Plan()
    raise InputError(
        [Fault(_("is not a plan: use the plan's JSON or its exported workbook"), file=Path(path).name)]
    )


def read_files(
    files: Sequence[tuple[str, bytes]], into: Scenario | None = None, choices: Choices | None = None
) -> Reading:
    """From names and contents. Raises InputError.

    Files with both ports and vessels are a scenario of their own. Any others replace their tables in
    a copy of `into`.
    """
    log = _new_log(choices)
    return _read(_open(files, log), files, into, log)


def _new_log(choices: Choices | None) -> Log:
    choices = choices or Choices()
    names = {IGNORE}.union(*COLUMNS.values())
    if unknown := [answer for answer in choices.columns.values() if answer not in names]:
        raise InputError(
            _(
                "{answer} is not a column: use one of {columns}",
                answer=quoted(unknown[0]),
                columns=words.series(sorted(names)),
            )
        )
    return Log(choices)


def _open(files: Sequence[tuple[str, bytes]], log: Log) -> list[Sheet | Document]:
    def glance(first_rows: list[Sheet]) -> None:
        find_tables(first_rows, None, Log(log.choices))

    found = open_files(files, log, glance)
    if log.faults and not found:
        raise log.error()
    return found


def _read(
    found: list[Sheet | Document], files: Sequence[tuple[str, bytes]], into: Scenario | None, log: Log
) -> Reading:
    some_unopened = bool(log.faults)
    whole = Spot("", file=_common_name([name for name, data in files]))
    of_plan = plan_sheets([item for item in found if isinstance(item, Sheet)])
    documents = [item for item in found if _is_plan(item)]
    others = [item for item in found if not _is_plan(item) and not any(item is s for s in of_plan.values())]
    tables = find_tables(others, into, log)
    if not tables and not (into and (of_plan or documents)):
        if not log.faults:
            is_plan = of_plan or documents
            log.fault(whole, _("is a plan, and a scenario is needed") if is_plan else said(_NO_TABLES))
        raise log.error()
    if "ports" in tables and "vessels" in tables:
        into = None

    draft = build_draft(tables, into, log) if tables else {}
    if tables and into is None and "name" not in draft["settings"] and whole.file:
        draft["settings"]["name"] = PurePosixPath(whole.file).stem if len(files) == 1 else whole.file
    scenario = validated(draft, tables, whole, into is not None, some_unopened, log) if tables else into
    if scenario is None or log.faults:
        raise log.error()
    if any(isinstance(item, Sheet) and item.title in layout.spellings(layout.HELP) for item in found):
        note_examples(draft, tables, log)
    plan = read_plan_sheets(of_plan, scenario, log) if of_plan else next(map(_json_plan, documents), None)
    if log.faults:
        raise log.error()
    return Reading(scenario, log.notes, plan, tuple(tables), log.questions, merged=into is not None)


def _is_plan(item: Sheet | Document) -> bool:
    return (
        isinstance(item, Document)
        and isinstance(item.data, dict)
        and "voyages" in item.data
        and "ports" not in item.data
    )


def _json_plan(document: Sheet | Document) -> Plan:
    from core.files.plan_json import parse_plan  # it brings the evaluator, which a scenario does not need

    assert isinstance(document, Document)
    try:
        return parse_plan(document.data)
    except InputError as error:
        raise InputError(replace(fault, file=document.file) for fault in error.faults) from None


def _common_name(names: list[str]) -> str | None:
    """The one file, or the folder that holds them all."""
    folders = {name.partition("/")[0] if "/" in name else None for name in names}
    return names[0] if len(names) == 1 else folders.pop() if len(folders) == 1 else None


def _load(path: Path) -> list[tuple[str, bytes]]:
    try:
        files = _files_under(path) if path.is_dir() else {path.name: path}
        budget = Budget()
        for name, file in files.items():
            check_file_size(file.stat().st_size, name)
            budget.unpack(file.stat().st_size, path.name)
        return [(name, file.read_bytes()) for name, file in files.items()]
    except FileNotFoundError:
        raise InputError([Fault(_("there is no such file or folder"), file=str(path))]) from None
    except OSError as error:
        raise InputError(
            [Fault(_("cannot be read: {reason}", reason=error.strerror), file=str(path))]
        ) from None


def _files_under(folder: Path) -> dict[str, Path]:
    files = {}
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not is_litter(name))
        for file in (Path(parent, name) for name in sorted(names) if not is_litter(name)):
            if may_hold_tables(file.name) and file.is_file():
                files[f"{folder.resolve().name}/{file.relative_to(folder).as_posix()}"] = file
        check_file_count(len(files), folder.name)
    if not files:
        raise InputError([Fault(_("holds no workbook, CSV, JSON or zip file"), file=str(folder))])
    return files

"""From the bytes of files to sheets and JSON documents. A file is known by its content, not its name."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePosixPath

from core.errors import Fault, InputError
from core.files.reading.containers.archive import LOCKED, is_workbook, members, open_zip
from core.files.reading.containers.delimited import read_delimited
from core.files.reading.containers.json_text import Document, read_json
from core.files.reading.containers.ods import is_locked
from core.files.reading.containers.text import decode
from core.files.reading.limits import MB, Budget, OverLimit, check_file_count, check_file_size
from core.files.reading.log import Log, Spot
from core.files.reading.sheet import Sheet, file_label, passed_as_empty, passed_as_foreign
from core.files.reading.tables.names import table_called
from core.language import _, lazy, said
from core.scenario.titles import table_in_words

SUFFIXES = ("xlsx", "xlsm", "xls", "et", "ods", "csv", "tsv", "txt", "json", "zip")

# Looks at the first rows of a large file's sheets, and raises OverLimit if they are too many already.
Glance = Callable[[list[Sheet]], None]

_ZIP, _OLE = b"PK", b"\xd0\xcf\x11\xe0"
_BLANK_BYTES = b" \t\r\n\0,;\xef\xbb\xbf\xff\xfe"  # with the byte order marks
_OTHER_FILES = {
    b"%PDF": lazy("a PDF"),
    b"Rar!": lazy("a RAR archive"),
    b"7z\xbc\xaf": lazy("a 7z archive"),
    b"\x89PNG": lazy("a picture"),
}
_WEB_PAGE = re.compile(
    r"\s*(?:<[?!]|<html|<table|<meta|MIME-Version|<[a-z].{0,100000}?</[a-z:]+>)", re.I | re.S
)
_MOST_NESTED_ZIPS = 2


def open_files(files: Sequence[tuple[str, bytes]], log: Log, glance: Glance) -> list[Sheet | Document]:
    """A file that cannot be opened is a fault in the log, and the others are still read."""
    check_file_count(len(files), None)
    for name, data in files:
        check_file_size(len(data), name)
    return _open_all(files, log, glance, depth=0)


def may_hold_tables(name: str) -> bool:
    return PurePosixPath(name).suffix[1:].lower() in SUFFIXES


def _open_all(
    files: Sequence[tuple[str, bytes]], log: Log, glance: Glance, depth: int
) -> list[Sheet | Document]:
    found: list[Sheet | Document] = []
    for name, data in files:
        if (depth or len(files) > 1) and not (may_hold_tables(name) and data.strip(_BLANK_BYTES)):
            _pass_over(name, log)
            continue
        try:
            found += _open(data, name, log, glance, depth)
        except OverLimit:
            raise
        except InputError as error:
            log.faults += error.faults
    return found


def _pass_over(file: str, log: Log) -> None:
    """An empty file that is named after the cargo, the ports or the fleet is an export that failed."""
    table = table_called(PurePosixPath(file).stem)[0] if may_hold_tables(file) else None
    if table in ("ports", "sources", "vessels"):
        message = _("is empty: save the {table} again, or leave this file out", table=table_in_words(table))
        log.fault(Spot("", file=file), message)
    else:
        log.note_among(passed_as_empty if table else passed_as_foreign, file_label(file))


def _open(data: bytes, file: str, log: Log, glance: Glance, depth: int) -> Sequence[Sheet | Document]:
    if data.startswith(_OLE):
        from core.files.reading.containers.xls import read_xls

        with _damage_reported(file):
            return read_xls(data, file, log)
    if data.startswith(_ZIP) and data[2:3] in b"\x03\x05\x07":
        return _open_zip(data, file, log, glance, depth)
    for start, kind in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(
                [Fault(_("is {kind}: use a workbook, CSV, JSON or zip file", kind=kind), file=file)]
            )
    return [_open_text(decode(data, file, log), file, log, glance)]


def _open_zip(data: bytes, file: str, log: Log, glance: Glance, depth: int) -> Sequence[Sheet | Document]:
    from core.files.reading.containers.workbook import admit, read_workbook, shortened
    from core.files.reading.containers.xlsx_parts import relaid

    with _damage_reported(file):
        archive = open_zip(data, file)
        if is_locked(archive):
            raise InputError([Fault(said(LOCKED), file=file)])
        if is_workbook(archive):
            admit(archive, file, log.budget)
            if usual := relaid(archive):
                data, archive = usual, open_zip(usual, file)
            with _only_limits(), _damage_reported(file):
                if short := shortened(archive):
                    glance(read_workbook(short, open_zip(short, file), file, Budget()))
            return read_workbook(data, archive, file, log.budget)
        if depth == _MOST_NESTED_ZIPS:
            raise InputError([Fault(_("is a zip in a zip in a zip: unpack it first"), file=file)])
        inner = list(members(archive, file, log.budget))
    return _open_all(inner, log, glance, depth + 1)


def _open_text(text: str, file: str, log: Log, glance: Glance) -> Sheet | Document:
    suffix = PurePosixPath(file).suffix.lower()
    if not text.strip():
        raise InputError([Fault(_("is empty"), file=file)])
    if suffix == ".json" or re.match(r'\s*(?:\[\s*)?\{\s*["}]', text):
        return read_json(text, file, log)
    if _WEB_PAGE.match(text):
        message = _("is a web page or XML, not a workbook: open it in a spreadsheet and save it as xlsx")
        raise InputError([Fault(message, file=file)])
    if suffix in (".xlsx", ".xlsm", ".ods", ".zip") and not re.search("[,;\t]", text[:4096]):
        raise InputError(
            [Fault(_("is damaged, or is not the {kind} file that its name says", kind=suffix[1:]), file=file)]
        )
    if len(text) > MB:
        with _only_limits():
            glance([read_delimited(text[: MB // 2], file, Log(log.choices))])
    return read_delimited(text, file, log)


@contextmanager
def _only_limits() -> Iterator[None]:
    """Anything else that is wrong with the beginning of a file shows again, or not at all, in the whole."""
    try:
        yield
    except OverLimit:
        raise
    except InputError:
        pass


@contextmanager
def _damage_reported(file: str) -> Iterator[None]:
    """The libraries meet a damaged file with every kind of exception, and calamine with a Rust panic."""
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        message = _("is damaged and cannot be opened: open it where it was made and save it again")
        raise InputError([Fault(message, file=file)]) from error

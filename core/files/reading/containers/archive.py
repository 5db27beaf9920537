"""Zip files, which xlsx and ods workbooks are too."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath

from core.errors import Fault, InputError
from core.files.reading.containers.text import decode_name
from core.files.reading.limits import MB, Budget, check_file_count, check_file_size
from core.language import _, lazy, said

LOCKED = lazy("is protected by a password: save a copy without one")

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_OTHER_WORKBOOKS = {"xl/workbook.bin", "content.xml"}
_WORKBOOK = re.compile(r"[\\/]?(?:xl[\\/])?workbook\d*\.xml", re.IGNORECASE)


def open_zip(data: bytes, file: str) -> zipfile.ZipFile:
    # Counted first, because listing a few hundred thousand entries takes seconds. A workbook has pictures.
    check_file_count(data.count(b"PK\x01\x02") // 5, file)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if any(entry.flag_bits & _ENCRYPTED for entry in archive.infolist()):
        raise InputError([Fault(said(LOCKED), file=file)])
    # Other methods cannot be unpacked a little at a time.
    if any(e.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for e in archive.infolist()):
        raise InputError([Fault(_("is packed in an unusual way: make an ordinary zip of it"), file=file)])
    return archive


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool(workbook_part(archive)) or not _OTHER_WORKBOOKS.isdisjoint(archive.namelist())


def workbook_part(archive: zipfile.ZipFile) -> str | None:
    """The part that lists an xlsx workbook's sheets."""
    return min(
        filter(_WORKBOOK.fullmatch, archive.namelist()), key=lambda name: "xl" not in name, default=None
    )


def repacked(archive: zipfile.ZipFile) -> bytes:
    """The same parts in a zip with nothing odd about it."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            copy.writestr(part, b"".join(chunks(archive, part)))
    return packed.getvalue()


def chunks(archive: zipfile.ZipFile, entry: zipfile.ZipInfo | str) -> Iterator[bytes]:
    """Never more than the size that the entry declares."""
    with archive.open(entry) as stream:
        while chunk := stream.read(MB):
            yield chunk


def members(archive: zipfile.ZipFile, file: str, budget: Budget) -> Iterator[tuple[str, bytes]]:
    entries = [(f"{file}/{_name(entry)}", entry) for entry in archive.infolist() if not entry.is_dir()]
    entries = [(name, entry) for name, entry in entries if not is_litter(name.removeprefix(f"{file}/"))]
    check_file_count(len(entries), file)
    budget.unpack(sum(entry.file_size for _, entry in entries), file)
    for name, entry in entries:
        check_file_size(entry.file_size, name)
    for name, entry in entries:
        yield name, b"".join(chunks(archive, entry))


def is_litter(path: str) -> bool:
    """What a Mac, Windows or an open spreadsheet leaves in a folder."""
    return any(
        part.startswith((".", "~$")) or part.lower() in ("__macosx", "thumbs.db", "desktop.ini")
        for part in PurePosixPath(path).parts
    )


def _name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME and not name.isascii():
        name = decode_name(entry.orig_filename.encode("cp437"))
    return name.replace("\\", "/")

"""Files that the commands write: checked before the work, and never left half written."""

import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from commands import console
from core.errors import InputError
from core.language import _, in_context


def check_writable(path: Path, suffixes: Collection[str], inputs: Iterable[Path] = ()) -> None:
    if path.suffix.lower() not in suffixes:
        endings = in_context("between choices", " or ").join(suffixes)
        raise InputError(_("cannot write {path}: its name must end in {endings}", path=path, endings=endings))
    with _explained(path):
        if path.is_dir():
            raise InputError(_("cannot write {path}: it is a folder", path=path))
        if not path.parent.is_dir():
            raise InputError(
                _("cannot write {path}: there is no folder {folder}", path=path, folder=path.parent)
            )
        if path.exists():
            if any(given.exists() and path.samefile(given) for given in inputs):
                raise InputError(_("cannot write {path}: that would overwrite the input", path=path))
            path.open("ab").close()  # fails if it is read-only, or open in Excel
        trial = _partial(path.resolve())  # not by `tempfile`, which on Windows tries a shut folder for ever
        trial.touch()
        trial.unlink()


def write(path: Path, data: bytes, quietly: bool = False) -> None:
    target = path.resolve()
    partial = _partial(target)
    with _explained(path):
        try:
            partial.write_bytes(data)
            if target.exists():
                partial.chmod(target.stat().st_mode)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    if not quietly:
        console.note(_("Wrote {path}", path=path))


def _partial(target: Path) -> Path:
    return target.with_name(f".feederplan-{os.getpid()}.part")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise InputError(_("cannot write {path}: {reason}", path=path, reason=reason)) from error

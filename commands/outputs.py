"""Files that the commands write: checked before the work, and never left half written."""

import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from commands import console
from core.errors import InputError


def check_writable(path: Path, suffixes: Collection[str], inputs: Iterable[Path] = ()) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"cannot write {path}: its name must end in {' or '.join(suffixes)}")
    with _explained(path):
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if path.exists():
            if any(given.exists() and path.samefile(given) for given in inputs):
                raise InputError(f"cannot write {path}: that would overwrite the input")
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
        console.note(f"Wrote {path}")


def _partial(target: Path) -> Path:
    return target.with_name(f".feederplan-{os.getpid()}.part")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {(error.strerror or str(error)).lower()}") from error

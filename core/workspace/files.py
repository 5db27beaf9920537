"""The workspace's file, and the copies that are kept beside it."""

import os
from datetime import datetime
from itertools import count
from pathlib import Path
from stat import S_ISREG


def has_content(path: Path) -> bool:
    """Not by `is_file`, which in newer Pythons takes a failing disk for a missing file."""
    try:
        found = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    return S_ISREG(found.st_mode) and found.st_size > 0


def stamp() -> str:
    return f"{datetime.now():%Y%m%d-%H%M%S}"


def unused_path(path: Path, label: str) -> Path:
    labels = (label if number == 1 else f"{label}-{number}" for number in count(1))
    paths = (path.with_stem(f"{path.stem}-{label}") for label in labels)
    return next(path for path in paths if not path.exists())


def move_aside(path: Path) -> Path:
    """A damaged file, with its journal. Returns where it went."""
    target = unused_path(path, f"damaged-{stamp()}")
    for suffix in ("", "-journal"):
        if (file := Path(f"{path}{suffix}")).exists():
            file.rename(f"{target}{suffix}")
    return target


def write_whole(path: Path, data: bytes) -> None:
    """Even a power cut leaves the old file or the new."""
    partial = path.with_name(f".{path.name}-{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)

"""Folders that really refuse a write, even to root."""

import os
import shutil
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

NOBODY = 65534


def _needs_linux():
    if sys.platform != "linux":
        pytest.skip("This way to refuse a write needs Linux.")


@contextmanager
def full(pid=0, at_bytes=0):
    """The system refuses this process, or the one named, any write past that size of any file."""
    _needs_linux()
    import resource

    before = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (at_bytes, before[1]))
    try:
        yield
    finally:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, before)


@contextmanager
def read_only(folder):
    """Root ignores permissions, so it gives up being root meanwhile. Take `folder` from `open_folder`."""
    _needs_linux()
    modes = {path: path.stat().st_mode for path in (folder, *folder.iterdir())}
    for path in modes:
        path.chmod(0o555)
    user = os.geteuid()
    os.seteuid(user or NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)
        for path, mode in modes.items():
            path.chmod(mode)


@contextmanager
def open_folder():
    """Unlike `tmp_path`, one that any user can reach."""
    folder = Path(tempfile.mkdtemp(prefix="feederplan-"))
    try:
        yield folder
    finally:
        shutil.rmtree(folder)

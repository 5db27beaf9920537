"""Folders that really refuse a write, even to root."""

import ctypes
import sys
from contextlib import contextmanager

import pytest

_CAPABILITIES_VERSION, _CAP_DAC_OVERRIDE = 0x20080522, 1 << 1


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
    _needs_linux()
    modes = {path: path.stat().st_mode for path in (folder, *folder.iterdir())}
    for path in modes:
        path.chmod(0o555)
    try:
        with _heeding_permissions():
            yield
    finally:
        for path, mode in modes.items():
            path.chmod(mode)


@contextmanager
def _heeding_permissions():
    """Root gives up only its right to write anywhere. As another user, it might not reach the checkout."""
    libc = ctypes.CDLL(None, use_errno=True)
    header, rights = (ctypes.c_uint32 * 2)(_CAPABILITIES_VERSION, 0), (ctypes.c_uint32 * 6)()
    assert libc.capget(header, rights) == 0
    before = rights[0]  # those in effect, for this thread
    rights[0] &= ~_CAP_DAC_OVERRIDE
    assert libc.capset(header, rights) == 0
    try:
        yield
    finally:
        rights[0] = before
        libc.capset(header, rights)

"""The cache of compiled code may be damaged, or impossible to write."""

import errno
import os

import numba
import pytest

from models.search.cache import keep_in


def double(number):
    return 2 * number


def was_loaded(folder):
    compiled = numba.njit(double)
    keep_in(folder, compiled)
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "spoil",
    [lambda data: b"", lambda data: data[:-99], lambda data: data[:200] + bytes(20) + data[220:]],
    ids=["empty", "cut short", "zeros"],
)
def test_a_damaged_file_is_built_again(tmp_path, suffix, spoil):
    assert not was_loaded(tmp_path)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(spoil(file.read_bytes()))
    assert [was_loaded(tmp_path), was_loaded(tmp_path)] == [False, True]


def test_a_full_disk_gives_one_warning(tmp_path, monkeypatch, caplog):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", refuse)
    assert [was_loaded(tmp_path), was_loaded(tmp_path)] == [False, False]
    assert [f"cannot be saved in {tmp_path}," in message for message in caplog.messages] == [True]


def test_with_no_folder_to_write_to_nothing_is_cached_elsewhere(tmp_path, caplog):
    (file := tmp_path / "a file").touch()
    assert [was_loaded(file / "cache"), was_loaded(file / "cache")] == [False, False]
    assert "FEEDERPLAN_CACHE" in caplog.text

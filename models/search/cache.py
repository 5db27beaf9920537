"""numba's cache of compiled code, made safe: what is damaged is rebuilt, and a full disk is no error."""

# mypy: allow-untyped-calls

import hashlib
import logging
import pickle
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile

_DIGEST_BYTES = 32


def keep_in(folder: Path, compiled: Any) -> None:
    """Have a numba function cached in this folder, if it can be written to."""
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        # Failing the folder, numba takes one that no edit to a callee would clear, or raises.
        with suppress(RuntimeError):
            if Path((kept := _Cache(compiled.py_func, folder)).cache_path).is_relative_to(folder):
                compiled._cache = kept
                return
        _warn_once(folder)
    finally:
        config.CACHE_DIR = before


class _Cache(FunctionCache):
    def __init__(self, function: Any, folder: Path) -> None:
        """The folder is named after the source, so every copy of that source shares it, wherever it lies."""
        super().__init__(function)
        self._cache_file = _SealedFiles(str(folder), self._impl.filename_base, folder.name)

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except OSError:
            _warn_once(Path(self.cache_path).parent)


class _SealedFiles(IndexDataCacheFile):
    """Each pickle is followed by its digest, since spoilt machine code would load, and then crash."""

    def _dump(self, obj: Any) -> bytes:
        data: bytes = super()._dump(obj)
        return data + hashlib.sha256(data).digest()

    def _load_index(self) -> Any:
        version = pickle.dumps(self._version, protocol=-1)  # which numba writes first
        with suppress(OSError):
            data = Path(self._index_path).read_bytes()
            if data.startswith(version) and _is_whole(data[len(version) :]):
                return super()._load_index()
        return {}

    def _load_data(self, name: str) -> Any:
        data = Path(self._data_path(name)).read_bytes()
        return pickle.loads(data) if _is_whole(data) else None


def _is_whole(data: bytes) -> bool:
    return hashlib.sha256(data[:-_DIGEST_BYTES]).digest() == data[-_DIGEST_BYTES:]


@cache
def _warn_once(folder: Path) -> None:
    logging.getLogger(__name__).warning(
        "Warning: the compiled search cannot be saved in %s, so it is compiled at each start. "
        "Make room there, or set FEEDERPLAN_CACHE to another folder.",
        folder,
    )

"""How kernels are declared: the decorators that compile them, and the records they work on."""

import hashlib
import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, Generic, Self, TypeVar, cast, get_args, get_type_hints, overload

import numba
import numpy as np
import platformdirs

from core.network import EPS
from core.scenario.parsing import MOST_ROWS
from models.search.cache import keep_in

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")

_MODELS = Path(__file__).parents[1]
_KEPT_CACHES = 4
# Kernels allocate nothing, so reference counting (_nrt) would only cost time.
_FLAGS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER_FLAGS: dict[str, Any] = _FLAGS | {"no_cpython_wrapper": True}


def kernel(function: F) -> F:
    """A compiled function that only other kernels call."""
    return cast(F, numba.njit(**_INNER_FLAGS)(function))


def inlined(function: F) -> F:
    """A kernel on a hot path, copied into its callers so that their constants fold away."""
    return cast(F, numba.njit(forceinline=True, **_INNER_FLAGS)(function))


def entry(function: F) -> F:
    """A compiled function that Python calls. It is cached on disk and releases the GIL."""
    compiled = numba.njit(nogil=True, **_FLAGS)(function)
    keep_in(_cache_folder(function.__module__.split(".")[1]), compiled)
    return cast(F, compiled)


@cache
def _cache_folder(package: str) -> Path:
    """Keyed by every kernel that a package's may call, since numba misses a change in another file."""
    kernels = [path for name in ("search", package) for path in (_MODELS / name).glob("kernels/*.py")]
    sources = [Path(__file__), _MODELS.parent / "core" / "scenario" / "limits.py", *sorted(set(kernels))]
    constants = repr((EPS, MOST_ROWS)).encode()  # compiled in from elsewhere
    key = hashlib.sha256(constants + b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    root = Path(os.environ.get("FEEDERPLAN_CACHE") or platformdirs.user_cache_path("feederplan"))
    root = root / "kernels" / package
    with suppress(OSError):  # `keep_in` says so if the folder is of no use
        (root / key).mkdir(parents=True, exist_ok=True)
        os.utime(root / key)
        for unused in sorted(root.iterdir(), key=os.path.getmtime)[:-_KEPT_CACHES]:
            shutil.rmtree(unused, ignore_errors=True)
    return (root / key).absolute()


class Table(Generic[T]):
    """The type of an array in a record, declared as `Annotated[Table[Item], rows]` or with rows, columns."""

    @overload
    def __getitem__(self, index: int | tuple[int, int]) -> T: ...
    @overload
    def __getitem__(self, index: str | slice | tuple[int | slice, slice]) -> Any: ...
    def __getitem__(self, index: object) -> Any: ...

    def __setitem__(self, index: object, value: object) -> None: ...


class Record:
    """A C struct, declared by its annotations.

    A kernel gets a record as one pointer, with every offset known when it compiles. That is why
    tables have a fixed size; the pages that a small network does not touch are never allocated.
    """

    dtype: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        fields = [(name, *_layout(hints[name])) for name in cls.__annotations__]
        cls.dtype = np.dtype((np.record, np.dtype(fields, align=True)))

    @classmethod
    def boxed(cls) -> Table[Self]:
        """A table of one zeroed record, as entries take it: numba needs milliseconds for a bare one."""
        return cast(Table[Self], np.zeros(1, cls.dtype))


def _layout(hint: Any) -> tuple[Any, tuple[int, ...]]:
    item, *shape = get_args(hint) or (hint,)
    if shape:
        (item,) = get_args(item)
    return item.dtype if issubclass(item, Record) else np.dtype(item), tuple(shape)

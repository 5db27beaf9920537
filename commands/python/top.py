"""Plan container barge voyages and the trucking that feeds them.

    solution = feederplan.solve(feederplan.read("week.xlsx"), seconds=10)
    feederplan.tables(solution)["Voyages"]
    feederplan.write(solution, "plan.xlsx")

The names in `__all__` are the supported interface. All else in this package is private.
"""

import builtins
import importlib
import sys
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

__all__ = [  # noqa: F822  (`__getattr__` loads them on first use)
    "InputError",
    "NoPlan",
    "Note",
    "Solution",
    "evaluate",
    "generate",
    "parse",
    "read",
    "read_plan",
    "sample",
    "solve",
    "speaking",
    "tables",
    "write",
]

# The source's imports are flat, and a script may well have a `core` or `models` of its own. So here the
# source loads under private names, and its own imports, and nobody else's, are led to those.
_FLAT = ("commands", "core", "models")
_PREFIX = "_feederplan_"


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_import_module("commands.python.calls"), name)


def __dir__() -> list[str]:
    return __all__


def _private(name: str) -> str:
    return _PREFIX + name if name.partition(".")[0] in _FLAT else name


def _import_module(name: str, package: str | None = None) -> ModuleType:
    return importlib.import_module(_private(name), package)


def _import(name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
    if name == "importlib" and "import_module" in (fromlist or ()):
        return SimpleNamespace(**vars(importlib) | {"import_module": _import_module})
    return builtins.__import__(name if level else _private(name), globals, locals, fromlist, level)


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = vars(builtins) | {"__import__": _import}
        super().exec_module(module)
        if module.__name__ == _private("models.search.cache"):
            # Compiled code on disk names its modules, so it cannot be shared with the flat imports.
            keep_in = module.keep_in
            vars(module)["keep_in"] = lambda folder, compiled: keep_in(folder / "imported", compiled)


class _Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        parts = name.removeprefix(_PREFIX).split(".")
        if name.startswith(_PREFIX) and parts[0] in _FLAT:
            place = Path(__file__).parent.joinpath(*parts)
            for file in (place / "__init__.py", place.with_suffix(".py")):
                if file.is_file():
                    return spec_from_file_location(name, file, loader=_Loader(name, str(file)))
        return None


sys.meta_path.insert(0, _Finder())

"""Import paths of earlier releases. Each gives the very module that has taken its place."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "checks": "scenario.cross_checks",
    "columns": "scenario.columns",
    "diagnose": "reasons.findings",
    "distances": "network.distances",
    "files.reading.tables.split_times": "files.reading.tables.habits.split_times",
    "gaps": "plan.certainty",
    "reach": "reasons.reach",
    "samples": "generator.samples",
    "schedule": "plan.schedule",
    "validate": "scenario.parsing",
    "words": "language.words",
}


class _Forwarding(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        return ModuleSpec(name, self) if package == __package__ and module in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(
            f".{MOVED[module.__name__.partition('.')[2]]}", __package__
        )


def keep_paths() -> None:
    sys.meta_path.append(_Forwarding())

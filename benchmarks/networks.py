"""The networks that a benchmark runs on."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from core.files.reading import read_scenario
from core.generator import Recipe, generate
from core.network import Network, build_network

_OWN_SIZES = ((10, 20), (15, 30), (20, 40), (25, 60), (30, 80))


@dataclass(frozen=True)
class Case:
    name: str
    network: Network
    best_known: float | None = None
    proved: bool = False
    left_teu: float = 0.0  # by the best known plan


def cases(folders: list[Path], pattern: str = "*") -> Iterator[Case]:
    """The scenarios that each folder's best.csv names; with no folder, ten generated ones."""
    for folder in folders:
        with (folder / "best.csv").open(encoding="utf-8-sig", newline="") as lines:
            rows = [row for row in csv.DictReader(lines) if fnmatch(row["name"], pattern)]
        for row in rows:
            path = next(path for path in sorted(folder.iterdir()) if path.stem == row["name"])
            network = build_network(read_scenario(path).scenario)
            proved, left_teu = row.get("proved_optimal") == "true", float(row.get("teu_left") or 0)
            yield Case(row["name"], network, float(row["best_known"]), proved, left_teu)
    for costs in () if folders else ("study", "market"):
        for ports, sources in _OWN_SIZES:
            if fnmatch(name := f"{costs}-p{ports}-s{sources}", pattern):
                yield Case(name, build_network(generate(Recipe(ports, sources, seed=1, costs=costs))))


def percent_above(cost: float, reference: float) -> float:
    return 100 * (cost - reference) / reference if reference else 0.0

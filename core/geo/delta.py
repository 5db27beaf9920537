"""The built-in ports, towns and water of the Pearl River Delta."""

import csv
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from core.language import lazy

SAMPLE_DATA = Path(__file__).parents[2] / "sample_data"
CREDIT = lazy("© OpenStreetMap contributors (ODbL) · Towns: GeoNames (CC BY 4.0)")


@dataclass(frozen=True)
class KnownPlace:
    id: str
    name: str
    name_zh: str
    lat: float
    lon: float
    is_hub: bool


@cache
def ports() -> tuple[KnownPlace, ...]:
    return _places("ports.csv")


@cache
def towns() -> tuple[KnownPlace, ...]:
    return _places("towns.csv")


@cache
def water() -> dict[str, Any]:
    """The map's backdrop, as GeoJSON."""
    return _geojson("water.geojson")


def channels() -> dict[str, Any]:
    """The navigable lines, as GeoJSON."""
    return _geojson("waterways.geojson")


def _places(file: str) -> tuple[KnownPlace, ...]:
    with (SAMPLE_DATA / "geo" / file).open(encoding="utf-8", newline="") as lines:
        return tuple(
            KnownPlace(
                row.get("id", row["name"]),
                row["name"],
                row["name_zh"],
                float(row["lat"]),
                float(row["lon"]),
                row.get("role") == "hub",
            )
            for row in csv.DictReader(lines)
        )


def _geojson(file: str) -> dict[str, Any]:
    return dict(json.loads((SAMPLE_DATA / "geo" / file).read_text(encoding="utf-8")))

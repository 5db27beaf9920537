"""The built-in backdrop: the delta's water in detail, and the world's seas in outline."""

import json
import math
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from core.geo import delta
from core.language import lazy
from pages.parts.map.ground.places import Places
from pages.parts.map.ground.view import View

SEAS_CREDIT = lazy("Coasts: Natural Earth")

_TILE_DEGREES = 10
_CLOSEST_ZOOM = 8.5  # any closer, and the outline would put quays inland

_Ring = list[list[float]]


def water_around(places: Places, view: View) -> dict[str, Any] | None:
    """As GeoJSON, well past the view's edges. None where it would mislead."""
    if places.is_schematic or not (places.in_delta or view.zoom <= _CLOSEST_ZOOM):
        return None
    (west, south), (east, north) = view.degrees(np.array([-view.size_px, view.size_px]) * 1.25)
    corners = set(product(_tiles(west, east), _tiles(south, north)))
    seas = [polygon for corner in sorted(corners) for polygon in _sea(*corner)]
    features = [{"type": "Feature", "geometry": {"type": "MultiPolygon", "coordinates": seas}}] * bool(seas)
    if (110, 20) in corners:  # whose sea leaves room for the delta
        features += delta.water()["features"]
    return {"type": "FeatureCollection", "features": features} if features else None


def _tiles(low: float, high: float) -> range:
    return range(math.floor(low / _TILE_DEGREES) * _TILE_DEGREES, math.ceil(high), _TILE_DEGREES)


def _sea(west: int, south: int) -> list[list[_Ring]]:
    def ring(hundredths: list[int]) -> _Ring:
        points = np.reshape(hundredths + hundredths[:2], (-1, 2)) / 100 + (west, south)
        return list(points.round(2).tolist())

    return [list(map(ring, polygon)) for polygon in _seas().get(f"{west},{south}", ())]


@cache
def _seas() -> dict[str, list[list[list[int]]]]:
    return dict(json.loads((delta.SAMPLE_DATA / "geo" / "seas.json").read_text(encoding="utf-8")))

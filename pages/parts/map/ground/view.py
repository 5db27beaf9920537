"""The map as it first appears, so that labels and tracks can be laid out in pixels."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats

_WORLD_PX = 512  # the globe's width at zoom 0
_EQUATOR_M = 40_075_017
_CLOSEST_ZOOM = 12.0
_MARGIN_PX = np.array([70, 30])  # room for the outermost labels


def flatten(positions: Floats) -> Floats:
    """Latitudes and longitudes as Web Mercator x and y, in pixels at zoom 0. North is up."""
    lat, lon = np.radians(np.clip(positions[:, 0], -85, 85)), np.radians(positions[:, 1])
    return np.asarray(np.column_stack([lon, np.arcsinh(np.tan(lat))]) * _WORLD_PX / math.tau)


@dataclass(frozen=True, eq=False)
class View:
    centre: Floats  # flattened
    zoom: float
    size_px: Floats

    @classmethod
    def fitting(cls, points: Floats, width_px: int, height_px: int) -> "View":
        size_px = np.array([width_px, height_px], dtype=float)
        low, high = points.min(axis=0), points.max(axis=0)
        scale = ((size_px - 2 * _MARGIN_PX) / np.maximum(high - low, 1e-9)).min()
        return cls((low + high) / 2, min(math.log2(scale), _CLOSEST_ZOOM), size_px)

    def pixels(self, points: Floats) -> Floats:
        """From the centre of the map."""
        return np.asarray((points - self.centre) * 2**self.zoom)

    def degrees(self, pixels: Floats) -> list[list[float]]:
        """Longitude first, as deck.gl takes them."""
        x, y = ((pixels / 2**self.zoom + self.centre) * math.tau / _WORLD_PX).T
        return list(np.degrees(np.column_stack([x, np.arctan(np.sinh(y))])).round(5).tolist())

    @property
    def metres_per_px(self) -> float:
        return self.metres_per_px_at(self.degrees(np.zeros((1, 2)))[0][1])

    def metres_per_px_at(self, latitude: float) -> float:
        return float(_EQUATOR_M * math.cos(math.radians(latitude)) / _WORLD_PX / 2**self.zoom)

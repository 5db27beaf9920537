"""Straight-line distances on the globe."""

from collections.abc import Iterable

import numpy as np

from core.arrays import Floats
from core.geo import KM_PER_NM as KM_PER_NM

EARTH_RADIUS_KM = 6371.0088

Position = tuple[float, float]  # latitude, longitude


def as_points(positions: Iterable[Position | None]) -> Floats:
    """Rows of latitude and longitude, NaN where there is no position."""
    return np.array([position or (np.nan, np.nan) for position in positions], dtype=float).reshape(-1, 2)


def great_circle_km(origins: Floats, destinations: Floats) -> Floats:
    """Between points whose last axis is latitude and longitude; the other axes broadcast."""
    origins, destinations = np.radians(origins), np.radians(destinations)
    half_sines = np.sin((destinations - origins) / 2) ** 2
    haversine = (
        half_sines[..., 0] + np.cos(origins[..., 0]) * np.cos(destinations[..., 0]) * half_sines[..., 1]
    )
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))

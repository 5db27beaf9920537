"""Finds each label a spot where it covers no other, at the first zoom that has one."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Flags, Floats

FONT_PX = 12
ZOOMS = (1, 1.5, 2.25, 3.5, 6, 12, 24)  # magnifications of the first view
_HALF_HEIGHT_PX = 7.5
_MARKER_PX = 4.0
_SIDE_MARGIN_PX = 36  # the map may be narrower than the server takes it to be
# East, west, north, south, then the corners.
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)], dtype=float)


@dataclass(frozen=True, eq=False)
class Spot:
    offset_px: Floats  # from the place to the label's anchor, north up
    anchor: str  # the start, middle or end of the text: whichever is nearest the place
    zoom: float  # the label shows from this magnification on


def width_px(text: str) -> float:
    """Close enough for a sans-serif font."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    capitals = sum(letter.isupper() for letter in text)
    narrow = sum(letter in " .·" for letter in text)
    return FONT_PX * (0.52 * len(text) + 0.5 * wide + 0.14 * capitals - 0.25 * narrow)


class Board:
    """What is taken so far: boxes of a fixed size, pinned to points that spread as the map is magnified."""

    def __init__(self, markers: Floats, busy: Floats, size_px: Floats) -> None:
        """Labels never cover `markers`, and cover as few of the `busy` points as they can."""
        self._busy = busy
        self._edges = size_px / 2 - (_SIDE_MARGIN_PX, 0)
        self._points = markers
        self._offsets = np.zeros_like(markers)
        self._halves = np.full_like(markers, _MARKER_PX)
        self._zooms = np.ones(len(markers))

    def cover(self, marker: int, half_size_px: tuple[float, float]) -> bool:
        """Grow a marker into a badge, if that hides nothing else."""
        half = np.array(half_size_px)
        clashes = self._clashes(self._points[marker], np.zeros((1, 2)), half - 1, 1)[0]
        clashes[marker] = False
        if not clashes.any():
            self._halves[marker] = half
        return not clashes.any()

    def place(
        self, point: Floats, width: float, clear_px: Floats, zooms: Sequence[float] = ZOOMS
    ) -> Spot | None:
        """A spot beside `point`, keeping `clear_px` across and up from it."""
        half = np.array([width / 2 + 1, _HALF_HEIGHT_PX])
        offsets = _SIDES * (half + clear_px + np.array([3, 1.5]))
        offsets[4:, 0] -= _SIDES[4:, 0] * clear_px[0]
        for zoom in zooms:
            later = [closer for closer in ZOOMS if closer >= zoom][:3]
            taken = np.any([self._clashes(point, offsets, half, closer) for closer in later], axis=(0, 2))
            if zoom == 1:
                taken |= (np.abs(point + offsets) + half > self._edges).any(axis=1)
            if not taken.all():
                side = np.where(taken, np.inf, self._clutter(point, offsets, half, zoom)).argmin()
                offset, east = offsets[side], int(_SIDES[side, 0])
                self._points = np.vstack([self._points, point])
                self._offsets = np.vstack([self._offsets, offset])
                self._halves = np.vstack([self._halves, half])
                self._zooms = np.append(self._zooms, zoom)
                return Spot(
                    offset - np.array([east * width / 2, 0]), ("end", "middle", "start")[east + 1], zoom
                )
        return None

    def half_size_px(self, marker: int) -> Floats:
        return np.asarray(self._halves[marker])

    def _clutter(self, point: Floats, offsets: Floats, half: Floats, zoom: float) -> Floats:
        """By offset: the busy points under the label, plus a little for the less natural sides."""
        x, y = ((self._busy - point) * zoom).T
        near = np.abs(y) < 5 * half[1]
        under = (np.abs(x[near] - offsets[:, :1]) < half[0]) & (np.abs(y[near] - offsets[:, 1:]) < half[1])
        return np.asarray(under.sum(axis=1) + 0.6 * np.arange(len(offsets)))

    def _clashes(self, point: Floats, offsets: Floats, half: Floats, zoom: float) -> Flags:
        """By offset and box."""
        x, y = ((self._points - point) * zoom + self._offsets).T
        across = np.abs(x - offsets[:, :1]) < self._halves[:, 0] + half[0]
        up = np.abs(y - offsets[:, 1:]) < self._halves[:, 1] + half[1]
        return np.asarray(across & up & (self._zooms <= zoom))

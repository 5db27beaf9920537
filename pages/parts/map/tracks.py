"""The lines of the voyages. On a shared channel they run side by side, keeping to starboard."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from core.arrays import Floats
from core.geo.waterways import waterways_between
from core.network import HUB, Network
from core.schedule import TimedVoyage
from pages.parts.map.places import Places
from pages.parts.map.view import View, flatten

_STEP_PX = 4
_BUNDLE_TRACKS = 5  # the room for one direction of a channel; more voyages than this close up
_TAPER_PX = 14  # over which a track leaves the bundle for its port
_ARROW_EVERY_PX = 130

_Reach = tuple[tuple[float, ...], tuple[float, ...]]


@dataclass(frozen=True, eq=False)
class Leg:
    voyage: TimedVoyage
    index: int  # from 0; the last one is the way home
    line: Floats


def legs_of(network: Network, places: Places, voyages: Sequence[TimedVoyage]) -> list[Leg]:
    """Flattened lines, along the waterways where there are any."""
    chart = waterways_between(tuple(port.position for port in network.ports)) if places.in_delta else None
    legs = []
    for voyage in voyages:
        stops = [HUB, *(network.port_index[call.port.id] for call in voyage.calls), HUB]
        for index, (origin, destination) in enumerate(pairwise(stops)):
            line = places.ports[[origin, destination]]
            if chart and origin != destination and chart.near[[origin, destination]].all():
                line = flatten(np.array(chart.route(origin, destination)))
            legs.append(Leg(voyage, index, line))
    return legs


def side_by_side(legs: Sequence[Leg], view: View, track_px: float) -> list[Leg]:
    """The same legs in pixels, each on a track of its own. Legs too short to see are dropped."""
    users: dict[_Reach, list[int]] = defaultdict(list)
    # Long voyages take the inner tracks, so that short ones turn off without crossing them.
    for leg in sorted(legs, key=lambda leg: -leg.voyage.nm):
        for reach in _reaches(leg):
            if leg.voyage.number not in users[reach]:
                users[reach].append(leg.voyage.number)
    tracks = []
    for leg in legs:
        bundles = [users[reach] for reach in _reaches(leg)]
        offsets_px = [
            (bundle.index(leg.voyage.number) + 0.6) * (track_px + 0.8) * min(1, _BUNDLE_TRACKS / len(bundle))
            for bundle in bundles
        ]
        line = view.pixels(leg.line)
        if _along(line)[-1] > 0.01:
            tracks.append(Leg(leg.voyage, leg.index, _shifted(line, np.array(offsets_px))))
    return tracks


def arrows(track: Leg) -> list[tuple[Floats, float]]:
    """Points along a track, each with its heading in degrees anticlockwise from east."""
    length_px = _along(track.line)[-1]
    if length_px < 30:
        return []
    count = max(round(length_px / _ARROW_EVERY_PX), 1)
    stagger = 0.35 + 0.3 * (track.voyage.number * 0.618 % 1)  # so that neighbours' arrows do not meet
    spots = ((np.arange(count) + stagger) / count * (len(track.line) - 2)).astype(int)
    east, north = (track.line[spots + 1] - track.line[np.maximum(spots - 1, 0)]).T
    return list(zip(track.line[spots], np.degrees(np.arctan2(north, east)).tolist(), strict=True))


def _reaches(leg: Leg) -> list[_Reach]:
    return list(pairwise(map(tuple, leg.line.tolist())))


def _along(line: Floats) -> Floats:
    return np.concatenate([[0], np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum()])


def _shifted(line: Floats, offsets_px: Floats) -> Floats:
    """`offsets_px` has one figure for each reach. Bends are eased, or the outer tracks would loop."""
    along = _along(line)
    steps = np.linspace(0, along[-1], int(np.clip(along[-1] / _STEP_PX, 4, 400)))
    points = np.column_stack([np.interp(steps, along, axis) for axis in line.T])
    offsets_px = offsets_px[np.clip(np.searchsorted(along, steps) - 1, 0, len(offsets_px) - 1)]
    taper = np.minimum(np.minimum(steps, along[-1] - steps) / _TAPER_PX, 1)
    heading = np.gradient(points, steps, axis=0)
    starboard = _smoothed(np.column_stack([heading[:, 1], -heading[:, 0]]), 4)
    shift = starboard * _smoothed(offsets_px[:, None], 3) + _smoothed(points, 1) - points
    return np.asarray(points + shift * taper[:, None])


def _smoothed(rows: Floats, reach: int) -> Floats:
    weights = np.hanning(2 * reach + 3)[1:-1]
    padded = rows[np.clip(np.arange(-reach, len(rows) + reach), 0, len(rows) - 1)]
    return np.column_stack([np.convolve(axis, weights / weights.sum(), "valid") for axis in padded.T])

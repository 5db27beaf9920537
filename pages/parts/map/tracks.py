"""The lines of the voyages. On a shared channel the vessels run side by side."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import groupby, pairwise

import numpy as np

from core.arrays import Floats
from core.geo.waterways import waterways_between
from core.network import HUB, Network
from core.plan.schedule import TimedVoyage
from pages.parts.map.ground.courses import courses_of
from pages.parts.map.ground.places import Places
from pages.parts.map.ground.view import View, flatten

_STEP_PX = 4
_BUNDLE_TRACKS = 5  # the room for one direction of a channel; more voyages than this close up
_BUNDLE_PX = 15  # the room for a channel when each vessel has one track for both ways
_DASH_PX = 5
_TAPER_PX = 14  # over which a track leaves the bundle for its port
_ARROW_EVERY_PX = 130

_Point = tuple[float, ...]
_Reach = tuple[_Point, _Point]


@dataclass(frozen=True, eq=False)
class Leg:
    voyage: TimedVoyage
    index: int  # from 0; the last one is the way home
    line: Floats
    again: tuple[TimedVoyage, ...] = ()  # of the same vessel, which this line stands for too


def legs_of(network: Network, places: Places, voyages: Sequence[TimedVoyage]) -> list[Leg]:
    """Flattened lines, along the waterways or round the coasts where these are known."""
    chart = waterways_between(tuple(port.position for port in network.ports)) if places.in_delta else None
    courses, legs = courses_of(network) if voyages else None, []
    for voyage in voyages:
        stops = [HUB, *(network.port_index[call.port.id] for call in voyage.calls), HUB]
        for index, (origin, destination) in enumerate(pairwise(stops)):
            line = places.ports[[origin, destination]]
            if chart and origin != destination and chart.near[[origin, destination]].all():
                line = flatten(np.array(chart.route(origin, destination)))
            elif courses and origin != destination:
                line = courses.between(origin, destination)
            legs.append(Leg(voyage, index, line))
    return legs


def side_by_side(legs: Sequence[Leg], view: View, track_px: float, both_ways: bool = False) -> list[Leg]:
    """The legs in pixels, with a track for each vessel. Legs too short to see are dropped.

    A vessel keeps to starboard, or with `both_ways` comes home on the track that it went out by.
    """
    if both_ways:
        legs = _once_each(legs)
    offsets_px = _across(legs, track_px) if both_ways else _to_starboard(legs, track_px)
    tracks = []
    for leg, its_offsets_px in zip(legs, offsets_px, strict=True):
        line = view.pixels(leg.line)
        if _along(line)[-1] > 0.01:
            tracks.append(replace(leg, line=_shifted(line, np.array(its_offsets_px))))
    return tracks


def flows(legs: Sequence[Leg]) -> list[tuple[Floats, int]]:
    """Each stretch of water once, flattened, with the number of times that it is sailed."""
    passages = Counter(frozenset(reach) for leg in legs for reach in _reaches(leg))
    stretches = []
    for leg in legs:
        counted = [(reach, passages.pop(frozenset(reach), 0)) for reach in _reaches(leg)]
        for times, run in groupby(counted, key=lambda each: each[1]):
            if times:
                reaches = [reach for reach, _ in run]
                stretches.append((np.array([reaches[0][0], *(end for _, end in reaches)]), times))
    return stretches


def dashes(from_px: Floats, to_px: Floats, most: int) -> list[Floats]:
    count = int(np.clip(np.linalg.norm(to_px - from_px) / (2 * _DASH_PX), 1, max(most, 1)))
    return list(np.linspace(from_px, to_px, 2 * count).reshape(count, 2, 2))


def _to_starboard(legs: Sequence[Leg], track_px: float) -> list[list[float]]:
    """By leg and reach."""
    users: dict[_Reach, dict[str, int]] = defaultdict(dict)
    # Long voyages take the inner tracks, so that short ones turn off without crossing them.
    for leg in sorted(legs, key=lambda leg: -leg.voyage.nm):
        for reach in _reaches(leg):
            users[reach].setdefault(leg.voyage.ship_label, len(users[reach]))
    return [
        [
            (bundle[leg.voyage.ship_label] + 0.6) * (track_px + 0.8) * min(1, _BUNDLE_TRACKS / len(bundle))
            for bundle in (users[reach] for reach in _reaches(leg))
        ]
        for leg in legs
    ]


def _across(legs: Sequence[Leg], track_px: float) -> list[list[float]]:
    """By leg and reach. Seen from the hub, vessels lie left to right as their ports do, so few cross."""
    if not legs:
        return []
    hub = legs[0].line[0]
    away = np.mean([leg.line[-1] - hub for leg in legs], axis=0)

    def bearing(leg: Leg) -> float:
        east, north = max(leg.line[0] - hub, leg.line[-1] - hub, key=lambda step: step @ step)
        return math.atan2(away[1] * east - away[0] * north, away[0] * east + away[1] * north)

    users: dict[frozenset[_Point], dict[str, int]] = defaultdict(dict)
    for leg in sorted(legs, key=bearing):
        for reach in map(frozenset, _reaches(leg)):
            users[reach].setdefault(leg.voyage.ship_label, len(users[reach]))
    from_hub = _distances(legs, tuple(hub.tolist()))

    def offset_px(ship: str, reach: _Reach) -> float:
        bundle = users[frozenset(reach)]
        outwards = 1 if from_hub.get(reach[0], 0) <= from_hub.get(reach[1], 0) else -1
        return (
            outwards * (bundle[ship] - (len(bundle) - 1) / 2) * min(track_px + 0.3, _BUNDLE_PX / len(bundle))
        )

    return [[offset_px(leg.voyage.ship_label, reach) for reach in _reaches(leg)] for leg in legs]


def _once_each(legs: Sequence[Leg]) -> list[Leg]:
    alike: dict[object, list[Leg]] = defaultdict(list)
    for leg in legs:
        alike[leg.voyage.ship_label, frozenset(map(tuple, leg.line[[0, -1]].tolist()))].append(leg)
    return [replace(first, again=tuple(leg.voyage for leg in rest)) for first, *rest in alike.values()]


def _distances(legs: Sequence[Leg], origin: _Point) -> dict[_Point, float]:
    """Along the legs, to each of their points."""
    beside = defaultdict(set)
    for one, other in (reach for leg in legs for reach in _reaches(leg)):
        beside[one].add(other)
        beside[other].add(one)
    found: dict[_Point, float] = {}
    waiting = [(0.0, origin)]
    while waiting:
        distance, point = heappop(waiting)
        if point not in found:
            found[point] = distance
            for other in beside[point]:
                heappush(waiting, (distance + math.dist(point, other), other))
    return found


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

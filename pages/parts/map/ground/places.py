"""A point for every port and source, whether or not the scenario gives it a position."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.sparse.csgraph import shortest_path

from core.arrays import Flags, Floats
from core.geo import delta
from core.geo.sphere import as_points
from core.network import HUB, Network
from pages.parts.caching import per_network
from pages.parts.map.ground.view import flatten

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # turns that never point the same way twice


@dataclass(frozen=True, eq=False)
class Places:
    ports: Floats  # flattened
    sources: Floats
    true_ports: Flags  # drawn where the scenario says they are
    true_sources: Flags
    in_delta: bool

    @property
    def is_schematic(self) -> bool:
        return not self.true_ports.any()


@cache
def charted() -> Floats:
    """The south-west and north-east corners of the built-in backdrop."""
    shore = np.array(delta.water()["features"][0]["geometry"]["coordinates"][0])[:, ::-1]
    return np.array([shore.min(axis=0), shore.max(axis=0)])


@per_network
def places_of(network: Network) -> Places:
    """A real map when at least half the ports have positions, and otherwise a schematic."""
    positions = as_points(port.position for port in network.ports)
    source_positions = as_points(source.position for source in network.sources)
    known = ~np.isnan(positions[:, 0])
    if not known.all() and (known.mean() < 0.5 or len(np.unique(positions[known], axis=0)) < 2):
        known[:], source_positions[:] = False, np.nan
    ports, sources = flatten(positions), flatten(source_positions)
    if not known.all():
        ports = _by_distance(ports, known, _spacing(network))
    known_sources = ~np.isnan(sources[:, 0])
    sources[~known_sources] = _beside_ports(network, ports, ~known_sources)
    inside = ((positions >= charted()[0]) & (positions <= charted()[1])).all(axis=1)
    return Places(ports, sources, known, known_sources, bool(known.any() and inside[known].mean() >= 0.5))


def _spacing(network: Network) -> Floats:
    """How far apart to draw ports: their sailing distance, but never on top of each other."""
    nm = np.where(network.allowed, network.nm + 1e-3, np.inf)
    nm = shortest_path(nm, directed=False)
    longest = max(nm[np.isfinite(nm)].max(), 1e-3)
    spacing = np.minimum(nm, longest) + longest / 12
    np.fill_diagonal(spacing, 0)
    return np.asarray(spacing)


def _by_distance(points: Floats, known: Flags, spacing: Floats) -> Floats:
    """Stress majorisation (Gansner, Koren and North), with the known points held still."""
    turns = np.arange(len(points)) * _GOLDEN_ANGLE
    nudge = np.column_stack([np.cos(turns), np.sin(turns)])  # out of line, where points get stuck
    if known.any():
        apart = np.linalg.norm(points[known, None] - points[known], axis=2)
        spacing = spacing * apart.sum() / spacing[np.ix_(known, known)].sum()
        nearest = points[known][spacing[:, known].argmin(axis=1)]
        points = np.where(known[:, None], points, nearest + nudge * spacing.max() / 10)
    else:
        spacing = spacing / spacing.max(initial=1e-9)
        points = _classical_scaling(spacing) + nudge / 20
    weights = np.divide(1, spacing**2, out=np.zeros_like(spacing), where=spacing > 0)
    totals = np.maximum(weights.sum(axis=1, keepdims=True), 1e-12)
    for _ in range(40):
        x, y = points.T
        push = weights * spacing / np.maximum(np.hypot(x[:, None] - x, y[:, None] - y), 1e-12)
        wanted = (weights @ points + push.sum(axis=1, keepdims=True) * points - push @ points) / totals
        points = np.where(known[:, None], points, (points + wanted) / 2)
    return points


def _classical_scaling(spacing: Floats) -> Floats:
    """The longest axis comes out level, which suits a wide map."""
    squares = spacing**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points = np.zeros((len(spacing), 2))
    points[:, : len(values)] = (vectors * np.sqrt(np.maximum(values, 0)))[:, :-3:-1]
    return np.asarray(points * np.where(points[HUB] > 0, -1, 1))


def _beside_ports(network: Network, ports: Floats, sources: Flags) -> Floats:
    """Each source near the port it trucks to most cheaply, so that it stays put from plan to plan."""
    step = max(np.ptp(ports, axis=0).max(), 0.05) / 18 / max(len(ports) / 20, 1) ** 0.5
    points, taken = np.empty((sources.sum(), 2)), np.zeros(len(ports))
    to_feeders = network.lane_cost[sources].copy()
    to_feeders[:, HUB] = np.inf  # the road is the last resort
    homes = to_feeders.argmin(axis=1)
    crowds = np.bincount(homes, minlength=len(ports))
    for row, port in enumerate(homes):
        turn = 2 + taken[port] * _GOLDEN_ANGLE
        reach = step * math.sqrt(1 + taken[port] / max(6, crowds[port] / 14))
        points[row] = ports[port] + reach * np.array([math.cos(turn), math.sin(turn)])
        taken[port] += 1
    return points

"""Shortest routes along the delta's waterways."""

from collections import defaultdict
from collections.abc import Hashable
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.arrays import Floats, Ints
from core.geo import delta
from core.geo.sphere import KM_PER_NM, Position, as_points, great_circle_km

# The charted lines are themselves a few km off in places. Farther out, a port is on some other water.
NEAR_KM = 5.0


@cache
def _chart() -> tuple[Floats, Ints, Floats]:
    """Every bend of every channel, the straight reaches between them, and each reach's miles."""
    numbers: dict[Hashable, int] = {}
    bends: list[Position] = []
    reaches: list[tuple[int, int]] = []
    reach_nm: list[float] = []
    for channel, feature in enumerate(delta.channels()["features"]):
        about = feature["properties"]
        line = np.array(feature["geometry"]["coordinates"])[:, ::-1]
        # Channels meet only at named nodes: two that merely cross are not joined.
        keys = [about["from"], *((channel, bend) for bend in range(1, len(line) - 1)), about["to"]]
        for key, (lat, lon) in zip(keys, line, strict=True):
            if numbers.setdefault(key, len(numbers)) == len(bends):
                bends.append((lat, lon))
        reach_km = great_circle_km(line[:-1], line[1:])
        reaches += pairwise(numbers[key] for key in keys)
        reach_nm += list(reach_km * about["nm"] / reach_km.sum())
    return np.array(bends), np.array(reaches), np.array(reach_nm)


def _nearest_reach(point: Floats) -> tuple[int, float, Floats]:
    """The reach nearest to a point, the share of the way along it, and the spot itself."""
    bends, reaches, _ = _chart()
    flatten = np.array([1.0, np.cos(np.radians(point[0]))])
    starts, spans = bends[reaches[:, 0]], bends[reaches[:, 1]] - bends[reaches[:, 0]]
    lengths = np.maximum(((spans * flatten) ** 2).sum(axis=1), 1e-18)
    shares = np.clip(((point - starts) * spans * flatten**2).sum(axis=1) / lengths, 0, 1)
    spots = starts + shares[:, None] * spans
    reach = int((((spots - point) * flatten) ** 2).sum(axis=1).argmin())
    return reach, float(shares[reach]), spots[reach]


class Waterways:
    """The chart with some ports joined to it, each at the nearest point of the nearest channel."""

    def __init__(self, positions: tuple[Position | None, ...]) -> None:
        bends, reaches, reach_nm = _chart()
        points = as_points(positions)
        count = len(points)
        # Vertices: the ports, the spots where they join, then the chart's bends.
        self._vertices = np.vstack([points, points, bends])
        links = [(a + 2 * count, b + 2 * count, nm) for (a, b), nm in zip(reaches, reach_nm, strict=True)]
        joins: dict[int, list[tuple[float, int]]] = defaultdict(list)
        self.near = np.zeros(count, dtype=bool)
        for port in np.flatnonzero(~np.isnan(points[:, 0])):
            reach, share, spot = _nearest_reach(points[port])
            if (off_km := float(great_circle_km(points[port], spot))) <= NEAR_KM:
                self.near[port] = True
                self._vertices[count + port] = spot
                links.append((port, count + port, off_km / KM_PER_NM))
                joins[reach].append((share, int(count + port)))
        for reach, spots in joins.items():
            first, last = reaches[reach] + 2 * count
            stops = [(0.0, first), *sorted(spots), (1.0, last)]
            links += [(a, b, (end - start) * reach_nm[reach]) for (start, a), (end, b) in pairwise(stops)]
        tails, heads, nm = map(np.array, zip(*links, strict=True))
        # A sparse graph takes a length of zero for no link.
        graph = csr_array((nm + 1e-12, (tails, heads)), shape=(len(self._vertices),) * 2)
        distances, self._before = dijkstra(
            graph, directed=False, indices=np.arange(count), return_predecessors=True
        )
        self.nm: Floats = np.where(np.isfinite(distances[:, :count]), distances[:, :count], np.nan)
        """Miles between the ports; NaN where either is not near a channel."""

    def route(self, origin: int, destination: int) -> list[Position]:
        """The line sailed between two ports with positions: straight where the chart has none."""
        path = [destination]
        while not np.isnan(self.nm[origin, destination]) and path[-1] != origin:
            path.append(int(self._before[origin, path[-1]]))
        line = [(float(lat), float(lon)) for lat, lon in self._vertices[[origin, *reversed(path)]]]
        return [line[0], *(point for before, point in pairwise(line) if point != before)]


@lru_cache(maxsize=8)
def waterways_between(positions: tuple[Position | None, ...]) -> Waterways:
    return Waterways(positions)

"""A likely course round the coasts between sea ports, for the eye alone: no distance comes from it."""

from itertools import product

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage, sparse
from scipy.sparse.csgraph import dijkstra

from core.arrays import Flags, Floats
from core.network import Network
from pages.parts.caching import per_network
from pages.parts.map.ground.places import places_of
from pages.parts.map.ground.view import View, flatten
from pages.parts.map.ground.water import water_around

_CELLS = 200  # across the chart
_MOST_PORTS = 60
_MOST_INLAND_CELLS = 4  # a port further from the sea is on a river, which the chart does not have
_LAND_COST = 25  # finite, so that a course can leave an estuary that is narrower than a cell
_EASING_CELLS = 3
_MOST_DETOUR = 1.4  # over the scenario's own distance; past that, the vessels know a canal
_STEPS = [step for step in product(range(3), range(-2, 3)) if step > (0, 0) and np.gcd(*step) == 1]


class Courses:
    def __init__(self, view: View, sea: Flags, ports: Floats, nm: Floats) -> None:
        self._view, self._ports, self._nm = view, ports, nm
        self._cells = np.ravel_multi_index(tuple(_cells_of(view, ports).T), sea.shape)
        # Open water is cheapest, which keeps a course off the shore and makes neighbours share it.
        offshore = ndimage.distance_transform_edt(sea)
        self._graph = _graph(np.where(sea, 1 + 2 / np.maximum(offshore, 1), _LAND_COST))
        self._trees: dict[int, np.ndarray] = {}

    def between(self, origin: int, destination: int) -> Floats:
        """Flattened, and the same both ways."""
        if origin > destination:
            return self.between(destination, origin)[::-1]
        if origin not in self._trees:
            self._trees[origin] = dijkstra(self._graph, False, self._cells[origin], True)[1]
        cells, ends = [self._cells[destination]], self._ports[[origin, destination]]
        while cells[-1] != self._cells[origin]:
            cells.append(self._trees[origin][cells[-1]])
        pixels = np.column_stack(np.unravel_index(cells[::-1], (_CELLS, _CELLS))) - (_CELLS - 1) / 2
        pixels = ndimage.uniform_filter1d(pixels, _EASING_CELLS, axis=0, mode="nearest").round(3)
        sailed_nm = np.linalg.norm(np.diff(pixels, axis=0), axis=1).sum() * self._view.metres_per_px / 1852
        if sailed_nm > _MOST_DETOUR * self._nm[origin, destination]:
            return ends
        return np.vstack([ends[0], pixels[1:-1] / 2**self._view.zoom + self._view.centre, ends[1]])


@per_network
def courses_of(network: Network) -> Courses | None:
    """None unless every port is on a charted coast."""
    places = places_of(network)
    if places.in_delta or not places.true_ports.all() or not 1 < len(places.ports) <= _MOST_PORTS:
        return None
    low, high = places.ports.min(axis=0), places.ports.max(axis=0)
    zoom = float(np.log2(_CELLS / max(1.5 * (high - low).max(), 1e-9)))
    view = View((low + high) / 2, zoom, np.array([_CELLS, _CELLS], dtype=float))
    if (water := water_around(places, view)) is None:
        return None
    picture = Image.new("1", (_CELLS, _CELLS))
    pen = ImageDraw.Draw(picture)
    for rings in water["features"][0]["geometry"]["coordinates"]:
        for place, ring in enumerate(rings):
            points = view.pixels(flatten(np.array(ring)[:, ::-1])) + (_CELLS - 1) / 2
            pen.polygon(points.round().ravel().tolist(), fill=place == 0)
    sea = np.array(picture).T
    inland = ndimage.distance_transform_edt(~sea)[tuple(_cells_of(view, places.ports).T)]
    return (
        Courses(view, sea, places.ports, network.nm)
        if sea.any() and inland.max() <= _MOST_INLAND_CELLS
        else None
    )


def _cells_of(view: View, points: Floats) -> np.ndarray:
    return np.asarray((view.pixels(points) + _CELLS / 2).astype(int))


def _graph(cost: Floats) -> sparse.csr_array:
    """Each cell joined to its sixteen neighbours, a knight's move away at most."""
    x, y = np.mgrid[: _CELLS - 2, 2 : _CELLS - 2].reshape(2, -1)
    lengths = [np.hypot(east, north) * (cost[x, y] + cost[x + east, y + north]) for east, north in _STEPS]
    ends = [(x + east) * _CELLS + y + north for east, north in _STEPS]
    edges = np.tile(x * _CELLS + y, len(_STEPS)), np.concatenate(ends)
    return sparse.csr_array((np.concatenate(lengths), edges), shape=(cost.size, cost.size))

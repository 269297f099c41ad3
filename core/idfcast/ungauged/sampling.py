"""Values between the points of a grid or a network."""

import numpy as np
from scipy.spatial import KDTree

from idfcast.stats.spatial import EARTH_RADIUS_KM
from idfcast.values.arrays import Bools, Floats, Ints
from idfcast.values.grid import Raster


def in_space_km(lat: Floats, lon: Floats) -> Floats:
    """Places as `[place, 3]`. Straight lines between them keep every covariance valid on the globe."""
    north, east = np.radians(lat), np.radians(lon)
    direction = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], -1)
    return np.asarray(EARTH_RADIUS_KM * direction)


def nearest(tree: KDTree, places_km: Floats, count: int) -> tuple[Floats, Ints]:
    """Distances and indexes as `[place, neighbour]`, of fewer than `count` if there are no more."""
    distances_km, index = tree.query(places_km, list(range(1, min(count, tree.n) + 1)))
    return np.asarray(distances_km), np.asarray(index, dtype=np.int64)


def inverse_square(distances_km: Floats) -> Floats:
    weights = 1 / np.maximum(distances_km, 1e-3) ** 2
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


class Sampler:
    """A raster at any place: bilinear on a regular grid, and otherwise by inverse distance over four cells.

    A cell with no data takes its nearest neighbour's, and a place off the grid takes the nearest edge's.
    """

    def __init__(self, raster: Raster) -> None:
        self._raster = raster
        self.lat, self.lon = (axis.ravel() for axis in raster.grid.centres())
        layers = raster.values.reshape(-1, self.lat.size)
        self._cells = np.flatnonzero(~np.isnan(layers).any(axis=0))
        self._tree = KDTree(in_space_km(self.lat[self._cells], self.lon[self._cells]))
        self._filled = self._cells[nearest(self._tree, in_space_km(self.lat, self.lon), 1)[1][:, 0]]
        self._layers = layers

    def covers(self, lat: Floats, lon: Floats) -> Bools:
        return nearest(self._tree, in_space_km(lat, lon), 1)[0][:, 0] <= self._raster.reach_km

    def at(self, lat: Floats, lon: Floats) -> Floats:
        """`[place, layer]`."""
        cells, weights = self.stencil(lat, lon)
        return np.asarray(np.einsum("lpc,pc->pl", self._layers[:, cells], weights))

    def stencil(self, lat: Floats, lon: Floats) -> tuple[Ints, Floats]:
        """The cells that each place rests on, as flat indexes, and their weights."""
        grid = self._raster.grid
        if not grid.regular or min(grid.shape) < 2:
            distances_km, index = nearest(self._tree, in_space_km(lat, lon), 4)
            return self._cells[index], inverse_square(distances_km)
        (row, north), (column, east) = _position(grid.lat[:, 0], lat), _position(grid.lon[0], lon)
        corners = [(0, 0), (0, 1), (1, 0), (1, 1)]
        cells = np.stack([(row + y) * grid.shape[1] + column + x for y, x in corners], axis=-1)
        weights = np.stack([(north if y else 1 - north) * (east if x else 1 - east) for y, x in corners], axis=-1)
        return self._filled[cells], weights


def _position(axis: Floats, values: Floats) -> tuple[Ints, Floats]:
    position = np.interp(values, axis, np.arange(axis.size))
    before = np.minimum(position.astype(np.int64), axis.size - 2)
    return before, position - before

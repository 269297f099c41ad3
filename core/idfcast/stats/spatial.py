"""Distances on the globe, and inverse-distance interpolation (Schardong et al. 2022, 3.1.4)."""

import math
from functools import reduce
from operator import add

import numpy as np

from idfcast.values.arrays import Bools, Floats, Ints
from idfcast.values.grid import Grid
from idfcast.values.place import Box, Point

EARTH_RADIUS_KM = 6371.0088
KM_PER_DEGREE = EARTH_RADIUS_KM * math.pi / 180


def great_circle_km(lat: Floats | float, lon: Floats | float, to_lat: Floats, to_lon: Floats) -> Floats:
    north = np.sin(np.radians(to_lat - lat) / 2)
    east = np.sin(np.radians(to_lon - lon) / 2)
    haversine = north**2 + np.cos(np.radians(lat)) * np.cos(np.radians(to_lat)) * east**2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0))))


def widened(box: Box, margin_km: float) -> Box:
    """A box that holds every place within the margin of this one, rounded outward."""
    margin_deg = margin_km / KM_PER_DEGREE
    south, north = max(box.south - margin_deg, -90.0), min(box.north + margin_deg, 90.0)
    across_deg = margin_deg / max(math.cos(math.radians(max(-south, north))), 1e-6)
    west, east = max(box.west - across_deg, -180.0), min(box.east + across_deg, 180.0)
    return Box(
        *(math.floor(edge * 1e4) / 1e4 for edge in (west, south)),
        *(math.ceil(edge * 1e4) / 1e4 for edge in (east, north)),
    )


def inverse_squares(distances_km: Floats) -> Floats:
    return np.asarray(1 / np.maximum(distances_km, 1e-6) ** 2)  # A place on a cell's centre takes that cell.


def inverse_distance_mean(values: Floats, distances_km: Floats) -> Floats:
    """The mean over the last axis, weighted by inverse squared distance. NaN takes no weight."""
    present = ~np.isnan(values)
    if present.all() and distances_km.ndim == 1:  # numpy is several times slower to sum along so short an axis.
        shares = inverse_squares(distances_km).tolist()
        return np.asarray(reduce(add, (values[..., at] * one for at, one in enumerate(shares))) / reduce(add, shares))
    weights = present * inverse_squares(distances_km)
    with np.errstate(invalid="ignore"):
        return np.asarray((np.where(present, values, 0.0) * weights).sum(axis=-1) / weights.sum(axis=-1))


def nearest_cells(grid: Grid, usable: Bools, point: Point, count: int, reach_km: float) -> tuple[Ints, Ints, Floats]:
    """Rows, columns and distances of up to `count` usable cells within reach, nearest first."""
    reach_deg = reach_km / KM_PER_DEGREE
    narrowest = math.cos(math.radians(min(abs(point.lat) + reach_deg, 90.0)))
    east_deg = np.abs((grid.lon - point.lon + 180) % 360 - 180)
    close = (np.abs(grid.lat - point.lat) <= reach_deg) & (east_deg * narrowest <= reach_deg)
    rows, columns = np.nonzero(close & usable)
    lat, lon = grid.centres()
    distances_km = great_circle_km(point.lat, point.lon, lat[rows, columns], lon[rows, columns])
    order = np.argsort(distances_km.round(6), kind="stable")[:count]
    order = order[distances_km[order] <= reach_km]
    return rows[order], columns[order], distances_km[order]


def nearest_cells_of_each(
    grid: Grid, usable: Bools, lat: Floats, lon: Floats, count: int, reach_km: float
) -> list[tuple[Ints, Ints, Floats]]:
    """What `nearest_cells` gives at each place. On a regular grid, only a window around each is searched."""
    if not grid.regular:
        return [nearest_cells(grid, usable, Point(*one), count, reach_km) for one in zip(lat, lon, strict=True)]
    reach_deg, north, east = reach_km / KM_PER_DEGREE, lat[:, None], lon[:, None]
    narrowest = np.cos(np.radians(np.minimum(np.abs(north) + reach_deg, 90.0)))
    windows = (
        np.abs(grid.lat.T - north) <= reach_deg,
        np.abs((grid.lon - east + 180) % 360 - 180) * narrowest <= reach_deg,
    )
    y, x = (np.argsort(~close, axis=1, kind="stable")[:, : close.sum(axis=1).max(initial=1)] for close in windows)
    rows, columns = (one.reshape(lat.size, -1) for one in np.broadcast_arrays(y[:, :, None], x[:, None]))
    distances_km = great_circle_km(north, east, grid.lat[rows, 0], grid.lon[0, columns])
    distances_km[~usable[rows, columns]] = np.inf
    order = np.argsort(distances_km.round(6), axis=1, kind="stable")[:, :count]
    found = zip(*(np.take_along_axis(one, order, 1) for one in (rows, columns, distances_km)), strict=True)
    return [(y[within], x[within], km[within]) for y, x, km in found for within in [km <= reach_km]]

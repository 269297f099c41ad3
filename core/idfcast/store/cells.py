"""Where a Zarr group's cells lie, and which of them have data."""

from functools import lru_cache

import numpy as np

from idfcast.store.chunks import Whole, read_whole
from idfcast.store.objects import Objects
from idfcast.threads import concurrently
from idfcast.values.arrays import Bools
from idfcast.values.grid import Grid


def cell_dimensions(grid: Grid) -> tuple[str, str]:
    return ("lat", "lon") if grid.regular else ("y", "x")


def cell_arrays(grid: Grid, has_data: Bools) -> dict[str, Whole]:
    dimensions = cell_dimensions(grid)
    lat, lon = (grid.lat[:, 0], grid.lon[0]) if grid.regular else grid.centres()
    return {
        "lat": Whole(("lat",) if grid.regular else dimensions, lat.astype("<f8"), {"units": "degrees_north"}),
        "lon": Whole(("lon",) if grid.regular else dimensions, lon.astype("<f8"), {"units": "degrees_east"}),
        "has_data": Whole(dimensions, has_data),
    }


@lru_cache(maxsize=256)
def read_grid(objects: Objects, key: str, rows: int, columns: int, regular: bool) -> tuple[Grid, Bools]:
    layouts = [
        ("lat", (rows,) if regular else (rows, columns), "<f8"),
        ("lon", (columns,) if regular else (rows, columns), "<f8"),
        ("has_data", (rows, columns), "?"),
    ]
    lat, lon, has_data = concurrently(lambda array: read_whole(objects, f"{key}/{array[0]}", *array[1:]), layouts)
    return Grid(lat[:, np.newaxis], lon[np.newaxis]) if regular else Grid(lat, lon), has_data

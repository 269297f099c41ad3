"""The ungauged grid's cells, and which of them count as Canada."""

from importlib.resources import files

import numpy as np

from idfcast.values.arrays import Bools, Floats
from idfcast.values.grid import Grid

# 11 km tall. 12 km wide in the south, and 8 km at 60° north.
LATTICE = Grid(np.linspace(41.4, 83.4, 421).round(2)[:, None], np.linspace(-141.3, -52.05, 596).round(2)[None])


def land_mask(station_lat: Floats, station_lon: Floats) -> Bools:
    """Every cell that touches Canada, two more out to sea, and those around any station."""
    mask = np.zeros(LATTICE.shape, dtype=bool)
    lines = (files("idfcast.refresh") / "land_mask.txt").read_text().splitlines()[1:]
    for row, line in zip(mask, lines, strict=True):
        for start, stop in np.array(line.split(), int).reshape(-1, 2):
            row[start:stop] = True
    for lat, lon in zip(station_lat, station_lon, strict=True):
        mask[np.ix_(np.abs(LATTICE.lat[:, 0] - lat) <= 0.1, np.abs(LATTICE.lon[0] - lon) <= 0.15)] = True
    return mask

"""The cells of a gridded dataset."""

from dataclasses import dataclass

import numpy as np

from idfcast.values.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Grid:
    """Cell centres in degrees, which broadcast to `[y, x]`: a column and a row on a regular grid."""

    lat: Floats
    lon: Floats

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = np.broadcast_shapes(self.lat.shape, self.lon.shape)
        return rows, columns

    @property
    def regular(self) -> bool:
        return bool(self.lat.shape[1] == 1 and self.lon.shape[0] == 1)

    def centres(self) -> tuple[Floats, Floats]:
        return np.broadcast_to(self.lat, self.shape), np.broadcast_to(self.lon, self.shape)


@dataclass(frozen=True, eq=False)
class Raster:
    """`values[layer, y, x]`: a layer for each of `years`, or just one. It speaks for places within `reach_km`."""

    grid: Grid
    values: Floats
    years: Ints | None
    reach_km: float

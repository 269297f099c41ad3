"""A grid method set to work on one version of the stations."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree
from threadpoolctl import threadpool_limits

from idfcast.errors import InputError, NotFoundError, TooLargeError
from idfcast.refresh.land import LATTICE, land_mask
from idfcast.store.catalogue import STATIONS, read_catalogue
from idfcast.store.grid import SIDE
from idfcast.store.manifest import Dataset, GridPart
from idfcast.store.objects import Objects
from idfcast.store.opening import Store
from idfcast.ungauged import grid_method
from idfcast.ungauged.model import Inputs, Model
from idfcast.ungauged.network import Network, gather
from idfcast.ungauged.sampling import Sampler, in_space_km, nearest
from idfcast.ungauged.tables import DURATIONS_MIN, KNOTS_YR
from idfcast.ungauged.validation import cross_validate
from idfcast.values.arrays import Bools, Floats
from idfcast.values.caveat import Caveat, listed
from idfcast.values.place import Box
from idfcast.values.validation import Validation

TILE = 8 * SIDE
MIN_STATIONS = 10
MAX_STATIONS = 4000  # Kriging takes time as the cube of their number.


def live_stations(objects: Objects) -> Dataset:
    if (stations := Store(objects).live().get(STATIONS)) is None:
        raise NotFoundError(
            "The grid is made from stations. Load them with `idfcast refresh stations`.", code="no-stations"
        )
    return stations


class Fitting:
    def __init__(self, method: str, stations: Dataset, inputs: Inputs) -> None:
        self._method, self.stations, self._inputs = method, stations, inputs
        listings = read_catalogue(stations).values()
        if len(listings) > MAX_STATIONS:
            raise TooLargeError(f"A grid can be made from at most {MAX_STATIONS} stations.")
        self._network: Network = gather((one.station, one.maxima, one.listed_years) for one in listings)
        if (complete := int(self._network.complete.sum())) < MIN_STATIONS:
            raise InputError(
                f"A grid needs {MIN_STATIONS} stations with all nine durations, and there are {complete}. "
                "Load Canada's with `idfcast refresh stations`.",
                code="too-few-stations",
            )
        self.land = land_mask(*np.array([(one.station.lat, one.station.lon) for one in listings]).T)
        rows, columns = LATTICE.shape
        corners = [(row, column) for row in range(0, rows, TILE) for column in range(0, columns, TILE)]
        self.corners = [(y, x) for y, x in corners if self.land[y : y + TILE, x : x + TILE].any()]

    @cached_property
    def model(self) -> Model:
        with threadpool_limits(1):  # numpy's and scipy's thread pools fight over small matrices.
            return grid_method(self._method)(self._network, self._inputs)

    def cross_validate(self) -> Validation:
        with threadpool_limits(1):
            return cross_validate(self._method, self._network, self._inputs)

    def station_km(self, lat: Floats, lon: Floats) -> Floats:
        stations = KDTree(in_space_km(self._network.lat, self._network.lon))
        return np.minimum(nearest(stations, in_space_km(lat, lon), 1)[0][:, 0], 6000)

    def part(self, key: str, sources: tuple[str, ...], has_data: Bools, has_intervals: bool) -> GridPart:
        lat, lon = (axis[has_data] for axis in LATTICE.centres())
        return GridPart(
            key=key,
            method=self._method,
            pool=self._inputs.pool,
            sources=sources,
            predictors=tuple(self._inputs.predictors),
            stations_version=self.stations.version,
            stations=len(self._network.stations),
            first_year=int(self._network.years[0]),
            last_year=int(self._network.years[-1]),
            durations_min=tuple(DURATIONS_MIN.tolist()),
            return_periods_yr=tuple(KNOTS_YR.tolist()),
            rows=LATTICE.shape[0],
            columns=LATTICE.shape[1],
            coverage=Box(float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max())),
            has_intervals=has_intervals,
        )

    def uncovered(self) -> Iterator[Caveat]:
        lat, lon = (axis[self.land][::20] for axis in LATTICE.centres())
        shares = {name: 1 - Sampler(raster).covers(lat, lon).mean() for name, raster in self._inputs.predictors.items()}
        if short := [name for name, share in shares.items() if share > 0.005]:
            yield Caveat(
                "predictors-short",
                f"Up to {max(shares.values()):.0%} of the grid lies outside these predictors: {listed(short, 3)}.",
            )

"""IDF_CC's ungauged method (Schardong et al. 2022, 3.3.2 to 3.3.5).

Each station gets a support-vector regression from annual predictors to annual maxima. Each reanalysis cell takes its
nearest station's, and a GEV through the predicted maxima is then corrected toward the stations' own curves.
Regressions are fitted when first needed, so leaving a station out refits only its surroundings.
"""

from functools import cache

import numpy as np
from scipy.spatial import Delaunay, KDTree, QhullError
from sklearn.svm import SVR

from idfcast.curves.screening import MIN_YEARS
from idfcast.curves.uncrossing import uncrossed
from idfcast.errors import InputError
from idfcast.stats.gev import fit_gev
from idfcast.ungauged.model import Inputs, Prediction
from idfcast.ungauged.network import Network
from idfcast.ungauged.relevance import relevant
from idfcast.ungauged.sampling import Sampler, in_space_km, nearest
from idfcast.ungauged.tables import DURATIONS_MIN, KNOTS_YR
from idfcast.values.arrays import Floats, Ints
from idfcast.values.grid import Raster

REFERENCE = "P-mean"


class Atmosphere:
    """The annual predictors over the years that they all have, with the reference first."""

    def __init__(self, inputs: Inputs) -> None:
        annual = {
            name: (raster, raster.years) for name, raster in inputs.predictors.items() if raster.years is not None
        }
        if REFERENCE not in annual or len(annual) < len(inputs.predictors):
            raise InputError(
                "The svm method needs predictors that vary by year, with precipitation among them. Give daily or "
                "annual reanalysis files with --predictors, or use --method kriging.",
                code="no-predictors",
            )
        self.names = sorted(annual, key=lambda name: (name != REFERENCE, name))
        self.years = np.array(
            sorted(set.intersection(*(set(years.tolist()) for _, years in annual.values()))), np.int64
        )
        if self.years.size < MIN_YEARS:
            raise InputError(
                f"The predictors share {self.years.size} complete years, and svm needs {MIN_YEARS}.",
                code="no-predictors",
            )
        self.samplers = [
            Sampler(Raster(raster.grid, raster.values[np.isin(years, self.years)], self.years, raster.reach_km))
            for raster, years in map(annual.__getitem__, self.names)
        ]

    def at(self, lat: Floats, lon: Floats) -> Floats:
        """`[place, year, predictor]`."""
        return np.stack([sampler.at(lat, lon) for sampler in self.samplers], axis=-1)


class Svm:
    def __init__(self, network: Network, atmosphere: Atmosphere, pool: int) -> None:
        self._atmosphere, self._pool = atmosphere, pool
        self._cells = atmosphere.samplers[0]
        _, theirs, ours = np.intersect1d(network.years, atmosphere.years, return_indices=True)
        maxima_mm = np.full((*network.counts.shape, atmosphere.years.size), np.nan)
        maxima_mm[..., ours] = network.depth_mm[..., theirs]
        usable = (np.count_nonzero(~np.isnan(maxima_mm), axis=-1) >= MIN_YEARS).all(axis=1)
        usable &= self._cells.covers(network.lat, network.lon)
        if not usable.any():
            raise InputError(
                f"No station within the predictors' area has {MIN_YEARS} years of every duration in "
                f"{atmosphere.years[0]}-{atmosphere.years[-1]}. Give predictors for more years, or a wider area.",
                code="no-predictors",
            )
        self._network, self._maxima_mm = network.take(usable), maxima_mm[usable]
        self._tree = KDTree(in_space_km(self._network.lat, self._network.lon))
        self._regressions = cache(self._fit_station)
        self._preliminary: dict[int, Floats] = {}

    def predict(self, lat: Floats, lon: Floats) -> Prediction:
        log_depth = np.full((lat.size, DURATIONS_MIN.size, KNOTS_YR.size), np.nan)
        if (covered := self._cells.covers(lat, lon)).any():
            lat, lon = lat[covered], lon[covered]
            depth_mm = self._preliminary_at(lat, lon) * self._corrections(lat, lon)
            log_depth[covered] = uncrossed(DURATIONS_MIN, np.log(depth_mm))
        return Prediction(log_depth)

    def predict_each_without_itself(self, network: Network, rows: Ints) -> Prediction:
        found = [
            Svm(network.take(np.arange(len(network.stations)) != row), self._atmosphere, self._pool)
            .predict(network.lat[[row]], network.lon[[row]])
            .log_depth
            for row in rows
        ]
        return Prediction(np.concatenate(found))

    def _fit_station(self, station: int) -> list["_Regression"]:
        """Steps 2 and 3, for each duration: choose predictors at the station, and fit to its pool."""
        pooled = nearest(self._tree, self._tree.data[[station]], self._pool)[1][0]
        pooled = np.append(station, pooled[pooled != station])[: self._pool]
        predictors = self._atmosphere.at(self._network.lat[pooled], self._network.lon[pooled])
        return [_Regression(predictors, maxima_mm) for maxima_mm in np.moveaxis(self._maxima_mm[pooled], 1, 0)]

    def _preliminary_at(self, lat: Floats, lon: Floats) -> Floats:
        """Step 4 at the reanalysis cells around each place, interpolated to it."""
        cells, weights = self._cells.stencil(lat, lon)
        new = np.setdiff1d(cells, list(self._preliminary)).astype(np.int64)
        owners = nearest(self._tree, in_space_km(self._cells.lat[new], self._cells.lon[new]), 1)[1][:, 0]
        for station in np.unique(owners).tolist():
            own = new[owners == station]
            predictors = self._atmosphere.at(self._cells.lat[own], self._cells.lon[own])
            maxima_mm = np.stack([regression.predict(predictors) for regression in self._regressions(station)], axis=1)
            self._preliminary.update(zip(own.tolist(), _table(maxima_mm), strict=True))
        tables = np.array([[self._preliminary[cell] for cell in around] for around in cells.tolist()])
        return np.asarray(np.einsum("pcdk,pc->pdk", tables, weights))

    def _corrections(self, lat: Floats, lon: Floats) -> Floats:
        """Step 5: observed over modelled, linear within each triangle of stations, and the nearest's outside."""
        network = self._network
        corners = nearest(self._tree, in_space_km(lat, lon), 1)[1].repeat(3, axis=1)
        weights = np.full(corners.shape, 1 / 3)
        try:
            mesh = Delaunay(_flattened(network.lat, network.lon))
        except QhullError:
            pass  # Under three stations, or all in a line.
        else:
            places = _flattened(lat, lon)
            triangles = mesh.find_simplex(places)
            inside = triangles >= 0
            transform = mesh.transform[triangles[inside]]
            shares = np.einsum("pij,pj->pi", transform[:, :2], places[inside] - transform[:, 2])
            corners[inside] = mesh.simplices[triangles[inside]]
            weights[inside] = np.column_stack([shares, 1 - shares.sum(axis=1)])
        used, index = np.unique(corners, return_inverse=True)
        observed_mm = _table(network.depth_mm[used])
        factors = observed_mm / self._preliminary_at(network.lat[used], network.lon[used])
        return np.asarray(np.einsum("pcdk,pc->pdk", factors[index.reshape(corners.shape)], weights))


def fit(network: Network, inputs: Inputs) -> Svm:
    return Svm(network, Atmosphere(inputs), inputs.pool)


class _Regression:
    """As R's kernlab fits by default: all standardised, a radial kernel, C = 1 and epsilon = 0.1."""

    def __init__(self, predictors: Floats, maxima_mm: Floats) -> None:
        known = ~np.isnan(maxima_mm)
        self._chosen = relevant(maxima_mm[0, known[0]], predictors[0, known[0]])
        x, y = predictors[known][:, self._chosen], maxima_mm[known]
        self._centre, self._scale = x.mean(axis=0), np.where(x.std(axis=0) > 0, x.std(axis=0), 1.0)
        self._mean_mm, self._deviation_mm, self._least_mm = y.mean(), y.std(), y.min()
        self._svr = SVR(gamma="auto").fit((x - self._centre) / self._scale, (y - self._mean_mm) / self._deviation_mm)

    def predict(self, predictors: Floats) -> Floats:
        x = (predictors[..., self._chosen] - self._centre) / self._scale
        standard = self._svr.predict(x.reshape(-1, x.shape[-1])).reshape(x.shape[:-1])
        return np.asarray(np.maximum(self._mean_mm + self._deviation_mm * standard, self._least_mm))


def _table(maxima_mm: Floats) -> Floats:
    """GEV depths at the knots, held above half the least value. Far from its training data, a regression is flat."""
    depth_mm = fit_gev(maxima_mm).return_level(KNOTS_YR)
    depth_mm = np.where(np.isfinite(depth_mm), depth_mm, np.nanmean(maxima_mm, axis=-1, keepdims=True))
    return np.asarray(np.maximum(depth_mm, np.nanmin(maxima_mm, axis=-1, keepdims=True) / 2))


def _flattened(lat: Floats, lon: Floats) -> Floats:
    """As seen from above the pole."""
    return in_space_km(lat, lon)[:, :2]

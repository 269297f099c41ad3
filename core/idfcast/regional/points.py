"""The best estimate at places with no gauge."""

import numpy as np
from numpy.typing import ArrayLike

from idfcast.regional import kriging
from idfcast.regional.covariance import least_distances_km, mountain_widening
from idfcast.regional.curves import RegionalCurves
from idfcast.regional.model import RegionalModel
from idfcast.regional.posterior import Posterior
from idfcast.values.arrays import Floats, Ints

_NEAREST_KM = 0.1


def point_curves(model: RegionalModel, lat: ArrayLike, lon: ArrayLike, year: float | None = None) -> RegionalCurves:
    """Curves at one place, or at an array of places, whose shape then leads every result's.

    With no `year`, they are in the climate of the nearest stations' records.
    """
    north, east = np.broadcast_arrays(np.asarray(lat, np.float64), np.asarray(lon, np.float64))
    shape, north, east = north.shape, north.ravel(), east.ravel()
    rows, apart_km = kriging.nearest(model, north, east)
    means, variances = kriging.means(model, north, east), kriging.variances(model, model.gauges, north, east, rows)
    size = means.shape[-1]
    posterior = Posterior.of(
        means.reshape(*shape, size), variances.reshape(*shape, size), model.measured, model.durations_min
    )
    record_year = _record_year(model, rows, apart_km).reshape(shape)
    widening = mountain_widening(north, east, apart_km[:, 0]).reshape(shape)
    return RegionalCurves(model.durations_min, posterior, record_year, widening).in_year(year)


def station_km(model: RegionalModel, lat: ArrayLike, lon: ArrayLike) -> Floats:
    """The distance from each place to the model's nearest station. The model answers however far that is."""
    north, east = np.broadcast_arrays(np.asarray(lat, np.float64), np.asarray(lon, np.float64))
    apart_km = least_distances_km(north.ravel(), east.ravel(), model.gauges.lat, model.gauges.lon)
    metres = np.floor(apart_km * 1000)  # Whole ones, as `kriging.nearest` gives.
    return np.asarray(metres.reshape(north.shape) / 1000)


def record_year(model: RegionalModel, lat: ArrayLike, lon: ArrayLike) -> Floats:
    return _record_year(model, *kriging.nearest(model, np.ravel(lat), np.ravel(lon))).reshape(np.shape(lat))


def _record_year(model: RegionalModel, rows: Ints, apart_km: Floats) -> Floats:
    """The neighbours' middle year, by record length and inverse squared distance. On a gauge, it is that gauge's."""
    weights = model.gauges.recorded.sum(axis=(1, 2))[rows] / np.maximum(apart_km, _NEAREST_KM) ** 2
    return np.asarray(np.average(model.middle_year[rows], axis=1, weights=weights))

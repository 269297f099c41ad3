"""How alike two places' rain should be: by their distance apart, by the mountains, and by their predictors."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from idfcast.ungauged.sampling import Sampler, in_space_km
from idfcast.values.arrays import Floats
from idfcast.values.grid import Raster

RANGES_KM = (40.0, 150.0, 1500.0)
REGIONAL = 1  # The kernel that also pools the growth curve's shape.
# In the western mountains, rain changes fast across the ranges and slowly along them, from northwest to southeast.
ACROSS_RANGES_KM, ALONG_RANGES_KM = 60.0, 150.0
_RANGES = np.diff(in_space_km(np.array([55.0, 49.0]), np.array([-127.4, -120.6])), axis=0)[0]
_ALONG = _RANGES / np.linalg.norm(_RANGES)
_LOG_ABOVE_RATIO = 5


@dataclass(frozen=True, eq=False)
class Places:
    space_km: Floats
    mountains: Floats  # From 0 on the plains to 1 west of the Rockies' front.
    features: Floats  # [place, predictor]


class Features:
    """Predictors on one scale, and held to the range that the stations span, so that none is extrapolated."""

    def __init__(self, predictors: Mapping[str, Raster], lat: Floats, lon: Floats) -> None:
        means = (replace(one, values=one.values.mean(axis=0, keepdims=True), years=None) for one in predictors.values())
        self._samplers = [Sampler(raster) for raster in means]
        values = self._sample(lat, lon)
        self._least, self._most = values.min(axis=0), values.max(axis=0)
        self._logged = (self._least > 0) & (self._most > _LOG_ABOVE_RATIO * self._least)
        values = self._transform(values)
        varies = values.std(axis=0) > 1e-6 * np.abs(values).max(axis=0)
        self._centre = values.mean(axis=0)
        self._scale = np.where(varies, values.std(axis=0) * math.sqrt(max(varies.sum(), 1)), np.inf)

    def places(self, lat: Floats, lon: Floats) -> Places:
        front_lon = -114 - 0.8 * (lat - 49)
        mountains = (1 - np.tanh((lon - front_lon).clip(max=18) / 3)) / 2
        return Places(
            in_space_km(lat, lon), mountains, (self._transform(self._sample(lat, lon)) - self._centre) / self._scale
        )

    def _sample(self, lat: Floats, lon: Floats) -> Floats:
        return np.hstack([np.empty((lat.size, 0)), *(sampler.at(lat, lon) for sampler in self._samplers)])

    def _transform(self, values: Floats) -> Floats:
        held = values.clip(self._least, self._most)
        return np.asarray(np.log(held, where=self._logged, out=held))


def kernels(one: Places, other: Places, dtype: type[np.floating] = np.float64) -> NDArray[Any]:
    """`[kernel, one, other]`."""
    distances_km = cdist(one.space_km, other.space_km).astype(dtype)
    found = [_matern(distances_km / range_km) for range_km in RANGES_KM]
    stretched = (
        places.space_km - np.outer(places.space_km @ _ALONG, _ALONG) * (1 - ACROSS_RANGES_KM / ALONG_RANGES_KM)
        for places in (one, other)
    )
    across = _matern(cdist(next(stretched), next(stretched)).astype(dtype) / ACROSS_RANGES_KM)
    found.append(across * np.outer(one.mountains.astype(dtype), other.mountains.astype(dtype)))
    if one.features.size:
        found += [_matern(cdist(one.features, other.features).astype(dtype)), one.features @ other.features.T]
    return np.stack(found, dtype=dtype)


def kernels_at_zero(places: Places) -> Floats:
    """`[kernel, place]`, between each place and itself."""
    ones = np.ones(len(places.space_km))
    return np.stack(
        [ones] * len(RANGES_KM)
        + [places.mountains**2]
        + [ones, (places.features**2).sum(axis=1)] * bool(places.features.size)
    )


def _matern(distance: NDArray[Any]) -> NDArray[Any]:
    """Smoothness 3/2. The cap keeps single precision clear of denormal numbers, which are very slow."""
    scaled = np.minimum(math.sqrt(3) * distance, 30)
    return np.asarray((1 + scaled) * np.exp(-scaled))

"""How alike two places' rainfall is, and how alike two gauges' sampling errors are."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from idfcast.regional.shared_storms import decays
from idfcast.regional.statistics import BAND, KIND
from idfcast.stats.spatial import EARTH_RADIUS_KM
from idfcast.values.arrays import Bools, Floats, Ints

# The shortest stands for a gauge's own site. Unlike a nugget, it gives a gauge and the point under it one answer.
RANGES_KM = (2.0, 40.0, 150.0, 1500.0)
# The western mountains add more: from valley to slope, and across the ranges, which run from northwest to southeast.
VALLEY_KM, ACROSS_RANGES_KM, ALONG_RANGES_KM = 8.0, 60.0, 150.0
# The model knows nothing of a place's height, so away from a gauge the limits are this much wider in the mountains.
# It is what they need to hold British Columbia's left-out stations' own tables. It changes no depth.
MOUNTAIN_WIDENING = 0.25
# The variance of a level common to all places, for the log index, the log spread and the skewness.
LEVEL_VARIANCE = np.array([0.25, 0.02, 0.001])[KIND]

# Between two records of one instrument, in the years that they share. It stops short of 1 to allow for revisions.
SAME_GAUGE_CORRELATION = 0.97
# A gauge that lacks a statistic stays in the arrays, with so much noise that it says nothing.
SILENT = 1e8
# At this scaled distance, a kernel is under 1e-11.
_SPENT = 30


@dataclass(frozen=True, eq=False)
class Gauges:
    """Places with `noise[gauge, statistic]` and `recorded[gauge, band, year]`.

    Records that share storms because they are one instrument's have the same `original`: the row of the first.
    """

    lat: Floats
    lon: Floats
    noise: Floats
    recorded: Bools
    original: Ints

    def take(self, rows: Ints) -> "Gauges":
        return Gauges(self.lat[rows], self.lon[rows], self.noise[rows], self.recorded[rows], self.original[rows])


def distances_km(lat: Floats, lon: Floats, to_lat: Floats, to_lon: Floats) -> Floats:
    """Chords as `[place, other place]`."""
    return _between(_in_space_km(lat, lon), _in_space_km(to_lat, to_lon))


def least_distances_km(lat: Floats, lon: Floats, to_lat: Floats, to_lon: Floats) -> Floats:
    """Each place's shortest chord. On a sphere, that is to the place with which it has the greatest dot product."""
    one, other = _in_space_km(lat, lon), _in_space_km(to_lat, to_lon)
    nearest = [(block @ other.T).argmax(axis=1) for block in np.array_split(one, len(one) // 256 + 1)]
    return np.asarray(np.sqrt(np.square(one - other[np.concatenate(nearest)]).sum(axis=1)))


def kernels(lat: Floats, lon: Floats, to_lat: Floats, to_lon: Floats) -> Floats:
    """`[kernel, place, other place]`. A statistic's covariance is a weighted sum of these, and its level's variance."""
    one, other = _in_space_km(lat, lon), _in_space_km(to_lat, to_lon)
    apart_km = _between(one, other)
    found = np.empty((len(RANGES_KM) + 2, *apart_km.shape))
    for row, range_km in enumerate((*RANGES_KM, VALLEY_KM)):
        found[row] = _matern(apart_km, range_km)
    found[-1] = _matern(_between(one @ _squeeze(), other @ _squeeze()), ACROSS_RANGES_KM)
    found[-2:] *= np.outer(_mountains(lat, lon), _mountains(to_lat, to_lon))
    return found


class KernelSums:
    """Sums of `kernels` over fixed places, times their `weights[place, statistic]`.

    It is quickest for places that lie together, as each kernel then passes over all that are out of its range.
    """

    def __init__(self, lat: Floats, lon: Floats, weights: Floats) -> None:
        self._space_km, self._weights = _in_space_km(lat, lon), weights
        self._squeezed_km = self._space_km @ _squeeze()
        self._mountain_weights = weights * _mountains(lat, lon)[:, None]

    def at(self, lat: Floats, lon: Floats) -> Floats:
        """`[kernel, place, statistic]`"""
        space_km = _in_space_km(lat, lon)
        apart_km = _between(self._space_km, space_km)
        nearest_km = apart_km.min(axis=1, initial=np.inf)
        found = np.empty((len(RANGES_KM) + 2, lat.size, self._weights.shape[1]))
        for row, range_km in enumerate((*RANGES_KM, VALLEY_KM)):
            near = nearest_km < _SPENT * range_km / math.sqrt(3)
            weights = self._weights if row < len(RANGES_KM) else self._mountain_weights
            found[row] = _matern(apart_km[near], range_km).T @ weights[near]
        near = nearest_km < _SPENT * ALONG_RANGES_KM / math.sqrt(3)
        squeezed_km = _between(self._squeezed_km[near], space_km @ _squeeze())
        found[-1] = _matern(squeezed_km, ACROSS_RANGES_KM).T @ self._mountain_weights[near]
        found[-2:] *= _mountains(lat, lon)[:, None]
        return found


def kernels_at_zero(lat: Floats, lon: Floats) -> Floats:
    """`[kernel, place]`, between each place and itself."""
    return np.stack([np.ones(lat.size)] * len(RANGES_KM) + [_mountains(lat, lon) ** 2] * 2)


def mountain_widening(lat: Floats, lon: Floats, gauge_km: Floats) -> Floats:
    """The factor on the width of a place's limits, given its distance from the nearest gauge."""
    return 1 + MOUNTAIN_WIDENING * _mountains(lat, lon) * (1 - _matern(gauge_km, RANGES_KM[0]))


def noise_covariances(gauges: Gauges, storm_shares: Floats) -> Iterator[Floats]:
    """For each statistic in turn, the covariance of the gauges' sampling errors. It comes from the years they share."""
    apart_km = distances_km(gauges.lat, gauges.lon, gauges.lat, gauges.lon)
    same = gauges.original[:, None] == gauges.original
    _, first, group = np.unique(gauges.original, return_index=True, return_inverse=True)
    # Copies take one place, or no joint distribution would have these correlations.
    nearness = decays(apart_km[np.ix_(first[group], first[group])])
    correlations = {}
    for band, shares in enumerate(storm_shares):
        recorded = gauges.recorded[:, band] / np.sqrt(gauges.recorded[:, band].sum(axis=1, keepdims=True).clip(min=1))
        overlap = recorded @ recorded.T
        storms = np.tensordot(shares, nearness, 1)
        # Two samples' spreads and skewnesses are correlated about as the square of their values are.
        for higher, correlation in enumerate((storms, storms**2)):
            correlations[band, higher] = np.where(same, SAME_GAUGE_CORRELATION, correlation) * overlap
    for noise, band, kind in zip(gauges.noise.T, BAND.tolist(), KIND.tolist(), strict=True):
        error = np.sqrt(np.nan_to_num(noise))
        covariance = correlations[band, min(kind, 1)] * np.outer(error, error)
        np.fill_diagonal(covariance, np.nan_to_num(noise, nan=SILENT))
        yield covariance


def _in_space_km(lat: Floats, lon: Floats) -> Floats:
    north, east = np.radians(lat), np.radians(lon)
    unit = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)
    return np.asarray(EARTH_RADIUS_KM * unit)


def _between(one: Floats, other: Floats) -> Floats:
    squares = np.zeros((len(one), len(other)))
    for ours, theirs in zip(one.T.copy(), other.T.copy(), strict=True):
        steps = ours[:, None] - theirs
        squares += np.square(steps, out=steps)
    return np.sqrt(squares, out=squares)


@cache
def _squeeze() -> Floats:
    """The matrix that shortens distances along the western ranges."""
    along = np.diff(_in_space_km(np.array([55.0, 49.0]), np.array([-127.4, -120.6])), axis=0)[0]
    return np.asarray(np.eye(3) - np.outer(along, along) / (along @ along) * (1 - ACROSS_RANGES_KM / ALONG_RANGES_KM))


def _mountains(lat: Floats, lon: Floats) -> Floats:
    """From 0 on the plains to 1 west of the Rockies' front."""
    return np.asarray((1 - np.tanh((lon + 114 + 0.8 * (lat - 49)).clip(max=18) / 3)) / 2)


def _matern(apart_km: Floats, range_km: float) -> Floats:
    """Smoothness 3/2. The cap keeps products clear of denormal numbers, which are very slow."""
    scaled = np.asarray(apart_km * (-math.sqrt(3) / range_km))
    found = np.exp(scaled.clip(-_SPENT, 0, out=scaled))
    found *= np.subtract(1, scaled, out=scaled)
    return np.asarray(found)

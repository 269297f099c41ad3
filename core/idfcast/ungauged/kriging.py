"""Kriging: a GEV at each place, from L-moments that are each smoothed as far as their noise calls for.

The log mean and the log L-CV of each duration are Gaussian processes, in which a short record counts for less.
L-skewness is too noisy for that, and is pooled from the region and the country.
"""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from idfcast.curves.uncrossing import uncrossed
from idfcast.stats.gev import gev_from_lmoments
from idfcast.stats.lmoments import LMoments
from idfcast.ungauged.kernels import REGIONAL, Features, kernels, kernels_at_zero
from idfcast.ungauged.model import Inputs, Prediction
from idfcast.ungauged.network import Network
from idfcast.ungauged.process import Prior, Process, likeliest_variances
from idfcast.ungauged.tables import DURATIONS_MIN, KNOTS_YR
from idfcast.values.arrays import Floats, Ints

# The sampling variance of the log mean and of the log L-CV, times the years of record.
NOISE = (0.16, 0.8)
# The country's L-skewness counts as this many station-years in each region's.
NATIONAL_YEARS = 1000
CALIBRATED_AT = 0.9
MIN_CALIBRATION_STATIONS = 30

# Variances are estimated at 10 minutes, 1 hour and 12 hours, and interpolated between.
_ANCHORS = [1, 4, 7]
_FROM_ANCHORS = np.stack([np.interp(range(DURATIONS_MIN.size), _ANCHORS, row) for row in np.eye(3)], axis=-1)
_LEAST_GAUGE_VARIANCE = NOISE[0] / 30
_BATCH = 1024


@dataclass(frozen=True, eq=False)
class _Estimates:
    """Each `[place, duration]`. `variance` is that of the log mean."""

    log_mean: Floats
    log_cv: Floats
    skewness: Floats
    variance: Floats

    def log_depth(self) -> Floats:
        mean_mm = np.exp(self.log_mean)
        gev = gev_from_lmoments(LMoments(mean_mm, mean_mm * np.exp(self.log_cv), self.skewness))
        # A GEV's lower tail can run below zero.
        return uncrossed(DURATIONS_MIN, np.log(np.maximum(gev.return_level(KNOTS_YR), mean_mm[..., None] / 10)))


class Kriging:
    def __init__(self, network: Network, inputs: Inputs) -> None:
        self._network = network
        self._features = Features(inputs.predictors, network.lat, network.lon)
        self._places = self._features.places(network.lat, network.lon)
        between = kernels(self._places, self._places)
        self._priors = [_priors(between, values, noise) for values, noise in _observations(network)]
        self._national_skewness = np.average(np.nan_to_num(network.moments.skewness), axis=0, weights=network.counts)
        self._processes = self._given(network, between)
        self._gauge_variance = _calibrate(network, self._left_out(network, between, self._processes))

    def predict(self, lat: Floats, lon: Floats) -> Prediction:
        batches = [self._estimate(lat[at : at + _BATCH], lon[at : at + _BATCH]) for at in range(0, lat.size, _BATCH)]
        return self._prediction(
            _Estimates(*map(np.concatenate, zip(*(vars(one).values() for one in batches), strict=True)))
        )

    def predict_each_without_itself(self, network: Network, rows: Ints) -> Prediction:
        places = self._features.places(network.lat, network.lon)
        between = kernels(places, places)
        estimates = self._left_out(network, between, self._given(network, between))
        return self._prediction(_Estimates(*(values[rows] for values in vars(estimates).values())))

    def _prediction(self, estimates: _Estimates) -> Prediction:
        return Prediction(estimates.log_depth(), np.sqrt(estimates.variance[..., None] + self._gauge_variance))

    def _given(self, network: Network, between: Floats) -> list[Process]:
        """Each duration's log mean, then each duration's log L-CV."""
        return [
            Process(prior, between, values[:, duration], noise[:, duration])
            for priors, (values, noise) in zip(self._priors, _observations(network), strict=True)
            for duration, prior in enumerate(priors)
        ]

    def _estimate(self, lat: Floats, lon: Floats) -> _Estimates:
        places = self._features.places(lat, lon)
        toward = kernels(places, self._places, np.float32)
        weighted = toward @ np.stack([process.weights for process in self._processes], axis=-1, dtype=np.float32)
        means = np.stack([process.mean(weighted[..., at]) for at, process in enumerate(self._processes)], axis=-1)
        variances = [self._processes[anchor].variance(toward, kernels_at_zero(places)) for anchor in _ANCHORS]
        log_mean, log_cv = np.split(means, 2, axis=-1)
        skewness = self._pooled_skewness(self._network, toward[REGIONAL])
        return _Estimates(log_mean, log_cv, skewness, (_FROM_ANCHORS @ variances).T)

    def _left_out(self, network: Network, between: Floats, processes: list[Process]) -> _Estimates:
        means, variances = np.stack([process.left_out() for process in processes], axis=-1)
        log_mean, log_cv = np.split(means, 2, axis=-1)
        skewness = self._pooled_skewness(network, between[REGIONAL] * (1 - np.eye(len(means))))
        return _Estimates(log_mean, log_cv, skewness, variances[:, _ANCHORS] @ _FROM_ANCHORS.T)

    def _pooled_skewness(self, network: Network, nearness: Floats) -> Floats:
        regional = nearness @ (np.nan_to_num(network.moments.skewness) * network.counts)
        return np.asarray(
            (regional + NATIONAL_YEARS * self._national_skewness) / (nearness @ network.counts + NATIONAL_YEARS)
        )


fit = Kriging


def _observations(network: Network) -> list[tuple[Floats, Floats]]:
    """The log mean and the log L-CV as `[station, duration]`, each with its sampling variance."""
    moments, years = network.moments, np.maximum(network.counts, 1)
    mean_noise, cv_noise = (noise / years for noise in NOISE)
    # The log of an estimate runs low by half its variance, which is too much to ignore in the L-CV.
    return [(np.log(moments.mean), mean_noise), (np.log(moments.scale / moments.mean) + cv_noise / 2, cv_noise)]


def _priors(between: Floats, values: Floats, noise: Floats) -> list[Prior]:
    variances = _FROM_ANCHORS @ [likeliest_variances(between, values[:, at], noise[:, at]) for at in _ANCHORS]
    return [Prior(mean, row) for mean, row in zip(np.nanmean(values, axis=0).tolist(), variances, strict=True)]


def _calibrate(network: Network, left_out: _Estimates) -> Floats:
    """What to add to the process's variance, `[duration, knot]`, for intervals to hold the stations' own tables."""
    judges = network.reference if network.reference.sum() >= MIN_CALIBRATION_STATIONS else network.complete
    misses = (left_out.log_depth() - np.log(network.own_mm)) / NormalDist().inv_cdf((1 + CALIBRATED_AT) / 2)
    needed = (np.nan_to_num(misses, nan=1.0) ** 2 - left_out.variance[..., None])[judges]
    # Each duration shares with its neighbours, as one alone has too few stations in the tail.
    pooled = [needed[:, max(at - 1, 0) : at + 2] for at in range(DURATIONS_MIN.size)]
    return np.maximum([np.quantile(one, CALIBRATED_AT, axis=(0, 1)) for one in pooled], _LEAST_GAUGE_VARIANCE)

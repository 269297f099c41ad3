"""Gaussian-process regression of one quantity, whose covariance is a weighted sum of fixed kernels."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cholesky, lapack

from idfcast.values.arrays import Floats

# A station that lacks the quantity stays in the arrays, with so much noise that it says nothing.
_SILENT = 1e8
# The quantities are logs of millimetres, or of ratios. This leaves their overall level to the data.
_LEVEL_VARIANCE = 1.0
_LEAST_VARIANCE = 1e-4
_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class Prior:
    """`variances` has one entry for each kernel, then the nugget: what differs between gauges however close."""

    mean: float
    variances: Floats


class Process:
    """The prior, given the stations' values. `kernels` is `[kernel, station, station]`, and `noise` a variance."""

    def __init__(self, prior: Prior, kernels: Floats, values: Floats, noise: Floats) -> None:
        self._prior = prior
        self._values = np.where(np.isnan(values), prior.mean, values)
        self._noise = np.where(np.isnan(values), _SILENT, noise)
        covariance = self._covariance(kernels)
        covariance[np.diag_indices(values.size)] += prior.variances[-1] + self._noise
        self._whitening = lapack.dtrtri(cholesky(covariance, lower=True, check_finite=False), lower=True)[0]
        self.weights: Floats = self._whitening.T @ (self._whitening @ (self._values - prior.mean))

    @cached_property
    def precision(self) -> Floats:
        return np.asarray(self._whitening.T @ self._whitening)

    def mean(self, weighted_kernels: Floats) -> Floats:
        """From `kernels @ weights` as `[kernel, place]`, which the caller can work out for many processes at once."""
        level = self._prior.mean + _LEVEL_VARIANCE * self.weights.sum()
        return np.asarray(level + self._prior.variances[:-1] @ weighted_kernels)

    def variance(self, kernels: NDArray[np.float32], at_zero: Floats) -> Floats:
        """`kernels` is `[kernel, place, station]`, and `at_zero` each kernel between a place and itself."""
        whitened = self._covariance(kernels) @ self._whitening.T.astype(np.float32)
        variances = self._prior.variances
        known = np.einsum("ps,ps->p", whitened, whitened)
        return np.asarray(np.maximum(_LEVEL_VARIANCE + variances[:-1] @ at_zero - known, 0) + variances[-1])

    def left_out(self) -> tuple[Floats, Floats]:
        """Each station's mean and variance given only the others (Rasmussen and Williams 2006, eq. 5.12)."""
        diagonal = np.einsum("ij,ij->j", self._whitening, self._whitening)
        return self._values - self.weights / diagonal, np.maximum(1 / diagonal - self._noise, 0)

    def _covariance(self, kernels: NDArray[np.floating]) -> Floats:
        return np.asarray(np.tensordot(self._prior.variances[:-1].astype(kernels.dtype), kernels, 1) + _LEVEL_VARIANCE)


def likeliest_variances(kernels: Floats, values: Floats, noise: Floats) -> Floats:
    """Toward maximum likelihood, by MacKay's fixed-point updates. Further rounds change no prediction much."""
    variances = np.full(len(kernels) + 1, max(np.nanvar(values) / (len(kernels) + 1), _LEAST_VARIANCE))
    for _ in range(_ROUNDS):
        process = Process(Prior(float(np.nanmean(values)), variances), kernels, values, noise)
        weights, precision = process.weights, process.precision
        seen = [*(kernels @ weights @ weights), weights @ weights]
        expected = [*(np.vdot(precision, kernel) for kernel in kernels), np.trace(precision)]
        variances = np.maximum(variances * np.array(seen) / np.maximum(expected, 1e-12), _LEAST_VARIANCE)
    return variances

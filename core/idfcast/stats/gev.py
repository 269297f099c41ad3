"""The generalized extreme value distribution, fitted by L-moments (Schardong et al. 2022, 3.1.2–3.1.3)."""

import math
from dataclasses import dataclass

import numpy as np

from idfcast.stats.gumbel import reduced_variate
from idfcast.stats.lmoments import LMoments, sample_lmoments
from idfcast.values.arrays import Floats

# Below -0.5 the distribution has no finite variance; above 0.5 it stops dead near the largest value.
USUAL_SHAPE = 0.5
# The formulas divide by the shape. At this size they give the Gumbel limit to seven digits.
_SMALLEST_SHAPE = 1e-8


@dataclass(frozen=True, eq=False)
class Gev:
    """Parameters with any leading dimensions. A negative shape is a heavy tail (Hosking's k, scipy's c).

    The methods take values along one further axis, the last.
    """

    location: Floats
    scale: Floats
    shape: Floats

    def quantile(self, probability: Floats) -> Floats:
        return self._at(-np.log(-np.log(probability)))

    def return_level(self, return_periods_yr: Floats) -> Floats:
        return self._at(reduced_variate(return_periods_yr))

    def cdf(self, values: Floats) -> Floats:
        """The chance of not exceeding each value: exactly 0 or 1 outside the support."""
        location, scale, shape = self._columns()
        with np.errstate(divide="ignore", over="ignore"):
            log_base = np.log1p(np.maximum(-shape * (values - location) / scale, -1.0))
            return np.asarray(np.exp(-np.exp(log_base / shape)))

    def _at(self, variate: Floats) -> Floats:
        location, scale, shape = self._columns()
        with np.errstate(over="ignore"):
            return np.asarray(location - scale / shape * np.expm1(-shape * variate))

    def _columns(self) -> tuple[Floats, Floats, Floats]:
        return self.location[..., None], self.scale[..., None], _nonzero(self.shape)[..., None]


def standard_levels(shape: Floats, return_periods_yr: Floats) -> Floats:
    """Return levels at location 0 and scale 1, as `[return period, shape]`, which is quicker for many shapes."""
    against = -_nonzero(shape)
    with np.errstate(over="ignore"):
        return np.asarray(np.expm1(np.multiply.outer(reduced_variate(return_periods_yr), against)) / against)


def fit_gev(samples: Floats) -> Gev:
    """Fit each sample. One that is constant, or has under three values, gets NaN parameters."""
    return gev_from_lmoments(sample_lmoments(samples))


def gev_from_lmoments(moments: LMoments) -> Gev:
    shape = shape_of(moments.skewness)
    gamma = _gamma(1 + shape)
    scale = moments.scale * shape / (-np.expm1(-shape * math.log(2)) * gamma)
    return Gev(np.asarray(moments.mean - scale * (1 - gamma) / shape), np.asarray(scale), shape)


def shape_of(l_skewness: Floats) -> Floats:
    """Hosking's approximation, which IDF_CC's numbers rest on."""
    c = 2 / (3 + l_skewness) - math.log(2) / math.log(3)
    return _nonzero(7.8590 * c + 2.9554 * c**2)


def _nonzero(shape: Floats) -> Floats:
    return np.where(np.abs(shape) < _SMALLEST_SHAPE, _SMALLEST_SHAPE, shape)


def _gamma(values: Floats) -> Floats:
    # scipy has this on arrays, but would add 90 MB to the api function for one call.
    flat = np.ravel(values).tolist()
    return np.fromiter(map(math.gamma, flat), np.float64, len(flat)).reshape(np.shape(values))

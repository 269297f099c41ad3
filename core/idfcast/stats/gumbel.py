"""The Gumbel distribution fitted by moments, as ECCC publishes it (Schardong et al. 2022, 3.1.1)."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from idfcast.values.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Gumbel:
    """Sample moments with any leading dimensions. The methods add a last axis of return periods."""

    mean: Floats
    deviation: Floats
    count: Ints

    def return_level(self, return_periods_yr: Floats) -> Floats:
        return self.mean[..., None] + frequency_factor(return_periods_yr) * self.deviation[..., None]

    def half_width(self, return_periods_yr: Floats, confidence: float) -> Floats:
        """Half the width of the confidence interval. At 0.95 it is the ± of ECCC's Table 2b."""
        z = round(NormalDist().inv_cdf(0.5 + confidence / 2), 3)  # ECCC uses the printed 1.96.
        k = frequency_factor(return_periods_yr)
        standard_error = np.asarray(self.deviation / np.sqrt(self.count))
        return np.asarray(z * standard_error[..., None] * np.sqrt(1 + 1.14 * k + 1.1 * k**2))


def fit_gumbel(samples: Floats) -> Gumbel:
    """Fit each sample. One with under two values gets a NaN deviation."""
    count = np.asarray(np.count_nonzero(~np.isnan(samples), axis=-1))
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = np.asarray(np.nansum(samples, axis=-1) / count)
        variance = np.nansum((samples - mean[..., None]) ** 2, axis=-1) / np.maximum(count - 1, 0)
    return Gumbel(mean, np.asarray(np.sqrt(variance)), count)


def reduced_variate(return_periods_yr: Floats) -> Floats:
    """−ln(−ln(1 − 1/T)), in a form that keeps its digits for any T above 1."""
    return np.asarray(-np.log(-np.log1p(-1 / return_periods_yr)))


def frequency_factor(return_periods_yr: Floats) -> Floats:
    return math.sqrt(6) / math.pi * (reduced_variate(return_periods_yr) - 0.5772)

"""The Gumbel distribution fitted by moments, as ECCC publishes it (Schardong et al. 2022, 3.1.1)."""

import math
from dataclasses import dataclass

import numpy as np

from idfcast.values.arrays import Floats, Ints

_EULER = 0.5772  # To ECCC's digits.


@dataclass(frozen=True, eq=False)
class Gumbel:
    """Sample moments with any leading dimensions."""

    mean: Floats
    deviation: Floats
    count: Ints

    @property
    def scale(self) -> Floats:
        return self.deviation * math.sqrt(6) / math.pi

    @property
    def location(self) -> Floats:
        return self.mean - _EULER * self.scale

    def standard_error(self, return_periods_yr: Floats) -> Floats:
        """Of each return level. 1.96 times it is the ± of ECCC's Table 2b."""
        k = math.sqrt(6) / math.pi * (reduced_variate(return_periods_yr) - _EULER)
        return np.asarray(
            np.asarray(self.deviation / np.sqrt(self.count))[..., None] * np.sqrt(1 + 1.14 * k + 1.1 * k**2)
        )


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


def return_period(variate: Floats) -> Floats:
    """The inverse of `reduced_variate`."""
    return np.asarray(-1 / np.expm1(-np.exp(-variate)))

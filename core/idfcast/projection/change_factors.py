"""The manual's method for ungauged places (Schardong et al. 2022, 4.2), where there is no record to match."""

import numpy as np

from idfcast.projection.eqm import positive_quantile
from idfcast.values.arrays import Floats


def change_factors(baseline_mm: Floats, future_mm: Floats, return_periods_yr: Floats) -> Floats:
    """The ratio of future to baseline quantiles, as `[..., return period]` (eq. 26)."""
    probability = np.minimum(1 - 1 / return_periods_yr, 1 - 1e-15)
    return positive_quantile(future_mm, probability) / positive_quantile(baseline_mm, probability)

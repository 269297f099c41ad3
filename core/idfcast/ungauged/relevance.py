"""Which atmospheric variables bear on a station's annual maxima (Schardong et al. 2022, 3.3.2)."""

import numpy as np
from scipy.stats import chi2

from idfcast.values.arrays import Bools, Floats

SIGNIFICANCE = 0.05
# The manual also keeps "highly correlated" variables, and gives no figure.
HIGH_CORRELATION = 0.7


def relevant(maxima_mm: Floats, predictors: Floats) -> Bools:
    """`predictors` is `[year, predictor]`. The first is mean precipitation, the reference, and is always kept.

    Another is kept if adding it to a regression on the reference passes a chi-squared test.
    """
    years = maxima_mm.size
    both = np.column_stack([maxima_mm, predictors])
    both = both - both.mean(axis=0)
    reference = both[:, 1:2]
    residuals = both - reference @ np.linalg.lstsq(reference, both)[0]
    # What is left of a copy of the reference is rounding error, which must not pass for a signal.
    residuals[:, (residuals**2).sum(axis=0) <= 1e-10 * (both**2).sum(axis=0)] = 0
    explained = _correlations(residuals) ** 2
    statistic = (years - 3) * explained / np.maximum(1 - explained, 1e-12)
    kept = (chi2.sf(statistic, 1) < SIGNIFICANCE) | (np.abs(_correlations(both)) >= HIGH_CORRELATION)
    kept[0] = True
    return np.asarray(kept)


def _correlations(centred: Floats) -> Floats:
    """Of the first column with each other. A constant column has none."""
    norms = np.linalg.norm(centred, axis=0)
    return np.asarray(centred[:, 0] @ centred[:, 1:] / np.maximum(norms[0] * norms[1:], 1e-300))

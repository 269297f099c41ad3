"""IDF_CC's fit: a GEV by L-moments, for each duration alone."""

import numpy as np

from idfcast.curves.estimate import Estimate
from idfcast.stats.gev import fit_gev
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat, listed
from idfcast.values.duration import duration_label
from idfcast.values.maxima import AnnualMaxima

# Below -0.5 the fitted distribution has no finite variance; above 0.5 it stops dead near the largest value.
USUAL_SHAPE = 0.5


def gev_curves(maxima: AnnualMaxima, return_periods_yr: Floats, confidence: float) -> Estimate:
    fit = fit_gev(maxima.depth_mm.T)
    unusual = [
        f"{duration_label(maxima.durations_min[column])} ({fit.shape[column]:+.2f})"
        for column in np.flatnonzero(np.abs(fit.shape) > USUAL_SHAPE)
    ]
    caveat = Caveat(
        "unusual-shape",
        f"The GEV's shape is far from what rainfall usually gives at {listed(unusual)}, so the longer "
        "return periods are unreliable there. Compare with the Gumbel fit.",
    )
    return Estimate(fit.return_level(return_periods_yr), warnings=(caveat,) if unusual else ())

"""Projections from the models' daily maxima: quantile matching at a gauge, and change factors where there is none."""

from collections.abc import Callable
from functools import partial

import numpy as np

from idfcast.curves.estimate import Estimate
from idfcast.curves.fitted import RecordCurves
from idfcast.projection.eqm import positive_quantile
from idfcast.projection.method import Projected, Task
from idfcast.projection.selection import select_maxima
from idfcast.values.arrays import Floats

# The station, baseline_mm[..., year], future_mm[..., year] and return periods in; [..., duration, return period] out.
Matcher = Callable[[RecordCurves, Floats, Floats, Floats], Estimate]


def from_daily_maxima(match: Matcher, task: Task) -> Projected:
    chosen, periods_yr = select_maxima(task.ensemble, task.period, task.baseline), task.return_periods_yr
    if isinstance(task.curves, RecordCurves):
        estimate = match(task.curves, chosen.past, chosen.future, periods_yr)
    else:
        estimate = Estimate(task.curves.scaled(partial(change_factors, chosen.past, chosen.future), periods_yr))
    return Projected(chosen.simulations, chosen.baseline, estimate.depth_mm, (*chosen.warnings, *estimate.warnings))


def change_factors(baseline_mm: Floats, future_mm: Floats, return_periods_yr: Floats) -> Floats:
    """The ratio of future to baseline quantiles, as `[..., return period]` (Schardong et al. 2022, eq. 26)."""
    probability = np.minimum(1 - 1 / return_periods_yr, 1 - 1e-15)
    return positive_quantile(future_mm, probability) / positive_quantile(baseline_mm, probability)

"""The grid's tables: depths at fixed durations and return periods, from which any other return period follows."""

import numpy as np

from idfcast.curves.uncrossing import uncrossed
from idfcast.stats.gumbel import reduced_variate
from idfcast.values.arrays import Floats, Ints
from idfcast.values.duration import STANDARD_MIN

DURATIONS_MIN = np.array(STANDARD_MIN, np.float64)
KNOTS_YR = np.array([1.01, 1.1, 1.5, 2, 5, 10, 25, 50, 100, 200, 500, 1000.0])
# Along this variate, a GEV with Canada's usual shape is a straight line.
_USUAL_SHAPE = -0.05


def depths_at(durations_min: Floats, knots_yr: Floats, log_depth: Floats, return_periods_yr: Floats) -> Floats:
    """Depths in mm. A value does not depend on which other return periods are asked for."""
    depth_mm = np.exp(uncrossed(durations_min, log_depth))
    left, share = _between(knots_yr, return_periods_yr)
    inside = depth_mm[..., left] + share.clip(0, 1) * (depth_mm[..., left + 1] - depth_mm[..., left])
    # Past either end every duration grows alike, so that the curves stay apart.
    growth = np.mean(depth_mm[..., left + 1] / depth_mm[..., left], axis=-2, keepdims=True)
    return np.asarray(inside * growth ** share.clip(max=0) * (1 + (share - 1).clip(min=0) * (1 - 1 / growth)))


def spreads_at(knots_yr: Floats, log_spread: Floats, return_periods_yr: Floats) -> Floats:
    left, share = _between(knots_yr, return_periods_yr)
    spread = log_spread[..., left] + share * (log_spread[..., left + 1] - log_spread[..., left])
    return np.asarray(np.maximum(spread, np.minimum(log_spread[..., left], log_spread[..., left + 1])))


def _between(knots_yr: Floats, return_periods_yr: Floats) -> tuple[Ints, Floats]:
    knots, wanted = (np.exp(-_USUAL_SHAPE * reduced_variate(years)) for years in (knots_yr, return_periods_yr))
    left = (np.searchsorted(knots, wanted, "right") - 1).clip(0, knots.size - 2)
    return left, (wanted - knots[left]) / (knots[left + 1] - knots[left])

"""The grid's values at one place, as curves."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from idfcast.curves.fitted import Curves
from idfcast.stats.normal import normal_quantile
from idfcast.ungauged.tables import depths_at, spreads_at
from idfcast.values.arrays import Floats


@dataclass(frozen=True, eq=False)
class GridCurves(Curves):
    knots_yr: Floats
    log_depth: Floats
    log_spread: Floats | None

    def depths(self, return_periods_yr: Floats) -> Floats:
        return depths_at(self.durations_min, self.knots_yr, self.log_depth, return_periods_yr)

    def plausible(self, return_periods_yr: Floats, levels: Floats, seed: int) -> Floats | None:
        if self.log_spread is None:
            return None
        spread = spreads_at(self.knots_yr, self.log_spread, return_periods_yr).clip(max=10)
        return np.asarray(self.depths(return_periods_yr) * np.exp(normal_quantile(levels)[:, None, None] * spread))


class LinkedGridCurves(GridCurves):
    """The grid's own curves never cross. These keep that for their limits and their future too."""

    never_cross = True

    def scaled(self, factors: Callable[[Floats], Floats], return_periods_yr: Floats) -> Floats:
        log_depth = self.log_depth + np.log(factors(self.knots_yr))[..., None, :]
        return depths_at(self.durations_min, self.knots_yr, log_depth, return_periods_yr)

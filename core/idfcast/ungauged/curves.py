"""The grid's values at one place, as curves."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Self

import numpy as np

from idfcast.curves.fitted import Curves
from idfcast.stats.normal import normal_quantile
from idfcast.ungauged.tables import depths_at, spreads_at
from idfcast.values.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class GridCurves(Curves):
    knots_yr: Floats
    log_depth: Floats
    log_spread: Floats | None

    def depths(self, return_periods_yr: Floats) -> Floats:
        return depths_at(self.durations_min, self.knots_yr, self.log_depth, return_periods_yr)

    def times(self, factor: float) -> Self:
        return replace(self, log_depth=self.log_depth + np.log(factor))

    def place(self, at: int | Ints) -> Self:
        """Of curves with a leading dimension of places: one place's, or some of them."""
        log_spread = None if self.log_spread is None else self.log_spread[at]
        return replace(self, log_depth=self.log_depth[at], log_spread=log_spread)

    def plausible(self, return_periods_yr: Floats, levels: Floats, seed: int) -> Floats | None:
        if self.log_spread is None:
            return None
        periods_yr = np.union1d(self.knots_yr, return_periods_yr)
        spread = spreads_at(self.knots_yr, self.log_spread, periods_yr).clip(max=10)
        wanted = np.searchsorted(periods_yr, return_periods_yr)
        variates, middle_mm = normal_quantile(levels), self.depths(periods_yr)
        depth_mm = [
            middle_mm[..., at] * np.exp(np.multiply.outer(variates, spread[..., at]))
            for at in range(wanted.max(initial=0) + 1)
        ]
        # The spread can grow faster than the depth, but a rarer storm is no smaller than a commoner one's lower limit.
        rising_mm = np.array(list(accumulate(depth_mm, np.fmax)))
        return np.moveaxis(rising_mm[wanted], 0, -1)


class LinkedGridCurves(GridCurves):
    """The grid's own curves never cross. These keep that for their limits and their future too."""

    never_cross = True

    def scaled(self, factors: Callable[[Floats], Floats], return_periods_yr: Floats) -> Floats:
        log_depth = self.log_depth + np.log(factors(self.knots_yr))[..., None, :]
        return depths_at(self.durations_min, self.knots_yr, log_depth, return_periods_yr)

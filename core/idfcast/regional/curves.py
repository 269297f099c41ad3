"""The best estimate's curves."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np

from idfcast.curves.fitted import Curves
from idfcast.language import template
from idfcast.regional.concave import concave
from idfcast.regional.posterior import Posterior
from idfcast.regional.warming import REFERENCE_YEAR, checked_year, warming_factor
from idfcast.stats.gev import Gev
from idfcast.stats.normal import normal_quantile
from idfcast.values.arrays import Floats, Ints

# Limits and projections are put in order at these, so that no value depends on which others are asked for.
KNOTS_YR = np.array([1.01, 1.1, 1.5, 2, 5, 10, 25, 50, 100, 200, 500, 1000, 10_000.0])
# The model takes its fitted variances as known, so plain 90% limits hold a simulated truth about 89% of the time.
CALIBRATION = 1.03


@dataclass(frozen=True, eq=False)
class RegionalCurves(Curves):
    """Predictive depths at one place, or at many along leading dimensions, in the climate of `year[...]`.

    `reference` is in the reference year's climate. `widening[...]` is a factor on the width of the limits.
    """

    reference: Posterior
    year: Floats
    widening: Floats
    never_cross = True
    label = template("Best estimate")
    caveat = template(
        "One regional model serves gauges and the places between them. A gauge's record weighs as its length "
        "deserves, with its neighbours'. The depths allow for the noise that is left, so that later years exceed them "
        "as often as their return periods say."
    )

    def in_year(self, year: float | None) -> Self:
        """The same curves in another year's climate. With no year, they are left as they are."""
        return self if year is None else replace(self, year=np.full(self.year.shape, checked_year(year)))

    def place(self, at: int | Ints) -> Self:
        """One of many places' curves, or some of them."""
        reference = Posterior(self.reference.mean[:, at], self.reference.deviation[:, at])
        return replace(
            self, reference=reference, year=np.asarray(self.year[at]), widening=np.asarray(self.widening[at])
        )

    def as_gumbel(self) -> "RegionalGumbelCurves":
        return RegionalGumbelCurves(self.durations_min, self.reference, self.year, self.widening)

    @cached_property
    def posterior(self) -> Posterior:
        return self.reference.scaled(warming_factor(REFERENCE_YEAR, self.year))

    @cached_property
    def fitted(self) -> Gev:
        """Each duration's GEV. The depths are its return levels, raised where that makes the curves concave."""
        return self.posterior.predictive()

    @cached_property
    def central(self) -> Gev:
        """The GEV in the middle of the limits."""
        return self.posterior.central()

    def depths(self, return_periods_yr: Floats) -> Floats:
        return self.uncrossed(self._levels(self.fitted, return_periods_yr))

    def plausible(self, return_periods_yr: Floats, levels: Floats, seed: int) -> Floats:
        """`[level, ..., duration, return period]`. Nothing is drawn, so the seed plays no part."""
        knots_yr = _knots_for(return_periods_yr)
        knots_mm = self._levels(self.central, knots_yr)
        deviation = CALIBRATION * self.posterior.log_deviation(knots_yr) * self.widening[..., None, None]
        variates, spreads, centres = normal_quantile(levels), _by_knot(deviation), _by_knot(np.log(knots_mm))
        # A knot that lies under the first one needed, at both ends of the levels, lies under it at all of them.
        ends = np.multiply.outer([variates.min(), variates.max()], spreads) + centres
        first = _knot_below(return_periods_yr).min()
        log_mm = (
            None if at < first and (ends[:, at] <= ends[:, first]).all() else _lines(variates, spread, centre)
            for at, (spread, centre) in enumerate(zip(spreads, centres, strict=True))
        )
        return _moved(knots_mm, log_mm, self._levels(self.central, return_periods_yr), return_periods_yr)

    def uncrossed(self, depth_mm: Floats) -> Floats:
        return concave(self.durations_min, depth_mm)

    def scaled(self, factors: Callable[[Floats], Floats], return_periods_yr: Floats) -> Floats:
        knots_yr = _knots_for(return_periods_yr)
        knots_mm = self.depths(knots_yr)
        pairs = zip(_by_knot(np.log(factors(knots_yr))), _by_knot(np.log(knots_mm)), strict=True)
        log_mm = (change[..., None] + today for change, today in pairs)
        return self.uncrossed(_moved(knots_mm, log_mm, self.depths(return_periods_yr), return_periods_yr))

    def _levels(self, gev: Gev, return_periods_yr: Floats) -> Floats:
        # A GEV's lower tail can run below zero.
        return np.asarray(np.maximum(gev.return_level(return_periods_yr), self.posterior.index_mm[..., None] / 10))


class RegionalGumbelCurves(RegionalCurves):
    """What ECCC's fit would give at a gauge there: a Gumbel with the pooled mean and standard deviation."""

    caveat = template(
        "The place has no gauge. Its Gumbel distribution has the regional model's mean and standard deviation, so it "
        "estimates what ECCC's fit would give at a gauge there."
    )

    @cached_property
    def fitted(self) -> Gev:
        return self.posterior.gumbel()

    @cached_property
    def central(self) -> Gev:
        return self.fitted


def _knot_below(return_periods_yr: Floats) -> Ints:
    return np.asarray((np.searchsorted(KNOTS_YR, return_periods_yr, "right") - 1).clip(0, KNOTS_YR.size - 2))


def _knots_for(return_periods_yr: Floats) -> Floats:
    """Those that bear on these return periods."""
    return KNOTS_YR[: _knot_below(return_periods_yr).max(initial=0) + 2]


def _lines(variates: Floats, slope: Floats, centre: Floats) -> Floats:
    found = np.multiply.outer(variates, slope)
    found += centre
    return found


def _by_knot(values: Floats) -> Floats:
    return np.ascontiguousarray(np.moveaxis(values, -1, 0))


def _moved(
    knots_mm: Floats, moved_log_mm: Iterable[Floats | None], depth_mm: Floats, return_periods_yr: Floats
) -> Floats:
    """The depths, moved as those at each knot are, in such a way that a rarer storm is never the smaller.

    A knot that has no bearing may be None.
    """
    left = _knot_below(return_periods_yr)
    low_mm, high_mm = knots_mm[..., left], knots_mm[..., left + 1]
    within_mm = depth_mm.clip(low_mm, high_mm)
    share = (within_mm - low_mm) / np.maximum(high_mm - low_mm, 1e-12)
    # A return period that is a knot, as most are, needs no other. In place, as these arrays are much of a batch's time.
    lows, highs = (_by_knot(one * depth_mm / within_mm) for one in (1 - share, share))
    is_between = [bool(high.any()) for high in highs]
    wanted, moved_mm, highest = {*left.tolist(), *(left[is_between] + 1).tolist()}, {}, None
    for knot, log_mm in enumerate(islice(moved_log_mm, max(wanted) + 1)):
        if log_mm is not None:
            highest = log_mm if highest is None else np.fmax(highest, log_mm, out=log_mm)
            if knot in wanted:
                moved_mm[knot] = np.exp(highest)
    found_mm = np.empty((left.size, *moved_mm[max(wanted)].shape))
    for at, knot in enumerate(left.tolist()):
        np.multiply(lows[at], moved_mm[knot], out=found_mm[at])
        if is_between[at]:
            found_mm[at] += highs[at] * moved_mm[knot + 1]
    return np.moveaxis(found_mm, 0, -1)

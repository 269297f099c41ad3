"""ECCC's fit: a Gumbel by moments for each duration alone, with ECCC's confidence limits."""

from idfcast.curves.estimate import Estimate, Interval
from idfcast.stats.gumbel import fit_gumbel
from idfcast.values.arrays import Floats
from idfcast.values.maxima import AnnualMaxima


def gumbel_curves(maxima: AnnualMaxima, return_periods_yr: Floats, confidence: float) -> Estimate:
    fit = fit_gumbel(maxima.depth_mm.T)
    depth_mm = fit.return_level(return_periods_yr)
    half_width_mm = fit.half_width(return_periods_yr, confidence)
    return Estimate(depth_mm, Interval(depth_mm - half_width_mm, depth_mm + half_width_mm, confidence))

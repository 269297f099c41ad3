"""From annual maxima to an IDF table. To add a distribution, write its module and list it here."""

from collections.abc import Callable

from idfcast.curves.estimate import Estimate
from idfcast.curves.gev import gev_curves
from idfcast.curves.gumbel import gumbel_curves
from idfcast.values.arrays import Floats
from idfcast.values.maxima import AnnualMaxima

# Screened maxima, return periods in years and the confidence level in; depths out.
Fit = Callable[[AnnualMaxima, Floats, float], Estimate]

FITS: dict[str, Fit] = {
    "gev": gev_curves,
    "gumbel": gumbel_curves,
}

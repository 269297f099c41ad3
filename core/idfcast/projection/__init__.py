"""From a record and climate models to future curves. To add a method, write its module and list it here."""

from collections.abc import Callable

from idfcast.curves.estimate import Estimate
from idfcast.projection.eqm import eqm
from idfcast.projection.eqm_rational import eqm_rational
from idfcast.values.arrays import Floats

# observed_mm[duration, year], baseline_mm[simulation, year], future_mm[simulation, year] and return periods
# in; depths as [simulation, duration, return period] out.
Method = Callable[[Floats, Floats, Floats, Floats], Estimate]

METHODS: dict[str, Method] = {
    "eqm": eqm,
    "eqm-rational": eqm_rational,
}

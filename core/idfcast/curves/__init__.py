"""From annual maxima to an IDF table. To add a distribution, write its module and list it here."""

from idfcast.curves.fitted import RecordCurves
from idfcast.curves.gev import GevCurves
from idfcast.curves.gumbel import GumbelCurves
from idfcast.curves.linked import LinkedCurves

FITS: dict[str, type[RecordCurves]] = {
    "gev": GevCurves,
    "gumbel": GumbelCurves,
    "linked": LinkedCurves,
}

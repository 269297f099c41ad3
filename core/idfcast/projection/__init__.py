"""From today's curves and climate models to future curves. To add a method, write its module and list it here."""

from functools import partial

from idfcast.projection.daily_maxima import from_daily_maxima
from idfcast.projection.eqm import eqm
from idfcast.projection.eqm_rational import eqm_rational
from idfcast.projection.method import Method
from idfcast.projection.temperature import scale_by_temperature
from idfcast.values.variable import RAIN, TEMPERATURE

METHODS: dict[str, Method] = {
    "eqm": Method(RAIN, partial(from_daily_maxima, eqm)),
    "eqm-rational": Method(RAIN, partial(from_daily_maxima, eqm_rational), needs_record=True),
    "temperature": Method(TEMPERATURE, scale_by_temperature),
}

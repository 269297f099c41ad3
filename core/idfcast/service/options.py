"""The choices that a caller makes, checked once for every way in."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np

from idfcast.curves import FITS
from idfcast.errors import OptionError
from idfcast.projection import METHODS
from idfcast.values.arrays import Floats
from idfcast.values.caveat import listed, quoted
from idfcast.values.period import Period

DIST = "gev"
RETURN_PERIODS = (2, 5, 10, 25, 50, 100)
CONFIDENCE = 0.9
METHOD = "eqm"
PERIOD = "2051-2100"
MAX_RETURN_PERIODS = 50

Numbers = str | float | Iterable[float]
Names = str | Iterable[str]


@dataclass(frozen=True, eq=False)
class CurveOptions:
    dist: str
    return_periods_yr: Floats
    confidence: float


@dataclass(frozen=True, eq=False)
class ProjectionOptions:
    method: str
    return_periods_yr: Floats
    period: Period
    baseline: Period | None
    models: tuple[str, ...]


def curve_options(dist: str, return_periods: Numbers, confidence: float) -> CurveOptions:
    if not 0.5 <= confidence <= 0.999:
        raise OptionError(f"A confidence of {confidence:g} is out of range. Give 0.5 to 0.999, such as 0.95.")
    return CurveOptions(one_of(dist, FITS, "distribution"), _return_periods(return_periods), confidence)


def projection_options(
    method: str, return_periods: Numbers, period: str, baseline: str | None, models: Names | None
) -> ProjectionOptions:
    names = models.split(",") if isinstance(models, str) else models or ()
    return ProjectionOptions(
        one_of(method, METHODS, "method"),
        _return_periods(return_periods),
        Period.parse(str(period)),
        None if baseline is None else Period.parse(str(baseline)),
        tuple(name.strip() for name in names if name.strip()),
    )


def one_of(choice: str, known: Collection[str], noun: str) -> str:
    if (name := choice.strip().lower()) not in known:
        raise OptionError(f"{quoted(choice)} is not a known {noun}. Choose from {listed(known, 20)}.")
    return name


def _return_periods(given: Numbers) -> Floats:
    words = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    try:
        periods = np.unique([float(word) for word in words])
    except (TypeError, ValueError):
        periods = np.empty(0)
    if not periods.size or not (np.isfinite(periods) & (periods > 1)).all():
        raise OptionError(
            f"{quoted(str(given))} is not a list of return periods. Give years above 1, such as 2,10,100."
        )
    if periods.size > MAX_RETURN_PERIODS:
        raise OptionError(f"{periods.size} return periods are too many. Give at most {MAX_RETURN_PERIODS}.")
    return periods

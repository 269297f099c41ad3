"""A gauge's or a place's historical curves, with all that an answer must say about them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from idfcast.curves import FITS
from idfcast.curves.estimate import Estimate, build_table
from idfcast.curves.fitted import Curves
from idfcast.curves.screening import extrapolation, screen
from idfcast.service.gauges import Gauge
from idfcast.service.options import Options
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat
from idfcast.values.place import Point
from idfcast.values.provenance import DataSource, OptionValue, Provenance
from idfcast.values.results import IdfTable, Site
from idfcast.values.station import Station


@dataclass(frozen=True, eq=False, kw_only=True)
class Today:
    """`warnings` and `site` depend on the return periods asked for. `recorded` are the source's own options."""

    curves: Curves
    options: Options
    method: str
    source: DataSource
    recorded: Mapping[str, OptionValue]
    record_middle: float
    warnings: Callable[[Floats], Iterable[Caveat]]
    station: Station | None = None
    point: Point | None = None
    site: Callable[[Floats], Site | None] = lambda _: None

    def with_options(self, **changes: Any) -> "Today":
        """The same fit, so `dist` cannot be among the changes."""
        return replace(self, options=replace(self.options, **changes))

    def table(self) -> IdfTable:
        options, periods_yr = self.options, self.options.return_periods_yr
        interval = self.curves.interval(periods_yr, options.limits_confidence, options.seed)
        estimate = Estimate(self.curves.depths(periods_yr), interval, tuple(self.warnings(periods_yr)))
        provenance = self.provenance({"return_periods": periods_yr.tolist()})
        return build_table(
            self.curves.durations_min, periods_yr, estimate, provenance, self.station, self.site(periods_yr)
        )

    def provenance(self, asked: Mapping[str, OptionValue]) -> Provenance:
        options = self.options
        fit: dict[str, OptionValue] = {
            "dist": options.dist,
            "confidence": options.confidence,
            "intervals": options.intervals,
        }
        seed = options.seed if self.curves.seeded else None
        return Provenance(self.method, {**asked, **fit, **self.recorded}, (self.source,), seed)

    def about(self, warnings: Iterable[Caveat], provenance: Provenance) -> dict[str, Any]:
        """The fields that every Answer has."""
        unique = tuple(dict.fromkeys(warnings))
        return {"station": self.station, "point": self.point, "warnings": unique, "provenance": provenance}


def gauge_today(gauge: Gauge, options: Options) -> Today:
    maxima = screen(gauge.maxima)
    curves = FITS[options.dist](maxima.durations_min, maxima.depth_mm.T)
    return Today(
        curves=curves,
        options=options,
        method=options.dist,
        source=gauge.source,
        recorded=gauge.options,
        record_middle=float(np.mean(maxima.years[~np.isnan(maxima.depth_mm).all(axis=1)][[0, -1]])),
        warnings=lambda periods_yr: (*maxima.warnings, *curves.warnings(), *extrapolation(maxima, periods_yr)),
        station=gauge.station,
    )

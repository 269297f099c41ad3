"""What a fit or a projection method hands back, and how that becomes a checked table."""

from dataclasses import dataclass

import numpy as np

from idfcast.curves.checks import check_depths, usable
from idfcast.curves.equations import fit_equations
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat
from idfcast.values.provenance import Provenance
from idfcast.values.results import IdfTable, Site
from idfcast.values.station import Station


@dataclass(frozen=True, eq=False)
class Interval:
    lower_mm: Floats
    upper_mm: Floats
    confidence: float


@dataclass(frozen=True, eq=False)
class Estimate:
    """Depths as `[..., duration, return period]`, straight from a method and not yet checked."""

    depth_mm: Floats
    interval: Interval | None = None
    warnings: tuple[Caveat, ...] = ()


def build_table(
    durations_min: Floats,
    return_periods_yr: Floats,
    estimate: Estimate,
    provenance: Provenance,
    station: Station | None,
    site: Site | None = None,
) -> IdfTable:
    """Every table passes through here, so none leaves with a negative, absurd or impossible value unremarked."""
    depth_mm = usable(estimate.depth_mm)
    lower_mm = upper_mm = None
    if interval := estimate.interval:
        lower_mm, upper_mm = np.minimum(interval.lower_mm, depth_mm), np.maximum(interval.upper_mm, depth_mm)
    return IdfTable(
        durations_min=durations_min,
        return_periods_yr=return_periods_yr,
        depth_mm=depth_mm,
        lower_mm=lower_mm,
        upper_mm=upper_mm,
        confidence=interval.confidence if interval else None,
        equations=fit_equations(durations_min, return_periods_yr, depth_mm),
        warnings=(*estimate.warnings, *check_depths(durations_min, return_periods_yr, depth_mm)),
        provenance=provenance,
        station=station,
        site=site,
    )

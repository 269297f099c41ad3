"""Today's curves at many places: `inputs.points.point_curves`, on arrays."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from idfcast.inputs.best_estimate import FAR_KM
from idfcast.inputs.built_in import national_grid, national_model
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.neighbours import nearest_records
from idfcast.inputs.options import FitOptions
from idfcast.inputs.points import BESIDE_KM, GRID_CURVES, NEIGHBOURS, PLACE_DISTS
from idfcast.places.grounds import off_land
from idfcast.refresh.land import LATTICE
from idfcast.regional import REGIONAL, points
from idfcast.regional.curves import RegionalCurves
from idfcast.regional.posterior import Posterior
from idfcast.regional.warming import warming_factor
from idfcast.store.catalogue import STATIONS
from idfcast.store.grid import GRID, on_grid, read_place, surrounding
from idfcast.store.manifest import Dataset
from idfcast.store.regional import read_regional
from idfcast.ungauged.curves import GridCurves
from idfcast.ungauged.tables import DURATIONS_MIN, KNOTS_YR
from idfcast.values.arrays import Bools, Floats, Ints
from idfcast.values.place import Point


@dataclass(frozen=True, eq=False)
class Today:
    """Curves at places that share a source of data, which `origin` names. Every array has the places first.

    `rows` are their numbers in the batch. Places of one `kind` have the same warnings.
    """

    origin: str
    rows: Ints
    lat: Floats
    lon: Floats
    curves: RegionalCurves | GridCurves
    record_year: Floats
    climate_year: Floats | None
    kind: Ints

    def take(self, at: Ints) -> "Today":
        arrays: dict[str, Any] = {name: one[at] for name, one in vars(self).items() if isinstance(one, np.ndarray)}
        return replace(self, curves=self.curves.place(at), **arrays)

    def plausible_at(self, minutes: Floats, periods_yr: Floats, levels: Floats) -> Floats | None:
        """`[level, place, return period]`, at one duration for each place."""
        curves, (sides, share) = self.curves, _sides(self.curves.durations_min, minutes[:, None])
        if isinstance(curves, RegionalCurves):  # Each duration stands alone, so only two need be worked out.
            at = np.s_[:, np.arange(minutes.size)[:, None], np.concatenate(sides, axis=1)]
            curves = replace(curves, reference=Posterior(curves.reference.mean[at], curves.reference.deviation[at]))
            found_mm = curves.plausible(periods_yr, levels, 0)
            return _between(found_mm[..., 0, :], found_mm[..., 1, :], share)
        whole_mm = curves.plausible(periods_yr, levels, 0)
        return None if whole_mm is None else at_durations(curves.durations_min, whole_mm, minutes[:, None])[..., 0, :]


def at_durations(durations_min: Floats, depth_mm: Floats, wanted_min: Floats) -> Floats:
    """`[..., place, duration, return period]`, read on log-log axes at `wanted_min[place, duration]`."""
    (shorter, longer), share = _sides(durations_min, wanted_min)
    places = np.arange(len(wanted_min))[:, None]
    return _between(depth_mm[..., places, shorter, :], depth_mm[..., places, longer, :], share[..., None])


def todays(datasets: Datasets, options: FitOptions, rows: Ints, lat: Floats, lon: Floats) -> Iterator[Today]:
    """Places that have no curves are left out."""
    if options.dist not in PLACE_DISTS:
        return
    if options.dist not in GRID_CURVES:
        found = _from_models(datasets, options, lat, lon)
    elif grid := datasets.published.get(GRID):
        found = _from_grid(datasets, grid, options, lat, lon)
    else:
        found = _from_atlas(options, lat, lon)
    groups, station_km = list(found), np.full(lat.size, np.nan)
    for _, at, *_, own_km in groups:
        station_km[at] = own_km
    kinds, served = np.zeros(lat.size, np.int64), np.flatnonzero(~np.isnan(station_km))
    if served.size:
        grounds = off_land(lat[served], lon[served], station_km[served])
        kinds[served] = np.packbits([station_km[served] > FAR_KM, *grounds], axis=0)[0]
    for origin, at, curves, record_year, _ in groups:
        climate_year = record_year if options.dist == REGIONAL else None
        if year := options.climate_year():
            climate_year = np.full(at.size, float(year))
            if isinstance(curves, GridCurves):
                log_factors = np.log(warming_factor(record_year, year))[:, None, None]
                curves = replace(curves, log_depth=curves.log_depth + log_factors)
        yield Today(origin, rows[at], lat[at], lon[at], curves, record_year, climate_year, kinds[at])


# The origin, the places that it serves, their curves, their records' middle years and their nearest stations' km.
_Found = Iterator[tuple[str, Ints, RegionalCurves | GridCurves, Floats, Floats]]


def _from_models(datasets: Datasets, options: FitOptions, lat: Floats, lon: Floats) -> _Found:
    station_km, is_own = points.station_km(national_model(), lat, lon), np.zeros(lat.size, bool)
    models = {"atlas": (national_model(), ~is_own)}
    if (stations := datasets.published.get(STATIONS)) and (own := read_regional(stations)):
        own_km = points.station_km(own, lat, lon)
        is_own = (own_km <= FAR_KM) | (own_km <= 2 * station_km)
        station_km, models = (
            np.where(is_own, own_km, station_km),
            {"atlas": (national_model(), ~is_own), STATIONS: (own, is_own)},
        )
    is_land = (station_km <= BESIDE_KM) | _on_atlas(lat, lon)
    for origin, (model, serves) in models.items():
        if (at := np.flatnonzero(serves & is_land)).size:
            recorded = points.point_curves(model, lat[at], lon[at])
            curves = recorded.in_year(options.climate_year())
            yield origin, at, curves if options.dist == REGIONAL else curves.as_gumbel(), recorded.year, station_km[at]


def _from_grid(datasets: Datasets, grid: Dataset, options: FitOptions, lat: Floats, lon: Floats) -> _Found:
    part = grid.manifest.grid
    read = [read_place(grid.objects, part, Point(*one)) for one in zip(lat.tolist(), lon.tolist(), strict=True)]
    if not (found := [one for one in read if one]):
        return
    at, axes = (
        np.flatnonzero([bool(one) for one in read]),
        (np.array(part.durations_min), np.array(part.return_periods_yr)),
    )
    log_spread = np.array([one.log_spread for one in found]) if part.has_intervals else None
    curves = GRID_CURVES[options.dist](*axes, np.array([one.log_depth for one in found]), log_spread)
    station_km, record_year = (
        np.array([one.station_km for one in found]),
        np.full(at.size, (part.first_year + part.last_year) / 2),
    )
    distances_km, middles = nearest_records(datasets.stations, lat[at], lon[at], axes[0], NEIGHBOURS)
    if middles.size:
        record_year = middles.mean(axis=1)
        station_km = distances_km[:, 0] if datasets.stations.version == part.stations_version else station_km
    yield GRID, at, curves, record_year, station_km


def _from_atlas(options: FitOptions, lat: Floats, lon: Floats) -> _Found:
    if not (at := np.flatnonzero(_on_atlas(lat, lon))).size:
        return
    grid, lat, lon = national_grid(), lat[at], lon[at]
    around = (surrounding(LATTICE, grid.has_data, Point(*one)) for one in zip(lat.tolist(), lon.tolist(), strict=True))
    logs = np.stack([grid.at(*np.transpose(cells)) @ weights for cells, weights in filter(None, around)], axis=1)
    curves = GRID_CURVES[options.dist](DURATIONS_MIN, KNOTS_YR, *logs)
    yield (
        "atlas",
        at,
        curves,
        points.record_year(national_model(), lat, lon),
        points.station_km(national_model(), lat, lon),
    )


def _on_atlas(lat: Floats, lon: Floats) -> Bools:
    return on_grid(LATTICE, national_grid().has_data, lat, lon)


def _sides(durations_min: Floats, wanted_min: Floats) -> tuple[tuple[Ints, Ints], Floats]:
    """The rows on each side, which are the same for a duration that the curves have, and the longer one's share."""
    shorter, longer = (
        np.searchsorted(durations_min, wanted_min, "right") - 1,
        np.searchsorted(durations_min, wanted_min),
    )
    span = np.log(durations_min[longer] / durations_min[shorter])
    return (shorter, longer), np.log(wanted_min / durations_min[shorter]) / np.where(span > 0, span, 1)


def _between(shorter_mm: Floats, longer_mm: Floats, share: Floats) -> Floats:
    return np.asarray(shorter_mm * (longer_mm / shorter_mm) ** share) if share.any() else shorter_mm

"""Today's curves and the future's, for a place with no gauge."""

from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from idfcast.curves.checks import usable
from idfcast.curves.estimate import Estimate, Interval, build_table
from idfcast.curves.screening import screen
from idfcast.errors import InputError, NotFoundError, OptionError
from idfcast.projection.change_factors import change_factors
from idfcast.projection.selection import select
from idfcast.service.climates import Climate
from idfcast.service.curves import assemble_projection
from idfcast.service.holdings import Holdings
from idfcast.service.options import CONFIDENCE, DIST, METHOD, CurveOptions, ProjectionOptions
from idfcast.stats.gev import fit_gev
from idfcast.stats.spatial import great_circle_km
from idfcast.store.catalogue import STATIONS, read_catalogue
from idfcast.store.grid import GRID, GridValues, read_place
from idfcast.store.manifest import Dataset
from idfcast.ungauged.tables import depths_at, spreads_at
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat
from idfcast.values.place import Point, slip
from idfcast.values.provenance import DataSource, OptionValue, Provenance
from idfcast.values.results import IdfTable, Neighbour, Projection, Site

NEIGHBOURS = 4
FAR_KM = 100
VALIDATED_YR = 100


def point_curves(holdings: Holdings, point: Point, options: CurveOptions) -> IdfTable:
    if options.dist != DIST:
        raise OptionError(f"The ungauged grid holds {DIST} curves only. Drop --dist, or choose a station.")
    dataset, values = _grid_values(holdings, point)
    manifest, periods_yr = dataset.manifest, options.return_periods_yr
    part = manifest.grid
    durations_min, knots_yr = np.array(part.durations_min), np.array(part.return_periods_yr)
    depth_mm = depths_at(durations_min, knots_yr, values.log_depth, periods_yr)
    interval = None
    if values.log_spread is not None:
        factor = np.exp(
            NormalDist().inv_cdf((1 + options.confidence) / 2)
            * spreads_at(knots_yr, values.log_spread, periods_yr).clip(max=10)
        )
        interval = Interval(depth_mm / factor, depth_mm * factor, options.confidence)
    neighbours = tuple(_neighbours(holdings, point, durations_min, periods_yr))
    # The grid's own distance is between cell centres. The list is exact, while it is of the same stations.
    current = holdings.stations.version == part.stations_version
    station_km = neighbours[0].distance_km if current and neighbours else values.station_km
    scores = []
    if validation := manifest.loads[-1].validation:
        # A province's score says nothing of a place far from all its gauges, which may not even be in it.
        province = neighbours[0].station.province if neighbours and station_km <= FAR_KM else None
        scores = [validation.score(), validation.score("province", province or "")]
    site = Site(point, station_km, neighbours, tuple(filter(None, scores)))
    recorded: dict[str, OptionValue] = {
        "point": f"{point.lat},{point.lon}",
        "return_periods": periods_yr.tolist(),
        "confidence": options.confidence,
    }
    provenance = Provenance(
        part.method, recorded, (DataSource("rainfall", manifest.title, dataset.version, manifest.credit),)
    )
    estimate = Estimate(depth_mm, interval, tuple(_warnings(site, periods_yr, current)))
    return build_table(durations_min, periods_yr, estimate, provenance, None, site)


def point_baseline(holdings: Holdings, point: Point, options: ProjectionOptions) -> IdfTable:
    """The table that a projection starts from. It comes first, so that a bad place is named before missing climate."""
    if options.method != METHOD:
        raise OptionError(f"{options.method} needs a gauge's record. Drop --method, or choose a station.")
    return point_curves(holdings, point, CurveOptions(DIST, options.return_periods_yr, CONFIDENCE))


def point_projection(historical: IdfTable, climate: Climate, options: ProjectionOptions) -> Projection:
    chosen = select(climate.ensemble, options.period, options.baseline, options.models)
    factors = change_factors(chosen.baseline_mm, chosen.future_mm, options.return_periods_yr)
    estimate = Estimate(historical.depth_mm * factors[:, None, :])
    return assemble_projection(
        historical, chosen, estimate, climate, options, {"point": historical.provenance.options["point"]}
    )


def _grid_values(holdings: Holdings, point: Point) -> tuple[Dataset, GridValues]:
    hint, dataset = slip(point.lat, point.lon), holdings.published.get(GRID)
    if dataset is None and not hint:
        first = "" if STATIONS in holdings.published else "`idfcast refresh stations`, then "
        raise NotFoundError(
            f"There is no grid for ungauged places yet. Build it with {first}`idfcast refresh grid`.", code="no-grid"
        )
    if dataset is None or (values := read_place(dataset.objects, dataset.manifest.grid, point)) is None:
        raise NotFoundError(
            f"{point} is outside the grid, which covers land in Canada.{hint or ' Check the coordinates.'}",
            code="outside-grid",
        )
    return dataset, values


def _neighbours(holdings: Holdings, point: Point, durations_min: Floats, periods_yr: Floats) -> Iterator[Neighbour]:
    listings = list(read_catalogue(holdings.stations).values())
    lat, lon = np.array([(one.station.lat, one.station.lon) for one in listings]).T
    distances_km = great_circle_km(point.lat, point.lon, lat, lon)
    found = 0
    for row in np.argsort(distances_km, kind="stable"):
        try:
            maxima = screen(listings[row].maxima)
        except InputError:
            continue
        _, ours, theirs = np.intersect1d(durations_min, maxima.durations_min, return_indices=True)
        if not ours.size:
            continue
        depth_mm = np.full((durations_min.size, periods_yr.size), np.nan)
        depth_mm[ours] = fit_gev(maxima.depth_mm.T[theirs]).return_level(periods_yr)
        yield Neighbour(listings[row].station, float(distances_km[row]), len(listings[row].years), usable(depth_mm))
        if (found := found + 1) == NEIGHBOURS:
            return


def _warnings(site: Site, periods_yr: Floats, current: bool) -> Iterator[Caveat]:
    if site.station_km > FAR_KM:
        yield Caveat(
            "far-from-gauge",
            f"The nearest gauge is {site.station_km:.0f} km away. These curves rest on a broad regional pattern, "
            "and can miss the effect of mountains and coasts.",
        )
    if (periods_yr > VALIDATED_YR).any():
        yield Caveat(
            "beyond-record",
            f"Return periods over {VALIDATED_YR} years rest on the distribution's tail. The grid's error is measured "
            "only up to there.",
        )
    if not current:
        yield Caveat("stale-grid", "The stations have changed since the grid was built. Run `idfcast refresh grid`.")
    if not site.scores:
        yield Caveat("not-validated", "This grid's error has not been measured. Run `idfcast validate grid`.")

"""The Python interface, which the command line also uses. `docs/python.md` has examples."""

import os
from collections.abc import Sequence
from pathlib import Path

from idfcast.errors import OptionError
from idfcast.formats.writers import WRITERS
from idfcast.service import options
from idfcast.service.climates import Climate, file_climate, no_place, stored_climate
from idfcast.service.curves import historical_curves, projected_curves
from idfcast.service.gauges import Gauge, array_gauge, content_version, file_gauge, station_gauge
from idfcast.service.holdings import Holdings
from idfcast.service.local_files import is_gridded, is_path, is_place, read_file
from idfcast.service.points import point_baseline, point_curves, point_projection
from idfcast.sources.addresses import file_name
from idfcast.values.caveat import listed
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.place import Point
from idfcast.values.provenance import DataSource
from idfcast.values.results import IdfTable, Projection, ScenarioTable

__all__ = ["AnnualMaxima", "IdfTable", "Projection", "ScenarioTable", "idf", "project", "render"]

Name = str | os.PathLike[str]
Source = Name | AnnualMaxima | tuple[float, float]


def idf(
    source: Source,
    *,
    dist: str = options.DIST,
    return_periods: options.Numbers = options.RETURN_PERIODS,
    confidence: float = options.CONFIDENCE,
    units: str | None = None,
    data: Name | None = None,
) -> IdfTable:
    """Historical curves for a file, a station ID, annual maxima or a place as (latitude, longitude).

    `dist` is "gev" (IDF_CC's fit) or "gumbel" (ECCC's). `units` are the file's, if its header gives none.
    `data` is the store, and defaults to IDFCAST_DATA. Bad input raises InputError.
    """
    chosen = options.curve_options(dist, return_periods, confidence)
    if place := _place(source, units):
        return point_curves(Holdings(data), place, chosen)
    return historical_curves(_gauge(source, units, Holdings(data)), chosen)


def project(
    source: Source,
    *,
    climate: Name | Sequence[Name] | None = None,
    method: str = options.METHOD,
    period: str = options.PERIOD,
    baseline: str | None = None,
    models: options.Names | None = None,
    return_periods: options.Numbers = options.RETURN_PERIODS,
    at: str | tuple[float, float] | None = None,
    units: str | None = None,
    data: Name | None = None,
) -> Projection:
    """Curves for `period` under each scenario, beside the historical ones.

    `climate` is a dataset's name, a table, or any number of NetCDF and Zarr sources. It defaults to the best dataset
    that covers the place. `at` is the place as (latitude, longitude), for a source that gives none. `baseline`
    defaults to the models' historical run.
    """
    chosen = options.projection_options(method, return_periods, period, baseline, models)
    point = None if at is None else Point.parse(at) if isinstance(at, str) else Point(*at)
    holdings = Holdings(data)
    if place := _place(source, units):
        historical = point_baseline(holdings, place, chosen)
        return point_projection(
            historical, _climate(climate, point or place, historical.provenance.data[0], holdings), chosen
        )
    gauge = _gauge(source, units, holdings)
    point = point or (gauge.station.point if gauge.station else None)
    return projected_curves(gauge, _climate(climate, point, gauge.source, holdings), chosen)


def render(result: IdfTable | Projection, format: str = "table") -> str:
    """The result as the command prints it: "table", "json" or "csv"."""
    return WRITERS[options.one_of(format, WRITERS, "format")].write(result)


def _place(source: Source, units: str | None) -> Point | None:
    if isinstance(source, tuple):
        source = ",".join(map(str, source))
    elif not isinstance(source, str) or not is_place(source):
        return None
    if units not in (None, "mm"):
        raise OptionError("Only a file can have other units than mm. Drop --units.")
    return Point.parse(source)


def _gauge(source: Source, units: str | None, holdings: Holdings) -> Gauge:
    if not isinstance(source, AnnualMaxima | str | os.PathLike):
        raise OptionError(
            f"The source must be a path, a station ID as text, a place or AnnualMaxima, not {type(source)}."
        )
    if not isinstance(source, AnnualMaxima) and is_path(source):
        path = Path(source)
        return file_gauge(read_file(path), path.name, units)
    if units not in (None, "mm"):
        raise OptionError("Only a file can have other units than mm. Drop --units.")
    return array_gauge(source) if isinstance(source, AnnualMaxima) else station_gauge(holdings, str(source))


def _climate(
    climate: Name | Sequence[Name] | None, at: Point | None, rainfall: DataSource, holdings: Holdings
) -> Climate:
    given = [climate] if isinstance(climate, str | os.PathLike) else list(climate or ())
    if not given or (len(given) == 1 and not is_path(given[0])):
        return stored_climate(holdings, str(given[0]) if given else None, at or no_place(rainfall))
    if len(given) == 1 and not is_gridded(given[0]):
        path = Path(given[0])
        return file_climate(read_file(path), path.name)
    from idfcast.refresh.scratch import ensemble_from_files  # Only these need xarray.

    sources = [os.fspath(source) for source in given]
    ensemble, point = ensemble_from_files(sources, at)
    name = listed(map(file_name, sources), 3)
    return Climate(ensemble, DataSource("climate", name, content_version(ensemble.values.tobytes())), point)

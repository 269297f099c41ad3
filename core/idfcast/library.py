"""The Python interface, which the command line also uses. `docs/python.md` has examples."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from idfcast.errors import OptionError
from idfcast.formats.maxima_out import MAXIMA_WRITERS
from idfcast.formats.writers import WRITERS
from idfcast.service import options
from idfcast.service.climates import Climate, file_climate, no_place, stored_climate
from idfcast.service.curves import annual_maxima, historical_curves, projected_curves
from idfcast.service.gauges import Gauge, array_gauge, content_version, file_gauge, station_gauge
from idfcast.service.holdings import Holdings
from idfcast.service.local_files import is_gridded, is_path, is_place, open_files, read_file
from idfcast.service.points import point_baseline, point_curves, point_projection
from idfcast.sources.addresses import file_name
from idfcast.values.caveat import listed
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.place import Point
from idfcast.values.provenance import DataSource
from idfcast.values.reading import Reading
from idfcast.values.results import IdfTable, Projection, ScenarioTable

__all__ = ["AnnualMaxima", "IdfTable", "Projection", "ScenarioTable", "idf", "maxima", "project", "render"]

Name = str | os.PathLike[str]
Source = Name | list[Name] | AnnualMaxima | tuple[float, float]


def idf(
    source: Source,
    *,
    dist: str = options.DIST,
    return_periods: options.Numbers = options.RETURN_PERIODS,
    confidence: float = options.CONFIDENCE,
    data: Name | None = None,
    **reading: Any,
) -> IdfTable:
    """Historical curves for files, a station ID, annual maxima or a place as (latitude, longitude).

    `dist` is "gev" (IDF_CC's fit) or "gumbel" (ECCC's). `reading` options are those of `maxima`.
    `data` is the store, and defaults to IDFCAST_DATA. Bad input raises InputError.
    """
    chosen = options.curve_options(dist, return_periods, confidence)
    if place := _place(source, reading):
        return point_curves(Holdings(data), place, chosen)
    return historical_curves(_gauge(source, reading, Holdings(data)), chosen)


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
    data: Name | None = None,
    **reading: Any,
) -> Projection:
    """Curves for `period` under each scenario, beside the historical ones.

    `climate` is a dataset's name, a table, or any number of NetCDF and Zarr sources. It defaults to the best dataset
    that covers the place. `at` is the place as (latitude, longitude), for a source that gives none. `baseline`
    defaults to the models' historical run.
    """
    chosen = options.projection_options(method, return_periods, period, baseline, models)
    point = None if at is None else Point.parse(at) if isinstance(at, str) else Point(*at)
    holdings = Holdings(data)
    if place := _place(source, reading):
        historical = point_baseline(holdings, place, chosen)
        return point_projection(
            historical, _climate(climate, point or place, historical.provenance.data[0], holdings), chosen
        )
    gauge = _gauge(source, reading, holdings)
    point = point or (gauge.station.point if gauge.station else None)
    return projected_curves(gauge, _climate(climate, point, gauge.source, holdings), chosen)


def maxima(source: Name | list[Name], *, data: Name | None = None, **reading: Any) -> AnnualMaxima:
    """The annual maxima of a gauge's files, of any kind that idfcast reads, or of a station.

    `reading` options are the command's, with underscores: `units="in"`, `wet_only=True`, `durations="5,1h,2d"`.
    """
    if _place(source, {}):
        raise OptionError("An ungauged place has no annual maxima. Give files or a station ID.")
    return annual_maxima(_gauge(source, reading, Holdings(data)))


def render(result: IdfTable | Projection | AnnualMaxima, format: str = "table") -> str:
    """The result as the command prints it: "table", "json" or "csv"."""
    if isinstance(result, AnnualMaxima):
        return MAXIMA_WRITERS[options.one_of(format, MAXIMA_WRITERS, "format")](result)
    return WRITERS[options.one_of(format, WRITERS, "format")].write(result)


def _place(source: Source, reading: dict[str, Any]) -> Point | None:
    if isinstance(source, tuple):
        source = ",".join(map(str, source))
    elif not isinstance(source, str) or not is_place(source):
        return None
    _refuse_file_options(reading)
    return Point.parse(source)


def _gauge(source: Source, reading: dict[str, Any], holdings: Holdings) -> Gauge:
    if not isinstance(source, AnnualMaxima | str | os.PathLike | list):
        raise OptionError(
            f"The source must be paths, a station ID as text, a place or AnnualMaxima, not {type(source)}."
        )
    if isinstance(source, list):
        return file_gauge(open_files(source), _reading(reading))
    if not isinstance(source, AnnualMaxima) and is_path(source):
        return file_gauge(open_files([source]), _reading(reading))
    _refuse_file_options(reading)
    return array_gauge(source) if isinstance(source, AnnualMaxima) else station_gauge(holdings, str(source))


def _reading(given: dict[str, Any]) -> Reading:
    if not isinstance(durations := given.get("durations"), str | None):
        given = given | {"durations": ",".join(map(str, durations))}
    return Reading(**given)


def _refuse_file_options(given: dict[str, Any]) -> None:
    if names := [name for name, value in _reading(given).given().items() if (name, value) != ("units", "mm")]:
        raise OptionError(f"Only a file can have --{names[0].replace('_', '-')}. Drop it.")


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

"""A batch's rows as single requests."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from idfcast.assets.requests import Requests
from idfcast.assets.results import Results
from idfcast.errors import InputError
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.gauges import Gauge, station_gauge
from idfcast.inputs.limits import JOB
from idfcast.language.mentions import LOADING, parts_of, worded
from idfcast.products.risk import Risk
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat
from idfcast.values.ensemble import HISTORICAL
from idfcast.values.place import Point
from idfcast.values.results import IdfTable, Projection
from idfcast.values.versions import for_one_of_many

Result = IdfTable | Projection | Risk
GaugeFinder = Callable[[Datasets, str], Gauge]


@dataclass(frozen=True, eq=False)
class Singles:
    """`gauge` finds a station by its ID."""

    requests: Requests
    datasets: Datasets
    gauge: GaugeFinder = station_gauge

    def result(self, row: int, **changes: Any) -> Result | InputError:
        requests = self.requests
        try:
            station = requests.stations.get(row)
            rain = (
                self.gauge(self.datasets, station)
                if station
                else Point(float(requests.lat[row]), float(requests.lon[row]))
            )
            if named := requests.options.shared.data_versions:
                own_version = rain.source.version if isinstance(rain, Gauge) and not rain.is_published else None
                changes["data_versions"] = for_one_of_many(named, own_version)
            result: Result = requests.options.made.make(rain, requests.single(row, **changes), self.datasets, JOB)
        except InputError as error:
            return error
        return result

    def put(self, row: int, results: Results) -> None:
        results.clear(row)
        if isinstance(result := self.result(row), InputError):
            results.errors[row] = error_text(result)
            return
        if isinstance(result, Risk):
            results.put(row, "", depth_mm=result.depth_mm)
            for name, one in {HISTORICAL: result.historical, **result.scenarios}.items():
                fields = ("return_period_yr", "life_chance", "life_lower", "life_upper")
                results.put(row, name, **{field: getattr(one, field) for field in fields})
        else:
            for name, table in _tables(result).items():
                at = partial(_at_durations, table.durations_min, self.requests.durations_min[row])
                results.put(
                    row, name, depth_mm=at(table.depth_mm), lower_mm=at(table.lower_mm), upper_mm=at(table.upper_mm)
                )
        results.flag(row, *(one.code for one in _warnings(result)))
        for source in (one for one in result.provenance.data if one.role == "climate"):
            results.climates[source.name][row] = True
        if station := (result.historical if isinstance(result, Projection) else result).station:
            results.places[row] = station.lat, station.lon
        _describe(row, result, results)

    def describe(self, row: int, results: Results) -> None:
        """Take the wording of a row's warnings, and its provenance."""
        if not isinstance(result := self.result(row, intervals=False), InputError):
            _describe(row, result, results)


def error_text(error: InputError) -> str:
    """A file is the same whoever asks for it, so options have their plain names."""
    return f"{error.code}: {worded(str(error), 'site')}"


def _describe(row: int, result: Result, results: Results) -> None:
    for one in _warnings(result):
        # Climate data that were loaded for that one place would leave the rows unlike.
        parts = tuple(part for part in parts_of(one.message) if isinstance(part, str) or part.option != LOADING)
        results.examples.setdefault(one.code, (row, parts, one.level == "note"))
    results.sources |= dict.fromkeys(result.provenance.data)
    results.methods[result.provenance.method] = None


def _tables(result: IdfTable | Projection) -> dict[str, IdfTable]:
    return {"": result.historical, **result.scenarios} if isinstance(result, Projection) else {"": result}


def _warnings(result: Result) -> Iterator[Caveat]:
    yield from result.warnings
    for table in _tables(result).values() if isinstance(result, Projection) else ():
        yield from table.warnings


def _at_durations(held_min: Floats, wanted_min: Floats, depth_mm: Floats | None) -> Floats | None:
    """A station's own table may lack some of the standard durations."""
    if depth_mm is None:
        return None
    found_mm, (wanted, held) = (
        np.full((wanted_min.size, depth_mm.shape[1]), np.nan),
        np.nonzero(wanted_min[:, None] == held_min),
    )
    found_mm[wanted] = depth_mm[held]
    return found_mm

"""The climate series that a projection uses: a published dataset's at a place, or the caller's own."""

from dataclasses import dataclass
from typing import NoReturn

from idfcast.errors import NotFoundError, OptionError
from idfcast.formats.climate_csv import read_climate_csv
from idfcast.service.gauges import Gauge, content_version
from idfcast.service.holdings import Holdings
from idfcast.sources.presets import PRESETS
from idfcast.store.climate import read_ensemble
from idfcast.values.caveat import listed, quoted
from idfcast.values.ensemble import HISTORICAL, Ensemble
from idfcast.values.place import Point
from idfcast.values.provenance import DataSource
from idfcast.values.variable import RAIN


@dataclass(frozen=True, eq=False)
class Climate:
    ensemble: Ensemble
    source: DataSource
    point: Point | None = None


def file_climate(content: bytes, name: str) -> Climate:
    return Climate(read_climate_csv(content, name), DataSource("climate", name, content_version(content)))


def climate_point(gauge: Gauge, at: Point | None) -> Point:
    return at or (gauge.station.point if gauge.station else no_place(gauge.source))


def no_place(rainfall: DataSource) -> NoReturn:
    raise OptionError(
        f"{rainfall.name} does not say where the gauge is. Give its place with --at LAT,LON, "
        "or give a table of climate-model maxima with --climate.",
        code="no-place",
    )


def stored_climate(holdings: Holdings, name: str | None, point: Point) -> Climate:
    """From the dataset named, or else from the most preferred one that has a future for the place."""
    known, name = [], name and name.lower()
    for dataset in holdings.climates():
        known.append(dataset.name)
        if name is not None and name != dataset.name:
            continue
        ensemble = read_ensemble(dataset, RAIN.name, point)
        if ensemble and (name or any(one.scenario != HISTORICAL for one in ensemble.simulations)):
            source = DataSource("climate", dataset.name, dataset.version, dataset.manifest.credit)
            return Climate(ensemble, source, point)
    if name is not None and name not in (*known, *PRESETS):
        raise NotFoundError(
            f"There is no climate dataset {quoted(name)}. The store has {listed(known)}.", code="unknown-dataset"
        )
    which = "" if name is None else f"--preset {name} " if name in PRESETS else f"--name {name} --from FILE "
    raise NotFoundError(
        f"No climate data{f' of {name}' if name else ''} are loaded for {point}. "
        f"Load them with `idfcast refresh climate {which}--near {point}`.",
        code="no-climate",
    )

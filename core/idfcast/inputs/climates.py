"""The climate series that a projection uses: a published dataset's at a place, or the caller's own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from idfcast.errors import InputError, NotFoundError, OptionError
from idfcast.inputs.built_in import CANADA, REGIONAL_WARMING
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.files import Files
from idfcast.inputs.gauges import content_version
from idfcast.inputs.options import ClimateOptions, FutureOptions
from idfcast.language import loading, mention, restated, say
from idfcast.regional import REGIONAL
from idfcast.sources.addresses import file_name
from idfcast.stats.spatial import great_circle_km
from idfcast.store.climate import read_ensemble
from idfcast.values.caveat import Caveat, listed, quoted
from idfcast.values.ensemble import HISTORICAL, Ensemble
from idfcast.values.place import Point
from idfcast.values.provenance import DataSource
from idfcast.values.variable import RAIN, TEMPERATURE, Variable

if TYPE_CHECKING:
    from idfcast.sources.daily_runs import DailyRuns

NEAR_KM = 25


@dataclass(frozen=True, eq=False)
class Climate:
    ensemble: Ensemble
    source: DataSource
    point: Point | None = None
    ranked: tuple[str, ...] = ()  # The models, if the ensemble has only their ranks.

    def seen_from(self, place: Point | None) -> "Climate":
        """With a warning if it is the climate of somewhere else."""
        warnings = (*self.ensemble.warnings, *distant_climate(place, self.point))
        return replace(self, ensemble=replace(self.ensemble, warnings=warnings))


def distant_climate(own: Point | None, at: Point | None) -> Iterator[Caveat]:
    if own and at and (km := float(great_circle_km(own.lat, own.lon, np.array(at.lat), np.array(at.lon)))) > NEAR_KM:
        yield Caveat(
            "distant-climate",
            say("The climate is that of {at}, which is {km:.0f} km from the place itself.", at=at, km=km),
        )


def file_climate(files: Files, variable: Variable, at: Point | None) -> Climate:
    if not any(one.is_gridded() for one in files):
        return _table_climate([(one.label, one.read()) for one in files], variable)
    from idfcast.refresh.scratch import ensemble_from_files  # Only these need xarray.

    ensemble, point = ensemble_from_files([one.name for one in files], variable, at)
    return Climate(ensemble, DataSource("climate", names_of(files), content_version(ensemble.values.tobytes())), point)


def daily_files(climate: str | Files | None) -> Files:
    """The climate's files, if they can be read day by day."""
    return climate if isinstance(climate, tuple) and any(one.is_gridded() for one in climate) else ()


def daily_climate(files: Files, at: Point | None) -> tuple["DailyRuns", DataSource]:
    from idfcast.sources.daily_runs import read_daily_runs

    daily = read_daily_runs([one.name for one in files], at)
    content = b"".join(rain.depth_mm.tobytes() for rain in daily.runs.values())
    return daily, DataSource("climate", f"{names_of(files)}, day by day", content_version(content))


def names_of(files: Files) -> str:
    return listed((file_name(one.name) + " (xarray)" * (one.held is not None) for one in files), 3)


def _table_climate(tables: Sequence[tuple[str, bytes]], variable: Variable) -> Climate:
    """From named tables, of which one may hold the other variable."""
    from idfcast.readers.climate_csv import read_climate_csv  # Here, to keep the readers out of a cold start.

    found, refusals = [], []
    for name, content in tables:
        try:
            ensemble = read_climate_csv(content, name, variable=variable)
            found.append(Climate(ensemble, DataSource("climate", name, content_version(content))))
        except InputError as refusal:
            refusals.append(refusal)
    if not found or len(found) + sum(one.code == "implausible-value" for one in refusals) < len(tables):
        raise min(refusals, key=lambda one: one.code == "implausible-value")
    if len(found) > 1 or len(refusals) > 1:
        raise OptionError(say("Give at most one climate table of rain and one of temperatures. Put all models in it."))
    return found[0]


def no_place() -> NoReturn:
    raise OptionError(
        say(
            "The rainfall data do not say where the gauge is. Give its place with {--at:LAT,LON}, or give a table of "
            "the climate models' values with {--climate}."
        ),
        code="no-place",
    )


def warming_climate(datasets: Datasets, point: Point | None) -> Climate:
    warming, source = datasets.warming()
    message = say(
        "This is a screening estimate. It scales rain by CMIP6 models' warming over vast regions, sea "
        "included, and knows nothing of local terrain. For a final design, use downscaled models of the place.",
    )
    remedy = loading(f"refresh climate --near {point or 'LAT,LON'}")
    ensemble = replace(warming.ensemble(point), warnings=(Caveat("screening-estimate", message + remedy),))
    return Climate(ensemble, source, point, warming.models)


def for_a_place(datasets: Datasets, options: ClimateOptions) -> Datasets:
    """The best estimate's future at an ungauged place does not rest on the example's one model, unless it is asked to.

    Other fits keep to it, as programs written for the first release expect.
    """
    is_open = isinstance(options, FutureOptions) and not options.given.keys() & {"climate", "method", "models"}
    return datasets.without_example() if is_open and options.dist == REGIONAL else datasets


def stored_climate(datasets: Datasets, name: str | None, variable: Variable, point: Point, is_named: bool) -> Climate:
    """From the dataset named, or else from the most preferred one that has a future for the place.

    The built-in warming serves where no dataset has rain for the place, or if the temperature method `is_named`.
    """
    name = name and name.lower()
    for dataset in datasets.climates():
        if name is not None and name != dataset.name:
            continue
        if name and variable == RAIN and dataset.manifest.only_means:
            message = say(
                "{name} has only 30-year mean temperatures, and this method needs each year's rain. Use "
                "{--method:temperature}, or another {--climate}.",
                name=name,
            )
            raise NotFoundError(message, code="no-climate")
        ensemble = read_ensemble(dataset, variable.name, point)
        if ensemble and (name or any(one.scenario != HISTORICAL for one in ensemble.simulations)):
            source = DataSource("climate", dataset.name, dataset.version, restated(dataset.manifest.credit))
            return Climate(ensemble, source, point)
    if variable == TEMPERATURE and name in (None, REGIONAL_WARMING) and CANADA.holds(point):
        if name or is_named or not any(read_ensemble(one, RAIN.name, point) for one in datasets.climates()):
            return warming_climate(datasets, point)
    elif name == REGIONAL_WARMING:
        message = say("{name} has only temperatures, and only in Canada. Use {--method:temperature}.", name=name)
        raise NotFoundError(message, code="no-climate")
    raise _lacking(datasets, name, variable, point)


def _lacking(datasets: Datasets, name: str | None, variable: Variable, point: Point) -> NotFoundError:
    from idfcast.sources.presets import PRESETS

    known = [*(dataset.name for dataset in datasets.climates()), REGIONAL_WARMING]
    if name is not None and name not in (*known, *PRESETS):
        return NotFoundError(
            say("There is no climate dataset {name}. The store has {known}.", name=quoted(name), known=listed(known)),
            code="unknown-dataset",
        )
    which = "" if name is None else f"--preset {name} " if name in PRESETS else f"--name {name} --from FILE "
    kind = say("climate data") if variable == RAIN else say("model temperatures")
    other = ""
    if variable == RAIN and any(read_ensemble(one, TEMPERATURE.name, point) for one in datasets.climates()):
        kind, other = say("model rain data"), say(" Temperatures are loaded, so {--method:temperature} would work.")
    elif name is None and CANADA.holds(point):
        remedy = mention("method", "temperature") if variable == RAIN else mention("climate", REGIONAL_WARMING)
        other = say(" For a screening estimate, use {remedy}.", remedy=remedy)
    kind = say("{kind} of {name}", kind=kind, name=name) if name else kind
    message = say("No {kind} are loaded for {point}.", kind=kind, point=point)
    return NotFoundError(message + loading(f"refresh climate {which}--near {point}") + other, code="no-climate")

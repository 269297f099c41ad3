"""The datasets that one request sees: the store's live ones or those that it names, with the example behind them."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property, partial

from idfcast.errors import NotFoundError, OptionError
from idfcast.inputs.built_in import atlas_source, describe_atlas, describe_warming, regional_warming, warming_source
from idfcast.inputs.example import EXAMPLE_CLIMATE, example_climate, example_stations
from idfcast.language import restated, say
from idfcast.projection.regional_warming import RegionalWarming
from idfcast.regional.model import RegionalModel
from idfcast.schemas.tables import DatasetDocument
from idfcast.store.catalogue import STATIONS, read_catalogue
from idfcast.store.climate import read_ensemble
from idfcast.store.grid import GRID, read_place
from idfcast.store.manifest import Dataset
from idfcast.store.opening import open_store, store_address
from idfcast.threads import concurrently
from idfcast.values.place import Point
from idfcast.values.provenance import DataSource
from idfcast.values.variable import Variable
from idfcast.values.versions import BUILT_IN, PUBLISHED


class Datasets:
    """The store is not opened until something is wanted from it, and its pointer is then read once."""

    # A design package holds its own copies, in place of the loaded and the built-in ones.
    held_model: tuple[RegionalModel, DataSource] | None = None
    held_warming: tuple[RegionalWarming, DataSource] | None = None

    def __init__(
        self, address: str | os.PathLike[str] | None = None, versions: Mapping[str, str] | None = None
    ) -> None:
        """With `versions`, those are used in place of the live ones."""
        self._address, self._versions = address, versions
        self._named: Sequence[str] = ()
        self._has_example_climate = True

    def pinned(self, versions: Sequence[str], climate: object = None) -> "Datasets":
        """With the versions that an earlier result's provenance gives in place of the live ones.

        A dataset that is not named stays live, unless it would be used before one that is. `climate` is a dataset that
        the request asks for by name, which stays in any case.
        """
        if not versions or versions == self._named:
            return self
        built_in = {_built_in(version) for version in versions if BUILT_IN.fullmatch(version)}
        named: dict[str, Dataset] = {}
        for dataset in (self._find(version) for version in versions if PUBLISHED.fullmatch(version)):
            if (other := named.setdefault(dataset.name, dataset)) is not dataset:
                message = say(
                    "{first} and {second} are both versions of {name}. Keep one in {--data-versions}.",
                    first=other.version,
                    second=dataset.version,
                    name=dataset.name,
                )
                raise OptionError(message)
        if GRID in named and STATIONS not in named:
            named[STATIONS] = self._find(named[GRID].manifest.grid.stations_version)
        hidden = {STATIONS, GRID} if "atlas" in built_in else set()
        if "warming" in built_in or any(one.manifest.kind == "climate" for one in named.values()):
            hidden |= {EXAMPLE_CLIMATE, *(one.name for one in self._published_climates())} - {str(climate).lower()}
        objects = open_store(store_address(self._address)).objects
        seen = {name: one for name, one in self.published.items() if name not in hidden} | named
        pinned = Datasets(self._address, {name: one.version for name, one in seen.items() if one.objects is objects})
        pinned._named, pinned._has_example_climate = versions, EXAMPLE_CLIMATE not in hidden - named.keys()
        return pinned

    def with_climates(self, names: Collection[str]) -> "Datasets":
        """With no others of the loaded ones and the example."""
        narrowed = copy(self)
        hidden = {one.name for one in self._published_climates()}.difference(names)
        narrowed.published = {name: one for name, one in self.published.items() if name not in hidden}
        narrowed._has_example_climate &= EXAMPLE_CLIMATE in names
        return narrowed

    def without_example(self) -> "Datasets":
        """Without its climate, unless that is among the versions named."""
        return self if self._named and example_climate().version in self._named else self.with_climates(self.published)

    def _find(self, version: str) -> Dataset:
        if found := open_store(store_address(self._address)).find(version):
            return found
        for example in (example_stations(), example_climate()):
            if example.version == version:
                return example
        message = say(
            "The data version {version} is not in this store: it was pruned, or comes from another. Drop "
            "{--data-versions} to use the latest data, whose numbers may differ.",
            version=version,
        )
        raise NotFoundError(message, code="version-gone")

    @cached_property
    def published(self) -> Mapping[str, Dataset]:
        store = open_store(store_address(self._address))
        if self._versions is None:
            return store.live()
        return {name: Dataset(store.objects, name, version) for name, version in self._versions.items()}

    @property
    def versions(self) -> dict[str, str]:
        return {name: dataset.version for name, dataset in self.published.items()}

    @property
    def stations(self) -> Dataset:
        return self.published.get(STATIONS) or example_stations()

    def warming(self) -> tuple[RegionalWarming, DataSource]:
        return self.held_warming or (regional_warming(), warming_source())

    def climates(self) -> Iterator[Dataset]:
        """By preference: downscaled before raw, then by number of models. 30-year means follow, then the example."""
        yield from self._published_climates()
        if self._has_example_climate and EXAMPLE_CLIMATE not in self.published:
            yield example_climate()

    def read_ahead(self, point: Point, climate: str | None, variables: Iterable[Variable]) -> None:
        """Fetch a place's grid and its likely climate in one round of waiting. The readers keep what they fetch."""
        if (grid := self.published.get(GRID)) is None:
            return
        reads: list[Callable[[], object]] = [partial(read_place, grid.objects, grid.manifest.grid, point)]
        for name in dict.fromkeys(variable.name for variable in variables):
            covering = [
                dataset
                for dataset in self._published_climates()
                if (climate or dataset.name).lower() == dataset.name
                and any(part.variable == name and part.coverage.holds(point) for part in dataset.manifest.parts)
            ]
            reads += [partial(read_ensemble, dataset, name, point) for dataset in covering[:1]]
        concurrently(lambda read: read(), reads)

    def _published_climates(self) -> list[Dataset]:
        found = [dataset for dataset in self.published.values() if dataset.manifest.kind == "climate"]
        found.sort(key=lambda one: (not one.manifest.downscaled, -len(_models(one)), one.name))
        return sorted(found, key=lambda one: one.manifest.only_means)

    def describe(self) -> list[DatasetDocument]:
        grid = self._describe(self.published[GRID]) if GRID in self.published else describe_atlas()
        return [*map(self._describe, (self.stations, *self.climates())), describe_warming(), grid]

    def _describe(self, dataset: Dataset) -> DatasetDocument:
        manifest = dataset.manifest
        assert manifest.kind != "trees"
        listings = list(read_catalogue(dataset).values()) if manifest.kind == "stations" else []
        years = [year for part in manifest.parts for year in (part.first_year, part.last_year)]
        years += [year for listing in listings for year in (listing.years[0], listing.years[-1])]
        coverage = [box.bounds() for box in dict.fromkeys(part.coverage for part in manifest.parts)]
        if listings:
            lons, lats = zip(*((one.station.lon, one.station.lat) for one in listings), strict=True)
            coverage = [[min(lons), min(lats), max(lons), max(lats)]]
        stations = len(listings) or None
        if grid := manifest.loads[-1].grid:
            years, coverage, stations = [grid.first_year, grid.last_year], [grid.coverage.bounds()], grid.stations
        validation = manifest.loads[-1].validation
        return {
            "name": dataset.name,
            "kind": manifest.kind,
            "title": restated(manifest.title),
            "version": dataset.version,
            "example": dataset.name not in self.published,
            "built_in": False,
            "licence": restated(manifest.licence),
            "credit": restated(manifest.credit),
            "first_year": min(years),
            "last_year": max(years),
            "coverage": coverage,
            "stations": stations,
            "variables": sorted({part.variable for part in manifest.parts}),
            "models": _models(dataset),
            "scenarios": sorted({one.simulation.scenario for part in manifest.parts for one in part.series}),
            "scores": list(validation.scores if validation else ()),
        }


def _built_in(version: str) -> str:
    """Its kind, if this release has it."""
    kind = version.partition("-")[0]
    if version != (held := (atlas_source() if kind == "atlas" else warming_source()).version):
        message = say(
            "{version} was built into another release of idfcast, and this one has {held}. Install the release that "
            "the earlier result names, or drop {--data-versions} to use the latest data, whose numbers may differ.",
            version=version,
            held=held,
        )
        raise NotFoundError(message, code="version-gone")
    return kind


def _models(dataset: Dataset) -> list[str]:
    return sorted({series.simulation.model for part in dataset.manifest.parts for series in part.series})

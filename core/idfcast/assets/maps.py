"""A batch over the cells of the national grid."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from idfcast.assets import columns
from idfcast.assets.batch import check
from idfcast.assets.engine import work_out
from idfcast.assets.options import BatchOptions
from idfcast.assets.requests import Requests
from idfcast.assets.results import MAX_NUMBERS, Results
from idfcast.assets.singles import Singles
from idfcast.errors import NotFoundError, OptionError
from idfcast.inputs.built_in import REGIONAL_WARMING, national_grid
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.example import EXAMPLE_CLIMATE
from idfcast.inputs.options import FutureOptions
from idfcast.language import mention, say
from idfcast.projection import METHODS
from idfcast.projection.regional_warming import SCENARIOS
from idfcast.refresh.land import LATTICE
from idfcast.store.chunks import keeping_chunks
from idfcast.store.manifest import Dataset
from idfcast.values.arrays import Bools
from idfcast.values.assets import Column, NationalMap
from idfcast.values.caveat import Caveat, listed, quoted
from idfcast.values.ensemble import HISTORICAL
from idfcast.values.options import Names, Numbers, Option, option, words_in
from idfcast.values.place import Box, Point
from idfcast.values.variable import RAIN

# These ask for the coordinates to be checked, and the grid runs a little past the shore on purpose.
_OF_SLIPS = ("on-water", "outside-canada")
_ESTIMATES = ("depth_mm", "life_chance")


class MapOptions(BatchOptions):
    OWN = (*BatchOptions.OWN, "bbox", "scenario")

    bbox: Option[Numbers | None, Box | None] = option(
        "Only the cells in this box. By default, all of Canada",
        default=None,
        parse=Box.parse,
        metavar="WEST,SOUTH,EAST,NORTH",
    )
    scenario: Option[Names | None, tuple[str, ...]] = option(
        "The scenarios to keep, such as ssp245 or historical. By default, all",
        default=None,
        implied=(),
        parse=lambda given, _: tuple(word.lower() for word in words_in(given)),
        metavar="NAME,...",
    )

    def check(self) -> None:
        if self.product == "risk" and "duration" not in self.passed:
            raise OptionError(say("{option} is required.", option=mention("duration")))


MapOptions.declared = {
    name: one for name, one in (MapOptions.declared | BatchOptions.declared).items() if name not in ("crs", "sheet")
}


@dataclass(frozen=True, eq=False)
class GridBatch:
    """Each cell has the single request's numbers at its centre. `wanted` are those `inside` the box that have data."""

    inside: Bools
    wanted: Bools
    singles: Singles

    @classmethod
    def of(cls, options: MapOptions, datasets: Datasets) -> "GridBatch":
        datasets = options.shared.datasets(datasets)
        if options.product != "idf" and not options.shared.climate:
            # Data with other scenarios, such as the example's, would leave a hole.
            wanted_scenarios = set(options.scenario) - {HISTORICAL}
            suited = (one.name for one in datasets.climates() if wanted_scenarios <= _scenarios_in(one))
            datasets = datasets.with_climates(set(suited) - {EXAMPLE_CLIMATE})
        lat, lon = LATTICE.centres()
        inside = options.bbox.holds_each(lat, lon) if options.bbox else np.ones(LATTICE.shape, bool)
        if not (wanted := inside & national_grid().has_data & _covered(datasets, options.shared)).any():
            raise _no_cell()
        requests = Requests(options, lat[wanted], lon[wanted], scenarios=options.scenario)
        return cls(inside, wanted, Singles(requests, datasets))

    def check(self, most_numbers: int = MAX_NUMBERS) -> None:
        check(self.singles, most_numbers)
        _check_scenarios(self.singles)

    def run(self) -> NationalMap:
        with keeping_chunks():
            self.check()
            return self.beside(work_out(self.singles))

    def beside(self, results: Results) -> NationalMap:
        requests, (rows, across) = self.singles.requests, (self.inside.any(axis=axis) for axis in (1, 0))
        layers = [one for one in columns.number_columns(requests, results) if requests.wants(one.scenario)]
        if not layers:
            raise _no_cell()
        lat, lon = LATTICE.lat[:, 0], LATTICE.lon[0]
        return NationalMap(
            lat=lat[rows],
            lon=lon[across],
            steps=(round(float(lat[1] - lat[0]), 6), round(float(lon[1] - lon[0]), 6)),
            has_data=self.wanted[np.ix_(rows, across)],
            layers=layers,
            warnings=tuple(self._warnings(results, layers)),
            provenance=columns.provenance(requests, results),
        )

    def _warnings(self, results: Results, layers: list[Column]) -> Iterator[Caveat]:
        found = columns.warnings(self.singles.requests, results, self._of_cells)
        yield from (one for one in found if one.code not in _OF_SLIPS)
        is_blank = np.any([np.isnan(one.values) for one in layers if one.quantity in _ESTIMATES], axis=0)
        if count := int(is_blank.sum()):
            error = results.errors.get(cell := int(is_blank.argmax()), "").partition(": ")[2]
            cause = error or say("The climate data there have other scenarios.")
            message = say("There is no result. {cause}", cause=cause)
            yield Caveat("blank-cells", self._of_cells(count, is_blank.size, cell, message))

    def _of_cells(self, count: int, total: int, cell: int, message: str) -> str:
        point = Point(float(self.singles.requests.lat[cell]), float(self.singles.requests.lon[cell]))
        return say(
            "{count:,} of {total:,} cells, such as that at {point}: {message}",
            count=count,
            total=total,
            point=point,
            message=message,
        )


def _covered(datasets: Datasets, options: object) -> Bools:
    """The cells that the climate data may cover. Each of the others would be refused, one by one."""
    name = str(getattr(options, "climate", None) or "").lower()
    needs_rain = (
        isinstance(options, FutureOptions) and "method" in options.given and METHODS[options.method].variable == RAIN
    )
    found = [one for one in datasets.climates() if name in ("", one.name)]
    if not found or not (name or needs_rain):
        return np.ones(LATTICE.shape, bool)
    boxes = {part.coverage for dataset in found for part in dataset.manifest.parts}
    return np.asarray(np.any([box.holds_each(*LATTICE.centres()) for box in boxes], axis=0))


def _scenarios_in(dataset: Dataset) -> set[str]:
    return {series.simulation.scenario for part in dataset.manifest.parts for series in part.series}


def _check_scenarios(singles: Singles) -> None:
    datasets, shared = singles.datasets, singles.requests.options.shared
    known = {HISTORICAL}
    if isinstance(shared, FutureOptions) and shared.stated_change():
        known |= set(shared.stated_scenarios())
    elif isinstance(shared, FutureOptions):
        name = str(shared.climate or "").lower()
        known = known.union(*(_scenarios_in(one) for one in datasets.climates() if name in ("", one.name)))
        known |= set(SCENARIOS) if name in ("", REGIONAL_WARMING) else set()
    if unknown := [one for one in singles.requests.scenarios if one not in known]:
        raise _no_scenario(unknown[0], known, singles.requests.options.product)


def _no_cell() -> NotFoundError:
    message = say("No cell there has the data for this map. Check the box and {--climate}.")
    return NotFoundError(message, code="outside-grid")


def _no_scenario(name: str, known: set[str], product: str) -> OptionError:
    message = say(
        "This map has no scenario {name}. It has {known}.", name=quoted(name), known=listed(sorted(known), 20)
    )
    return OptionError(message + say(" For the future, use {--product:projection}.") if product == "idf" else message)

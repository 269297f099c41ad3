"""The climate at many places: `inputs.future.find_future`, on arrays."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from idfcast.errors import InputError
from idfcast.inputs.built_in import CANADA, REGIONAL_WARMING, regional_warming
from idfcast.inputs.climates import for_a_place, warming_climate
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.options import FutureOptions
from idfcast.products.risk import last_year_of
from idfcast.projection import METHODS
from idfcast.projection.regional_warming import KNOTS, region_weights
from idfcast.projection.selection import join_historical, only_models, select_maxima, select_years
from idfcast.projection.temperature import record_baseline
from idfcast.store.climate import read_ensembles
from idfcast.values.arrays import Floats, Ints
from idfcast.values.caveat import Caveat
from idfcast.values.ensemble import HISTORICAL, Ensemble, Simulation
from idfcast.values.period import Period
from idfcast.values.place import Point
from idfcast.values.variable import RAIN, TEMPERATURE

ARRAY_METHODS = ("eqm", "temperature")
_KEPT_LAYOUTS = 64
# The runs' numbers, by scenario and model.
Runs = dict[str, dict[str, list[int]]]


@dataclass(frozen=True, eq=False)
class Choice:
    """The runs that a projection rests on. `past` and `future` are `[run, year]` of positions in a place's values."""

    runs: Runs
    baseline: Period
    past: Ints
    future: Ints
    codes: tuple[str, ...]


class Layout:
    """The runs and years that some places have. It settles all about a projection but its numbers."""

    def __init__(self, name: str, method: str, ensemble: Ensemble, options: FutureOptions) -> None:
        self.name, self.method, self._options = name, method, options
        is_held = ensemble.values > 0 if method == "eqm" else ~np.isnan(ensemble.values)
        self.ranked = name == REGIONAL_WARMING
        self.last_year = last_year_of(ensemble)
        # A steady rise stands for any series that can be fitted.
        self._pattern = replace(ensemble, values=np.where(is_held, ensemble.years, np.nan))
        self._numbers = np.where(is_held, np.arange(is_held.size).reshape(is_held.shape), np.nan)
        self.choice, self._positions, self._runs = cache(self._choice), cache(self._positions_in), cache(runs_by_model)

    @cached_property
    def _joined(self) -> Ensemble:
        return join_historical(replace(self._pattern, values=self._numbers))

    def _choice(self, period: Period, record_year: int) -> Choice | None:
        """None if the single request would be refused. A missing year's position is -1."""
        options, baseline = self._options, self._options.baseline
        moved: tuple[Caveat, ...] = ()
        try:
            ensemble = only_models(self._pattern, options.models)
            if self.method == "temperature" and not baseline:
                baseline, moved = record_baseline(ensemble, record_year)
            chosen = (select_maxima if self.method == "eqm" else select_years)(ensemble, period, baseline)
        except InputError:
            return None
        past, future = (self._positions(chosen.simulations, years) for years in (chosen.baseline, period))
        return Choice(
            self._runs(chosen.simulations),
            chosen.baseline,
            past,
            future,
            tuple(one.code for one in (*chosen.warnings, *moved)),
        )

    def _positions_in(self, simulations: tuple[Simulation, ...], period: Period) -> Ints:
        joined, kept = self._joined, set(simulations)
        numbers = joined.values[[one in kept for one in joined.simulations]][:, period.holds(joined.years)]
        return np.nan_to_num(numbers, nan=-1).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Climates:
    """The places numbered `at` share a layout. `values` gives one's series, by its number."""

    layout: Layout
    at: Ints
    values: Callable[[int], Floats]


class ClimateFinder:
    """It keeps the layouts that it has met."""

    def __init__(self, datasets: Datasets, options: FutureOptions) -> None:
        self._datasets, self._options = for_a_place(datasets, options), options
        self._name = str(options.climate).lower() if options.climate else None
        self._layouts: dict[object, Layout] = {}

    def at(self, lat: Floats, lon: Floats) -> Iterator[Climates]:
        """Places that have no climate, or whose options would be refused, are left out."""
        options, is_named = self._options, "method" in self._options.given
        lacking, has_rain = np.ones(lat.size, bool), np.zeros(lat.size, bool)
        for method in [one for one in ARRAY_METHODS if one == options.method or not is_named]:
            variable = METHODS[method].variable
            for dataset in (one for one in self._datasets.climates() if self._name in (None, one.name)):
                places = np.flatnonzero(lacking)
                read = read_ensembles(dataset, variable.name, lat[places], lon[places])
                found = {place: one for place, one in zip(places.tolist(), read, strict=True) if one}
                has_rain[list(found)] |= variable == RAIN
                for group in self._grouped(dataset.name, method, found):
                    lacking[group.at] = False
                    if variable == TEMPERATURE or "rate" not in options.given:
                        yield group
        if self._name in (None, REGIONAL_WARMING) and (options.method == "temperature" or not is_named):
            at = np.flatnonzero(lacking & ~has_rain & CANADA.holds_each(lat, lon))
            if at.size and not options.models:
                yield Climates(self._warming, at, partial(_regional_warming, lat, lon))

    @cached_property
    def _warming(self) -> Layout:
        return Layout(REGIONAL_WARMING, "temperature", warming_climate(self._datasets, None).ensemble, self._options)

    def _grouped(self, name: str, method: str, found: dict[int, Ensemble]) -> Iterator[Climates]:
        groups: dict[Layout, list[int]] = defaultdict(list)
        runs: Sequence[Simulation] = ()
        for place, one in found.items():
            if one.simulations is not runs:  # Neighbours mostly share the very same, which are slow to compare.
                runs, label = one.simulations, repr(one.simulations)
                has_future = any(run.scenario != HISTORICAL for run in runs)
            if self._name or has_future:
                held = np.packbits([one.values > 0] * (method == "eqm") + [np.isnan(one.values)]).tobytes()
                key = name, method, label, int(one.years[0]), held, tuple(warning.code for warning in one.warnings)
                if key not in self._layouts:
                    if len(self._layouts) >= _KEPT_LAYOUTS:
                        self._layouts.clear()
                    self._layouts[key] = Layout(name, method, one, self._options)
                groups[self._layouts[key]].append(place)
        return (Climates(layout, np.array(at), lambda place: found[place].values) for layout, at in groups.items())


def runs_by_model(simulations: tuple[Simulation, ...]) -> Runs:
    found: Runs = {}
    for row, one in enumerate(simulations):
        found.setdefault(one.scenario, {}).setdefault(one.model, []).append(row)
    return dict(sorted(found.items()))


def _regional_warming(lat: Floats, lon: Floats, place: int) -> Floats:
    return np.asarray(region_weights(Point(lat[place], lon[place])) @ _yearly_warming())


@cache
def _yearly_warming() -> Floats:
    """`[region, run and year]`"""
    by_region = np.concatenate(list(regional_warming().by_year.values())).swapaxes(0, 1)
    years = np.arange(KNOTS[0], KNOTS[-1] + 1)
    return np.array([np.concatenate([np.interp(years, KNOTS, run) for run in runs]) for runs in by_region])

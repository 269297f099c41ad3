"""Annual climate series, stored by place: `[simulation, year, y, x]`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from idfcast.language import say
from idfcast.stats.spatial import inverse_distance_mean, inverse_squares, nearest_cells, nearest_cells_of_each
from idfcast.stats.windows import smoothest_series
from idfcast.store.cells import cell_arrays, cell_dimensions, read_grid
from idfcast.store.chunks import (
    MISSING,
    ByPlace,
    Whole,
    pack,
    read_cells,
    read_each_cell,
    unpack,
    write_cells,
    write_group,
)
from idfcast.store.manifest import ClimatePart, Dataset
from idfcast.store.objects import Objects
from idfcast.threads import concurrently
from idfcast.values.arrays import Bools, Floats
from idfcast.values.caveat import Caveat
from idfcast.values.ensemble import Ensemble, Simulation, overlay
from idfcast.values.grid import Grid
from idfcast.values.place import Point
from idfcast.values.variable import MEAN_YEARS, MEANS, TEMPERATURE, VARIABLES

NEAREST_CELLS = 4
# A place inside a grid is at most half a cell's diagonal from a centre.
DISTANT_SPACINGS = 0.75
DISTANT_KM = 10.0


def write_block(objects: Objects, part: ClimatePart, row: int, column: int, values: Floats) -> None:
    """Store `values[simulation, year, y, x]`, whose first cell is at an even row and column."""
    write_cells(objects, part.array_key, row, column, pack(values, part.packing, part.variable))


def describe_part(objects: Objects, part: ClimatePart, grid: Grid, has_data: Bools, credit: str) -> None:
    """Write all of a part but its blocks."""
    variable = VARIABLES[part.variable]
    years = np.arange(part.first_year, part.last_year + 1, dtype="<i4")
    labels = {
        label: Whole(("simulation",), np.array([getattr(one.simulation, label) for one in part.series], "T"))
        for label in ("model", "run", "scenario")
    }
    values = ByPlace(
        ("simulation", "year", *cell_dimensions(grid)),
        (len(part.series), years.size, *grid.shape),
        part.packing,
        {"long_name": variable.long_name, "units": variable.units, "coordinates": "model run scenario lat lon"},
    )
    axes = {"year": Whole(("year",), years), **labels, **cell_arrays(grid, has_data)}
    write_group(objects, part.key, {part.variable: values, **axes}, {"credit": credit})


@dataclass(frozen=True, eq=False)
class _Nearby:
    part: ClimatePart
    cells: list[tuple[int, int]]
    distances_km: Floats


@lru_cache(maxsize=128)
def read_ensemble(dataset: Dataset, variable: str, point: Point) -> Ensemble | None:
    """Every series at the place, or None. Where loads overlap in a simulation and a year, the newest counts.

    Where the dataset has only 30-year means, its temperatures are a smooth series that has those means.
    """
    if variable == TEMPERATURE.name and dataset.manifest.only_means:
        means = read_ensemble(dataset, MEANS.name, point)
        return _from_means(means) if means else None
    parts = [part for part in dataset.manifest.parts if part.variable == variable and part.coverage.holds(point)]
    found = concurrently(lambda part: _nearby(dataset.objects, part, point), reversed(parts))
    found = [nearby for nearby in found if nearby.cells]
    needed = [found[at] for at in _adding_years([nearby.part for nearby in found])]
    if not needed:
        return None
    return overlay(concurrently(lambda nearby: _interpolate(dataset.objects, nearby), needed))


def read_ensembles(dataset: Dataset, variable: str, lat: Floats, lon: Floats) -> list[Ensemble | None]:
    """What `read_ensemble` gives at each place, to rounding, with one read of each chunk for them all."""
    if variable == TEMPERATURE.name and dataset.manifest.only_means:
        return _each_from_means(read_ensembles(dataset, MEANS.name, lat, lon))
    parts = [part for part in reversed(dataset.manifest.parts) if part.variable == variable]
    near = concurrently(lambda part: _each_nearby(dataset.objects, part, lat, lon), parts)
    adding = cache(lambda held: [held[at] for at in _adding_years([parts[one] for one in held])])
    needed = [adding(tuple(at for at, found in enumerate(near) if place in found)) for place in range(lat.size)]

    def read(at: int) -> dict[int, Ensemble]:
        wanted = {place: nearby for place, nearby in near[at].items() if at in needed[place]}
        return dict(zip(wanted, _interpolate_each(dataset.objects, parts[at], list(wanted.values())), strict=True))

    series = concurrently(read, range(len(parts)))
    return [overlay([series[at][place] for at in own]) if own else None for place, own in enumerate(needed)]


def _each_from_means(means: list[Ensemble | None]) -> list[Ensemble | None]:
    """Places with the same years are smoothed together, as they share one system of equations."""
    found, alike = list(means), defaultdict(list)
    for place, one in enumerate(means):
        if one:
            alike[one.values.shape].append((place, one))
    for group in alike.values():
        whole = _from_means(replace(group[0][1], values=np.concatenate([one.values for _, one in group]), warnings=()))
        for (place, one), values in zip(group, np.split(whole.values, len(group)), strict=True):
            found[place] = replace(one, values=values, warnings=(*one.warnings, *whole.warnings))
    return found


def _from_means(means: Ensemble) -> Ensemble:
    note = Caveat(
        "thirty-year-means",
        say(
            "These models give only 30-year mean temperatures, a decade apart. Warming is exact between periods such "
            "as 1981-2010 and 2071-2100, and interpolated for others."
        ),
    )
    return replace(means, values=smoothest_series(means.values, MEAN_YEARS), warnings=(*means.warnings, note))


def _nearby(objects: Objects, part: ClimatePart, point: Point) -> _Nearby:
    grid, has_data = read_grid(objects, part.key, part.rows, part.columns, part.regular)
    rows, columns, distances_km = nearest_cells(grid, has_data, point, NEAREST_CELLS, part.reach_km)
    return _Nearby(part, list(zip(rows.tolist(), columns.tolist(), strict=True)), distances_km)


def _each_nearby(objects: Objects, part: ClimatePart, lat: Floats, lon: Floats) -> dict[int, _Nearby]:
    """By the number of each place that has cells."""
    if not (places := np.flatnonzero(part.coverage.holds_each(lat, lon))).size:
        return {}
    grid, has_data = read_grid(objects, part.key, part.rows, part.columns, part.regular)
    found = nearest_cells_of_each(grid, has_data, lat[places], lon[places], NEAREST_CELLS, part.reach_km)
    return {
        place: _Nearby(part, list(zip(rows.tolist(), columns.tolist(), strict=True)), distances_km)
        for place, (rows, columns, distances_km) in zip(places.tolist(), found, strict=True)
        if rows.size
    }


def _adding_years(newest_first: Sequence[ClimatePart]) -> Iterator[int]:
    """Pass over a part that newer ones hide entirely, which saves its requests."""
    seen: dict[Simulation, set[int]] = defaultdict(set)
    for at, part in enumerate(newest_first):
        spans = {one.simulation: range(one.first_year, one.last_year + 1) for one in part.series}
        if not all(seen[simulation].issuperset(years) for simulation, years in spans.items()):
            yield at
        for simulation, years in spans.items():
            seen[simulation].update(years)


def _interpolate(objects: Objects, nearby: _Nearby) -> Ensemble:
    part = nearby.part
    years = np.arange(part.first_year, part.last_year + 1)
    packed = read_cells(objects, part.array_key, (len(part.series), years.size), nearby.cells)
    values = inverse_distance_mean(unpack(packed, part.packing), nearby.distances_km)
    return Ensemble(tuple(one.simulation for one in part.series), years, values, _distant(nearby))


def _interpolate_each(objects: Objects, part: ClimatePart, places: list[_Nearby]) -> Iterator[Ensemble]:
    simulations, years = tuple(one.simulation for one in part.series), np.arange(part.first_year, part.last_year + 1)
    cells = list({cell for nearby in places for cell in nearby.cells})
    packed = dict(
        zip(cells, read_each_cell(objects, part.array_key, (len(simulations), years.size), cells), strict=True)
    )
    packed = {cell: counts.copy() for cell, counts in packed.items()}  # Out of their chunks, they are quicker to read.
    gaps = {cell: np.flatnonzero(counts == MISSING) for cell, counts in packed.items()}
    for nearby in places:
        counts = np.array([packed[cell] for cell in nearby.cells])
        if len({gaps[cell].tobytes() for cell in nearby.cells}) == 1:  # As is usual, so each cell has one weight.
            shares = inverse_squares(nearby.distances_km)
            weights = shares / shares.sum() * part.packing.scale
            values = (weights @ counts.reshape(len(counts), -1).astype(np.float64)).reshape(counts.shape[1:])
            values += part.packing.offset
            values.put(gaps[nearby.cells[0]], np.nan)
        else:
            values = inverse_distance_mean(unpack(np.moveaxis(counts, 0, -1), part.packing), nearby.distances_km)
        yield Ensemble(simulations, years, values, _distant(nearby))


def _distant(nearby: _Nearby) -> tuple[Caveat, ...]:
    if (km := nearby.distances_km[0]) <= max(DISTANT_SPACINGS * nearby.part.spacing_km, DISTANT_KM):
        return ()
    message = say("The nearest climate cell with data is {km:.0f} km away, and does not hold this place.", km=km)
    return (Caveat("distant-climate", message),)

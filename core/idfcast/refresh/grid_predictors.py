"""A grid's predictors: read as tasks, a few years of one quantity at a time, then put together."""

import io
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from idfcast.errors import InputError
from idfcast.refresh.job import Work
from idfcast.sources.calendars import Span
from idfcast.sources.inventory import Item
from idfcast.sources.opening import label, opened
from idfcast.sources.places import same_grid
from idfcast.sources.predictors import Layer, extract, find_layers
from idfcast.store.objects import require
from idfcast.values.arrays import Floats
from idfcast.values.caveat import listed
from idfcast.values.grid import Grid, Raster

YEARS_PER_READ = 5


@dataclass(frozen=True)
class PredictorRead:
    item: Item
    layer: Layer
    first_year: int
    last_year: int


@dataclass(frozen=True)
class PredictorResult:
    names: tuple[str, ...]
    spans: tuple[Span, ...] | None
    units: str
    reach_km: float


def plan_reads(items: Iterable[Item]) -> list[PredictorRead]:
    reads = []
    for item in items:
        with opened(item) as dataset:
            if not (layers := find_layers(dataset, label(item))):
                raise InputError(
                    f"{label(item)} holds {listed(dataset.data_vars) or 'nothing'}, and no map, annual field or daily "
                    "variable that can be a predictor. Give the wind as a speed, or with both parts in one file.",
                    code="no-variable",
                )
        for layer in layers:
            first, last = layer.years or (0, 0)
            starts = range(first, last + 1, YEARS_PER_READ if layer.daily else last - first + 1)
            reads += [PredictorRead(item, layer, start, min(start + starts.step - 1, last)) for start in starts]
    return reads


def read_predictor(work: Work, task: int, read: PredictorRead) -> PredictorResult:
    with opened(read.item) as dataset:
        found = extract(dataset, read.layer, label(read.item), range(read.first_year, read.last_year + 1))
    values = np.stack(list(found.values.values()), dtype=np.float32)
    np.savez(content := io.BytesIO(), values=values, lat=found.cells.grid.lat, lon=found.cells.grid.lon)
    work.objects.put(work.key(f"predictors/{task}"), content.getvalue())
    spans = None if found.spans is None else tuple(found.spans)
    return PredictorResult(tuple(found.values), spans, found.units, found.cells.reach_km)


def gather_predictors(work: Work, count: int) -> dict[str, Raster]:
    firsts: dict[str, tuple[Grid, PredictorResult]] = {}
    pieces: dict[str, list[tuple[Span | None, Floats]]] = defaultdict(list)
    for task, result in enumerate(work.results(PredictorResult, "read", count)):
        with np.load(io.BytesIO(require(work.objects, work.key(f"predictors/{task}")))) as saved:
            grid, values = Grid(saved["lat"], saved["lon"]), saved["values"]
        for name, layers in zip(result.names, values, strict=True):
            first_grid, first = firsts.setdefault(name, (grid, result))
            if not same_grid(grid, first_grid) or result.units != first.units:
                raise InputError(f"The files of the predictor {name} differ in their grid or units.", code="bad-grid")
            pieces[name] += zip([None] if result.spans is None else result.spans, layers, strict=True)
    return {name: _raster(name, grid, first.reach_km, pieces[name]) for name, (grid, first) in sorted(firsts.items())}


def _raster(name: str, grid: Grid, reach_km: float, pieces: list[tuple[Span | None, Floats]]) -> Raster:
    by_year: dict[int, list[tuple[Span, Floats]]] = defaultdict(list)
    for span, values in pieces:
        if span:
            by_year[span.year].append((span, values))
    whole = {year: layer for year in sorted(by_year) if (layer := _whole_year(name, by_year[year])) is not None}
    layers = list(whole.values()) if by_year else [values for _, values in pieces]
    if not layers or np.isnan(stacked := np.stack(layers)).any(axis=0).all():
        raise InputError(f"The predictor {name} has no complete year, or no cell with data throughout.", code="no-data")
    if not by_year and len(layers) > 1:
        raise InputError(f"There are two predictors named {name}. Rename one file.", code="ambiguous-predictor")
    return Raster(grid, stacked, np.array(list(whole)) if by_year else None, reach_km)


def _whole_year(name: str, pieces: list[tuple[Span, Floats]]) -> Floats | None:
    """Some reanalyses come as a file for each month."""
    spans, values = zip(*sorted(pieces, key=lambda piece: piece[0].start), strict=True)
    reached, resumed = (
        np.array([0, *(span.stop for span in spans)]),
        np.array([*(span.start for span in spans), spans[0].days]),
    )
    if (resumed < reached).any():
        raise InputError(
            f"Two sources give the predictor {name} for {spans[0].year}. Drop one.", code="ambiguous-predictor"
        )
    if (resumed > reached).any() or np.isnan(values).any(axis=0).all():
        return None
    mean = np.average(values, axis=0, weights=[span.stop - span.start for span in spans])
    return np.asarray(np.max(values, axis=0) if name.endswith("-max") else mean, dtype=values[0].dtype)

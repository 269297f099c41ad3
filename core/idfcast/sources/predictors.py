"""Gridded predictors: maps, annual fields, and IDF_CC's 31 from daily reanalysis (Schardong et al. 2022, table 3)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from idfcast.errors import InputError
from idfcast.sources.calendars import Span, time_dimension
from idfcast.sources.fields import Field, annual_values, read_field
from idfcast.sources.places import Cells, find_cells
from idfcast.values.arrays import Floats
from idfcast.values.place import CANADA

LEVELS_HPA = (1000, 850, 500)
# As CMIP, ERA5 and NARR name them.
_SURFACE = {
    "AT": ("tas", "t2m", "air"),
    "P": ("pr", "tp", "apcp", "prate", "p-mean", "p_mean"),
    "DSWRF": ("rsds", "ssrd", "dswrf"),
    "TCC": ("clt", "tcc", "tcdc"),
    "WND": ("sfcwind", "si10", "wspd"),
    "MSLP": ("psl", "msl", "prmsl", "mslp"),
    "CAPE": ("cape",),
}
_ALOFT = {"HGT": ("zg", "z", "hgt", "gh"), "SHUM": ("hus", "q", "shum"), "OMEGA": ("wap", "w", "omega")}
_WIND_PARTS = (("uas", "vas"), ("u10", "v10"), ("uwnd", "vwnd"))
_VALID = (-1e19, 1e19)


@dataclass(frozen=True)
class Layer:
    """One two-dimensional quantity of a file. `keys` are its variable, or the two parts of the wind."""

    name: str
    keys: tuple[str, ...]
    level: tuple[str, int] | None = None
    years: tuple[int, int] | None = None
    daily: bool = False


@dataclass(frozen=True, eq=False)
class Extract:
    """`[year, y, x]` under each predictor's name. A map has one layer, and no spans."""

    cells: Cells
    values: dict[str, Floats]
    spans: list[Span] | None
    units: str


def find_layers(dataset: xr.Dataset, file: str) -> list[Layer]:
    layers: list[Layer] = []
    for key, data in dataset.data_vars.items():
        if (
            data.ndim < 2
            or data.dtype.kind not in "fiub"
            or re.search("^(lat|lon)(itude|gitude)?$|b(ou)?nds|vertices", str(key), re.I)
        ):
            continue
        time = time_dimension(data)
        if time is None or data.sizes[time] == 1:
            layers.append(Layer(f"{file}: {key}", (str(key),)))
            continue
        timeline = read_field(dataset, str(key), file, CANADA).timeline
        years, daily = (int(timeline.years[0]), int(timeline.years[-1])), timeline.step == "day"
        known = list(_known(dataset, str(key), time))
        # Of a daily file only the manual's variables are wanted. Annual fields are the operator's own choice.
        named = (
            known
            if daily
            else [replace(one, name=f"{one.name}-mean") for one in known] or [Layer(str(key), (str(key),))]
        )
        layers += [replace(layer, years=years, daily=daily) for layer in named]
    speed_given = any(layer.name.startswith("WND") and len(layer.keys) == 1 for layer in layers)
    return [layer for layer in layers if len(layer.keys) == 1 or not speed_given]


def extract(dataset: xr.Dataset, layer: Layer, file: str, years: range) -> Extract:
    if layer.level:
        dataset = dataset.isel({layer.level[0]: layer.level[1]})
    data = dataset[layer.keys[0]]
    units = str(data.attrs.get("units", ""))
    if layer.years is None:
        cells = find_cells(dataset, data, file, CANADA)
        return Extract(cells, {layer.name: _map(data, cells, file)}, None, units)
    field: Field = read_field(dataset, layer.keys[0], file, CANADA)
    if field.member_count > 1:
        raise InputError(
            f"{file}: {data.name} has several values for each place and time. Save one.", code="unknown-dimension"
        )
    if len(layer.keys) == 2:
        field = replace(field, across=dataset[layer.keys[1]])
    statistics = ("mean", "max") if layer.daily and layer.name != "P" else ("mean",)
    found, spans = annual_values(field, statistics, _VALID, years, slice(None), slice(None))
    names = [f"{layer.name}-{statistic}" if layer.daily else layer.name for statistic in statistics]
    rows = [span.year - years.start for span in spans]
    return Extract(
        field.cells, {name: values[0, rows] for name, values in zip(names, found, strict=True)}, spans, units
    )


def _known(dataset: xr.Dataset, key: str, time: str) -> Iterator[Layer]:
    levels = _levels(dataset, key, time)
    stem, suffix = re.fullmatch(r"(.*?)_?(1000|850|500)?", key.lower()).groups()  # type: ignore[union-attr]
    for name, keys in _ALOFT.items():
        if stem in keys and suffix:
            yield Layer(f"{name}{suffix}hpa", (key,))
        elif stem in keys:
            yield from (Layer(f"{name}{hpa}hpa", (key,), level) for hpa, level in levels.items() if hpa in LEVELS_HPA)
    if not levels:
        yield from (Layer(name, (key,)) for name, keys in _SURFACE.items() if key.lower() in keys)
        yield from (Layer("WND", parts) for parts in _WIND_PARTS if key == parts[0] and parts[1] in dataset)


def _levels(dataset: xr.Dataset, key: str, time: str) -> dict[int, tuple[str, int] | None]:
    """Each pressure level in hPa, and where it lies along its dimension."""
    for name, axis in dataset[key].coords.items():
        per_hpa = {"pa": 100, "hpa": 1, "millibar": 1, "millibars": 1, "mb": 1, "mbar": 1}.get(
            str(axis.attrs.get("units")).lower()
        )
        if per_hpa and axis.ndim <= 1 and time not in axis.dims:
            values = np.atleast_1d(axis.values).tolist()
            return {round(value / per_hpa): (str(name), at) if axis.ndim else None for at, value in enumerate(values)}
    return {}


def _map(data: xr.DataArray, cells: Cells, file: str) -> Floats:
    y, x = cells.dimensions
    if y is None or x is None or data.size != data.sizes[y] * data.sizes[x]:
        raise InputError(f"{file}: {data.name} is not one value for each cell of a grid.", code="bad-grid")
    window = {y: slice(cells.rows.min(), cells.rows.max() + 1), x: slice(cells.columns.min(), cells.columns.max() + 1)}
    block = data.variable.isel(window).load().transpose(..., y, x).values.astype(np.float64)
    values = block.reshape(1, *block.shape[-2:])[:, cells.rows - cells.rows.min()][
        ..., cells.columns - cells.columns.min()
    ]
    return np.where(np.abs(values) < _VALID[1], values, np.nan)

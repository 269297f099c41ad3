"""A table of assets, and a batch's results beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from idfcast.values.arrays import Bools, Floats
from idfcast.values.caveat import Caveat
from idfcast.values.provenance import Provenance

Geometry = dict[str, Any]  # As in GeoJSON.


@dataclass(frozen=True, eq=False)
class AssetTable:
    """A file's rows, as they were. A cell is text, or the number, date or None that the file held.

    Attributes
    ----------
    geometries, ids
        Each feature's, in a file of features.
    wkb
        Each geometry as a GIS file holds it, with any measures and curves, which GeoJSON lacks.
    crs
        The projection that the file states, as WKT or a code.
    faults
        Why a row cannot be used, by its number from 0.
    types
        Each column's Arrow type, in a file that has them.
    formats
        How a workbook shows the numbers or dates in each column, by its number from 0.
    separator
        Between a text file's cells, which are then all text.
    plain_text
        The file was UTF-8 text with no mark, as programs write it and Excel does not.
    """

    name: str
    header: Sequence[str]
    columns: Sequence[Sequence[Any]]
    count: int
    geometries: Sequence[Geometry | None] | None = None
    ids: Sequence[Any] | None = None
    crs: str | None = None
    faults: Mapping[int, str] = field(default_factory=dict)
    types: Sequence[Any] | None = None
    wkb: Sequence[bytes | None] | None = None
    formats: Mapping[int, str] = field(default_factory=dict)
    separator: str | None = None
    plain_text: bool = False


@dataclass(frozen=True, eq=False)
class Column:
    """One of a batch's results for each asset: numbers with NaN for none, or text."""

    name: str
    values: Floats | Sequence[str]
    decimals: int = 3
    quantity: str = ""
    scenario: str | None = None
    duration_min: float | None = None
    return_period_yr: float | None = None

    def cells(self, rows: slice = slice(None)) -> list[Any]:
        """As a file has them: rounded, with None for none."""
        if not isinstance(self.values, np.ndarray):
            return list(self.values[rows])
        values = self.values[rows]
        cells: list[Any] = values.round(self.decimals).tolist()
        for at in np.flatnonzero(~np.isfinite(values)).tolist():
            cells[at] = None
        return cells


@dataclass(frozen=True, eq=False)
class AssetResults:
    """`lat` and `lon` are where each row was taken to be. `warnings` has each code once, with a count of its rows."""

    table: AssetTable
    product: str
    lat: Floats
    lon: Floats
    columns: Sequence[Column]
    failed: int
    understood: tuple[str, ...]
    warnings: tuple[Caveat, ...]
    provenance: Provenance
    crs: str | None = None  # Of the table's geometries, if they are not in degrees.


@dataclass(frozen=True, eq=False)
class NationalMap:
    """Each layer has a value for each cell that `has_data[lat, lon]`. `steps` are the cells' height and width."""

    lat: Floats
    lon: Floats
    steps: tuple[float, float]
    has_data: Bools
    layers: Sequence[Column]
    warnings: tuple[Caveat, ...]
    provenance: Provenance

    def raster(self, layer: Column) -> NDArray[np.float32]:
        """`[lat, lon]`, with NaN where there is no finite value."""
        found = np.full(self.has_data.shape, np.nan, np.float32)
        found[self.has_data] = np.where(np.isfinite(np.asarray(layer.values)), layer.values, np.nan)
        return found

"""Results as tidy CSV: one row for each scenario, duration and return period."""

import csv
import io
import math
from collections.abc import Iterable, Iterator

import numpy as np

from idfcast.values.ensemble import HISTORICAL
from idfcast.values.results import IdfTable, Projection

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_AXES = ("duration_min", "return_period_yr")
_TABLE_COLUMNS = ("depth_mm", "intensity_mm_h", "lower_mm", "upper_mm")
_SPREAD_COLUMNS = ("min_mm", "q25_mm", "q75_mm", "max_mm")


def write_csv(result: IdfTable | Projection) -> str:
    return text_rows([csv_header(isinstance(result, Projection)), *csv_rows(result)])


def csv_header(projected: bool) -> list[str]:
    if projected:
        return ["scenario", "period", *_AXES, *_TABLE_COLUMNS, *_SPREAD_COLUMNS, "warnings"]
    return [*_AXES, *_TABLE_COLUMNS, "warnings"]


def csv_rows(result: IdfTable | Projection) -> Iterator[list[str]]:
    if isinstance(result, IdfTable):
        yield from _rows(result, _TABLE_COLUMNS)
        return
    columns = _TABLE_COLUMNS + _SPREAD_COLUMNS
    yield from ([HISTORICAL, "", *row] for row in _rows(result.historical, columns))
    for name, table in result.scenarios.items():
        yield from ([name, str(result.period), *row] for row in _rows(table, columns))


def text_rows(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which no text can be taken for a spreadsheet formula."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in rows
    )
    return text.getvalue()


def _rows(table: IdfTable, columns: tuple[str, ...]) -> Iterator[list[str]]:
    grids = [getattr(table, column, None) for column in columns]
    for row, column in np.ndindex(table.depth_mm.shape):
        cell = (float(table.durations_min[row]), float(table.return_periods_yr[column]))
        numbers = [math.nan if grid is None else grid[row, column] for grid in grids]
        codes = [
            warning.code
            for warning in table.warnings
            if any((named.duration_min, named.return_period_yr) == cell for named in warning.cells)
        ]
        yield [
            *(f"{value:.10g}" for value in cell),
            *(f"{number:.3f}" if math.isfinite(number) else "" for number in numbers),
            " ".join(codes),
        ]

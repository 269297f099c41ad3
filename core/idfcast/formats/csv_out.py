"""Results as tidy CSV: one row for each scenario, duration and return period."""

import csv
import io
import math
from collections.abc import Iterator

import numpy as np

from idfcast.values.ensemble import HISTORICAL
from idfcast.values.results import IdfTable, Projection

_TABLE_COLUMNS = ("depth_mm", "intensity_mm_h", "lower_mm", "upper_mm")
_SPREAD_COLUMNS = ("min_mm", "q25_mm", "q75_mm", "max_mm")


def write_csv(result: IdfTable | Projection) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    if isinstance(result, IdfTable):
        writer.writerow(["duration_min", "return_period_yr", *_TABLE_COLUMNS, "warnings"])
        writer.writerows(_rows(result, _TABLE_COLUMNS))
        return text.getvalue()
    columns = _TABLE_COLUMNS + _SPREAD_COLUMNS
    writer.writerow(["scenario", "period", "duration_min", "return_period_yr", *columns, "warnings"])
    writer.writerows([HISTORICAL, "", *row] for row in _rows(result.historical, columns))
    for name, table in result.scenarios.items():
        writer.writerows([name, result.period, *row] for row in _rows(table, columns))
    return text.getvalue()


def _rows(table: IdfTable, columns: tuple[str, ...]) -> Iterator[list[str]]:
    grids = [getattr(table, column, None) for column in columns]
    for row, column in np.ndindex(table.depth_mm.shape):
        cell = (table.durations_min[row], table.return_periods_yr[column])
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

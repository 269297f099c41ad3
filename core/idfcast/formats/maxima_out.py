"""Annual maxima as a table, JSON or CSV. The last two read back in."""

import math
from collections.abc import Callable

from idfcast.formats.csv_out import text_rows
from idfcast.formats.json_out import dump, read_maxima_document
from idfcast.formats.table_out import aligned
from idfcast.values.duration import duration_label
from idfcast.values.maxima import AnnualMaxima


def _rows(maxima: AnnualMaxima, number: str, missing: str) -> list[list[str]]:
    return [
        [str(year), *(missing if math.isnan(depth) else format(depth, number) for depth in row)]
        for year, row in zip(maxima.years.tolist(), maxima.depth_mm.tolist(), strict=True)
    ]


def _table(maxima: AnnualMaxima) -> str:
    header = ["Year", *map(duration_label, maxima.durations_min)]
    return f"Annual maximum depth (mm)\n{aligned([header, *_rows(maxima, '.1f', '-')])}\n"


def _csv(maxima: AnnualMaxima) -> str:
    return text_rows([["year", *(f"{minutes:g} min" for minutes in maxima.durations_min)], *_rows(maxima, ".10g", "")])


MAXIMA_WRITERS: dict[str, Callable[[AnnualMaxima], str]] = {
    "table": _table,
    "json": lambda maxima: dump(read_maxima_document(maxima)),
    "csv": _csv,
}

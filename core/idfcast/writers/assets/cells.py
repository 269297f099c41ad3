"""What the writers of a batch share."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from typing import Any, cast

from idfcast.schemas.assets import BatchFactsDocument, ResultColumnDocument
from idfcast.values.assets import AssetResults, Column
from idfcast.writers.json import record_document, warning_documents

_BLOCK_CELLS = 200_000


def flat_columns(results: AssetResults) -> tuple[list[str], list[Sequence[Any]], list[Column]]:
    """For a format with no geometry: the table's headings and columns, and the results. Features keep their place."""
    table, added = results.table, list(results.columns)
    header, columns, taken = list(table.header), list(table.columns), {one.casefold() for one in table.header}
    if table.ids:
        header, columns = ["feature_id" if "id" in taken else "id", *header], [table.ids, *columns]
    has = [bool(taken & names) for names in ({"lat", "latitude"}, {"lon", "long", "lng", "longitude"})]
    if table.geometries and not all(has):
        start = "idfcast_" * any(has)
        added = [Column(f"{start}lat", results.lat, 6), Column(f"{start}lon", results.lon, 6), *added]
    return header, columns, added


def blocks(count: int, width: int) -> Iterator[slice]:
    """Rows to write together, so that no more than these are ever held as Python's objects."""
    step = _BLOCK_CELLS // max(width, 1) + 1
    return (slice(start, start + step) for start in range(0, count, step))


def as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    if isinstance(cell, datetime) and cell.time() == time() and not cell.tzinfo:
        cell = cell.date()
    if isinstance(cell, dict | list | bool):
        return json.dumps(cell, ensure_ascii=False, default=as_text)
    return cell.isoformat() if isinstance(cell, date | time) else cell.hex() if isinstance(cell, bytes) else str(cell)


def distinct(headings: Iterable[str], longest: int = 1000) -> list[str]:
    """For a format that needs each column to have a name of its own, of at most `longest` bytes."""
    found: dict[str, str] = {}
    for at, heading in enumerate(headings, 1):
        whole, count = (heading or f"column_{at}").encode(errors="replace"), 1
        name = whole[:longest].decode(errors="ignore")
        while name.casefold() in found:
            count += 1
            name = whole[: longest - len(f"_{count}")].decode(errors="ignore") + f"_{count}"
        found[name.casefold()] = name
    return list(found.values())


def column_document(name: str, column: Column) -> ResultColumnDocument:
    return {
        "name": name,
        "quantity": column.quantity,
        "scenario": column.scenario,
        "duration_min": column.duration_min,
        "return_period_yr": column.return_period_yr,
    }


def facts_document(results: AssetResults) -> BatchFactsDocument:
    """What travels with the rows."""
    return {
        "rows": results.table.count,
        "failed": results.failed,
        "understood": list(results.understood),
        "warnings": warning_documents(results.warnings),
        "provenance": cast("Any", record_document(results.provenance)),
    }

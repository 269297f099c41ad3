"""A batch as GeoJSON, in longitude and latitude as RFC 7946 has it."""

import json
import math
from collections.abc import Sequence
from typing import Any

from idfcast.values.assets import AssetResults, Geometry
from idfcast.writers.assets.cells import as_text, blocks, column_document, distinct, facts_document
from idfcast.writers.json import dump


def write_geojson(results: AssetResults) -> str:
    table, geometries = results.table, in_degrees(results)
    names = distinct([*table.header, *(column.name for column in results.columns)])
    described = list(map(column_document, names[len(table.header) :], results.columns))
    pieces = []
    for rows in blocks(table.count, len(names)):
        cells = [
            *(map(_plain, column[rows]) for column in table.columns),
            *(one.cells(rows) for one in results.columns),
        ]
        features: list[dict[str, Any]] = [
            {"type": "Feature", "geometry": geometry, "properties": dict(zip(names, row, strict=True))}
            for geometry, *row in zip(geometries[rows], *cells, strict=True)
        ]
        for feature, own in zip(features, table.ids[rows] if table.ids else (), strict=False):
            feature |= {} if own is None else {"id": own}
        pieces.append(dump(features)[1:-2])
    start = dump({"type": "FeatureCollection", **facts_document(results), "columns": described})[:-2]
    return f'{start},"features":[{",".join(pieces)}]}}\n'


def points(results: AssetResults) -> list[Geometry | None]:
    places = zip(results.lon.tolist(), results.lat.tolist(), strict=True)
    return [None if math.isnan(sum(place)) else {"type": "Point", "coordinates": place} for place in places]


def in_degrees(results: AssetResults) -> Sequence[Geometry | None]:
    """A row's own geometry, or else the point that it was taken to be at."""
    if not (own := results.table.geometries):
        return points(results)
    if results.crs:
        from idfcast.writers.assets.gis import shapes_in_degrees

        own = [json.loads(one) if one else None for one in shapes_in_degrees(own, results.crs)]
    return [ours or point for ours, point in zip(own, points(results), strict=True)]


def _plain(cell: Any) -> Any:
    return cell if cell is None or isinstance(cell, str | int | float | list | dict) else as_text(cell)

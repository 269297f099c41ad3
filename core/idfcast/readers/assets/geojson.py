"""Assets from GeoJSON, or from a plain JSON list of objects."""

import json
import re
from typing import Any

from idfcast.errors import InputError
from idfcast.language import say
from idfcast.readers.assets.rows import Size
from idfcast.readers.sheet import check_width
from idfcast.values.assets import AssetTable

# WGS 84 and NAD83, which differ by a metre or two.
_DEGREES = re.compile(r".*\b(CRS84|CRS83|4326|4269|4617)", re.I)
# ArcGIS gives its own codes as EPSG's.
_ESRI = re.compile(r".*EPSG:+(10[0-9]{4})$")


def read_geojson(name: str, text: str, size: Size) -> AssetTable:
    size.check_rows(name, text.count('"Feature"') // 2)  # Before the slow parsing. A property might repeat the word.
    try:
        document = json.loads(text, parse_constant=lambda _: None)
    except (ValueError, RecursionError) as error:
        raise InputError(say("The batch is not whole JSON ({error}).", error=error), code="bad-json") from None
    top = document if isinstance(document, dict) else {"places": document}
    features = [top] if top.get("type") == "Feature" else top.get("features")
    items = top.get("places") if features is None else features
    if not isinstance(items, list) or any("attributes" in _object(item) for item in (features and items[:1]) or ()):
        raise InputError(say("{name} is not GeoJSON. Give a FeatureCollection.", name=name), code="bad-body")
    size.check_rows(name, len(items))
    items = list(map(_object, items))
    rows = items if features is None else [_object(item.get("properties")) for item in items]
    header = list(dict.fromkeys(key for row in rows for key in row))
    check_width(len(header), name)
    columns = [[row.get(key) for row in rows] for key in header]
    if features is None:
        return AssetTable(name, header, columns, len(rows))
    ids = [item.get("id") for item in items]
    crs = _object(_object(top.get("crs")).get("properties")).get("name")
    return AssetTable(
        name,
        header,
        columns,
        len(rows),
        geometries=[_object(item.get("geometry")) or None for item in items],
        ids=ids if any(one is not None for one in ids) else None,
        crs=None if crs is None or _DEGREES.fullmatch(str(crs)) else _ESRI.sub(r"ESRI:\1", str(crs)),
    )


def _object(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}

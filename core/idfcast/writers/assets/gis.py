"""A batch as GeoPackage, a zipped shapefile or GeoParquet, in its own projection. It needs the gis extra."""

import io
import json
import re
import warnings
import zipfile
from collections.abc import Sequence
from itertools import starmap
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import pyproj
import shapely

from idfcast.errors import OptionError
from idfcast.language import say
from idfcast.values.assets import AssetResults, Column, Geometry
from idfcast.values.caveat import quoted
from idfcast.values.ensemble import HISTORICAL
from idfcast.writers.assets.cells import as_text, distinct, facts_document
from idfcast.writers.assets.geojson import points
from idfcast.writers.json import dump

_DEGREES = "EPSG:4326"
_NAME_BYTES, _TEXT_BYTES = 10, 254  # A shapefile's limits.
_KINDS = dict(enumerate(("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"), 1))
_SHORT = {
    "depth_mm": "mm",
    "intensity_mm_h": "mmh",
    "lower_mm": "lo",
    "upper_mm": "hi",
    "return_period_yr": "rp",
    "life_chance": "p",
    "life_lower": "plo",
    "life_upper": "phi",
}


def write_geopackage(results: AssetResults) -> bytes:
    table, (shapes, crs) = _attributes(results), _shapes(results)
    names = [name.casefold() for name in table.column_names]
    is_key = "fid" in names and results.table.types and pa.types.is_integer(table.schema.types[names.index("fid")])
    is_key = is_key and len(set(table.column(names.index("fid")).drop_null().to_pylist())) == table.num_rows
    key, geometry = distinct([*table.column_names, "fid", "geom"])[-2:]
    with TemporaryDirectory() as folder:
        settings = {"FID": "fid" if is_key else key, "GEOMETRY_NAME": geometry}
        about = {"idfcast": dump(facts_document(results))}
        _write(path := Path(folder, "assets.gpkg"), table, shapes, crs, layer_options=settings, layer_metadata=about)
        return path.read_bytes()


def write_shapefile(results: AssetResults) -> bytes:
    """Names are cut to ten bytes. The zip's JSON says what each stands for."""
    table, (shapes, crs), own = _attributes(results), _shapes(results), results.table
    for heading, column in zip(own.header, own.columns, strict=True):
        if any(len(as_text(cell).encode(errors="replace")) > _TEXT_BYTES for cell in column):
            raise OptionError(
                say("{heading} has text that is too long for a shapefile. Choose GeoPackage.", heading=quoted(heading))
            )
    whole = table.column_names
    names = distinct([*whole[: -len(results.columns)], *starmap(_short, enumerate(results.columns, 1))], _NAME_BYTES)
    about = dump({**facts_document(results), "fields": dict(zip(names, whole, strict=True))})
    with TemporaryDirectory() as folder, zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        _write(Path(folder, "assets.shp"), table.rename_columns(names), shapes, crs, encoding="UTF-8")
        for path in sorted(Path(folder).iterdir()):
            archive.write(path, path.name)
        archive.writestr("assets.provenance.json", about)
    return content.getvalue()


def write_parquet(results: AssetResults) -> bytes:
    table, (shapes, crs) = _attributes(results), _shapes(results)
    name = distinct([*table.column_names, "geometry"])[-1]
    about = {"encoding": "WKB", "geometry_types": [], "crs": pyproj.CRS(crs).to_json_dict()}
    geo = {"version": "1.0.0", "primary_column": name, "columns": {name: about}}
    table = table.append_column(name, pa.array(shapes, pa.binary()))
    pq.write_table(
        table.replace_schema_metadata({"geo": json.dumps(geo), "idfcast": dump(facts_document(results))}),
        content := io.BytesIO(),
    )
    return content.getvalue()


def shapes_in_degrees(geometries: Sequence[Geometry | None], crs: str) -> list[str | None]:
    """As GeoJSON's text."""
    move = pyproj.Transformer.from_crs(crs, _DEGREES, always_xy=True).transform
    shapes = shapely.transform(
        _parsed(geometries), lambda at: np.column_stack([*move(*at.T[:2].tolist()), *at.T[2:]]), include_z=None
    )
    shapes[~np.isfinite(shapely.bounds(shapes)).all(axis=1)] = None
    return list(shapely.to_geojson(shapes))


def _parsed(geometries: Sequence[Geometry | None]) -> Any:
    def parsed(geometry: Geometry | None) -> Any:
        try:
            return geometry and shapely.geometry.shape(geometry)
        except (shapely.errors.ShapelyError, ValueError, TypeError, KeyError, AttributeError, IndexError):
            return None  # Its row has an error already.

    return np.array(list(map(parsed, geometries)), object)


def _shapes(results: AssetResults) -> tuple[Sequence[bytes | None], str]:
    """As WKB, and their projection."""
    if (own := results.table.geometries) and any(own):
        return results.table.wkb or shapely.to_wkb(_parsed(own), flavor="iso").tolist(), results.crs or _DEGREES
    return shapely.to_wkb(_parsed(points(results))).tolist(), _DEGREES


def _kind(wkb: bytes) -> str:
    """As pyogrio names it. In ISO's codes, the thousands stand for Z, M and both."""
    axes, code = divmod(int.from_bytes(wkb[1:5], "little" if wkb[0] else "big"), 1000)
    if axes > 3 or not (name := _KINDS.get(code)):
        return "Unknown"
    return (name, f"{name} Z", "PointM" if name == "Point" else f"Measured {name}", f"Measured 3D {name}")[axes]


def _attributes(results: AssetResults) -> Any:
    table = results.table
    header, arrays = list(table.header), list(map(_array, table.columns, table.types or [None] * len(table.columns)))
    if table.ids:
        header, arrays = (
            ["feature_id" if "id" in map(str.casefold, header) else "id", *header],
            [_array(table.ids), *arrays],
        )
    for column in results.columns:
        if isinstance(values := column.values, np.ndarray):
            arrays.append(pa.array(values.round(column.decimals), mask=~np.isfinite(values)))
        else:
            arrays.append(_array(values))
    return pa.table(arrays, names=distinct([*header, *(column.name for column in results.columns)]))


def _array(cells: Sequence[Any], kind: Any = None) -> Any:
    """A column of mixed kinds becomes text."""
    try:
        array = pa.array(cells, kind)
        if kind or not (
            pa.types.is_nested(array.type) or pa.types.is_null(array.type) or pa.types.is_duration(array.type)
        ):
            return array
    except (pa.ArrowException, OverflowError, UnicodeError):
        pass
    return pa.array([None if cell is None else as_text(cell).encode(errors="replace") for cell in cells], pa.string())


def _short(number: int, column: Column) -> str:
    """A name that would be cut, and could then pass for another storm's, has only the result's number."""
    if len(column.name) <= _NAME_BYTES or column.quantity not in _SHORT:
        return column.name
    rest = column.name.partition(column.quantity)[2].replace(HISTORICAL, "hist").replace("yr", "")
    rest = re.sub("([0-9]+)min", lambda one: one[1] if int(one[1]) % 60 else f"{int(one[1]) // 60}h", rest)
    name = _SHORT[column.quantity] + rest.replace(".", "p")
    return name if len(name) <= _NAME_BYTES else f"{_SHORT[column.quantity]}_col{number}"


def _write(path: Path, table: Any, shapes: Any, crs: str, **settings: Any) -> None:
    kinds = set(map(_kind, filter(None, shapes))) or {"Point"}
    name = distinct([*table.column_names, "wkb_geometry"])[-1]
    table = table.append_column(name, pa.array(shapes, pa.binary()))
    try:
        with warnings.catch_warnings(action="ignore"):
            kind = kinds.pop() if len(kinds) == 1 else "Unknown"
            pyogrio.write_arrow(
                table, path, geometry_name=name, geometry_type=kind, crs=pyproj.CRS(crs).to_wkt(), **settings
            )
    except RuntimeError as error:
        message = say(
            "This format cannot hold these assets ({error}). Choose another.",
            error=str(error).replace(str(path.parent), ""),
        )
        raise OptionError(message) from None

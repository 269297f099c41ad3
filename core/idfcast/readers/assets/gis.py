"""Assets from GeoPackage, shapefiles and GeoParquet. It needs the gis extra."""

import io
import json
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import shapely

from idfcast.errors import IdfcastError, InputError
from idfcast.language import say
from idfcast.readers.assets.headings import no_places
from idfcast.readers.assets.rows import Size, chosen_one
from idfcast.readers.sheet import check_width
from idfcast.values.assets import AssetTable

_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


def read_geopackage(name: str, content: bytes, size: Size, wanted: str | None) -> AssetTable:
    with TemporaryDirectory() as folder, _reading(name):
        (path := Path(folder, "assets.gpkg")).write_bytes(content)
        layers = pyogrio.list_layers(path).tolist()
        if not (titles := [title for title, kind in layers if kind or wanted] or [title for title, _ in layers]):
            raise no_places(name)
        return _layer(name, path, size, layer=chosen_one(name, titles, wanted))


def read_shapefile(name: str, archive: zipfile.ZipFile, size: Size, wanted: str | None) -> AssetTable:
    paths = [PurePosixPath(member) for member in archive.namelist() if "__MACOSX" not in member]
    shapes = {path.stem: path for path in paths if path.suffix.lower() == ".shp"}
    chosen = shapes[chosen_one(name, list(shapes), wanted)].with_suffix("")
    parts = {path.suffix.lower(): path for path in paths if str(path.with_suffix("")).lower() == str(chosen).lower()}
    if not parts.keys() >= {".shx", ".dbf"}:
        raise InputError(say("{name} is only part of a shapefile. Zip it with its .dbf, .shx and .prj.", name=name))
    with TemporaryDirectory() as folder, _reading(name):
        for ending in parts.keys() & _SHAPEFILE_PARTS:
            Path(folder, f"assets{ending}").write_bytes(archive.read(str(parts[ending])))
        try:
            return _layer(name, Path(folder, "assets.shp"), size)
        except UnicodeDecodeError:  # It names no encoding, or the wrong one.
            Path(folder, "assets.cpg").write_text("CP1252")
            return _layer(name, Path(folder, "assets.shp"), size)


def read_parquet(name: str, content: bytes, size: Size) -> AssetTable:
    with _reading(name):
        file = pq.ParquetFile(io.BytesIO(content))
        size.check_rows(name, file.metadata.num_rows)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        size.check_bytes(name, sum(group.total_byte_size for group in groups) // 5)
        table, geo = file.read(), json.loads((file.metadata.metadata or {}).get(b"geo", "{}"))
        if not geo:
            return _table(name, table, None, None)
        about = geo["columns"][geo["primary_column"]]
        if about["encoding"] != "WKB":
            raise InputError(
                say("{name} does not hold its geometry as WKB. Save it again with that encoding.", name=name)
            )
        crs = about.get("crs", "OGC:CRS84")
        boxes = {path[0] for path in about.get("covering", {}).get("bbox", {}).values()}
        return _table(
            name,
            table.drop_columns(list(boxes)),
            geo["primary_column"],
            json.dumps(crs) if isinstance(crs, dict) else crs,
        )


def _layer(name: str, path: Path, size: Size, **which: str) -> AssetTable:
    facts = pyogrio.read_info(path, force_feature_count=True, **which)
    size.check_rows(name, facts["features"])
    about, table = pyogrio.read_arrow(path, return_fids=bool(facts["fid_column"]), **which)
    geometry = (about["geometry_name"] or "wkb_geometry") if about["geometry_type"] else None
    crs = None if "Undefined" in (about["crs"] or "") else about["crs"]
    try:
        return _table(name, table, geometry, crs)
    except NotImplementedError:  # shapely has no curves. Read in this way, GDAL makes lines of them.
        return _table(name, table, geometry, crs, pyogrio.raw.read(path, columns=[], **which)[2])


def _table(name: str, table: Any, geometry: str | None, crs: str | None, straight: Any = None) -> AssetTable:
    check_width(table.num_columns, name)
    geometries = wkb = None
    if geometry:
        wkb = table[geometry].to_pylist()
        shapes = shapely.from_wkb(wkb if straight is None else straight, on_invalid="ignore")
        shapes = np.where(shapely.has_z(shapes), shapely.force_3d(shapes), shapely.force_2d(shapes))  # No measures.
        geometries = [None if shape is None or shape.is_empty else shape.__geo_interface__ for shape in shapes]
        table = table.drop_columns(geometry)
    columns = [column.to_pylist() for column in table.columns]
    count = table.num_rows if geometries is None else len(geometries)
    return AssetTable(name, table.column_names, columns, count, geometries, crs=crs, types=table.schema.types, wkb=wkb)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except IdfcastError:
        raise
    except (RuntimeError, ValueError, OSError, KeyError, TypeError, pa.ArrowException) as error:
        message = say(
            "{name} is cut short, damaged or encrypted ({error}). Save it again.", name=name, error=type(error).__name__
        )
        raise InputError(message, code="damaged-file") from None

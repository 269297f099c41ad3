"""A national map as GeoTIFF (OGC 19-008r4), with GDAL's own tags for the bands' names and the missing value."""

import io
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import numpy as np

from idfcast.values.assets import NationalMap
from idfcast.writers.maps.attributes import NO_DATA, of_layer, of_map

_PIXEL_SCALE, _TIE_POINT, _GEO_KEYS, _GDAL_METADATA, _GDAL_NO_DATA = 33550, 33922, 34735, 42112, 42113
# A header and three keys: the coordinates are geographic, a pixel is an area, and the datum is EPSG:4326.
_WGS84 = (1, 1, 0, 3, *(1024, 0, 1, 2), *(1025, 0, 1, 1), *(2048, 0, 1, 4326))


def write_geotiff(found: NationalMap) -> bytes:
    """A band for each layer, named as a batch's column is."""
    import tifffile

    lat_step, lon_step = found.steps
    corner = (found.lon[0] - lon_step / 2, found.lat[-1] + lat_step / 2)
    bands = np.stack([np.nan_to_num(found.raster(layer)[::-1], nan=NO_DATA) for layer in found.layers])
    tifffile.imwrite(
        content := io.BytesIO(),
        bands,
        photometric="minisblack",
        planarconfig="separate" if found.layers[1:] else None,
        compression="zlib",
        metadata=None,
        software=found.provenance.software,
        extratags=[
            (_PIXEL_SCALE, "d", 3, (lon_step, lat_step, 0), True),
            (_TIE_POINT, "d", 6, (0, 0, 0, *corner, 0), True),
            (_GEO_KEYS, "H", len(_WGS84), _WGS84, True),
            (_GDAL_METADATA, "s", 0, _metadata(found), True),
            (_GDAL_NO_DATA, "s", 0, f"{NO_DATA:g}", True),
        ],
    )
    return content.getvalue()


def _metadata(found: NationalMap) -> bytes:
    root = ElementTree.Element("GDALMetadata")

    def add(name: str, value: object, **where: str) -> None:
        ElementTree.SubElement(root, "Item", {"name": name, **where}).text = escape(str(value))  # GDAL unescapes twice.

    for name, text in of_map(found).items():
        add(name, text)
    for band, layer in enumerate(found.layers):
        about = of_layer(layer) | {"duration_min": layer.duration_min, "return_period_yr": layer.return_period_yr}
        add("DESCRIPTION", layer.name, sample=str(band), role="description")
        add("UNITTYPE", about.pop("units"), sample=str(band), role="unittype")
        for name, value in about.items():
            add(name, value, sample=str(band))
    return ElementTree.tostring(root, encoding="unicode").encode()

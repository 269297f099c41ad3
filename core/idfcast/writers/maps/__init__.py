"""A national map to a file."""

from idfcast.language import template
from idfcast.writers.formats import WRITERS, Writer
from idfcast.writers.maps.geotiff import write_geotiff
from idfcast.writers.maps.json import write_cells
from idfcast.writers.maps.netcdf import write_netcdf

MAP_WRITERS = {
    "json": Writer(WRITERS["json"].label, "application/json", "json", write_cells),
    "netcdf": Writer(template("NetCDF"), "application/x-netcdf", "nc", write_netcdf, binary=True),
    "geotiff": Writer(template("GeoTIFF"), "image/tiff", "tif", write_geotiff, binary=True),
}

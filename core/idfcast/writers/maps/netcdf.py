"""A national map by the CF conventions: as NetCDF, or as an xarray Dataset."""

import io
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from idfcast.values.assets import Column, NationalMap
from idfcast.writers.maps.attributes import NO_DATA, of_layer, of_map

if TYPE_CHECKING:
    import xarray as xr

_CONVENTIONS = {"Conventions": "CF-1.8"}
_AXES = {
    "duration": {"long_name": "Duration of the storm", "units": "minute"},
    "return_period": {"long_name": "Return period", "units": "year"},
    "lat": {"standard_name": "latitude", "units": "degrees_north", "axis": "Y"},
    "lon": {"standard_name": "longitude", "units": "degrees_east", "axis": "X"},
}
_WGS84 = {
    "grid_mapping_name": "latitude_longitude",
    "semi_major_axis": 6378137.0,
    "inverse_flattening": 298.257223563,
    "longitude_of_prime_meridian": 0.0,
    "crs_wkt": 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],'
    'UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]',
}


def as_dataset(found: NationalMap) -> "xr.Dataset":
    import xarray as xr

    dataset = xr.Dataset({name: tuple(rest) for name, *rest in _variables(found)}, attrs=_CONVENTIONS | of_map(found))
    for variable in dataset.variables.values():
        variable.encoding = {"_FillValue": NO_DATA, "zlib": True} if variable.ndim > 1 else {"_FillValue": None}
    return dataset


def write_netcdf(found: NationalMap) -> bytes:
    """Without xarray, for which the deployed jobs have no room."""
    import h5netcdf

    with h5netcdf.File(content := io.BytesIO(), "w") as file:
        file.attrs.update(_as_characters(_CONVENTIONS | of_map(found)))
        for name, axes, values, about in _variables(found):
            if name in _AXES:
                file.dimensions[name] = values.size
            if values.ndim > 1:
                packing = {"chunks": (1, 1, *values.shape[2:]), "compression": "gzip", "shuffle": True}
                filled = np.nan_to_num(values, nan=NO_DATA)
                variable = file.create_variable(name, axes, data=filled, fillvalue=np.float32(NO_DATA), **packing)
            else:
                variable = file.create_variable(name, axes, data=values)
            variable.attrs.update(_as_characters(about))
    return content.getvalue()


def _variables(found: NationalMap) -> Iterator[tuple[str, tuple[str, ...], NDArray[Any], dict[str, Any]]]:
    """Names, axes, values and attributes: of the axes, and then of each quantity in each scenario."""
    durations, periods = (
        np.unique([getattr(one, key) for one in found.layers]) for key in ("duration_min", "return_period_yr")
    )
    for (name, about), values in zip(_AXES.items(), (durations, periods, found.lat, found.lon), strict=True):
        yield name, (name,), values, about
    yield "crs", (), np.array(0, np.int32), _WGS84 | (_placing(found) if 1 in found.has_data.shape else {})
    groups: dict[tuple[str, str | None], list[Column]] = defaultdict(list)
    for layer in found.layers:
        groups[layer.quantity, layer.scenario].append(layer)
    for (quantity, scenario), layers in groups.items():
        rasters = np.stack(list(map(found.raster, layers))).reshape(durations.size, periods.size, *found.has_data.shape)
        about = of_layer(layers[0]) | {"grid_mapping": "crs"}
        about |= {"standard_name": "thickness_of_rainfall_amount"} if quantity == "depth_mm" else {}
        yield "_".join(filter(None, (quantity, scenario))), tuple(_AXES), rasters, about


def _placing(found: NationalMap) -> dict[str, str]:
    """GDAL cannot work out the step of an axis with one cell. It then takes the rows as they come, from the south."""
    lat_step, lon_step = found.steps
    west, south = found.lon[0] - lon_step / 2, found.lat[0] - lat_step / 2
    return {"spatial_ref": str(_WGS84["crs_wkt"]), "GeoTransform": f"{west:g} {lon_step} 0 {south:g} 0 {lat_step}"}


def _as_characters(attributes: dict[str, Any]) -> dict[str, Any]:
    """Text would otherwise have NetCDF-4's string type, which older readers pass over."""
    return {name: np.bytes_(one.encode()) if isinstance(one, str) else one for name, one in attributes.items()}

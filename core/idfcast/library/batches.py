"""A batch on this machine: from a file or a DataFrame."""

import io
import os
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from idfcast.assets import maps
from idfcast.assets.batch import LOCAL_SIZE, Batch
from idfcast.assets.options import BatchOptions
from idfcast.errors import NotFoundError, OptionError
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.files import standard_input
from idfcast.language.mentions import addressing
from idfcast.readers.assets import read_assets
from idfcast.values.assets import AssetTable
from idfcast.writers.assets.cells import facts_document, flat_columns
from idfcast.writers.maps.netcdf import as_dataset

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


def batch(frame: "pd.DataFrame | str | os.PathLike[str]", **options: Any) -> "pd.DataFrame":
    """Design depths or risks for a table of assets, with a row for each.

    Each number equals that of idf(), project() or risk() with the same options, but `dist` is "regional" by default.

    Parameters
    ----------
    frame
        A DataFrame, a GeoDataFrame, or the path of any file that `idfcast batch` reads. It needs a geometry, or the
        columns lat and lon, x and y, station or place. The columns duration_min and return_period_yr set a row's own,
        and so do design_depth_mm, service_life_yr and start_year for risk.
    product : {"idf", "projection", "risk"}, optional
        Today's depth, the future's by scenario, or the chance of exceeding a depth in a service life.
    crs : str, optional
        The projection of x and y, such as "EPSG:26917".
    **options
        Those of the product's own function, such as durations, return_periods, period or uplift.

    Returns
    -------
    DataFrame
        A copy, with the same index, and the results added: depth_mm, intensity_mm_h, lower_mm, upper_mm and so on. A
        row's `warnings` has their codes, and its `error` is empty unless it failed. `attrs` has the provenance, and
        the warnings' messages.

    Raises
    ------
    InputError
        If the table or an option cannot be used at all.
    """
    import pandas as pd

    with addressing("python"):
        chosen = BatchOptions(**options)
        if not isinstance(frame, pd.DataFrame | str | os.PathLike):
            raise OptionError(f"A batch takes a DataFrame or a path, not {type(frame)}.")
        table = _table_of(frame) if isinstance(frame, pd.DataFrame) else read_file(frame, chosen.sheet)
        results = Batch.of(table, chosen, Datasets(chosen.data)).run()
    added = results.columns
    if not isinstance(frame, pd.DataFrame):
        header, own, added = flat_columns(results)
        frame = pd.DataFrame(dict(enumerate(own)), range(table.count)).set_axis(header, axis=1)
    # By position, as an index may repeat its labels.
    parts = [frame.reset_index(drop=True), pd.DataFrame({column.name: column.values for column in added})]
    found = pd.concat(parts, axis=1).set_axis(frame.index)
    found.attrs = {**frame.attrs, **facts_document(results)}
    return found


def national_map(**options: Any) -> "xr.Dataset":
    """Design depths or risks for each cell of the national grid, which is 0.1° by 0.15°.

    Parameters
    ----------
    bbox : (west, south, east, north), optional
        Only the cells in this box. All of Canada takes about half a minute for today, and minutes for the future.
    scenario : str or list, optional
        The scenarios to keep, such as "ssp245" or "historical".
    **options
        As for batch(), such as product, durations, return_periods and period.

    Returns
    -------
    Dataset
        It follows the CF conventions, and has a variable for each quantity and scenario, such as depth_mm and
        depth_mm_ssp245, by duration, return_period, lat and lon.

    Raises
    ------
    InputError
        If an option cannot be used.
    """
    with addressing("python"):
        chosen = maps.MapOptions(**options)
        return as_dataset(maps.GridBatch.of(chosen, Datasets(chosen.data)).run())


def read_file(given: str | os.PathLike[str], sheet: str | None) -> AssetTable:
    """- is standard input. A shapefile's other parts are taken from beside it."""
    path, most = Path(given).expanduser(), LOCAL_SIZE.file_bytes
    try:
        if given == "-":
            return read_assets("The standard input", standard_input().read(most + 1), LOCAL_SIZE, sheet)
        LOCAL_SIZE.check_bytes(path.name, path.stat().st_size)
        content = _with_its_parts(path) if path.suffix.lower() == ".shp" else path.read_bytes()
    except OSError as error:
        raise NotFoundError(f"{given} cannot be read: {error.strerror}.", code="no-such-file") from None
    return read_assets(path.name, content, LOCAL_SIZE, sheet)


def _with_its_parts(path: Path) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w", strict_timestamps=False) as archive:
        for part in path.parent.iterdir():
            if part.stem == path.stem and part.suffix.lower() in (".shp", ".shx", ".dbf", ".prj", ".cpg"):
                archive.write(part, part.name)
    return content.getvalue()


def _table_of(frame: Any) -> AssetTable:
    name = f"The {type(frame).__name__}"
    LOCAL_SIZE.check_rows(name, len(frame))
    if not len(frame):
        raise OptionError(f"{name} has no rows.", code="no-data")
    columns: list[Sequence[Any]] = [frame.iloc[:, at].tolist() for at in range(frame.shape[1])]
    header, geometries, crs = list(map(str, frame.columns)), None, None
    for level in (one for one in frame.index.names if one is not None and str(one) not in header):
        header, columns = [*header, str(level)], [*columns, frame.index.get_level_values(level).tolist()]
    if active := getattr(type(frame), "active_geometry_name", None) and frame.active_geometry_name:
        geometries = [getattr(shape, "__geo_interface__", None) for shape in frame[active]]
        crs = frame.crs and frame.crs.to_wkt()
    return AssetTable(name, header, columns, len(frame), geometries, crs=crs)

"""Where each asset is: by its geometry, its coordinates, its station or its place's name."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import numpy as np

from idfcast.errors import InputError, OptionError
from idfcast.extras import require_gis
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.files import is_place
from idfcast.inputs.towns import station_or_town
from idfcast.language import say
from idfcast.readers.assets import cells
from idfcast.readers.assets.headings import coordinate_columns, fact_column, is_west, no_places, words
from idfcast.values.arrays import Floats
from idfcast.values.assets import AssetTable, Geometry
from idfcast.values.caveat import Caveat, quoted
from idfcast.values.place import Point


@dataclass(eq=False)
class Reading:
    """What has been made of a table so far. Only a row's first error is kept."""

    table: AssetTable
    errors: dict[int, InputError] = field(default_factory=dict)
    understood: list[str] = field(default_factory=list)
    warnings: list[Caveat] = field(default_factory=list)

    def refuse(self, row: int, message: str) -> None:
        self.errors.setdefault(row, InputError(message, code="bad-row"))

    def numbers(self, at: int, read: Callable[[Any], float], remedy: str) -> Floats:
        """A column's values, with NaN for a blank or an error."""
        found, known = np.full(self.table.count, np.nan), dict[str, float]()
        for row, cell in enumerate(self.table.columns[at]):
            try:
                if (key := repr(cell)) not in known:
                    known[key] = read(cell)
                found[row] = known[key]
            except (ValueError, OverflowError):
                self.refuse(row, self.about(row, at, remedy))
        return found

    def about(self, row: int, at: int, remedy: str) -> str:
        cell, heading = quoted(cells.text(self.table.columns[at][row])), quoted(self.table.header[at])
        return say("{cell} under {heading} cannot be used. {remedy}", cell=cell, heading=heading, remedy=remedy)


def locate(reading: Reading, crs: str | None, datasets: Datasets) -> tuple[Floats, Floats, dict[int, str]]:
    """Latitudes and longitudes, and the stations of rows with neither. A road's "station" is often its chainage."""
    table = reading.table
    if crs and table.crs:
        raise OptionError(say("{name} states its own projection. Drop {--crs}.", name=table.name))
    found = _coordinates(reading, crs)
    north, east = found or np.full((2, table.count), np.nan)
    blank = [row for row in np.flatnonzero(np.isnan(north) & np.isnan(east)).tolist() if row not in reading.errors]
    station_at = fact_column(table.name, table.header, "station") if blank or not found else None
    # A town's centre must not stand in for coordinates that were left out.
    place_at = None if found else fact_column(table.name, table.header, "place")
    if not found and station_at is None and place_at is None:
        raise no_places(table.name)
    lat, lon = _in_degrees(reading, north, east, crs or table.crs)
    stations, named = {}, cache(partial(_named, datasets))
    for row in blank:
        station, place = (cells.text(table.columns[at][row]) if at is not None else "" for at in (station_at, place_at))
        where = station[:200] or (place and named(place[:200]))
        if isinstance(where, InputError):
            reading.errors[row] = where
        elif isinstance(where, Point):
            lat[row], lon[row] = where.lat, where.lon
        elif where:
            stations[row] = where
    for row in np.flatnonzero(~((np.abs(lat) <= 90) & (np.abs(lon) <= 180))).tolist():
        if row not in stations:
            reading.refuse(row, _fault(float(lat[row]), float(lon[row])))
        lat[row] = lon[row] = np.nan
    return lat, lon, stations


def _fault(lat: float, lon: float) -> str:
    try:
        Point(*np.where(np.isnan(lat + lon), 0, (lat, lon)).tolist())
    except InputError as error:
        return str(error)
    return say("The row does not say where the asset is. Give both its coordinates.")


def _named(datasets: Datasets, text: str) -> str | Point | InputError:
    """A station's ID, or a point."""
    try:
        return Point.parse(text) if is_place(text) else station_or_town(datasets, text)
    except InputError as error:
        return error


def _coordinates(reading: Reading, crs: str | None) -> tuple[Floats, Floats] | None:
    table = reading.table
    if table.geometries and any(table.geometries):
        east, north = np.array(list(map(_middle, table.geometries))).T.copy()
        reading.understood.append(say("Each place is from its geometry."))
        if any(one and one.get("type") != "Point" for one in table.geometries):
            reading.understood.append(say("A line or an area is taken at the middle of its extent."))
        return north, east
    if (columns := coordinate_columns(table.name, table.header, projected=bool(crs))) is None:
        return None
    first, second = (quoted(table.header[at]) for at in columns)
    reading.understood.append(say("Coordinates are from {north} and {east}.", north=first, east=second))
    north, east = (_axis(reading, at, cells.number if crs else cells.degrees) for at in columns)
    reading.warnings.extend(_several_zones(table) if crs else ())
    return north, -np.abs(east) if not crs and is_west(table.header[columns[1]]) else east


def _several_zones(table: AssetTable) -> Iterator[Caveat]:
    for heading, column in zip(table.header, table.columns, strict=True):
        if re.search(r"\b(zone|fuseau)\b", words(heading)) and len(set(map(cells.text, column)) - {""}) > 1:
            message = say(
                "The column {heading} varies, and one projection was used for all rows. If those are its zones, split "
                "the table by zone.",
                heading=quoted(heading),
            )
            yield Caveat("several-zones", message)


def _axis(reading: Reading, at: int, read: Callable[[Any], float]) -> Floats:
    try:  # Plain numbers, as most files have, are many times quicker.
        if not any(isinstance(cell, bool) or "_" in str(cell) for cell in reading.table.columns[at]):
            return np.array(list(map(float, reading.table.columns[at])))
    except (ValueError, TypeError, OverflowError):
        pass
    return reading.numbers(at, read, say("Write a plain number, such as -81.15."))


def _in_degrees(reading: Reading, north: Floats, east: Floats, crs: str | None) -> tuple[Floats, Floats]:
    if crs is None:
        if np.count_nonzero(np.fmax(np.abs(north), np.abs(east)) > 360) > np.count_nonzero(~np.isnan(north)) / 2:
            raise InputError(
                say(
                    "The coordinates in {name} are not degrees, and it states no projection. Name that with "
                    "{--crs:EPSG:CODE}, such as EPSG:26917 for UTM zone 17, or give latitudes and longitudes.",
                    name=reading.table.name,
                ),
                code="no-projection",
            )
        return north, east
    require_gis(say("A projection"))
    import pyproj

    try:
        system = pyproj.CRS.from_user_input(crs)
        if not (system.is_projected or system.is_geographic):
            raise pyproj.exceptions.CRSError(crs)
        lon, lat = pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True).transform(
            east.tolist(), north.tolist()
        )
    except (pyproj.exceptions.ProjError, ValueError):
        raise OptionError(say("{crs} is not a known projection. Write it like EPSG:26917.", crs=quoted(crs))) from None
    if system.is_projected and (np.fmax(np.abs(north), np.abs(east)) <= 180).sum() > (~np.isnan(north)).sum() / 2:
        message = say(
            "The coordinates in {name} look like degrees, and {crs} is not in degrees. Check the projection.",
            name=reading.table.name,
            crs=system.name,
        )
        raise InputError(message, code="no-projection")
    reading.understood.append(say("The projection is {name}.", name=system.name))
    return np.where(np.isnan(north + east), np.nan, lat), np.where(np.isnan(north + east), np.nan, lon)


def _middle(geometry: Geometry | None) -> Sequence[float]:
    try:
        if len(points := list(_points(geometry))) == 1:
            return points[0]
        return [(min(axis) + max(axis)) / 2 for axis in zip(*points, strict=True)] or (np.nan, np.nan)
    except (TypeError, ValueError, OverflowError, RecursionError):
        return np.nan, np.nan


def _points(part: Any) -> Iterator[tuple[float, float]]:
    if isinstance(part, dict):
        part = part.get("coordinates", part.get("geometries"))
    if part and isinstance(part[0], dict | list | tuple):
        for inner in part:
            yield from _points(inner)
    elif part and not isinstance(part, str):
        east, north, *_ = part
        yield float(east), float(north)

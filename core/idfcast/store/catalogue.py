"""The station catalogue: every station and its annual maxima, in one compressed object."""

import gzip
import math
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import cast

import numpy as np
from pydantic_core import from_json

from idfcast.store.manifest import Dataset, folder_key
from idfcast.store.objects import Objects, damaged, require
from idfcast.store.records import checked, decode, encode
from idfcast.values.caveat import Caveat
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.station import Station

STATIONS = "stations"
_HEAD, _LISTING = b'{"format":1,"stations":[', b'{"station":{"id":'


@dataclass(frozen=True)
class Listing:
    """A station as stored. `years` are those with a value, and `listed_years` counts the blank ones too."""

    station: Station
    credit: str
    listed_years: int
    years: tuple[int, ...]
    durations_min: tuple[float, ...]
    depth_mm: tuple[tuple[float | None, ...], ...]
    warnings: tuple[Caveat, ...] = ()

    @classmethod
    def of(cls, station: Station, maxima: AnnualMaxima, credit: str) -> "Listing":
        kept = ~np.isnan(maxima.depth_mm).all(axis=1)
        rows = maxima.depth_mm[kept].tolist()
        return cls(
            station,
            credit,
            maxima.years.size,
            tuple(maxima.years[kept].tolist()),
            tuple(maxima.durations_min.tolist()),
            tuple(tuple(None if math.isnan(depth) else depth for depth in row) for row in rows),
            maxima.warnings,
        )

    @cached_property
    def maxima(self) -> AnnualMaxima:
        depth_mm = cast("list[list[float]]", self.depth_mm)  # numpy reads None as NaN.
        return AnnualMaxima(self.years, self.durations_min, depth_mm, self.warnings)


@dataclass(frozen=True)
class _Catalogue:
    stations: tuple[Listing, ...]


class _Listings(Mapping[str, Listing]):
    """Each is parsed and checked when it is first wanted, as most requests want one.

    JSON's text has no bare quotation mark, so nothing but a listing starts as `_LISTING` does.
    """

    def __init__(self, content: bytes, key: str) -> None:
        head, *pieces = content.removesuffix(b"]}").split(_LISTING)
        self._key = key
        self._stations: dict[str, Listing | bytes] = {}
        if head != _HEAD or not content.endswith(b"]}"):
            self._stations |= {one.station.id.upper(): one for one in decode(_Catalogue, content, key).stations}
            return
        for piece in pieces:
            self._stations[str(self._parsed(piece.partition(b',"name":')[0])).upper()] = piece

    def __getitem__(self, station_id: str) -> Listing:
        if isinstance(listing := self._stations[station_id], bytes):
            fields = self._parsed(_LISTING + listing.removesuffix(b","))
            listing = self._stations[station_id] = checked(Listing, fields, self._key)
        return listing

    def _parsed(self, text: bytes) -> object:
        try:
            return from_json(text)
        except ValueError:
            raise damaged(self._key) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._stations)

    def __len__(self) -> int:
        return len(self._stations)


def write_catalogue(objects: Objects, build: str, listings: Iterable[Listing]) -> None:
    ordered = tuple(sorted(listings, key=lambda listing: listing.station.id))
    objects.put(_key(build), gzip.compress(encode(_Catalogue(ordered)), compresslevel=6, mtime=0))


def read_catalogue(dataset: Dataset) -> Mapping[str, Listing]:
    """The stations by ID in upper case."""
    return read_build(dataset.objects, dataset.manifest.loads[-1].build)


@lru_cache(maxsize=3)
def read_build(objects: Objects, build: str) -> Mapping[str, Listing]:
    key = _key(build)
    try:
        content = gzip.decompress(require(objects, key))
    except (OSError, EOFError, zlib.error):
        raise damaged(key) from None
    return _Listings(content, key)


def _key(build: str) -> str:
    return f"{folder_key(STATIONS, build)}/stations.json.gz"

"""The record that curves are fitted to: a published station's, or the caller's own."""

import hashlib
from dataclasses import dataclass

from idfcast.errors import NotFoundError
from idfcast.formats.eccc import ECCC_CREDIT
from idfcast.formats.readers import read_record
from idfcast.service.holdings import Holdings
from idfcast.store.catalogue import STATIONS, Listing, read_catalogue
from idfcast.values.caveat import quoted
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.provenance import DataSource
from idfcast.values.station import Station


@dataclass(frozen=True, eq=False)
class Gauge:
    maxima: AnnualMaxima
    station: Station | None
    source: DataSource
    units: str | None = None


def find_listing(holdings: Holdings, station_id: str) -> Listing:
    listing = read_catalogue(holdings.stations).get(station_id.strip().upper())
    if listing is None:
        remedy = (
            "Find its ID with `idfcast stations NAME`, or on the map."
            if STATIONS in holdings.published
            else "Only the example, 6144478, is loaded. Load Canada's with `idfcast refresh stations`."
        )
        raise NotFoundError(f"There is no station {quoted(station_id)}. {remedy}", code="unknown-station")
    return listing


def station_gauge(holdings: Holdings, station_id: str) -> Gauge:
    listing = find_listing(holdings, station_id)
    dataset = holdings.stations
    source = DataSource("rainfall", dataset.manifest.title, dataset.version, listing.credit)
    return Gauge(listing.maxima, listing.station, source)


def file_gauge(content: bytes, name: str, units: str | None) -> Gauge:
    record = read_record(content, name, units)
    source = DataSource("rainfall", name, content_version(content), ECCC_CREDIT if record.station else None)
    return Gauge(record.maxima, record.station, source, units)


def array_gauge(maxima: AnnualMaxima) -> Gauge:
    content = maxima.years.tobytes() + maxima.durations_min.tobytes() + maxima.depth_mm.tobytes()
    return Gauge(maxima, None, DataSource("rainfall", "Annual maxima", content_version(content)))


def content_version(content: bytes) -> str:
    return f"sha256:{hashlib.sha256(content).hexdigest()[:16]}"

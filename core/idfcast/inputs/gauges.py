"""The record that curves are fitted to: a published station's, or the caller's own."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import IO

from idfcast.errors import InputError, NotFoundError
from idfcast.inputs.datasets import Datasets
from idfcast.language import loading, restated, say
from idfcast.rainfall.series import Series
from idfcast.readers.unpacking import FULL, Limits
from idfcast.store.catalogue import STATIONS, Listing, read_catalogue
from idfcast.values.caveat import listed, quoted
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.provenance import DataSource, OptionValue
from idfcast.values.reading import Reading
from idfcast.values.station import Station


@dataclass(frozen=True, eq=False)
class Gauge:
    maxima: AnnualMaxima
    station: Station | None
    source: DataSource
    options: Mapping[str, OptionValue] = field(default_factory=dict)
    series: Series | None = None
    is_published: bool = False

    def readings(self) -> Series:
        """For a method that needs more than annual maxima."""
        if self.series is None:
            raise InputError(
                say(
                    "{name} gives only maxima, and this needs all the rain. Give dated readings, daily or finer.",
                    name=self.station.name if self.station else self.source.name,
                ),
                code="no-readings",
            )
        return self.series


def find_listing(datasets: Datasets, station_id: str) -> Listing:
    listing = read_catalogue(datasets.stations).get(station_id.strip().upper())
    if listing is None:
        remedy = (
            say("Look for it by name.") + loading("stations NAME")
            if STATIONS in datasets.published
            else say("Only the example, 6144478, is loaded.") + loading("refresh stations")
        )
        raise NotFoundError(
            say("There is no station {station_id}. {remedy}", station_id=quoted(station_id), remedy=remedy),
            code="unknown-station",
        )
    return listing


def station_gauge(datasets: Datasets, station_id: str) -> Gauge:
    listing = find_listing(datasets, station_id)
    dataset = datasets.stations
    source = DataSource("rainfall", restated(dataset.manifest.title), dataset.version, restated(listing.credit))
    return Gauge(listing.maxima, listing.station, source, is_published=True)


def file_gauge(
    files: Iterable[tuple[str, IO[bytes]]], reading: Reading, limits: Limits = FULL, *, shared: bool = False
) -> Gauge:
    # Imported here, to keep the readers out of a cold start.
    from idfcast.readers.readings.record import ContinuousRecord
    from idfcast.readers.records import read_files

    names, checksum = [], hashlib.sha256()

    def noted() -> Iterator[tuple[str, IO[bytes]]]:
        for name, file in files:
            yield name, file
            names.append(name)
            file.seek(0)
            while block := file.read(2**20):
                checksum.update(block)

    record = read_files(noted(), reading, limits, shared=shared)
    source = DataSource(
        "rainfall",
        listed(names, 2),
        _version(checksum.hexdigest()),
        record.credit and restated(record.credit),
        record.maxima.understood,
    )
    series = record.series if isinstance(record, ContinuousRecord) else None
    return Gauge(record.maxima, record.station, source, reading.changed(), series)


def array_gauge(maxima: AnnualMaxima) -> Gauge:
    content = maxima.years.tobytes() + maxima.durations_min.tobytes() + maxima.depth_mm.tobytes()
    return Gauge(maxima, None, DataSource("rainfall", "Annual maxima", content_version(content)))


def content_version(content: bytes) -> str:
    return _version(hashlib.sha256(content).hexdigest())


def _version(sha256: str) -> str:
    return f"sha256:{sha256[:16]}"

"""Creating, editing and deleting users' stations. An edit names the revision that it was made on."""

from collections.abc import Callable
from dataclasses import replace

from idfcast.accounts.access import Access, Notes, OwnStation, find, reach, share_rows, shared_with, station_rows
from idfcast.accounts.attachments import attachment_rows, remove_attachment
from idfcast.accounts.callers import Caller
from idfcast.accounts.rows import Marker, Rows, new_id, of_user
from idfcast.accounts.shares import remove_share
from idfcast.errors import InputError, OptionError, RevisionNeededError, StaleError, TooLargeError
from idfcast.inputs.gauges import Gauge
from idfcast.language import ENGLISH, LANGUAGES, language, say, speaking
from idfcast.language.mentions import worded
from idfcast.readers.maxima_json import document_maxima
from idfcast.schemas.accounts import (
    NewStationDocument,
    OwnStationDocument,
    OwnStationsDocument,
    OwnStationSummaryDocument,
)
from idfcast.store.catalogue import Listing
from idfcast.store.records import encode
from idfcast.threads import concurrently
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.place import Point, slip
from idfcast.values.provenance import DataSource
from idfcast.values.station import OWN_PREFIX, Station
from idfcast.writers.json import maxima_document, read_maxima_document, station_document

MAX_STATIONS = 500
MAX_STATION_BYTES = 200_000  # Half of what DynamoDB allows. A century of 12 durations is 8 kB.


def create_station(caller: Caller, wanted: NewStationDocument) -> OwnStationDocument:
    table, index = caller.backend.table, station_index(caller)
    index.check_room(MAX_STATIONS, say("stations"))
    station = _station(OWN_PREFIX + new_id(), wanted)
    record = OwnStation(caller.user, station)
    record = (
        _with_maxima(record, document_maxima(sent, sent.get("warnings"))) if (sent := wanted.get("maxima")) else record
    )
    table.commit([station_rows(table, station.id).put("", record), index.put(station.id, Marker(station.id))])
    return station_details(Access(record, 1, "owner"))


def list_stations(caller: Caller, offset: int = 0, limit: int = 2 * MAX_STATIONS) -> OwnStationsDocument:
    """Each page is sorted by name. Names are not known until the stations are read, so pages divide them by ID."""
    shared = shared_with(caller.backend.table, caller.email).all()[:MAX_STATIONS] if caller.email else []
    ids, end = sorted({marker.id for marker in (*station_index(caller).all(), *shared)}), offset + limit

    def summary(station_id: str) -> OwnStationSummaryDocument | None:
        # Here, so that only a few stations' maxima are in memory at once.
        return _summary(access) if (access := find(caller, station_id)) else None

    found = filter(None, concurrently(summary, ids[offset:end]))
    return {
        "stations": sorted(found, key=lambda one: (one["name"].casefold(), one["id"])),
        "next_offset": end if end < len(ids) else None,
    }


def edit_station(caller: Caller, station_id: str, etag: str | None, wanted: NewStationDocument) -> OwnStationDocument:
    access = editable(caller, station_id, etag)
    record = replace(access.record, station=_station(station_id, wanted))
    maxima, sent = _maxima(access.record), wanted.get("maxima")
    # Sent back unchanged, the maxima keep their warnings and the account of how they were read.
    if sent and (maxima is None or maxima_document(maxima) != maxima_document(document_maxima(sent))):
        record = _with_maxima(record, document_maxima(sent, sent.get("warnings")))
    elif record.listing:
        record = _checked(replace(record, listing=replace(record.listing, station=record.station)))
    return _save(caller, access, record)


def replace_maxima(caller: Caller, access: Access, read: Callable[[], AnnualMaxima]) -> OwnStationDocument:
    """The file is not kept, so it is read once in each language. The caller's comes first, to word any error."""
    found = {}
    for code in dict.fromkeys((language(), *LANGUAGES)):
        with speaking(code):
            maxima = read()
            # They are stored as text, which the site could not word again.
            plain = (replace(one, message=worded(one.message, "site")) for one in maxima.warnings)
            found[code] = replace(maxima, warnings=tuple(plain))
    english = found.pop(ENGLISH)
    translations = {code: Notes(maxima.warnings, maxima.understood) for code, maxima in found.items()}
    return _save(caller, access, _with_maxima(access.record, english, translations))


def editable(caller: Caller, station_id: str, etag: str | None) -> Access:
    return _at_revision(reach(caller, station_id, "editor"), etag)


def delete_station(caller: Caller, station_id: str, etag: str | None) -> None:
    access = _at_revision(reach(caller, station_id, "owner"), etag)
    remove_station(caller, station_id, access.revision)


def remove_station(caller: Caller, station_id: str, revision: int | None = None) -> None:
    """The owner's marker goes last, so that whatever a failure leaves behind can still be found and removed."""
    backend = caller.backend
    if not backend.table.commit([station_rows(backend.table, station_id).delete("", revision)]):
        raise _stale()
    for share in share_rows(backend.table, station_id).all():
        remove_share(backend.table, station_id, share.email)
    for attachment in attachment_rows(backend, caller.user).all(f"{station_id}#"):
        remove_attachment(backend, attachment)
    backend.table.commit([station_index(caller).delete(station_id)])


def station_details(access: Access) -> OwnStationDocument:
    maxima = _maxima(access.record)
    return {**_summary(access), "maxima": read_maxima_document(maxima) if maxima else None}


def own_gauge(caller: Caller, station_id: str) -> Gauge:
    access = reach(caller, station_id, "viewer")
    station = access.record.station
    if (maxima := _maxima(access.record)) is None:
        raise InputError(say("{name} has no rainfall data yet. Add its record.", name=station.name), code="no-data")
    return Gauge(
        maxima,
        station,
        DataSource(
            "rainfall", station.name, say("revision {revision}", revision=access.revision), None, maxima.understood
        ),
    )


def station_index(caller: Caller) -> Rows[Marker]:
    return of_user(caller.backend.table, caller.user, "station", Marker)


def checked_point(lat: float, lon: float) -> Point:
    point = Point(lat, lon)
    if hint := slip(lat, lon):
        raise OptionError(say("{point} is not in Canada.{hint}", point=point, hint=hint))
    return point


def _station(station_id: str, wanted: NewStationDocument) -> Station:
    point = checked_point(wanted["lat"], wanted["lon"])
    return Station(station_id, wanted["name"], wanted.get("province"), point.lat, point.lon, wanted.get("elevation_m"))


def _with_maxima(record: OwnStation, maxima: AnnualMaxima, translations: dict[str, Notes] | None = None) -> OwnStation:
    listing = Listing.of(record.station, maxima, "")
    if not listing.years:
        raise InputError(say("The maxima are all missing. Give at least one depth."), code="no-data")
    return _checked(replace(record, listing=listing, understood=maxima.understood, translations=translations or {}))


def _checked(record: OwnStation) -> OwnStation:
    if len(encode(record)) > MAX_STATION_BYTES:
        raise TooLargeError(
            say(
                "A saved station may have {kilobytes} kB of maxima, which is the limit.",
                kilobytes=MAX_STATION_BYTES // 1000,
            )
        )
    return record


def _maxima(record: OwnStation) -> AnnualMaxima | None:
    if record.listing is None:
        return None
    notes = record.translations.get(language(), Notes(record.listing.warnings, record.understood))
    return replace(record.listing.maxima, warnings=notes.warnings, understood=notes.understood)


def _at_revision(access: Access, etag: str | None) -> Access:
    if etag is None or etag.strip() == "*":
        raise RevisionNeededError(
            say("Send the station's etag as If-Match, so that no one else's edit is overwritten.")
        )
    if etag.strip().removeprefix("W/").strip('"') != str(access.revision):
        raise _stale()
    return access


def _save(caller: Caller, access: Access, record: OwnStation) -> OwnStationDocument:
    table = caller.backend.table
    if not table.commit([station_rows(table, access.id).put("", record, access.revision), *access.guards]):
        raise _stale()
    return station_details(replace(access, record=record, revision=access.revision + 1))


def _stale() -> StaleError:
    return StaleError(
        say("The station has changed since you read it, so nothing was done. Read it again, and redo your change.")
    )


def _summary(access: Access) -> OwnStationSummaryDocument:
    years = len(access.record.listing.years) if access.record.listing else 0
    return {
        **station_document(access.record.station),
        "role": access.role,
        "etag": f'"{access.revision}"',
        "record_years": years,
    }

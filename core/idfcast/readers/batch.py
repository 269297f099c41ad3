"""The places of a batch, from CSV or JSON. A row that cannot be read is kept, with its fault."""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from idfcast.errors import InputError, TooLargeError
from idfcast.language import fill, say
from idfcast.readers.assets import UNNAMED
from idfcast.readers.assets.headings import words
from idfcast.readers.sheet import MAX_COLUMNS, Row, Sheet, find_sheet
from idfcast.readers.text import decode, fold
from idfcast.readers.yearly import read_number
from idfcast.values.place import Point

MAX_PLACES = 10_000
MAX_ID_LETTERS = 200
_HEADINGS = {
    "lat": "lat(itude)?",
    "lon": "lon|long|lng|longitude",
    "station": "station([ _]?id)?",
    "id": "(asset[ _]?)?id",
    "name": "name|nom",
}
# With no column "id": the first that is like CULVERT_ID or Structure No; or else like OBJECTID; or else any.
_OTHER_IDS = (r"\b(id|no|num|number|numero|code|identifiant)\b", r"id$|\b(name|nom)\b", ".")


@dataclass(frozen=True)
class Wanted:
    """`row` counts places from 1. One of the point, the station and the fault is set."""

    row: int
    id: str
    point: Point | None = None
    station: str | None = None
    fault: str | None = None
    fault_row: int | None = None
    fault_column: int | None = None


def read_batch(content: bytes) -> list[Wanted]:
    name = fill(UNNAMED)
    text = decode(content, name)
    is_json = text.lstrip().startswith(("{", "["))
    sheet = _from_json(text) if is_json else find_sheet(text, name, _is_header)
    if sheet is None or not sheet.rows:
        raise InputError(
            say(
                'The batch lists no places. Give CSV with the header id,lat,lon or id,station, or {{"places": [...]}}.'
            ),
            code="bad-body",
        )
    if len(sheet.rows) > MAX_PLACES:
        raise TooLargeError(
            say(
                "The batch has {count:,} places, and the limit is {max_places:,}. Split it.",
                count=len(sheet.rows),
                max_places=MAX_PLACES,
            )
        )
    columns = _columns(sheet.header)
    places = [_wanted(sheet, columns, number, row) for number, row in enumerate(sheet.rows, 1)]
    return [replace(place, fault_row=None, fault_column=None) for place in places] if is_json else places


def id_column(header: Sequence[str]) -> int | None:
    return (found := _columns(header)).get("id", found.get("name"))


def plain_id(text: str) -> str:
    return text[:MAX_ID_LETTERS].encode(errors="replace").decode()


def _columns(header: Sequence[str]) -> dict[str, int]:
    found = {
        fact: at
        for fact, form in _HEADINGS.items()
        for at, heading in reversed(list(enumerate(header)))
        if re.fullmatch(form, fold(heading))
    }
    rest = [(at, words(heading)) for at, heading in enumerate(header) if at not in found.values()]
    forms = _OTHER_IDS[: 1 if "name" in found else None]
    label = next((at for form in forms for at, heading in rest if re.search(form, heading)), None)
    return found if "id" in found or label is None else found | {"id": label}


def _is_header(header: list[str]) -> bool:
    return (found := _columns(header)).keys() >= {"lat", "lon"} or "station" in found


def _from_json(text: str) -> Sheet | None:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(say("The batch is not whole JSON ({error}).", error=error), code="bad-json") from None
    places = document.get("places") if isinstance(document, dict) and len(document) == 1 else document
    if not isinstance(places, list):
        return None
    places = [place if isinstance(place, dict) else {} for place in places[: MAX_PLACES * 100]]
    keys = list(dict.fromkeys(key for place in places for key in place))[:MAX_COLUMNS]
    header = [keys[at] for at in _columns(keys).values()]
    rows = [
        Row(line, ["" if place.get(key) is None else str(place[key]) for key in header])
        for line, place in enumerate(places, 1)
    ]
    return Sheet(fill(UNNAMED), [], header, rows, False)


def _wanted(sheet: Sheet, columns: dict[str, int], number: int, row: Row) -> Wanted:
    cells = {fact: row.cells[at] for fact, at in columns.items() if at < len(row.cells) and row.cells[at]}
    label = plain_id(cells.get("id", cells.get("name", "")))
    try:
        if any(row.cells[len(sheet.header) :]):
            raise sheet.error(row, say("there are more values than headings."), at=len(sheet.header))
        if "station" in cells:
            return Wanted(number, label, station=plain_id(cells["station"]))
        lat, lon = (
            read_number(sheet, row, columns.get(axis, len(row.cells)), axis, nines_missing=False)
            for axis in ("lat", "lon")
        )
        if math.isnan(lat + lon):
            raise sheet.error(row, say("give lat and lon, or a station."))
        return Wanted(number, label, Point(lat, lon))
    except InputError as error:
        return Wanted(number, label, fault=str(error), fault_row=row.line, fault_column=error.column)

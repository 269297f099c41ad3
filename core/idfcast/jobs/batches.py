"""The batch that gives each place's whole result, written part by part. `jobs.assets` gives a row for each."""

import gzip
import io
import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from idfcast.accounts.callers import Caller
from idfcast.assets.checking import check_sample
from idfcast.assets.locations import Reading, locate
from idfcast.errors import InputError, OptionError
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.limits import JOB
from idfcast.jobs.assets import JOB_SIZE
from idfcast.jobs.inputs import any_gauge
from idfcast.jobs.records import Order
from idfcast.language import fill, say
from idfcast.products import idf, product_named, projection
from idfcast.projection import METHODS
from idfcast.readers.assets import UNNAMED, read_assets
from idfcast.readers.batch import MAX_PLACES, Wanted, id_column, plain_id, read_batch
from idfcast.values.place import Point
from idfcast.values.results import IdfTable, Projection
from idfcast.writers.assets.cells import as_text
from idfcast.writers.csv import text_rows
from idfcast.writers.json import record_document

_HEADERS = {"idf": idf.HEADER, "projection": projection.HEADER}


def places_in(content: bytes) -> list[Wanted]:
    """A workbook or GeoJSON is read as a table of assets, of which only the places and the IDs are used."""
    try:
        return read_batch(content)
    except InputError:
        if not (content.startswith(b"PK\x03\x04") or b'"Feature' in content.replace(b"\0", b"")):
            raise
    table = read_assets(fill(UNNAMED), content, replace(JOB_SIZE, rows=MAX_PLACES))
    reading = Reading(table, {row: InputError(fault) for row, fault in table.faults.items()})
    lat, lon, stations = locate(reading, None, Datasets())
    ids = (table.ids or [None] * table.count) if (at := id_column(table.header)) is None else table.columns[at]
    found = [Wanted(row + 1, plain_id(as_text(label))) for row, label in enumerate(ids)]
    for row, one in enumerate(found):
        if row in reading.errors:
            found[row] = replace(one, fault=str(reading.errors[row]))
        elif row in stations:
            found[row] = replace(one, station=plain_id(stations[row]))
        else:
            found[row] = replace(one, point=Point(float(lat[row]), float(lon[row])))
    return found


def check_batch(caller: Caller, datasets: Datasets, order: Order, places: Sequence[Wanted]) -> None:
    """Refuse an option that suits none of a sample of the places. Only the data can rule out a period or a model."""
    quick = order.chosen().replace(intervals=False, return_periods="2")
    if order.product != "idf" and METHODS[method := quick.method].slow:
        raise OptionError(
            say(
                "{method} is too slow for a batch. Send each place as a job of its own: POST /v1/jobs/answer.",
                method=method,
            )
        )
    lat, lon = np.array([(one.point.lat, one.point.lon) if one.point else (np.nan, np.nan) for one in places]).T
    stations = (row for row, one in enumerate(places) if one.station)
    check_sample(datasets, lat, lon, stations, lambda row: _outcome(caller, datasets, order, quick, places[row]))


def batch_part(caller: Caller, datasets: Datasets, order: Order, places: Sequence[Wanted]) -> tuple[bytes, int]:
    """A gzip member, so that parts can be joined end to end; and how many places failed."""
    failures, options = 0, order.chosen()
    with gzip.GzipFile(fileobj=(content := io.BytesIO()), mode="wb", compresslevel=4, mtime=0) as member:
        if order.format == "csv" and places[0].row == 1:
            member.write(text_rows([["row", "id", *_HEADERS[order.product], "error"]]).encode())
        for place in places:
            outcome = _outcome(caller, datasets, order, options, place)
            failures += isinstance(outcome, InputError)
            text = text_rows(_csv_rows(order, place, outcome)) if order.format == "csv" else _json_line(place, outcome)
            member.write(text.encode())
    return content.getvalue(), failures


def _outcome(
    caller: Caller, datasets: Datasets, order: Order, options: Any, place: Wanted
) -> IdfTable | Projection | InputError:
    try:
        if (rain := any_gauge(caller, datasets, place.station) if place.station else place.point) is None:
            return InputError(str(place.fault), code="bad-row", row=place.fault_row, column=place.fault_column)
        result = product_named(order.product).make(rain, options, datasets, JOB)
    except InputError as error:
        return error
    assert isinstance(result, IdfTable | Projection)
    return result


def _json_line(place: Wanted, outcome: IdfTable | Projection | InputError) -> str:
    line: dict[str, Any] = {"row": place.row, "id": place.id, "result": None, "error": None}
    if isinstance(outcome, InputError):
        line["error"] = {"code": outcome.code, "detail": str(outcome), "row": outcome.row, "column": outcome.column}
    else:
        line["result"] = document = record_document(outcome)
        for scenario in document.get("scenarios", {}).values():
            scenario["members"] = []  # They would make the file five times the size.
    return json.dumps(line, allow_nan=False, separators=(",", ":")) + "\n"


def _csv_rows(order: Order, place: Wanted, outcome: IdfTable | Projection | InputError) -> list[list[object]]:
    if isinstance(outcome, InputError):
        return [[place.row, place.id, *[""] * len(_HEADERS[order.product]), f"{outcome.code}: {outcome}"]]
    _, *rows = product_named(order.product).view(outcome).rows()
    return [[place.row, place.id, *row, ""] for row in rows]

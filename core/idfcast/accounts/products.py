"""What batches and uploaded records work out to."""

import gzip
import io
import json
from collections.abc import Iterator, Sequence
from typing import Any

from idfcast.accounts.access import is_own_station
from idfcast.accounts.callers import Caller
from idfcast.accounts.job_records import Order
from idfcast.accounts.stations import own_gauge
from idfcast.errors import InputError
from idfcast.formats.batch_in import Wanted
from idfcast.formats.csv_out import csv_header, csv_rows, text_rows
from idfcast.formats.json_out import projection_document, table_document
from idfcast.formats.maxima_out import MAXIMA_WRITERS
from idfcast.formats.unpacking import Limits
from idfcast.formats.writers import WRITERS
from idfcast.service.climates import climate_point, stored_climate
from idfcast.service.curves import annual_maxima, historical_curves, projected_curves
from idfcast.service.gauges import Gauge, file_gauge, station_gauge
from idfcast.service.holdings import Holdings
from idfcast.service.points import point_baseline, point_curves, point_projection
from idfcast.values.place import Point
from idfcast.values.results import IdfTable, Projection

# What fits in the jobs function's memory.
UPLOAD = Limits(1_500_000_000, 25_000_000, "The idfcast command takes more.")


def record_result(holdings: Holdings, order: Order, name: str, content: bytes) -> bytes:
    gauge = file_gauge([(name, io.BytesIO(content))], order.reading, UPLOAD)
    if order.product == "maxima":
        return MAXIMA_WRITERS[order.format](annual_maxima(gauge)).encode()
    return WRITERS[order.format].write(_gauge_curves(holdings, order, gauge)).encode()


def batch_part(caller: Caller, holdings: Holdings, order: Order, places: Sequence[Wanted]) -> tuple[bytes, int]:
    """A gzip member, so that parts can be joined end to end; and how many places failed."""
    lines, failures = [], 0
    if order.format == "csv" and places[0].row == 1:
        lines.append(text_rows([["row", "id", *csv_header(order.product == "projection"), "notes", "error"]]))
    for place in places:
        outcome: IdfTable | Projection | InputError
        try:
            outcome = _place_curves(caller, holdings, order, place)
        except InputError as error:
            outcome, failures = error, failures + 1
        lines.append(
            text_rows(_csv_rows(order, place, outcome)) if order.format == "csv" else _json_line(place, outcome)
        )
    return gzip.compress("".join(lines).encode(), compresslevel=4, mtime=0), failures


def _place_curves(caller: Caller, holdings: Holdings, order: Order, place: Wanted) -> IdfTable | Projection:
    if place.station:
        own = is_own_station(place.station)
        return _gauge_curves(
            holdings, order, own_gauge(caller, place.station) if own else station_gauge(holdings, place.station)
        )
    if place.point is None:
        raise InputError(str(place.fault), code="bad-row")
    if order.product == "idf":
        return point_curves(holdings, place.point, order.curve_options())
    options = order.projection_options()
    historical = point_baseline(holdings, place.point, options)
    return point_projection(historical, stored_climate(holdings, order.climate, place.point), options)


def _gauge_curves(holdings: Holdings, order: Order, gauge: Gauge) -> IdfTable | Projection:
    if order.product == "idf":
        return historical_curves(gauge, order.curve_options())
    point = climate_point(gauge, Point.parse(order.at) if order.at else None)
    return projected_curves(gauge, stored_climate(holdings, order.climate, point), order.projection_options())


def _json_line(place: Wanted, outcome: IdfTable | Projection | InputError) -> str:
    line: dict[str, Any] = {"row": place.row, "id": place.id, "result": None, "error": None}
    if isinstance(outcome, InputError):
        line["error"] = {"code": outcome.code, "detail": str(outcome)}
    elif isinstance(outcome, IdfTable):
        line["result"] = table_document(outcome)
    else:
        line["result"] = document = projection_document(outcome)
        for scenario in document["scenarios"].values():
            scenario["members"] = []  # They would make the file five times the size.
    return json.dumps(line, allow_nan=False, separators=(",", ":")) + "\n"


def _csv_rows(order: Order, place: Wanted, outcome: IdfTable | Projection | InputError) -> Iterator[list[object]]:
    if isinstance(outcome, InputError):
        yield [
            place.row,
            place.id,
            *[""] * len(csv_header(order.product == "projection")),
            "",
            f"{outcome.code}: {outcome}",
        ]
        return
    tables = [outcome.historical, *outcome.scenarios.values()] if isinstance(outcome, Projection) else []
    notes = " ".join(
        dict.fromkeys(one.code for result in (outcome, *tables) for one in result.warnings if not one.cells)
    )
    yield from ([place.row, place.id, *row, notes, ""] for row in csv_rows(outcome))

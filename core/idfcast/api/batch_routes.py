"""The route for a batch that is small enough for a request."""

from typing import Any

from idfcast.api.responses import Response, text_response
from idfcast.api.routing import Request, Routes, format_parameter
from idfcast.api.uploads import only_file
from idfcast.assets.batch import Batch, numbers_in
from idfcast.assets.climates import ARRAY_METHODS
from idfcast.assets.options import BatchOptions
from idfcast.inputs.datasets import Datasets
from idfcast.language import fill, say
from idfcast.readers.assets import UNNAMED, read_assets
from idfcast.readers.assets.rows import Size, needs_job
from idfcast.readers.text import MAX_TABLE_BYTES
from idfcast.schemas.assets import BatchDocument
from idfcast.store.chunks import keeping_chunks
from idfcast.writers.assets import ASSET_WRITERS, check_format

# What fits in a request's time, its memory and its response. A future also reads two or three chunks for each row.
MOST_ROWS = {"idf": 2000, "projection": 500, "risk": 250}
MOST_NUMBERS = 60_000
MOST_SINGLES = 100
_KEPT_BYTES = 60_000_000

PARAMETERS = {
    **{name: one for name, one in BatchOptions.declared.items() if one.reach != "python"},
    **format_parameter(ASSET_WRITERS),
}
BODY = {
    "description": "A row for each asset: CSV, xlsx or GeoJSON. It needs a geometry, or the columns lat and lon, "
    "station or place.",
    "content": {
        "text/csv": {"schema": {"type": "string"}},
        "application/geo+json": {"schema": {"type": "object"}},
        "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
    },
}

routes = Routes()


def batch_order(query: dict[str, Any]) -> tuple[str, BatchOptions]:
    """The checked format and options."""
    check_format(format := PARAMETERS["format"].read(query.pop("format", None)))
    return format, BatchOptions(**query)


@routes.add(
    "POST /v1/batch",
    "Depths or risks for a small table of assets",
    BatchDocument,
    formats=ASSET_WRITERS,
    parameters=PARAMETERS,
    body=BODY,
)
def batch(request: Request) -> Response:
    format, options = batch_order(request.query())
    size = Size(MOST_ROWS[options.product], MAX_TABLE_BYTES // 2, has_job=True)
    batch = Batch.of(read_assets(fill(UNNAMED), only_file(request), size, options.sheet), options, Datasets())
    _check_cost(batch)
    batch.check_fits(format)
    with keeping_chunks(_KEPT_BYTES):
        results, writer = batch.run(), ASSET_WRITERS[format]
    response = text_response(200, writer.media_type, writer.write(results))
    response.headers["Content-Disposition"] = f'inline; filename="idfcast-batch.{writer.ending}"'
    response.headers["Idfcast-Warnings"] = ",".join(one.code for one in results.warnings)
    # CSV has no room for these.
    response.headers["Idfcast-Data-Versions"] = ",".join(dict.fromkeys(one.version for one in results.provenance.data))
    return response


def _check_cost(batch: Batch) -> None:
    requests = batch.singles.requests
    if numbers_in(batch.singles) > MOST_NUMBERS:
        raise needs_job(say("The batch would give over {most:,} numbers.", most=MOST_NUMBERS))
    has_arrays = getattr(requests.options.shared, "method", "eqm") in ARRAY_METHODS
    if (len(requests.stations) if has_arrays else batch.table.count) > MOST_SINGLES:
        raise needs_job(
            say("Over {most} rows name a station, or have a method that takes them one by one.", most=MOST_SINGLES)
        )

"""Routes for work that takes longer than a request may."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from idfcast.api import batch_routes
from idfcast.api.job_orders import order_of, order_parameters, quick_products, refuse
from idfcast.api.product_routes import PointOptions
from idfcast.api.responses import Response, json_response, no_content
from idfcast.api.routing import Request, Route, Routes, format_parameter
from idfcast.api.uploads import json_body, only_file, read_uploads
from idfcast.assets.maps import MapOptions
from idfcast.errors import OptionError
from idfcast.jobs import submitting
from idfcast.jobs.batches import places_in
from idfcast.jobs.inputs import JobInput
from idfcast.jobs.records import Order
from idfcast.language import mention, say, template
from idfcast.products import product_named
from idfcast.schemas.accounts import JobDocument, JobsDocument, NewFileDocument
from idfcast.values.options import Option, Options, option
from idfcast.values.place import Point
from idfcast.writers.assets import ASSET_WRITERS
from idfcast.writers.maps import MAP_WRITERS

_PLACES = {
    "description": "CSV or xlsx with the columns id and either lat and lon or station; GeoJSON; or the same as "
    '{"places": [{...}]}.',
    "content": {"text/csv": {"schema": {"type": "string"}}, "application/json": {"schema": {"type": "object"}}},
}
_ATTACHED = {"attachment": "rainfall", "fine_attachment": "fine", "factors_attachment": "factors"}

routes = Routes(access="caller")


class PlaceOptions(Options):
    station: Option[str | None] = option("A station's ID, in place of a body", default=None)
    lat: Option[float | None] = option("With lon, any place, in place of a body", default=None)
    lon: Option[float | None] = PointOptions.lon.copy(default=None)  # type: ignore[assignment]


class AttachmentOptions(Options):
    station: Option[str | None] = option("A saved station, whose attachments hold the files", default=None)
    attachment: Option[str | None] = option("The ID of the one with its readings", default=None)
    fine_attachment: Option[str | None] = option("Of one with a finer record", default=None)
    factors_attachment: Option[str | None] = option("Of one with monthly change factors", default=None)


class KeepingOptions(Options):
    reuse: Option[bool] = option("Answer with your earlier job, if one asked the same of the same data", default=False)
    downloads: Option[bool] = option("Also write the result in its other formats, but for plots", default=False)


class ExportOptions(Options):
    folders: Option[str] = option(
        "What stations' folders are called", default="ids", choices=("ids", "names"), noun=template("kind of folder")
    )


def job_routes() -> Iterator[Route]:
    """Those that submit a product take its parameters, so they are made from the products when they are wanted."""
    made, simulation = Routes(access="caller", status=202), product_named("simulation")
    batched = order_parameters(map(product_named, ("maxima", "idf", "projection")), upload=False)
    ordered = order_parameters(quick_products(), upload=True)
    simulated = {
        **simulation.parameters(upload=True),
        **format_parameter(simulation.writers),
        **AttachmentOptions.declared,
        **KeepingOptions.declared,
    }
    add = partial(made.add, document=JobDocument)
    add("POST /v1/jobs/batch", "Work out curves for up to 10,000 places", parameters=batched, body=_PLACES)(
        submit_batch
    )
    add(
        "POST /v1/jobs/assets",
        "Work out depths or risks for up to 100,000 assets. As JSON, the result is a BatchDocument",
        parameters=batch_routes.PARAMETERS | {"downloads": KeepingOptions.declared["downloads"]},
        body=batch_routes.BODY,
    )(submit_assets)
    add(
        "POST /v1/jobs/map",
        "Make a map of Canada for a GIS. As JSON, the result is a MapDocument",
        parameters={
            **{name: one for name, one in MapOptions.declared.items() if one.reach != "python"},
            **format_parameter(MAP_WRITERS),
            **KeepingOptions.declared,
        },
    )(submit_map)
    add("POST /v1/jobs/record", "Get an address to upload a large record to", parameters=ordered, body=NewFileDocument)(
        prepare_record
    )
    add(
        "POST /v1/jobs/answer",
        "Work out one result that is too large for a request",
        parameters=ordered | PlaceOptions.declared | KeepingOptions.declared,
        body=("rainfall", "climate"),
        optional_body=True,
    )(submit_answer)
    add(
        "POST /v1/jobs/simulation",
        "Simulate rainfall series. The result is a SimulationDocument",
        parameters=simulated,
        body=("rainfall", *simulation.fields()),
        optional_body=True,
    )(submit_simulation)
    yield from (*made, *routes)


def submit_batch(request: Request) -> Response:
    caller, query = request.caller, request.query()
    if query.get("product") == "risk" or query.get("format") in ASSET_WRITERS.keys() - {"json", "csv"}:
        raise OptionError(say("For risk, or for a row for each asset with its own columns, use POST /v1/jobs/assets."))
    order = order_of(query, request.route.parameters, lenient=True)
    return _accepted(submitting.submit_batch(caller, order, places_in(request.body())))


def submit_assets(request: Request) -> Response:
    caller, keeping = request.caller, _keeping(query := request.query())
    format, options = batch_routes.batch_order(query)
    order = Order(options.product, format, options.given)
    return _accepted(submitting.submit_assets(caller, order, only_file(request), downloads=keeping["downloads"]))


def submit_map(request: Request) -> Response:
    caller, keeping = request.caller, _keeping(query := request.query())
    format = request.route.parameters["format"].read(query.pop("format", None))
    options = MapOptions(**query)
    return _accepted(submitting.submit_map(caller, Order(options.product, format, options.given), **keeping))


def prepare_record(request: Request) -> Response:
    caller, order = request.caller, order_of(request.query(), request.route.parameters, lenient=True)
    return _accepted(submitting.prepare_record(caller, order, json_body(request, NewFileDocument)))


def submit_answer(request: Request) -> Response:
    caller, query, parameters = request.caller, request.query(), request.route.parameters
    station, lat, lon = (query.pop(name, None) for name in PlaceOptions.declared)
    keeping = _keeping(query)
    order, has_body = order_of(query, parameters), bool(request.event.get("body"))
    product = product_named(order.product)
    if (lat is None) != (lon is None) or (station is not None) + (lat is not None) + has_body != 1:
        raise OptionError(say("Give one of these: station, lat and lon, or a body with your own data."))
    if has_body:
        sent = JobInput.of(read_uploads(request, ("rainfall", *product.fields())))
    elif product.needs_files:
        raise OptionError(say("The product {product} needs a body with your own data.", product=product.name))
    else:
        of_files = [name for name, one in parameters.items() if one.reach == "upload"]
        refuse(query, parameters, of_files, mention("lat" if station is None else "station"))
        sent = JobInput(station=station, point=None if lat is None else Point(lat, lon))
    return _accepted(submitting.submit_product(caller, "answer", order, sent, **keeping))


def submit_simulation(request: Request) -> Response:
    caller, query, product = request.caller, request.query(), product_named("simulation")
    format, station = product.format(query.pop("format", "json")), query.pop("station", None)
    attachments = {field: query.pop(name) for name, field in _ATTACHED.items() if name in query}
    has_body = bool(request.event.get("body"))
    uploads = read_uploads(request, ("rainfall", *product.fields()), needs_rainfall=False) if has_body else {}
    if bool(attachments) != (station is not None) or "rainfall" not in (*uploads, *attachments):
        raise OptionError(say("Send the readings as rainfall, or give a station of yours and its attachment."))
    if twice := [name for name in attachments if name in uploads] + ["factors"] * (len(uploads.get("factors", ())) > 1):
        raise OptionError(say("{name} is given twice. Keep one.", name=twice[0]))
    sent = JobInput.of(uploads, station=station, attachments=attachments)
    keeping = _keeping(query)
    return _accepted(
        submitting.submit_product(caller, "simulation", Order(product.name, format, query), sent, **keeping)
    )


@routes.add(
    "POST /v1/jobs/export",
    "Export everything that you own",
    JobDocument,
    status=202,
    access="user",
    parameters=ExportOptions.declared,
)
def submit_export(request: Request) -> Response:
    return _accepted(submitting.submit_export(request.caller, ExportOptions(**request.query()).folders))


@routes.add("POST /v1/jobs/{job_id}/start", "Start a job whose file has been uploaded", JobDocument, status=202)
def start_job(request: Request, job_id: str) -> Response:
    return json_response(submitting.start_job(request.caller, job_id), 202)


@routes.add("GET /v1/jobs", "Your jobs of the last 7 days", JobsDocument)
def my_jobs(request: Request) -> Response:
    return json_response(JobsDocument(jobs=submitting.list_jobs(request.caller)))


@routes.add("GET /v1/jobs/{job_id}", "A job's progress, and its result's address", JobDocument)
def job(request: Request, job_id: str) -> Response:
    return json_response(submitting.describe_job(request.caller, job_id))


@routes.add("DELETE /v1/jobs/{job_id}", "Cancel a job, and delete its files")
def delete_job(request: Request, job_id: str) -> Response:
    submitting.delete_job(request.caller, job_id)
    return no_content()


def _keeping(query: dict[str, Any]) -> dict[str, bool]:
    return {name: query.pop(name, False) for name in KeepingOptions.declared}


def _accepted(job: JobDocument) -> Response:
    response = json_response(job, 202)
    response.headers["Location"] = job["id"]  # Relative to /v1/jobs/, so it holds under any stage or domain.
    return response

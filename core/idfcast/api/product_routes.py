"""A product's routes: at a station, at any place, and from the caller's own data."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from idfcast.api.caching import cacheable
from idfcast.api.responses import Response, text_response
from idfcast.api.routing import Request, Route, format_parameter
from idfcast.api.uploads import read_uploads
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.gauges import Gauge, station_gauge
from idfcast.inputs.limits import REQUEST, Budget
from idfcast.inputs.source import Rain
from idfcast.products import AnyProduct
from idfcast.values.options import Option, Options, option
from idfcast.values.place import Point
from idfcast.values.station import is_own_station
from idfcast.writers.formats import POLICY


class PointOptions(Options):
    lat: Option[float] = option("Degrees north")
    lon: Option[float] = option("Degrees east, which are negative in Canada")


def routes_of(product: AnyProduct) -> Iterator[Route]:
    if product.served != "request":
        return
    name, formats = product.name, format_parameter(product.writers)
    shared = {**product.parameters(upload=False), **formats}
    document = product.result | product.several if product.several else product.result
    route = partial(Route, document=document, formats=product.writers)
    if not product.needs_files:
        path, summary = f"/v1/stations/{{station_id}}/{name}", f"{product.summary}, at a station"
        yield route("GET", path, f"station_{name}", summary, partial(_at_station, product), parameters=shared)
        path, summary = f"/v1/point/{name}", f"{product.summary}, at any place"
        yield route(
            "GET",
            path,
            f"point_{name}",
            summary,
            partial(_at_point, product),
            parameters=PointOptions.declared | shared,
        )
    yield route(
        "POST",
        f"/v1/{name}",
        f"own_{name}",
        f"{product.summary}, from your own data",
        partial(_from_upload, product),
        parameters={**product.parameters(upload=True), **formats},
        body=("rainfall", *product.fields()),
    )


def about_station(
    request: Request, datasets: Datasets, station_id: str, terms: object, respond: Callable[[Gauge], Response]
) -> Response:
    """A user's station can be edited at any time, so what is said of it has no tag."""
    if is_own_station(station_id):
        from idfcast.accounts.stations import own_gauge

        return respond(own_gauge(request.caller, station_id))
    terms = station_id.strip().upper(), terms
    return cacheable(request, datasets.versions, terms, lambda: respond(station_gauge(datasets, station_id)))


def _at_station(product: AnyProduct, request: Request, station_id: str) -> Response:
    query = request.query()
    format, options = product.format(query.pop("format", "json")), product.chosen(query)
    datasets = options.datasets(Datasets())
    respond = partial(_result, product, format, options, datasets)
    return about_station(request, datasets, station_id, (format, options.terms()), respond)


def _at_point(product: AnyProduct, request: Request) -> Response:
    query = request.query()
    place = PointOptions(lat=query.pop("lat", None), lon=query.pop("lon", None))
    format, options = product.format(query.pop("format", "json")), product.chosen(query)
    datasets = options.datasets(Datasets())
    respond = partial(_result, product, format, options, datasets, Point(place.lat, place.lon))
    return cacheable(request, datasets.versions, (place.terms(), format, options.terms()), respond)


def _from_upload(product: AnyProduct, request: Request) -> Response:
    query, uploads = request.query(), read_uploads(request, ("rainfall", *product.fields()))
    format = product.format(query.pop("format", "json"))
    return _result(product, format, product.chosen(query, uploads), Datasets(), uploads["rainfall"])


def _result(product: AnyProduct, format: str, options: Any, datasets: Datasets, rain: Rain) -> Response:
    capacity, writer = replace(REQUEST, budget=Budget(product.name, format)), product.writers[format]
    view = product.view(product.make(rain, options, datasets, capacity))
    response = text_response(200, writer.media_type, writer.write(view))
    # A user's text never goes into a header.
    response.headers["Content-Disposition"] = f'inline; filename="idfcast-{product.name}.{writer.ending}"'
    response.headers.update({"Content-Security-Policy": POLICY, "Idfcast-Warnings": ",".join(view.codes())})
    return response

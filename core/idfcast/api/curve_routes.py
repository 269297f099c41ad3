"""Routes that answer with curves."""

from typing import Annotated

from aws_lambda_powertools.event_handler import Response
from aws_lambda_powertools.event_handler.openapi.params import Query
from aws_lambda_powertools.event_handler.router import APIGatewayRouter

from idfcast.accounts.access import is_own_station
from idfcast.accounts.stations import own_gauge
from idfcast.api.credentials import caller_of
from idfcast.api.openapi import documented
from idfcast.api.queries import (
    CurveQuery,
    MaximaQuery,
    OwnCurveQuery,
    OwnProjectionQuery,
    PointCurveQuery,
    PointProjectionQuery,
    ProjectionQuery,
)
from idfcast.api.responses import respond, text_response
from idfcast.api.uploads import read_uploads, uploaded_gauge
from idfcast.errors import OptionError
from idfcast.formats.documents import ProjectionDocument, ReadMaximaDocument, TableDocument
from idfcast.formats.maxima_out import MAXIMA_WRITERS
from idfcast.formats.writers import WRITERS
from idfcast.service.climates import climate_point, file_climate, stored_climate
from idfcast.service.curves import annual_maxima, historical_curves, projected_curves
from idfcast.service.gauges import Gauge, station_gauge
from idfcast.service.holdings import Holdings
from idfcast.service.options import one_of
from idfcast.service.points import point_baseline, point_curves, point_projection
from idfcast.values.place import Point

router = APIGatewayRouter()


@router.get("/v1/stations/<station_id>/idf", **documented("A station's historical curves", TableDocument))
def station_idf(station_id: str, query: Annotated[CurveQuery, Query()]) -> Response[str]:
    return respond(historical_curves(find_gauge(Holdings(), station_id), query.curve_options()), query.format)


@router.get("/v1/stations/<station_id>/projection", **documented("A station's future curves", ProjectionDocument))
def station_projection(station_id: str, query: Annotated[ProjectionQuery, Query()]) -> Response[str]:
    options, holdings = query.projection_options(), Holdings()
    gauge = find_gauge(holdings, station_id)
    climate = stored_climate(holdings, query.climate, climate_point(gauge, None))
    return respond(projected_curves(gauge, climate, options), query.format)


@router.get("/v1/point/idf", **documented("Historical curves for any place, from the ungauged grid", TableDocument))
def point_idf(query: Annotated[PointCurveQuery, Query()]) -> Response[str]:
    return respond(point_curves(Holdings(), query.point(), query.curve_options()), query.format)


@router.get("/v1/point/projection", **documented("Future curves for any place", ProjectionDocument))
def point_future(query: Annotated[PointProjectionQuery, Query()]) -> Response[str]:
    options, holdings, point = query.projection_options(), Holdings(), query.point()
    historical = point_baseline(holdings, point, options)
    return respond(point_projection(historical, stored_climate(holdings, query.climate, point), options), query.format)


@router.post("/v1/maxima", **documented("Annual maxima from your own data", ReadMaximaDocument, ("rainfall",)))
def own_maxima(query: Annotated[MaximaQuery, Query()]) -> Response[str]:
    format = one_of(query.format, MAXIMA_WRITERS, "format")
    gauge = uploaded_gauge(read_uploads(router.current_event, ("rainfall",)), query.reading())
    return text_response(200, WRITERS[format].media_type, MAXIMA_WRITERS[format](annual_maxima(gauge)))


@router.post("/v1/idf", **documented("Historical curves from your own data", TableDocument, ("rainfall",)))
def own_idf(query: Annotated[OwnCurveQuery, Query()]) -> Response[str]:
    options = query.curve_options()
    gauge = uploaded_gauge(read_uploads(router.current_event, ("rainfall",)), query.reading())
    return respond(historical_curves(gauge, options), query.format)


@router.post(
    "/v1/projection", **documented("Future curves from your own data", ProjectionDocument, ("rainfall", "climate"))
)
def own_projection(query: Annotated[OwnProjectionQuery, Query()]) -> Response[str]:
    options = query.projection_options()
    uploads = read_uploads(router.current_event, ("rainfall", "climate"))
    gauge = uploaded_gauge(uploads, query.reading())
    tables = [upload for upload in uploads if upload.field == "climate"]
    if not tables:
        at = None if query.at is None else Point.parse(query.at)
        climate = stored_climate(Holdings(), query.climate, climate_point(gauge, at))
    elif query.climate is None and len(tables) == 1:
        climate = file_climate(tables[0].content, tables[0].name)
    else:
        raise OptionError("Give one source of climate data: a dataset's name, or one table.")
    return respond(projected_curves(gauge, climate, options), query.format)


def find_gauge(holdings: Holdings, station_id: str) -> Gauge:
    return (
        own_gauge(caller_of(router), station_id) if is_own_station(station_id) else station_gauge(holdings, station_id)
    )

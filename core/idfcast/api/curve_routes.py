"""Routes that answer with curves."""

from typing import Annotated

from aws_lambda_powertools.event_handler import Response
from aws_lambda_powertools.event_handler.openapi.params import Query
from aws_lambda_powertools.event_handler.router import APIGatewayRouter

from idfcast.api.openapi import documented
from idfcast.api.queries import (
    CurveQuery,
    OwnCurveQuery,
    OwnProjectionQuery,
    PointCurveQuery,
    PointProjectionQuery,
    ProjectionQuery,
)
from idfcast.api.responses import respond
from idfcast.api.uploads import read_uploads
from idfcast.errors import OptionError
from idfcast.formats.documents import ProjectionDocument, TableDocument
from idfcast.service.climates import climate_point, file_climate, stored_climate
from idfcast.service.curves import historical_curves, projected_curves
from idfcast.service.gauges import file_gauge, station_gauge
from idfcast.service.holdings import Holdings
from idfcast.service.points import point_baseline, point_curves, point_projection
from idfcast.values.place import Point

router = APIGatewayRouter()


@router.get("/v1/stations/<station_id>/idf", **documented("A station's historical curves", TableDocument))
def station_idf(station_id: str, query: Annotated[CurveQuery, Query()]) -> Response[str]:
    return respond(historical_curves(station_gauge(Holdings(), station_id), query.options()), query.format)


@router.get("/v1/stations/<station_id>/projection", **documented("A station's future curves", ProjectionDocument))
def station_projection(station_id: str, query: Annotated[ProjectionQuery, Query()]) -> Response[str]:
    options, holdings = query.options(), Holdings()
    gauge = station_gauge(holdings, station_id)
    climate = stored_climate(holdings, query.climate, climate_point(gauge, None))
    return respond(projected_curves(gauge, climate, options), query.format)


@router.get("/v1/point/idf", **documented("Historical curves for any place, from the ungauged grid", TableDocument))
def point_idf(query: Annotated[PointCurveQuery, Query()]) -> Response[str]:
    return respond(point_curves(Holdings(), query.point(), query.options()), query.format)


@router.get("/v1/point/projection", **documented("Future curves for any place", ProjectionDocument))
def point_future(query: Annotated[PointProjectionQuery, Query()]) -> Response[str]:
    options, holdings, point = query.options(), Holdings(), query.point()
    historical = point_baseline(holdings, point, options)
    return respond(point_projection(historical, stored_climate(holdings, query.climate, point), options), query.format)


@router.post("/v1/idf", **documented("Historical curves from your own data", TableDocument, ("maxima",)))
def own_idf(query: Annotated[OwnCurveQuery, Query()]) -> Response[str]:
    maxima = read_uploads(router.current_event, ("maxima",))["maxima"]
    return respond(
        historical_curves(file_gauge(maxima.content, maxima.name, query.units), query.options()), query.format
    )


@router.post(
    "/v1/projection", **documented("Future curves from your own data", ProjectionDocument, ("maxima", "climate"))
)
def own_projection(query: Annotated[OwnProjectionQuery, Query()]) -> Response[str]:
    options = query.options()
    uploads = read_uploads(router.current_event, ("maxima", "climate"))
    gauge = file_gauge(uploads["maxima"].content, uploads["maxima"].name, query.units)
    if "climate" not in uploads:
        at = None if query.at is None else Point.parse(query.at)
        climate = stored_climate(Holdings(), query.climate, climate_point(gauge, at))
    elif query.climate is None:
        climate = file_climate(uploads["climate"].content, uploads["climate"].name)
    else:
        raise OptionError("The request names a climate dataset and sends climate data too. Give one of them.")
    return respond(projected_curves(gauge, climate, options), query.format)

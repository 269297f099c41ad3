"""Query parameters: the command's flags, with underscores."""

from typing import Any

from aws_lambda_powertools.event_handler import APIGatewayRestResolver
from aws_lambda_powertools.event_handler.api_gateway import Route
from pydantic import BaseModel, Field

from idfcast.curves import FITS
from idfcast.formats.units import UNITS
from idfcast.formats.writers import WRITERS
from idfcast.projection import METHODS
from idfcast.service import options
from idfcast.service.stations import Search
from idfcast.values.place import Box, Point


class NoQuery(BaseModel):
    pass


def routes(app: APIGatewayRestResolver) -> list[Route]:
    return [*app._static_routes, *app._dynamic_routes]


def query_model(route: Route) -> Any:
    """A route takes all its parameters as one of the models here."""
    return next((query.field_info.annotation for query in route.dependant.query_params), NoQuery)


def _choice(default: str | None, known: Any, description: str) -> Any:
    # The service does the refusing, in the same words as for the command.
    return Field(default, description=description, json_schema_extra={"enum": list(known)})


class SearchQuery(BaseModel):
    q: str = Field("", max_length=200, description="Words of the name, the ID or the province")
    bbox: str | None = Field(None, description="WEST,SOUTH,EAST,NORTH in degrees")
    near: str | None = Field(None, description="LAT,LON. The nearest stations come first")
    offset: int = Field(0, ge=0)
    limit: int = Field(1000, ge=1, le=5000)

    def search(self) -> Search:
        box = None if self.bbox is None else Box.parse(self.bbox)
        return Search(self.q, box, None if self.near is None else Point.parse(self.near), self.offset, self.limit)


class TableQuery(BaseModel):
    return_periods: str = Field(",".join(map(str, options.RETURN_PERIODS)), description="Years, each above 1")
    format: str = _choice("json", WRITERS, "The form of the answer")


class CurveQuery(TableQuery):
    dist: str = _choice(options.DIST, FITS, "The distribution to fit")
    confidence: float = Field(options.CONFIDENCE, description="The level of the limits, from 0.5 to 0.999")

    def options(self) -> options.CurveOptions:
        return options.curve_options(self.dist, self.return_periods, self.confidence)


class ProjectionQuery(TableQuery):
    climate: str | None = Field(None, description="A dataset's name. By default, the best one for the place")
    method: str = _choice(options.METHOD, METHODS, "How model output becomes curves")
    period: str = Field(options.PERIOD, description="The future years, 30 or more")
    baseline: str | None = Field(None, description="The past years. By default, the models' historical run")
    models: str | None = Field(None, description="Names, separated by commas. By default, all")

    def options(self) -> options.ProjectionOptions:
        return options.projection_options(self.method, self.return_periods, self.period, self.baseline, self.models)


class PointQuery(BaseModel):
    lat: float = Field(description="Degrees north")
    lon: float = Field(description="Degrees east, which are negative in Canada")

    def point(self) -> Point:
        return Point(self.lat, self.lon)


class PointCurveQuery(CurveQuery, PointQuery):
    pass


class PointProjectionQuery(ProjectionQuery, PointQuery):
    pass


class UploadQuery(BaseModel):
    units: str | None = _choice(None, UNITS, "The units of the values, if the file's header gives none")


class OwnCurveQuery(CurveQuery, UploadQuery):
    pass


class OwnProjectionQuery(ProjectionQuery, UploadQuery):
    at: str | None = Field(None, description="The gauge's LAT,LON, if its file gives none")

"""The JSON of a search for towns."""

from typing import Literal

from typing_extensions import TypedDict

from idfcast.schemas.tables import FeaturePropertiesDocument, GeometryDocument


class TownDocument(TypedDict):
    """A city, town, village or neighbourhood. Its stations are those in or beside it, the nearest first."""

    name: str
    province: str
    lat: float
    lon: float
    population: int | None
    stations: list[FeaturePropertiesDocument]


class TownFeatureDocument(TypedDict):
    type: Literal["Feature"]
    geometry: GeometryDocument
    properties: TownDocument


class TownsDocument(TypedDict):
    """GeoJSON, the best match first. The total counts those beyond the limit too.

    If none matches, `similar` has the names that may have been meant.
    """

    type: Literal["FeatureCollection"]
    features: list[TownFeatureDocument]
    total: int
    similar: list[str]
    credit: str

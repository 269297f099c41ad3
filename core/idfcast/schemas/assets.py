"""The JSON of a batch of assets, and of a map."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from idfcast.schemas.tables import WarningDocument
from idfcast.values.provenance import Provenance


class BatchFactsDocument(TypedDict):
    """`understood` says how the table was read. `warnings` has each code once, with a count of its rows."""

    rows: int
    failed: int
    understood: list[str]
    warnings: list[WarningDocument]
    provenance: Provenance


class ResultColumnDocument(TypedDict):
    """One of the properties that the batch added. A duration or a return period is null if each row has its own."""

    name: str
    quantity: str
    scenario: str | None
    duration_min: float | None
    return_period_yr: float | None


class AssetDocument(TypedDict):
    """A row: its own columns, then the results."""

    type: Literal["Feature"]
    id: NotRequired[Any]
    geometry: dict[str, Any] | None
    properties: dict[str, Any]


class BatchDocument(BatchFactsDocument):
    """GeoJSON, with a feature for each row, in order."""

    type: Literal["FeatureCollection"]
    columns: list[ResultColumnDocument]
    features: list[AssetDocument]


class MapLayerDocument(ResultColumnDocument):
    """A value for each of the map's cells."""

    values: list[float | None]


class MapDocument(TypedDict):
    """`lat` and `lon` are each cell's centre, from the south-west. The steps are a cell's size in degrees."""

    warnings: list[WarningDocument]
    provenance: Provenance
    lat_step: float
    lon_step: float
    lat: list[float]
    lon: list[float]
    layers: list[MapLayerDocument]

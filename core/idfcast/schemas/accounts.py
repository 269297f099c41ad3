"""The shapes of the JSON that accounts send and receive."""

from typing import Annotated, Literal, NotRequired

from pydantic import ConfigDict, Field, StringConstraints, with_config
from typing_extensions import TypedDict

from idfcast.schemas.tables import MaximaDocument, PartDocument, ReadMaximaDocument, StationDocument, WarningDocument

Role = Literal["owner", "editor", "viewer"]
JobStatus = Literal["waiting", "queued", "running", "done", "failed"]
Label = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=120, pattern=r"^[^\x00-\x1f\x7f-\x9f]*$")
]
Email = Annotated[
    str,
    StringConstraints(
        strip_whitespace=True, to_lower=True, max_length=254, pattern=r"^[^@\s\x00-\x1f]+@[^@\s\x00-\x1f]+$"
    ),
]

_sent = with_config(ConfigDict(extra="forbid", allow_inf_nan=False))


@_sent
class NewPlaceDocument(TypedDict):
    name: Label
    lat: float
    lon: float


@_sent
class SentMaximaDocument(MaximaDocument):
    warnings: NotRequired[list[WarningDocument]]
    understood: NotRequired[list[str]]
    dated: NotRequired[bool]


@_sent
class NewStationDocument(NewPlaceDocument):
    """In an edit, maxima that are left out stay as they are."""

    province: NotRequired[Label | None]
    elevation_m: NotRequired[Annotated[float, Field(ge=-500, le=9000)] | None]
    maxima: NotRequired[SentMaximaDocument | None]


@_sent
class EditedStationDocument(NewStationDocument):
    """A station can be sent back as it was read. These fields are then ignored."""

    id: NotRequired[str]
    role: NotRequired[Role]
    etag: NotRequired[str]
    record_years: NotRequired[int]


@_sent
class NewShareDocument(TypedDict):
    email: Email
    role: Literal["editor", "viewer"]


@_sent
class NewFileDocument(TypedDict):
    name: Label
    size: Annotated[int, Field(ge=1)]


@_sent
class NewAttachmentDocument(NewFileDocument):
    """reading marks the station's own dated readings. It holds the parameters that they are read with, if any."""

    reading: NotRequired[Annotated[dict[Label, Label], Field(max_length=30)]]


@_sent
class NewKeyDocument(TypedDict):
    name: Label
    requests_per_minute: NotRequired[Annotated[int, Field(ge=1)]]
    days: NotRequired[Annotated[int, Field(ge=1, le=3660)]]


class AccountDocument(TypedDict):
    id: str
    email: str | None


class OwnStationSummaryDocument(StationDocument):
    """To change or delete the station, send its etag as If-Match."""

    role: Role
    etag: str
    record_years: int


class OwnStationDocument(OwnStationSummaryDocument):
    maxima: ReadMaximaDocument | None


class OwnStationsDocument(TypedDict):
    stations: list[OwnStationSummaryDocument]
    next_offset: int | None


class ShareDocument(TypedDict):
    id: str
    email: str
    role: Role


class SharesDocument(TypedDict):
    shares: list[ShareDocument]


class AttachmentDocument(TypedDict):
    """The url is for a PUT of the file when the attachment is new, and otherwise for a GET. Lists leave it null."""

    id: str
    name: str
    size: int
    uploaded: bool
    reading: dict[str, str] | None
    url: str | None


class AttachmentsDocument(TypedDict):
    attachments: list[AttachmentDocument]


class PlaceDocument(TypedDict):
    id: str
    name: str
    lat: float
    lon: float


class PlacesDocument(TypedDict):
    places: list[PlaceDocument]


class KeyDocument(TypedDict):
    """The key itself is given once, when it is issued."""

    id: str
    name: str
    created: str
    expires: str | None
    requests_per_minute: int
    key: str | None


class KeysDocument(TypedDict):
    keys: list[KeyDocument]


class JobErrorDocument(TypedDict):
    code: str
    detail: str
    row: int | None
    column: int | None
    parts: list[PartDocument]


class JobDocument(TypedDict):
    """For a batch or a map, the counts are of places. A job that is done may have some that failed.

    progress is the share done, from 0 to 1, of a running job with a slow method. Otherwise it is null.
    about names the station, the place or the file. downloads has an address for each file that downloads=true asked
    for, by format, or by format:scenario for one climate of a simulation.
    """

    id: str
    kind: str
    product: str | None
    about: str | None
    status: JobStatus
    created: str
    total: int
    finished: int
    failed: int
    progress: float | None
    error: JobErrorDocument | None
    upload_url: str | None
    result_url: str | None
    downloads: dict[str, str]


class JobsDocument(TypedDict):
    jobs: list[JobDocument]

"""The files in a request's body: the body itself, a JSON envelope or a multipart form."""

import base64
import codecs
import io
import json
from dataclasses import dataclass
from email.parser import BytesParser
from email.policy import HTTP
from typing import TypeVar

from aws_lambda_powertools.event_handler.api_gateway import BaseRouter
from aws_lambda_powertools.utilities.data_classes.common import BaseProxyEvent
from pydantic import TypeAdapter, ValidationError

from idfcast.errors import InputError, TooLargeError
from idfcast.formats.text import MAX_TABLE_BYTES
from idfcast.formats.unpacking import Limits
from idfcast.service.gauges import Gauge, file_gauge
from idfcast.values.caveat import listed, quoted
from idfcast.values.reading import Reading

Shape = TypeVar("Shape")

MAX_FORM_PARTS = 200
# What can be read well within the gateway's 29 s.
INLINE = Limits(80_000_000, 4_000_000, "Send it as a job, which takes more.")
_NAMES = {"rainfall": "The rainfall data", "climate": "The climate data"}


@dataclass(frozen=True)
class Upload:
    field: str
    content: bytes
    file_name: str | None = None

    @property
    def name(self) -> str:
        return "".join(filter(str.isprintable, self.file_name or ""))[-100:] or _NAMES[self.field]


def request_body(event: BaseProxyEvent) -> bytes:
    text = event.body or ""
    body = base64.b64decode(text) if event.is_base64_encoded else text.encode(errors="replace")
    if len(body) > MAX_TABLE_BYTES:
        raise TooLargeError(
            f"The request is over {MAX_TABLE_BYTES / 1e6:g} MB, which is the limit. Zip it, or send it as a job."
        )
    return body


def json_body(router: BaseRouter, shape: type[Shape]) -> Shape:
    try:
        return TypeAdapter(shape).validate_json(
            request_body(router.current_event).removeprefix(codecs.BOM_UTF8), strict=True
        )
    except ValidationError as error:
        first = error.errors()[0]
        where = f" at {quoted('.'.join(map(str, first['loc'])))}" if first["loc"] else ""
        raise InputError(f"The body is not valid{where}: {first['msg']}.", code="bad-body") from None


def read_uploads(event: BaseProxyEvent, allowed: tuple[str, ...]) -> list[Upload]:
    """There is always at least one of rainfall."""
    body, content_type = request_body(event), event.headers.get("content-type") or ""
    uploads = _form(body, content_type) if content_type.lower().startswith("multipart/") else _envelope(body)
    fields = dict.fromkeys(upload.field for upload in uploads)
    if "rainfall" not in fields or not fields.keys() <= set(allowed):
        raise InputError(
            f"The body has the fields {listed(map(quoted, fields)) or 'none'}. It needs rainfall, "
            f"and takes only {listed(allowed)}. Options go in the query.",
            code="bad-body",
        )
    return uploads


def uploaded_gauge(uploads: list[Upload], reading: Reading) -> Gauge:
    files = [(upload.name, io.BytesIO(upload.content)) for upload in uploads if upload.field == "rainfall"]
    return file_gauge(files, reading, INLINE)


def _envelope(body: bytes) -> list[Upload]:
    try:
        document = json.loads(body)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or not document.keys() & _NAMES.keys():
        return [Upload("rainfall", body)]
    return [
        Upload(field, (value if isinstance(value, str) else json.dumps(value)).encode(errors="replace"))
        for field, value in document.items()
        if value is not None
    ]


def _form(body: bytes, content_type: str) -> list[Upload]:
    if body.lower().count(b"content-disposition") > MAX_FORM_PARTS:
        raise TooLargeError(f"The form has over {MAX_FORM_PARTS} fields, which is the limit.")
    try:
        form = BytesParser(policy=HTTP).parsebytes(f"Content-Type: {content_type}\r\n\r\n".encode() + body)
    except RecursionError:
        form = None
    if form is None or form.defects:
        raise InputError("The form is malformed or cut short. Send it again.", code="bad-body")
    return [
        Upload(
            str(part.get_param("name", "", "content-disposition")),
            content if isinstance(content, bytes) else b"",
            part.get_filename(),
        )
        for part in form.iter_parts()
        for content in [part.get_payload(decode=True)]
    ]

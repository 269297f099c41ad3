"""The files in a request's body: the body itself, a JSON envelope or a multipart form."""

import base64
import json
from dataclasses import dataclass
from email.parser import BytesParser
from email.policy import HTTP

from aws_lambda_powertools.utilities.data_classes.common import BaseProxyEvent

from idfcast.errors import InputError, TooLargeError
from idfcast.formats.text import MAX_TABLE_BYTES
from idfcast.values.caveat import listed, quoted

MAX_FORM_PARTS = 8
_NAMES = {"maxima": "The rainfall data", "climate": "The climate data"}


@dataclass(frozen=True)
class Upload:
    content: bytes
    name: str


def read_uploads(event: BaseProxyEvent, allowed: tuple[str, ...]) -> dict[str, Upload]:
    """By field. There is always a `maxima`."""
    text = event.body or ""
    body = base64.b64decode(text) if event.is_base64_encoded else text.encode(errors="replace")
    if len(body) > MAX_TABLE_BYTES:
        raise TooLargeError(f"The request is over {MAX_TABLE_BYTES / 1e6:g} MB, which is the limit.")
    content_type = event.headers.get("content-type") or ""
    fields = _form(body, content_type) if content_type.lower().startswith("multipart/") else _envelope(body)
    names = [field for field, _ in fields]
    if "maxima" not in names or len(set(names) & set(allowed)) < len(names):
        raise InputError(
            f"The body has the fields {listed(map(quoted, names)) or 'none'}. It needs maxima, "
            f"and takes one each of {listed(allowed)}. Options go in the query.",
            code="bad-body",
        )
    return {field: Upload(content, _NAMES[field]) for field, content in fields}


def _envelope(body: bytes) -> list[tuple[str, bytes]]:
    try:
        document = json.loads(body)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or not document.keys() & _NAMES.keys():
        return [("maxima", body)]
    return [
        (field, (value if isinstance(value, str) else json.dumps(value)).encode(errors="replace"))
        for field, value in document.items()
        if value is not None
    ]


def _form(body: bytes, content_type: str) -> list[tuple[str, bytes]]:
    if body.lower().count(b"content-disposition") > MAX_FORM_PARTS:
        raise TooLargeError(f"The form has over {MAX_FORM_PARTS} fields, which is the limit.")
    try:
        form = BytesParser(policy=HTTP).parsebytes(f"Content-Type: {content_type}\r\n\r\n".encode() + body)
    except RecursionError:
        form = None
    if form is None or form.defects:
        raise InputError("The form is malformed or cut short. Send it again.", code="bad-body")
    parts = (
        (part.get_param("name", "", "content-disposition"), part.get_payload(decode=True)) for part in form.iter_parts()
    )
    return [(str(name), content if isinstance(content, bytes) else b"") for name, content in parts]

"""Results to HTTP responses."""

from aws_lambda_powertools.event_handler import Response

from idfcast.formats.json_out import dump
from idfcast.formats.writers import WRITERS
from idfcast.service.options import one_of
from idfcast.values.results import IdfTable, Projection


def respond(result: IdfTable | Projection, format: str) -> Response[str]:
    writer = WRITERS[one_of(format, WRITERS, "format")]
    return text_response(200, writer.media_type, writer.write(result))


def json_response(document: object, status: int = 200) -> Response[str]:
    return text_response(status, "application/json", dump(document))


def no_content() -> Response[str]:
    return text_response(204, "text/plain", "")


def text_response(status: int, media_type: str, text: str) -> Response[str]:
    return Response(status, media_type, text, {"X-Content-Type-Options": "nosniff", "Cache-Control": "no-cache"})

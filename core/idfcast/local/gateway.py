"""A WSGI application that turns each request into a gateway event for the api or the site."""

import base64
import threading
from collections.abc import Iterable
from http import HTTPStatus
from typing import Any
from urllib.parse import parse_qs
from wsgiref.types import StartResponse, WSGIEnvironment

from idfcast import api, site
from idfcast.api.problems import problem

_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "[::1]")
# Powertools keeps the current event on a class, as Lambda gives it one request at a time.
_one_at_a_time = threading.Lock()


def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    response = _route(_event(environ))
    status = HTTPStatus(response["statusCode"])
    body = base64.b64decode(response["body"]) if response.get("isBase64Encoded") else response["body"].encode()
    headers = [(name, value) for name, values in response["multiValueHeaders"].items() for value in values]
    start_response(f"{status.value} {status.phrase}", headers)
    return [b"" if environ["REQUEST_METHOD"] == "HEAD" else body]


def _route(event: dict[str, Any]) -> dict[str, Any]:
    if _is_foreign(event["headers"]):
        refusal = problem(403, "foreign-origin", "This server answers only to localhost, and to its own page.")
        headers = {name: [value] for name, value in refusal.headers.items()}
        return {"statusCode": refusal.status_code, "multiValueHeaders": headers, "body": refusal.body}
    if not event["path"].startswith("/v1/"):
        return site.handle(event)
    with _one_at_a_time:
        return api.app.resolve(event, None)  # type: ignore[arg-type]


def _is_foreign(headers: dict[str, str]) -> bool:
    """Any web page can make a browser send requests to loopback, under that page's own name or origin."""
    host = headers.get("host", "localhost").lower()
    name, _, port = host.rpartition(":")
    own_origin = f"http://{host}"
    return (name if port.isdigit() else host) not in _LOOPBACK_NAMES or headers.get("origin", own_origin) != own_origin


def _event(environ: WSGIEnvironment) -> dict[str, Any]:
    path, query = (
        environ.get(name, "").encode("latin-1").decode(errors="replace") for name in ("PATH_INFO", "QUERY_STRING")
    )
    parameters = parse_qs(query, keep_blank_values=True)
    headers = {
        name.removeprefix("HTTP_").replace("_", "-").lower(): value
        for name, value in environ.items()
        if name.startswith("HTTP_") or name == "CONTENT_TYPE"
    }
    return {
        "httpMethod": environ["REQUEST_METHOD"],
        "path": path,
        "headers": headers,
        "queryStringParameters": {name: values[-1] for name, values in parameters.items()} or None,
        "multiValueQueryStringParameters": parameters or None,
        "requestContext": {"path": path, "stage": "local"},
        "body": base64.b64encode(environ["wsgi.input"].read(int(environ.get("CONTENT_LENGTH") or 0))).decode(),
        "isBase64Encoded": True,
    }

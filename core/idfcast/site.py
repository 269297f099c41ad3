"""Serve the built frontend to API Gateway REST events. This needs the standard library only."""

import base64
import gzip
from functools import cache
from pathlib import Path
from typing import Any

STATIC = Path(__file__).parent / "static"
_MEDIA_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}
_POLICY = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'"


def handle(event: dict[str, Any], context: object = None) -> dict[str, Any]:
    path, method = event["path"], event["httpMethod"]
    if method not in ("GET", "HEAD"):
        return _response(405, {"Allow": "GET, HEAD"}, b"The site takes GET.\n")
    # At /stage with no slash, the page's relative addresses would point outside the stage.
    public_path = (event.get("requestContext") or {}).get("path") or path
    if path == "/" and not public_path.endswith("/"):
        return _response(308, {"Location": f"./{public_path.rpartition('/')[2]}/"}, b"")
    name = path.removeprefix("/") or "index.html"
    if name not in _files():
        return _response(404, {}, b"There is no such page.\n")

    headers = {
        "Content-Type": _MEDIA_TYPES[Path(name).suffix],
        # A name under assets/ holds a hash of the file's content.
        "Cache-Control": "public, max-age=31536000, immutable" if name.startswith("assets/") else "no-cache",
        "Vary": "Accept-Encoding",
    }
    sent = {header.lower(): value for header, value in (event.get("headers") or {}).items()}
    compress = "gzip" in sent.get("accept-encoding", "")
    if compress:
        headers["Content-Encoding"] = "gzip"
    return _response(200, headers, b"" if method == "HEAD" else _content(name, compress))


@cache
def _files() -> dict[str, Path]:
    return {path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*") if path.suffix in _MEDIA_TYPES}


@cache
def _content(name: str, compress: bool) -> bytes:
    content = _files()[name].read_bytes()
    return gzip.compress(content, mtime=0) if compress else content


def _response(status: int, headers: dict[str, str], body: bytes) -> dict[str, Any]:
    always = {
        "Content-Type": _MEDIA_TYPES[".txt"],
        "Content-Security-Policy": _POLICY,
        "X-Content-Type-Options": "nosniff",
    }
    return {
        "statusCode": status,
        "multiValueHeaders": {name: [value] for name, value in (always | headers).items()},
        "body": base64.b64encode(body).decode(),
        "isBase64Encoded": True,
    }

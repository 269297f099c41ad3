"""The proxy response as Lambda returns it: compressed if the caller can take that, and within Lambda's limit."""

import gzip
import json
import re
from typing import Any

from idfcast.api.responses import Response

MAX_PAYLOAD_BYTES = 6_000_000  # Lambda's own limit is 6 MiB.
SMALLEST_GZIPPED = 1000
_GZIP_LEVEL = 1  # Digits compress little better at higher levels, and take several times as long.
_WIDEST_ESCAPE = 12  # One character, as a pair of \uXXXX.


def accepts_gzip(header: str) -> bool:
    refused = {
        name.strip(): bool(re.fullmatch(r"\s*q\s*=\s*0(\.0*)?\s*", weight))
        for name, _, weight in (one.partition(";") for one in header.lower().split(","))
    }
    return not refused.get("gzip", refused.get("*", True))


def compressed(response: Response) -> Response:
    """Workbooks and pictures are compressed already. A strong ETag, as on a user's station, stands for exact bytes."""
    body, headers = response.body, response.headers
    if isinstance(body, bytes) or headers.get("ETag", "").startswith('"') or len(body) < SMALLEST_GZIPPED:
        return response
    content = gzip.compress(body.encode(errors="replace"), _GZIP_LEVEL, mtime=0)
    return Response(response.status, content, {**headers, "Content-Encoding": "gzip"})


def fits(response: dict[str, Any]) -> bool:
    small = (len(response["body"]) + 10_000) * _WIDEST_ESCAPE < MAX_PAYLOAD_BYTES
    return small or len(json.dumps(response)) <= MAX_PAYLOAD_BYTES

"""Short-lived addresses that let their holder upload or download one file, without passing through the API."""

import hmac
import secrets
import time
from collections.abc import Mapping
from typing import Protocol
from urllib.parse import quote, urlencode

LINK_SECONDS = 900
LOCAL_PATH = "/files"


class Links(Protocol):
    def upload(self, key: str, size: int) -> str:
        """For a PUT of exactly `size` bytes."""

    def download(self, key: str, name: str) -> str: ...


def disposition(name: str) -> str:
    """A download is always saved, never shown: it may be someone else's HTML."""
    return f"attachment; filename*=UTF-8''{quote(name, safe='')}"


class BucketLinks:
    def __init__(self, address: str) -> None:
        from idfcast.store import aws

        self._bucket, _, prefix = address.removeprefix("s3://").strip("/").partition("/")
        self._prefix = f"{prefix}/" if prefix else ""
        self._client = aws.client("s3", signature_version="s3v4", s3={"addressing_style": "path"})

    def upload(self, key: str, size: int) -> str:
        return self._signed("put_object", key, ContentLength=size)

    def download(self, key: str, name: str) -> str:
        return self._signed(
            "get_object",
            key,
            ResponseContentDisposition=disposition(name),
            ResponseContentType="application/octet-stream",
        )

    def _signed(self, operation: str, key: str, **more: object) -> str:
        return str(
            self._client.generate_presigned_url(
                operation, {"Bucket": self._bucket, "Key": self._prefix + key, **more}, LINK_SECONDS
            )
        )


class LocalLinks:
    """Served by `idfcast serve` itself. They end with the process that signed them."""

    _secret = secrets.token_bytes(32)

    def __init__(self, origin: str) -> None:
        self._origin = origin

    def upload(self, key: str, size: int) -> str:
        return self._signed(method="PUT", key=key, size=str(size))

    def download(self, key: str, name: str) -> str:
        return self._signed(method="GET", key=key, name=name)

    @classmethod
    def is_valid(cls, method: str, query: Mapping[str, str]) -> bool:
        terms = {name: value for name, value in query.items() if name != "signature"}
        signed = hmac.compare_digest(query.get("signature", "").encode(), cls._signature(terms).encode())
        return signed and terms["method"] == method and int(terms["expires"]) > time.time()

    def _signed(self, **terms: str) -> str:
        terms["expires"] = str(int(time.time()) + LINK_SECONDS)
        return f"{self._origin}{LOCAL_PATH}?{urlencode({**terms, 'signature': self._signature(terms)})}"

    @classmethod
    def _signature(cls, terms: Mapping[str, str]) -> str:
        return hmac.new(cls._secret, urlencode(sorted(terms.items())).encode(), "sha256").hexdigest()

"""Other people's S3 buckets."""

from collections.abc import Callable
from typing import Any, TypeVar

from aiohttp import ClientError as ConnectionFault
from botocore.exceptions import BotoCoreError, ClientError, NoCredentialsError

from idfcast.errors import NotFoundError, SourceError

Outcome = TypeVar("Outcome")


def on_s3(address: str, action: Callable[[Any], Outcome]) -> Outcome:
    """`action` with an s3fs file system: unsigned, as public data need no account, and signed if that is refused."""
    import s3fs

    settings = {"use_listings_cache": False, "skip_instance_cache": True, "default_block_size": 2**21}
    try:
        try:
            return action(s3fs.S3FileSystem(anon=True, **settings))
        except PermissionError:
            return action(s3fs.S3FileSystem(anon=False, **settings))
    except (FileNotFoundError, PermissionError, NoCredentialsError):
        raise NotFoundError(
            f"{address} does not exist, or is private. Check the address and the AWS credentials.",
            code="no-such-source",
        ) from None
    except (OSError, BotoCoreError, ClientError, ConnectionFault) as error:
        raise SourceError(f"{address} cannot be read ({type(error).__name__}). Try again later.") from error


def state(address: str) -> str:
    return str(on_s3(address, lambda s3: s3.call_s3("head_object", **_names(s3, address))["ETag"]))


def children(address: str) -> dict[str, str]:
    """What lies directly under the prefix. A folder's address ends in a slash; a file's comes with its ETag."""
    entries = on_s3(address, lambda s3: s3.ls(address.rstrip("/") + "/", detail=True))
    found = {
        f"s3://{one['name'].rstrip('/')}{'/' * (one['type'] == 'directory')}": one.get("ETag", "") for one in entries
    }
    return {child: tag for child, tag in sorted(found.items()) if child.rstrip("/") != address.rstrip("/")}


def _names(s3: Any, address: str) -> dict[str, str]:
    bucket, key, _ = s3.split_path(address)
    return {"Bucket": bucket, "Key": key}

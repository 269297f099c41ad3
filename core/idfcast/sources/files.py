"""A source file, wherever it is."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from idfcast.errors import InputError, SourceError
from idfcast.sources import buckets, web
from idfcast.sources.addresses import is_remote

MAX_DOWNLOAD_BYTES = 8_000_000_000


def file_state(address: str) -> str:
    """Text that changes when the file does, for one small request."""
    if is_remote(address):
        return buckets.state(address) if address.startswith("s3://") else web.state(address)
    try:
        status = Path(address).stat()
    except OSError as error:
        raise unreadable(address, error.strerror) from None
    return f"{status.st_size} {status.st_mtime_ns}"


@contextmanager
def local_copy(address: str) -> Iterator[Path]:
    if not is_remote(address):
        yield Path(address)
        return
    with TemporaryDirectory(prefix="idfcast-") as folder:
        path = Path(folder, "download")
        if address.startswith("s3://"):
            size = buckets.on_s3(address, lambda s3: (s3.get_file(address, str(path)), s3.size(address))[1])
            if path.stat().st_size != size:
                raise SourceError(f"{address} broke off. Try again.", code="truncated-download")
        else:
            with path.open("wb") as file:
                web.download(address, file, MAX_DOWNLOAD_BYTES)
        yield path


def unreadable(name: str, cause: object) -> InputError:
    return InputError(f"{name} cannot be read ({cause}). Check that it is whole.", code="unreadable-file")

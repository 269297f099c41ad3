"""Tell a path from a name, and read the file. The API never comes here: its callers name no paths."""

import os
import re
from pathlib import Path

from idfcast.errors import InputError, NotFoundError
from idfcast.formats.text import MAX_TABLE_BYTES


def is_path(given: str | os.PathLike[str]) -> bool:
    """IDs and dataset names have no dot or slash, so a mistyped path is still reported as a path."""
    return not isinstance(given, str) or any(mark in given for mark in "./\\") or os.path.isfile(given)  # noqa: PTH113


def is_place(given: str) -> bool:
    """Meant as LAT,LON, whether or not it is well formed."""
    return bool(re.fullmatch(r"[-+−\d.\s°'\"NSEWnsew]*,[-+−\d.,\s°'\"NSEWnsew]*", given)) and not Path(given).is_file()


def is_gridded(given: str | os.PathLike[str]) -> bool:
    """Whether climate data are NetCDF or Zarr, rather than a table."""
    path = Path(given)
    if "://" in os.fspath(given) or path.is_dir() or path.suffix.lower() in (".nc", ".nc4", ".zip"):
        return True
    return path.is_file() and read_file(path, 3) in (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")


def read_file(path: Path, max_bytes: int = MAX_TABLE_BYTES) -> bytes:
    """At most one byte past the limit, which is enough for the reader to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(max_bytes + 1)
    except FileNotFoundError:
        raise NotFoundError(f"There is no file {path}. Check the path.", code="no-such-file") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.", code="unreadable-file") from None

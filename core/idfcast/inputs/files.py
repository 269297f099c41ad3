"""A caller's files, whether they were sent or are on this machine."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Protocol

from idfcast.errors import InputError, NotFoundError
from idfcast.readers.text import MAX_TABLE_BYTES
from idfcast.readers.unpacking import FULL
from idfcast.sources.addresses import visible_files
from idfcast.values.coordinates import typed_coordinates

Address = str | os.PathLike[str]


class Frame(Protocol):
    """A DataFrame, Series, Dataset or DataArray, known without importing pandas or xarray."""

    @property
    def attrs(self) -> Mapping[Any, Any]: ...


Inputs = Address | Frame | Sequence[Address | Frame]


@dataclass(frozen=True)
class File:
    """With no `content`, the name is a path or a URL. The API never makes those.

    `held` keeps alive the xarray object that the name is the address of.
    """

    name: str
    content: bytes | None = None
    held: object = field(default=None, compare=False, repr=False)

    @property
    def label(self) -> str:
        return Path(self.name).name if self.content is None else self.name

    def read(self, max_bytes: int = MAX_TABLE_BYTES) -> bytes:
        """From a path, at most one byte past the limit, which is enough for the reader to refuse it."""
        if self.content is not None:
            return self.content
        with _open(Path(self.name)) as file:
            return file.read(max_bytes + 1)

    def is_gridded(self) -> bool:
        """Whether climate data are NetCDF or Zarr, rather than a table."""
        path = Path(self.name)
        if self.content is not None:
            return False
        if "://" in self.name or path.is_dir() or path.suffix.lower() in (".nc", ".nc4", ".zip"):
            return True
        return path.is_file() and self.read(3) in (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")


Files = tuple[File, ...]


def local_files(given: Any) -> Files:
    """An address, or several, as files."""
    return tuple(File(os.fspath(one)) for one in ([given] if isinstance(given, str | os.PathLike) else given))


def files_in(given: Iterable[File], _: str = "") -> Files:
    """Text is never taken for a path here."""
    files = tuple(given)
    assert all(isinstance(one, File) for one in files)
    return files


def is_path(given: Address) -> bool:
    """IDs and dataset names have no dot or slash, so a mistyped path is still reported as a path."""
    return not isinstance(given, str) or any(mark in given for mark in "./\\") or given == "-" or os.path.exists(given)  # noqa: PTH110


def is_place(given: str) -> bool:
    """Meant as LAT,LON, whether or not it is well formed."""
    marks = re.fullmatch(r"[-+−\d.,;\s°'\"NSEWnsew]*", given) and re.search(r"[,°]|\d ?[NSns] +\d", given)
    return bool(marks or typed_coordinates(given)) and not os.path.exists(given)  # noqa: PTH110


def standard_input() -> IO[bytes]:
    """One that is closed is empty."""
    return sys.stdin.buffer if sys.stdin else io.BytesIO()


def open_files(files: Iterable[File]) -> Iterator[tuple[str, IO[bytes]]]:
    """Each file in turn, open until the next is taken. A folder stands for its files, and "-" for standard input."""
    for one in files:
        if one.content is not None:
            yield one.name, io.BytesIO(one.content)
        elif one.name == "-":
            yield "The input", _seekable(standard_input())
        else:
            for path in visible_files(Path(one.name)) if Path(one.name).is_dir() else [Path(one.name)]:
                with _open(path) as file:
                    yield path.name, file if file.seekable() else _seekable(file)


def _open(path: Path) -> IO[bytes]:
    try:
        return path.open("rb")
    except FileNotFoundError:
        raise NotFoundError(f"There is no file {path}. Check the path.", code="no-such-file") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.", code="unreadable-file") from None


def _seekable(pipe: IO[bytes]) -> IO[bytes]:
    return io.BytesIO(pipe.read(FULL.unpacked_bytes + 1))

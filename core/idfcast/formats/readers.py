"""A user's file to a record. To add a format, write its module and list it here."""

from collections.abc import Callable

from idfcast.errors import InputError
from idfcast.formats.eccc import read_eccc
from idfcast.formats.maxima_csv import read_maxima_csv
from idfcast.formats.maxima_json import read_maxima_json
from idfcast.formats.text import decode
from idfcast.values.station import Record

# The text, the file's name and the --units option in; None out if the text is in another format.
Reader = Callable[[str, str, str | None], Record | None]

READERS: tuple[Reader, ...] = (read_maxima_json, read_eccc, read_maxima_csv)


def read_record(content: bytes, name: str, units: str | None = None) -> Record:
    text = decode(content, name)
    for reader in READERS:
        if record := reader(text, name, units):
            return record
    raise InputError(
        f"{name} is neither an ECCC station file nor a table of annual maxima. A table needs a header with "
        "a year column and durations, such as year,5 min,1 h,24 h.",
        code="unknown-format",
    )

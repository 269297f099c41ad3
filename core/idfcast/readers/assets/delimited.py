"""Assets from CSV. Unlike a table of rain, its cells are not tidied and no row is taken for a comment."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from idfcast.errors import InputError
from idfcast.language import say
from idfcast.readers.assets.headings import find_header, no_places
from idfcast.readers.assets.rows import Size, table_of
from idfcast.readers.sheet import HEADER_WITHIN_LINES, row_error
from idfcast.readers.text import encoding_of, refuse_binary
from idfcast.values.assets import AssetTable

_SEPARATORS = ",;\t|"


def text_of(name: str, content: bytes) -> str:
    refuse_binary(content, name)
    try:
        text = content.decode(encoding_of(content))
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    if "\x00" in (text := text.lstrip("\ufeff").rstrip("\x1a\x00")):
        raise InputError(say("{name} is not a text file. Save the table as CSV.", name=name), code="not-text")
    if not text.strip():
        raise InputError(say("{name} is empty.", name=name), code="empty-file")
    return text


def read_delimited(name: str, text: str, content: bytes, size: Size) -> AssetTable:
    starts = [found for separator in _SEPARATORS if (found := _header(text[:1_000_000], separator))]
    if not starts:
        raise no_places(name)
    # The widest, as a title such as "Station" alone would pass for a header.
    number, header, separator = max(starts, key=lambda found: (len(found[1]), -found[0]))
    is_padded = all(cell.startswith(" ") for cell in header[1:])
    reader = csv.reader(io.StringIO(text, ""), delimiter=separator)
    written = next(islice(reader, number, None))
    lines = islice(io.StringIO(text, ""), reader.line_num, None)
    # Strict, because an unclosed quote would otherwise swallow the rest of the file in silence.
    body = csv.reader(lines, delimiter=separator, skipinitialspace=is_padded, strict=True)

    def rows() -> Iterator[list[str]]:
        try:
            yield from (row for row in body if row != written)
        except csv.Error as error:
            problem = say("a quotation mark is out of place ({error}).", error=error)
            raise row_error(name, reader.line_num + body.line_num, problem) from None

    headings = [cell.strip().strip('"') if is_padded else cell for cell in header]
    is_plain = content.startswith(text[:100_000].encode(errors="replace"))
    return table_of(name, headings, rows(), size, plain_text=is_plain, separator=separator)


def _header(text: str, separator: str) -> tuple[int, list[str], str] | None:
    rows: list[list[str]] = []
    with suppress(csv.Error):  # Another separator may fit. If this one does, reading its rows names the fault.
        rows.extend(islice(csv.reader(io.StringIO(text, ""), delimiter=separator), HEADER_WITHIN_LINES))
    return (*found, separator) if (found := find_header(rows)) else None

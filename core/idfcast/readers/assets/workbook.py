"""Assets from an Excel workbook. Numbers stay numbers and dates stay dates."""

import io
import re
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import column_index_from_string

from idfcast.errors import IdfcastError, InputError
from idfcast.language import say
from idfcast.readers.assets.headings import find_header, no_places
from idfcast.readers.assets.rows import Size, chosen_one, table_of
from idfcast.readers.sheet import HEADER_WITHIN_LINES
from idfcast.readers.workbook import EXCEL_ROWS, damaged
from idfcast.values.assets import AssetTable

_PADDED = re.compile("0{2,}")
# Read row by row, openpyxl tells of neither. A formula whose result is empty text has t="str".
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+)([0-9]+):[A-Z]+([0-9]+)"')
_UNCALCULATED = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f\b[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')


def read_workbook(name: str, content: bytes, size: Size, wanted: str | None) -> AssetTable:
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        book, found = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False), {}
        for sheet in (one for one in book.worksheets if wanted or one.sheet_state == "visible"):
            first = islice(_rows(sheet, {}), HEADER_WITHIN_LINES)
            if header := find_header(["" if cell is None else str(cell) for cell in row] for row in first):
                found[sheet.title] = header
        if not found:
            raise no_places(name)
        number, headings = found[title := chosen_one(name, list(found), wanted)]
        chosen: Any = book[title]
        with chosen._get_source() as source:
            merged = _merged_down(name, source.read())
        formats: dict[int, str] = {}
        table = table_of(name, headings, _filled(_rows(chosen, formats, number + 1), number + 2, merged), size)
    except IdfcastError:
        raise
    except Exception as error:  # The XML parser, the zip reader and openpyxl each have their own.
        raise damaged(name, error) from None
    # A workbook's cells cannot slip into the next column, so one with no heading is only a note.
    return replace(table, faults={}, formats=formats)


def _merged_down(name: str, xml: bytes) -> dict[int, dict[int, int]]:
    """The last row of each merged cell, by its first row and its column."""
    if formula := _UNCALCULATED.search(xml):
        message = say(
            "{name} has formulas with no result, such as in {cell}. Open it in a spreadsheet program, and save it.",
            name=name,
            cell=formula[1].decode(),
        )
        raise InputError(message, code="no-data")
    found: dict[int, dict[int, int]] = defaultdict(dict)
    for column, first, last in _MERGED.findall(xml):
        found[int(first)][column_index_from_string(column.decode()) - 1] = int(last)
    return found


def _filled(rows: Iterable[list[Any]], first: int, merged: dict[int, dict[int, int]]) -> Iterator[list[Any]]:
    """A cell that is merged over several assets is each one's."""
    held: dict[int, tuple[int, Any]] = {}
    for number, row in enumerate(rows, first):
        held = {at: one for at, one in held.items() if one[0] >= number}
        for at, (_, value) in held.items() if any(cell is not None for cell in row) else ():
            row.extend([None] * (at + 1 - len(row)))
            row[at] = value
        held |= {at: (last, row[at]) for at, last in merged.get(number, {}).items() if at < len(row)}
        yield row


def _rows(sheet: Any, formats: dict[int, str], skipped: int = 0) -> Iterator[list[Any]]:
    """Notes each column's way of showing numbers and dates in `formats`."""
    sheet.reset_dimensions()  # Some programs state a size that leaves rows out.
    for row in islice(sheet.iter_rows(), skipped, EXCEL_ROWS):
        for at, cell in enumerate(row):
            if at not in formats and not isinstance(cell.value, str | None):
                formats[at] = cell.number_format
        yield list(map(_value, row))


def _value(cell: Any) -> Any:
    """An ID that is a number shown with leading zeros becomes the text that is shown."""
    if type(value := cell.value) is int and value >= 0 and _PADDED.fullmatch(cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return value

"""A batch as an Excel workbook. Numbers are numbers, and text is never a formula."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, time, timedelta
from typing import Any, NamedTuple

from idfcast.language import say
from idfcast.language.mentions import worded
from idfcast.values.assets import AssetResults, AssetTable
from idfcast.writers.assets.cells import as_text, blocks, flat_columns
from idfcast.writers.provenance import making_facts

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel shows these as they were written: with no leading zero, and not so long that it would use an exponent.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,10})(\.[0-9]{1,14})?")


class _Shown(NamedTuple):
    value: Any
    number_format: str


def write_xlsx(results: AssetResults) -> bytes:
    from openpyxl import Workbook  # Slow to import, and most requests have no use for it.
    from openpyxl.utils import get_column_letter

    book, (header, own, added) = Workbook(write_only=True), flat_columns(results)
    book.properties.creator = results.provenance.software
    header, own = [*header, *(column.name for column in added)], _typed(results.table, own)
    sheet = book.create_sheet(say("Assets"))
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{results.table.count + 1}"
    for at, heading in enumerate(header, 1):
        sheet.column_dimensions[get_column_letter(at)].width = min(max(len(heading), 8) + 4, 40)
    _append(sheet, [header])
    for rows in blocks(results.table.count, len(header)):
        _append(sheet, zip(*(column[rows] for column in own), *(column.cells(rows) for column in added), strict=True))
    warnings = ((one.code, one.level, worded(one.message, "site")) for one in results.warnings)
    facts = [*making_facts(results.provenance), *((say("As read"), line) for line in results.understood)]
    for title, lines in ((say("Warnings"), [("code", "level", "message"), *warnings]), (say("Provenance"), facts)):
        (sheet := book.create_sheet(title)).column_dimensions["A"].width = 28
        _append(sheet, lines)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _typed(table: AssetTable, columns: list[Sequence[Any]]) -> list[Sequence[Any]]:
    """Each cell looks as it did: in a workbook's own formats, or with a text file's decimals."""
    if table.separator:
        return [_numbers(column, "," if table.separator == ";" else ".") for column in columns]
    for at, form in table.formats.items():
        if at < len(columns) and form != "General":
            columns[at] = [cell if isinstance(cell, str | None) else _Shown(cell, form) for cell in columns[at]]
    return columns


def _numbers(column: Sequence[Any], mark: str) -> Sequence[Any]:
    """Text becomes numbers only if all of its column can, so that IDs are not split between the two."""
    plain = {cell: cell.replace(mark, ".") for cell in column if cell}
    if not all(map(_PLAIN_NUMBER.fullmatch, plain.values())):
        return column
    values: dict[str, Any] = {cell: float(text) if "." in text else int(text) for cell, text in plain.items()}
    if len(set(values.values())) < len(values):  # Section 12.1 beside section 12.10 would become the same.
        return column
    for cell, text in plain.items():
        if (decimals := text.partition(".")[2]).endswith("0"):
            values[cell] = _Shown(values[cell], "0." + "0" * len(decimals))
    return [values.get(cell, cell) for cell in column]


def _append(sheet: Any, rows: Iterable[Iterable[Any]]) -> None:
    from openpyxl.cell import WriteOnlyCell

    def cell(value: Any) -> Any:
        if isinstance(value, _Shown):
            (shown := WriteOnlyCell(sheet, value.value)).number_format = value.number_format
            return shown
        is_number = isinstance(value, int | float) and abs(value) < 1e15 and not math.isnan(value)
        if is_number or (isinstance(value, date | time | timedelta) and not getattr(value, "tzinfo", None)):
            return value
        if not (text := _NOT_XML.sub(" ", as_text(value))) or text[0].isalnum():
            return text or None
        made = WriteOnlyCell(sheet, text)
        made.data_type = "s"  # openpyxl takes a leading = for a formula, and #N/A for an error.
        made.quotePrefix = True
        return made

    for row in rows:
        sheet.append(list(map(cell, row)))

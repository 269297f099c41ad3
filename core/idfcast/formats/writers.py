"""A result to text. To add a format, write its module and list it here."""

from collections.abc import Callable
from dataclasses import dataclass

from idfcast.formats.csv_out import write_csv
from idfcast.formats.json_out import write_json
from idfcast.formats.table_out import write_table
from idfcast.values.results import IdfTable, Projection


@dataclass(frozen=True)
class Writer:
    media_type: str
    write: Callable[[IdfTable | Projection], str]


WRITERS: dict[str, Writer] = {
    "table": Writer("text/plain; charset=utf-8", write_table),
    "json": Writer("application/json", write_json),
    "csv": Writer("text/csv; charset=utf-8", write_csv),
}

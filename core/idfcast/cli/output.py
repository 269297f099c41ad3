"""Results to standard output or a file, and warnings to standard error."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Collection, Iterable
from pathlib import Path

from idfcast.errors import OptionError
from idfcast.formats.csv_out import text_rows
from idfcast.formats.json_out import dump
from idfcast.formats.table_out import aligned
from idfcast.values.caveat import Caveat


def add_output_options(parser: argparse.ArgumentParser, formats: Collection[str]) -> None:
    parser.add_argument("--format", choices=list(formats), help="default: table, or as --output's name ends")
    parser.add_argument("--output", type=Path, metavar="FILE", help="write here, not to standard output")
    parser.set_defaults(formats=formats)


def chosen_format(arguments: argparse.Namespace) -> str:
    ending = arguments.output.suffix[1:].lower() if arguments.output else None
    return str(arguments.format or (ending if ending in arguments.formats else "table"))


def emit(text: str, output: Path | None, inputs: Iterable[str | None] = ()) -> None:
    if output is None:
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(text.encode(encoding, errors="replace").decode(encoding))
        return
    try:
        if output.exists() and any(Path(name).exists() and output.samefile(name) for name in inputs if name):
            raise OptionError(f"--output {output} would overwrite an input. Choose another name.")
        output.write_text(text, encoding="utf-8", errors="replace", newline="")
    except OSError as error:
        raise OptionError(f"{output} cannot be written: {error.strerror}. Choose another --output.") from None


def warn(warnings: Iterable[tuple[str, Caveat]]) -> None:
    """Each warning comes with the name of the table it is about, which may be empty."""
    tables: dict[tuple[str, str], list[str]] = defaultdict(list)
    for table, warning in warnings:
        tables[warning.code, warning.message].append(table)
    for (code, message), names in tables.items():
        about = f"{', '.join(names)}: " if any(names) else ""
        print(f"warning ({code}): {about}{message}", file=sys.stderr)


def show_rows(
    arguments: argparse.Namespace, document: object, columns: tuple[str, ...], rows: list[dict[str, object]], left: int
) -> None:
    cells = [columns, *([row[column] for column in columns] for row in rows)]
    match chosen_format(arguments):
        case "json":
            text = dump(document)
        case "csv":
            text = text_rows(cells)
        case _:
            text = aligned([["" if cell is None else str(cell) for cell in row] for row in cells], left) + "\n"
    emit(text, arguments.output)

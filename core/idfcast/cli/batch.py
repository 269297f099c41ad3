"""`idfcast batch`: a product for each row of a file of assets."""

import argparse
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from idfcast.assets.batch import Batch
from idfcast.assets.options import BatchOptions
from idfcast.cli.output import emit, progress_bar, warn
from idfcast.cli.parsing import Commands, add_command
from idfcast.cli.products import add_flags
from idfcast.errors import InputError, OptionError
from idfcast.inputs.datasets import Datasets
from idfcast.library.batches import read_file
from idfcast.values.assets import AssetResults
from idfcast.values.caveat import listed, printable
from idfcast.writers.assets import ASSET_WRITERS, check_format
from idfcast.writers.assets.cells import facts_document
from idfcast.writers.json import dump

SHOWN_ERRORS = 5


def add_commands(commands: Commands) -> None:
    parser = add_command(
        commands,
        "batch",
        _batch,
        "depths or risks for a whole table of assets",
        "batch culverts.csv --duration 1h --return-period 100 --output depths.csv",
        "batch culverts.xlsx --product projection --period 2071-2100 --output future.xlsx",
        "batch culverts.gpkg --product risk --output ranked.gpkg",
        "batch utm.csv --crs EPSG:26917 --output depths.geojson",
    )
    parser.description = (
        "Depths or risks for a whole table of assets. The output has its rows and columns, and then the results.\n\n"
        "A row is placed by its geometry, or by the columns lat and lon, x and y, station or place. The columns\n"
        "duration_min and return_period_yr set its own, as do design_depth_mm and service_life_yr for risk."
    )
    parser.add_argument(
        "file", metavar="FILE", help="CSV, xlsx or GeoJSON; with idfcast[gis], GeoPackage, shapefile or GeoParquet"
    )
    parser.add_argument("--format", choices=list(ASSET_WRITERS), help="default: csv, or as --output's name ends")
    parser.add_argument("--output", type=Path, metavar="FILE", help="write here, not to standard output")
    add_flags(parser, BatchOptions.declared.values())


def given_in(arguments: argparse.Namespace, declared: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in vars(arguments).items() if name in declared and value is not None}


def check_output(output: Path | None, *inputs: str) -> None:
    """Before the work, which may be long."""
    if output and (output.is_dir() or not output.parent.is_dir()):
        raise OptionError(f"{output} cannot be written. Choose a file in a folder that exists as --output.")
    if output and output.exists() and any(Path(name).exists() and output.samefile(name) for name in inputs):
        raise OptionError(f"--output {output} would overwrite an input. Choose another name.")


def _batch(arguments: argparse.Namespace) -> None:
    options, output, format = (
        BatchOptions(**given_in(arguments, BatchOptions.declared)),
        arguments.output,
        _format(arguments),
    )
    check_output(output, arguments.file)
    check_format(format)
    if format == "gpkg" and output and output.is_file():
        _spare_other_layers(output)
    batch = Batch.of(read_file(arguments.file, options.sheet), options, Datasets())
    batch.check_fits(format)
    with progress_bar():
        results = batch.run()
    emit(ASSET_WRITERS[format].write(results), output)
    _report(results)
    if format == "csv" and output and output.is_file():  # CSV has no room for them.
        emit(dump(facts_document(results)), beside := output.with_suffix(".provenance.json"), [arguments.file])
        print(f"The data versions and options are in {beside}.", file=sys.stderr)
    if results.failed == results.table.count:
        raise InputError("No row could be worked out. The column error says why.", code="bad-row")


def _spare_other_layers(output: Path) -> None:
    """A GIS adds a layer to a GeoPackage, and this would replace the whole file."""
    import pyogrio

    with suppress(RuntimeError):  # It is no GeoPackage.
        if others := [name for name, _ in pyogrio.list_layers(output) if name != "assets"]:
            raise OptionError(f"--output {output} would lose its layers {listed(others)}. Choose another name.")


def _format(arguments: argparse.Namespace) -> str:
    ending = arguments.output.suffix[1:].lower() if arguments.output else "csv"
    by_ending = {one.ending: name for name, one in ASSET_WRITERS.items()} | {"geoparquet": "parquet", "": "csv"}
    if not (format := arguments.format or by_ending.get(ending)):
        endings = listed(f".{one.ending}" for one in ASSET_WRITERS.values())
        raise OptionError(f"A batch cannot write a .{ending} file. Choose from {endings}. A .zip holds a shapefile.")
    if ASSET_WRITERS[format].binary and not arguments.output and sys.stdout.isatty():
        raise OptionError(f"A terminal cannot show {format}. Name a file with --output.")
    return str(format)


def _report(results: AssetResults) -> None:
    data = "; ".join(dict.fromkeys(f"{source.name} {source.version}" for source in results.provenance.data))
    lines = [*results.understood, *[f"Data: {data}."] * bool(data)]
    print(*map(printable, lines), sep="\n", end="\n" * bool(lines), file=sys.stderr)
    warn(("", one) for one in results.warnings)
    errors = [(row, text) for row, text in enumerate(results.columns[-1].values, 1) if text]
    for row, text in errors[:SHOWN_ERRORS]:
        print(f"error in asset {row}: {text}", file=sys.stderr)
    failed = f" {results.failed:,} failed: see the column {results.columns[-1].name}." * bool(results.failed)
    print(
        f"Worked out {results.table.count - results.failed:,} of {results.table.count:,} assets.{failed}",
        file=sys.stderr,
    )

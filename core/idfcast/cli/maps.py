"""`idfcast map`: the national grid as a file for a GIS."""

import argparse
from pathlib import Path

from idfcast.assets.maps import GridBatch, MapOptions
from idfcast.cli.batch import check_output, given_in
from idfcast.cli.output import emit, progress_bar, warn
from idfcast.cli.parsing import Commands, add_command
from idfcast.cli.products import add_flags
from idfcast.errors import OptionError
from idfcast.inputs.datasets import Datasets
from idfcast.writers.maps import MAP_WRITERS

_ENDINGS = {f".{writer.ending}": name for name, writer in MAP_WRITERS.items()} | {".tiff": "geotiff"}


def add_commands(commands: Commands) -> None:
    parser = add_command(
        commands,
        "map",
        _map,
        "a map of Canada for a GIS, as CF NetCDF or GeoTIFF",
        "map --duration 1h --return-period 100 --output canada.nc",
        "map --duration 24h --return-period 50 --product projection --scenario ssp245 --output future.tif",
        "map --bbox -84,41.5,-74,47 --output ontario.nc",
    )
    parser.add_argument("--format", choices=list(MAP_WRITERS), help="default: as --output's name ends")
    parser.add_argument("--output", type=Path, metavar="FILE", required=True, help="a .nc, a .tif or a .json")
    add_flags(parser, MapOptions.declared.values())


def _map(arguments: argparse.Namespace) -> None:
    options, output = MapOptions(**given_in(arguments, MapOptions.declared)), arguments.output
    if not (format := arguments.format or _ENDINGS.get(output.suffix.lower())):
        raise OptionError(f"A map cannot be written as {output.name}. End its name with .nc, .tif or .json.")
    check_output(output)
    with progress_bar():
        found = GridBatch.of(options, Datasets()).run()
    emit(MAP_WRITERS[format].write(found), output)
    warn(("", one) for one in found.warnings)

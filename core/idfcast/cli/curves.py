"""`idfcast idf` and `idfcast project`."""

import argparse

from idfcast import library
from idfcast.cli.maxima import add_reading_options, reading_of, source_of
from idfcast.cli.output import add_output_options, chosen_format, emit, warn
from idfcast.cli.parsing import Commands, add_command
from idfcast.curves import FITS
from idfcast.formats.writers import WRITERS
from idfcast.projection import METHODS
from idfcast.service import options
from idfcast.values.ensemble import scenario_label


def add_commands(commands: Commands) -> None:
    idf = add_command(
        commands,
        "idf",
        _idf,
        "fit historical curves",
        "idf 6144478",
        "idf 42.99,-81.21     # any place, from the ungauged grid",
        "idf gauge.csv --return-periods 2,10,100 --output curves.csv",
        "idf 6144478 --dist gumbel --confidence 0.95     # as ECCC publishes it",
    )
    _add_source_options(idf)
    idf.add_argument(
        "--dist", choices=list(FITS), default=options.DIST, help="gev is IDF_CC's fit and the default; gumbel is ECCC's"
    )
    idf.add_argument(
        "--confidence",
        type=float,
        default=options.CONFIDENCE,
        metavar="LEVEL",
        help="of the limits (default: %(default)s)",
    )
    add_output_options(idf, WRITERS)

    project = add_command(
        commands,
        "project",
        _project,
        "project curves under climate change",
        "project 6144478 --period 2071-2100",
        "project gauge.csv --at 43.03,-81.15 --models CanESM2",
        "project gauge.csv --climate model_maxima.csv --format json",
    )
    _add_source_options(project)
    project.add_argument(
        "--climate",
        action="append",
        metavar="FILE|DATASET",
        help="a dataset, a table, or NetCDF or Zarr, which may repeat (default: the best dataset for the place)",
    )
    project.add_argument("--method", choices=list(METHODS), default=options.METHOD, help="default: %(default)s")
    project.add_argument(
        "--period", default=options.PERIOD, metavar="FIRST-LAST", help="30 years or more (default: %(default)s)"
    )
    project.add_argument("--baseline", metavar="FIRST-LAST", help="default: the models' historical run")
    project.add_argument("--models", metavar="NAME,...", help="default: all, with one vote each")
    project.add_argument("--at", metavar="LAT,LON", help="the gauge's place, if its file gives none")
    add_output_options(project, WRITERS)


def _add_source_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", nargs="+", metavar="SOURCE", help="a station ID, LAT,LON, or one gauge's files")
    add_reading_options(parser)
    parser.add_argument(
        "--return-periods",
        default=",".join(map(str, options.RETURN_PERIODS)),
        metavar="YEARS,...",
        help="each above 1 (default: %(default)s)",
    )


def _idf(arguments: argparse.Namespace) -> None:
    table = library.idf(
        source_of(arguments),
        dist=arguments.dist,
        return_periods=arguments.return_periods,
        confidence=arguments.confidence,
        **reading_of(arguments),
    )
    emit(library.render(table, chosen_format(arguments)), arguments.output, arguments.source)
    warn(("", warning) for warning in table.warnings)


def _project(arguments: argparse.Namespace) -> None:
    projection = library.project(
        source_of(arguments),
        climate=arguments.climate,
        method=arguments.method,
        period=arguments.period,
        baseline=arguments.baseline,
        models=arguments.models,
        return_periods=arguments.return_periods,
        at=arguments.at,
        **reading_of(arguments),
    )
    emit(
        library.render(projection, chosen_format(arguments)),
        arguments.output,
        [*arguments.source, *(arguments.climate or ())],
    )
    warnings = {"": projection.warnings, "Historical": projection.historical.warnings}
    warnings |= {scenario_label(name): table.warnings for name, table in projection.scenarios.items()}
    warn((table, warning) for table, found in warnings.items() for warning in found)

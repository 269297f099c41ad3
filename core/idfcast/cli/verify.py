"""`idfcast verify`."""

import argparse
from dataclasses import asdict

from idfcast.cli.output import add_output_options, chosen_format, emit
from idfcast.cli.parsing import Commands, add_command
from idfcast.errors import IdfcastError
from idfcast.library.verify import verify
from idfcast.writers.csv import text_rows
from idfcast.writers.json import dump

_PROBLEMS = {
    "differs": "differs from what the inputs give",
    "altered": "was changed after the package was made",
    "missing": "is missing",
    "added": "is not part of the package",
}


def add_commands(commands: Commands) -> None:
    summary = "work a design package out again, and name any file that differs"
    parser = add_command(commands, "verify", _verify, summary, "verify package.zip")
    parser.add_argument("package", metavar="FILE", help="a zip from `idfcast design`")
    add_output_options(parser, ("table", "json", "csv"))


def _verify(arguments: argparse.Namespace) -> None:
    format, found = chosen_format(arguments), verify(arguments.package)
    lines = [f"{found.project or 'The package'} was made on {found.date}, with {found.made_with}."]
    lines += [f"{one.file} {_PROBLEMS[one.problem]}." for one in found.differences]
    lines += [f"Verified: all {found.files} files follow from its inputs."] * found.verified
    lines += ["Another build made it, so its numbers were compared, and not its wording."] * (not found.wording_checked)
    rows = [("file", "problem"), *((one.file, one.problem) for one in found.differences)]
    written = {"table": "\n".join(lines) + "\n", "json": dump(asdict(found)), "csv": text_rows(rows)}
    emit(written[format], arguments.output, [arguments.package])
    if not found.verified:
        names = ", ".join(one.file for one in found.differences[:10]) + ", …" * bool(found.differences[10:])
        raise IdfcastError(f"The package does not verify: {names}.", code="package-differs")

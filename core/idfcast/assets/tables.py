"""From a table of assets to what each row asks for."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from idfcast.assets.locations import Reading, locate
from idfcast.assets.options import BatchOptions
from idfcast.assets.requests import Requests
from idfcast.assets.singles import error_text
from idfcast.errors import OptionError
from idfcast.inputs.datasets import Datasets
from idfcast.language import Template, fill, mention, say, template
from idfcast.readers.assets import cells
from idfcast.readers.assets.headings import FACTS, HINTS, fact_column, words
from idfcast.values.arrays import Floats
from idfcast.values.assets import AssetTable
from idfcast.values.caveat import Caveat, quoted
from idfcast.values.duration import world_record_mm

# Each fact's usual heading, its least and greatest value, whether it is whole, and what to write.
_OWN: dict[str, tuple[str, float, float, bool, Template]] = {
    "duration": ("duration_min", 1, 43_200, True, template("Give whole minutes, with a unit, as in 45 min.")),
    "return_period": ("return_period_yr", 1.01, 10_000, False, template("Give 1.01 to 10000 years.")),
    "depth": ("design_depth_mm", 0.1, 20_000, False, template("Give the depth of rain in mm, up to the world record.")),
    "life": ("service_life_yr", 1, 200, True, template("Give 1 to 200 whole years.")),
    "start": ("start_year", 1950, 2300, True, template("Give a year from 1950 to 2300.")),
}
_READ = {"return_period": cells.years, "life": cells.years, "depth": cells.millimetres}
# Columns of an earlier batch's results.
_RESULTS = re.compile(r"(idfcast_)?(depth_mm|return_period_yr_|rp_|life_(chance|lower|upper)).*")


def requests_of(table: AssetTable, options: BatchOptions, datasets: Datasets) -> Requests:
    reading, own = Reading(table), {}
    for row, fault in table.faults.items():
        reading.refuse(row, fault)
    lat, lon, stations = locate(reading, options.crs, datasets)
    facts = list(_OWN) if options.product == "risk" else ["duration", "return_period"]
    columns = {fact: at for fact in facts if (at := fact_column(table.name, table.header, fact)) is not None}
    for fact in facts:
        if fact in columns:
            own[fact] = _own(reading, fact, columns[fact], _given(options, fact))
        else:
            reading.warnings.extend(_unread(table.header, fact))
    if options.product == "risk":
        _settle_risk(reading, options, own, columns)
        reading.understood.extend(_assumed(options, columns))
    for fact in (fact for fact in ("duration", "return_period", "life", "start") if fact in own):
        needed = np.isnan(own.get("depth", np.nan)) if fact == "return_period" else True
        for row in np.flatnonzero(np.isnan(own[fact]) & needed).tolist():
            message = say(
                "{heading} is blank. Fill it in, or give {option} for all such rows.",
                heading=quoted(table.header[columns[fact]]),
                option=mention(fact),
            )
            reading.refuse(row, message)
    errors = {row: error_text(error) for row, error in sorted(reading.errors.items())}
    stations = {row: station for row, station in stations.items() if row not in errors}
    return Requests(options, lat, lon, own, stations, errors, tuple(reading.understood), tuple(reading.warnings))


def _given(options: BatchOptions, fact: str) -> float:
    """What the options give for rows that leave the fact blank. A default does not count."""
    if not options.passed.keys() & {fact, f"{fact}s"}:
        return np.nan
    shared = options.shared
    if options.product == "risk":
        return float(getattr(shared, fact))
    first, *more = shared.durations_min() if fact == "duration" else shared.return_periods
    if more:
        message = say(
            "The column {heading} gives each row its own. Drop {option}, or give one value for blank rows.",
            heading=_OWN[fact][0],
            option=mention(f"{fact}s"),
        )
        raise OptionError(message)
    return float(first)


def _own(reading: Reading, fact: str, at: int, given: float) -> Floats:
    usual, least, most, is_whole, remedy = _OWN[fact]
    heading = reading.table.header[at]
    read: Callable[[Any], float] = _READ.get(fact, cells.number)
    if match := fact == "duration" and re.fullmatch(FACTS[fact], words(heading)):
        read = partial(cells.minutes, unit=match["unit"])
    values = reading.numbers(at, read, fill(remedy))
    is_bad = (values < least) | (values > most) | (is_whole & (np.floor(values) < values))
    for row in np.flatnonzero(is_bad).tolist():
        reading.refuse(row, reading.about(row, at, fill(remedy)))
    reading.understood.append(say("Each row's {usual} is from {heading}.", usual=usual, heading=quoted(heading)))
    blanks = sum(row not in reading.errors for row in np.flatnonzero(np.isnan(values)).tolist())
    if blanks and not np.isnan(given) and fact != "depth":
        reading.understood.append(say("Where it is blank ({count:,}), {value:g} is used.", count=blanks, value=given))
    # A row's own return period counts before a depth that the options give.
    return np.where(np.isnan(values) & (fact != "depth"), given, values)


def _settle_risk(reading: Reading, options: BatchOptions, own: dict[str, Floats], columns: dict[str, int]) -> None:
    """Give each row a design depth, unless it is to take today's for a return period."""
    if "duration" not in own and "duration" not in options.passed:
        raise OptionError(say("Risk needs a duration. Give {--duration}, or a column duration_min."))
    blank = np.full(reading.table.count, np.nan)
    depth_mm = own.get("depth", blank)
    period_yr = own.get("return_period", np.full_like(blank, _given(options, "return_period")))
    own["depth"] = np.where(np.isnan(depth_mm) & np.isnan(period_yr), _given(options, "depth"), depth_mm)
    if "depth" not in columns:
        return
    with np.errstate(invalid="ignore"):
        most_mm = world_record_mm(own.get("duration", np.full_like(blank, options.shared.duration))).round()
    is_lacking = np.isnan(own["depth"]) & np.isnan(period_yr)
    for row in np.flatnonzero((depth_mm > most_mm) | is_lacking).tolist():
        lacking = say("The row has no design depth. Fill it in, or give a {--return-period} for all such rows.")
        reading.refuse(
            row, lacking if is_lacking[row] else reading.about(row, columns["depth"], fill(_OWN["depth"][-1]))
        )


def _assumed(options: BatchOptions, columns: dict[str, int]) -> Iterator[str]:
    """What every row takes, so that a column that was passed over shows."""
    shared = options.shared
    if not (columns.keys() & {"depth", "return_period"} or shared.depth):
        yield say("Every row's design depth is today's {years:g}-year depth.", years=shared.return_period)
    if "life" not in columns:
        yield say("Every row's service life is {years} years.", years=shared.life)
    if "start" not in columns:
        yield say("Every row's service life starts in {year}.", year=str(shared.start))


def _unread(header: Sequence[str], fact: str) -> Iterator[Caveat]:
    is_output = {"warnings", "error"} <= set(header)
    for heading in header:
        if re.search(HINTS[fact], words(heading)) and not (is_output and _RESULTS.fullmatch(heading)):
            message = say(
                "The column {heading} was not used. To use it, name it {usual}, with its values in that unit.",
                heading=quoted(heading),
                usual=_OWN[fact][0],
            )
            yield Caveat("column-not-used", message)

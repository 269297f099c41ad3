"""A series' annual maxima under the completeness rule, with what was dropped and why."""

from collections.abc import Iterator, Sequence

import numpy as np

from idfcast.errors import InputError, OptionError
from idfcast.language import numeral, say
from idfcast.rainfall.completeness import ALL_YEAR, Coverage, coverage, season_name
from idfcast.rainfall.series import Series
from idfcast.rainfall.windows import fixed_interval_factors, window_maxima
from idfcast.values.arrays import Bools
from idfcast.values.caveat import Caveat, listed
from idfcast.values.duration import STANDARD_MIN, duration_label
from idfcast.values.maxima import AnnualMaxima, entries_of
from idfcast.values.reading import Reading

_WARM_SEASON = list(range(5, 10))
_GAPS_OF_A_WET_LISTING = 10  # In a year.


def sliding_maxima(series: Series, reading: Reading) -> AnnualMaxima:
    kept, warnings, rule = _complete_years(series, reading)
    steps = sorted(set(series.steps_min[kept].tolist()))
    durations = reading.durations_min() or [one for one in STANDARD_MIN if any(one % step == 0 for step in steps)]
    if unfit := [duration_label(one) for one in durations if all(one % step for step in steps)]:
        raise OptionError(
            say(
                "The record's step is {steps}, so it cannot give {unfit}. Ask for whole numbers of steps.",
                steps=listed(map(duration_label, steps)),
                unfit=listed(unfit),
            ),
            code="shorter-than-step",
        )
    depth_mm, by_gap = (
        np.stack(found, axis=1)[kept] for found in zip(*(window_maxima(series, one) for one in durations), strict=True)
    )
    years = series.years[kept]
    if reading.fixed_interval:
        corrected = depth_mm * fixed_interval_factors(np.array(durations), series.steps_min[kept])
        depth_mm = np.where(np.isnan(corrected), np.nan, np.fmax.accumulate(corrected, axis=1))
        rule += say(" The fixed-interval correction is applied.")
    else:
        warnings += split_storms(durations, steps[-1])
    if by_gap.any():
        message = say(
            "A maximum of {years} touches missing readings, so it may be too small, or hold rain that fell during the "
            "gap.",
            years=listed(years[by_gap.any(axis=1)], years.size),
        )
        warnings.append(Caveat("gap-in-storm", message, entries=entries_of(years, np.array(durations), by_gap)))
    return AnnualMaxima(
        years,
        durations,
        depth_mm,
        tuple(warnings),
        (say("The step is {steps}. {rule}", steps=listed(map(duration_label, steps)), rule=rule),),
    )


def split_storms(durations_min: Sequence[int], step_min: int) -> Iterator[Caveat]:
    if split := [duration_label(one) for one in durations_min if one <= 2 * step_min and one % step_min == 0]:
        message = say(
            "Fixed steps split storms, so the depths for {split} run up to 13% low. To correct that, read the file "
            "with {--fixed-interval}.",
            split=listed(split),
        )
        yield Caveat("fixed-interval", message)


def largest_days(columns: Sequence[Series], durations_min: Sequence[float], reading: Reading) -> AnnualMaxima:
    """From a daily series of each duration's maximum for the day. Each duration has its own complete years."""
    depth_mm = np.full((columns[0].years.size, len(columns)), np.nan)
    warnings: list[Caveat] = []
    rules, faults = [], []
    for column, (series, minutes) in enumerate(zip(columns, durations_min, strict=True)):
        try:
            kept, found, rule = _complete_years(series, reading)
        except InputError as error:
            faults.append(error)
            warnings.append(
                Caveat("years-dropped", say("No year is complete for {duration}.", duration=duration_label(minutes)))
            )
            continue
        depth_mm[kept, column] = window_maxima(series, int(series.steps_min[0]))[0][kept]
        warnings += found
        rules.append(rule)
    if not rules:
        raise faults[0]
    rows = ~np.isnan(depth_mm).all(axis=1)
    return AnnualMaxima(
        columns[0].years[rows],
        durations_min,
        depth_mm[rows],
        tuple(dict.fromkeys(warnings)),
        tuple(dict.fromkeys(rules)),
    )


def _complete_years(series: Series, reading: Reading) -> tuple[Bools, list[Caveat], str]:
    found = coverage(series, reading.months())
    rained = np.diff(np.searchsorted(series.wet_min, series.new_years)) > 0
    kept = (found.share >= reading.completeness - 1e-9) & rained
    needs = say("{completeness:.0%} of {season}", completeness=reading.completeness, season=season_name(found.season))
    if not kept.any():
        best = (
            say("The fullest has {most:.0%}.", most=found.share[rained].max())
            if rained.any()
            else say("None has any rain.")
        )
        # A record that merely stops short has few gaps, and calling them dry would not mend it.
        if not reading.wet_only and len(series.gaps_min) > _GAPS_OF_A_WET_LISTING * found.touched.sum() > 0:
            best += say(" If dry steps are left out of the file, use {--wet-only}.")
        raise InputError(
            say(
                "No year has readings for {needs}. {best} If the year's largest storm is sure to be in what there is, "
                "set {--season} or {--completeness}.",
                needs=needs,
                best=best,
            ),
            code="no-complete-year",
        )
    return (
        kept,
        list(_warnings(series, reading, found, kept, rained)),
        say("A year counts if it has {needs}.", needs=needs),
    )


def _warnings(series: Series, reading: Reading, found: Coverage, kept: Bools, rained: Bools) -> Iterator[Caveat]:
    if (dropped := ~kept & found.touched).any():
        shares = np.floor(100 * found.share) / 100
        names = [
            f"{series.years[row]} ({numeral(shares[row], '.0%') if rained[row] else say('no rain')})"
            for row in np.flatnonzero(dropped)
        ]
        summers = int((dropped & rained & (coverage(series, _WARM_SEASON).share >= reading.completeness)).sum())
        hint = (
            say(" {--season:5-9} would keep {summers}, if the largest storms come in those months.", summers=summers)
            if summers
            else ""
        )
        yield Caveat(
            "years-dropped",
            say(
                "Dropped {count} {count:incomplete year|incomplete years}, with the share that was recorded: "
                "{names}.{hint}",
                count=len(names),
                names=listed(names, len(names)),
                hint=hint,
            ),
        )
    if reading.season is None and found.season != ALL_YEAR:
        yield Caveat(
            "seasonal-gauge",
            say(
                "The gauge usually runs only in {season}. Storms in other months may be missed.",
                season=season_name(found.season),
            ),
        )

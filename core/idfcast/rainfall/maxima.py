"""A series' annual maxima under the completeness rule, with what was dropped and why."""

from collections.abc import Iterator, Sequence

import numpy as np

from idfcast.errors import InputError, OptionError
from idfcast.rainfall.completeness import ALL_YEAR, Coverage, coverage, season_name
from idfcast.rainfall.series import Series
from idfcast.rainfall.windows import fixed_interval_factors, window_maxima
from idfcast.values.arrays import Bools
from idfcast.values.caveat import Caveat, counted, listed
from idfcast.values.duration import STANDARD_MIN, duration_label
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.reading import Reading

_WARM_SEASON = list(range(5, 10))


def sliding_maxima(series: Series, reading: Reading) -> AnnualMaxima:
    kept, warnings, rule = _complete_years(series, reading)
    steps = sorted(set(series.steps_min[kept].tolist()))
    durations = reading.durations_min() or [one for one in STANDARD_MIN if any(one % step == 0 for step in steps)]
    if unfit := [duration_label(one) for one in durations if all(one % step for step in steps)]:
        raise OptionError(
            f"The record's step is {listed(map(duration_label, steps))}, so it cannot give {listed(unfit)}. "
            "Ask for whole numbers of steps.",
            code="shorter-than-step",
        )
    depth_mm, by_gap = (
        np.stack(found, axis=1)[kept] for found in zip(*(window_maxima(series, one) for one in durations), strict=True)
    )
    years = series.years[kept]
    if reading.fixed_interval:
        corrected = depth_mm * fixed_interval_factors(np.array(durations), series.steps_min[kept])
        depth_mm = np.where(np.isnan(corrected), np.nan, np.fmax.accumulate(corrected, axis=1))
        rule += " The fixed-interval correction is applied."
    elif split := [duration_label(one) for one in durations if one <= 2 * steps[-1] and one % steps[-1] == 0]:
        message = (
            f"Fixed steps split storms, so the depths for {listed(split)} run up to 13% low. --fixed-interval corrects "
            "that."
        )
        warnings.append(Caveat("fixed-interval", message))
    if by_gap.any():
        message = (
            f"A maximum of {listed(years[by_gap.any(axis=1)])} touches missing readings, so it may be too small, or "
            "hold rain that fell during the gap."
        )
        warnings.append(Caveat("gap-in-storm", message))
    return AnnualMaxima(
        years, durations, depth_mm, tuple(warnings), (f"The step is {listed(map(duration_label, steps))}. {rule}",)
    )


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
            warnings.append(Caveat("years-dropped", f"No year is complete for {duration_label(minutes)}."))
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
    needs = f"{reading.completeness:.0%} of {season_name(found.season)}"
    if not kept.any():
        best = f"The fullest has {found.share[rained].max():.0%}." if rained.any() else "None has any rain."
        raise InputError(
            f"No year has readings for {needs}. {best} If dry steps are left out of the file, pass --wet-only. "
            "Otherwise set --season or --completeness.",
            code="no-complete-year",
        )
    return kept, list(_warnings(series, reading, found, kept, rained)), f"A year counts if it has {needs}."


def _warnings(series: Series, reading: Reading, found: Coverage, kept: Bools, rained: Bools) -> Iterator[Caveat]:
    if (dropped := ~kept & found.touched).any():
        names = [
            f"{series.years[row]} ({f'{int(100 * found.share[row])}%' if rained[row] else 'no rain'})"
            for row in np.flatnonzero(dropped)
        ]
        summers = int((dropped & rained & (coverage(series, _WARM_SEASON).share >= reading.completeness)).sum())
        hint = f" --season 5-9 would keep {summers}, if the largest storms come in those months." if summers else ""
        yield Caveat("years-dropped", f"Dropped {counted(len(names), 'incomplete year')}: {listed(names, 12)}.{hint}")
    if reading.season is None and found.season != ALL_YEAR:
        yield Caveat(
            "seasonal-gauge",
            f"The gauge usually runs only in {season_name(found.season)}. Storms in other months may be missed.",
        )

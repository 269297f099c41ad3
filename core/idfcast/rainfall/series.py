"""A rain record as its wet steps and its gaps. All other time was dry."""

from dataclasses import dataclass

import numpy as np

from idfcast.rainfall.clock import DAY_MIN, commonest, lattice_step, month_starts, steady_step, year_of
from idfcast.values.arrays import Bools, Floats, Ints

# In a listing of wet steps, a silence this long, and far longer than its usual dry spells, is a gauge that was off.
OUTAGE_DAYS = 90
_OUTAGE_TIMES_USUAL = 10
_ENOUGH_FOR_A_STEP = 30
_DROPOUT_READINGS, _LEAST_DROPOUT_MM = 300, 10.0


@dataclass(frozen=True, eq=False)
class Series:
    """`steps_min` has each year's step. `wet_min` are the starts of wet steps. `gaps_min` is `[gap, (start, stop)]`."""

    years: Ints
    steps_min: Ints
    wet_min: Ints
    depth_mm: Floats
    gaps_min: Ints

    @property
    def new_years(self) -> Ints:
        return month_starts(int(self.years[0]), int(self.years[-1]))[::12]

    def missing_min(self, start: Ints, stop: Ints) -> Floats:
        """How much of each span lies in gaps."""
        if not self.gaps_min.size:
            return np.zeros(start.shape)
        lengths = np.diff(self.gaps_min, axis=1)[:, 0]
        so_far = np.column_stack([lengths.cumsum() - lengths, lengths.cumsum()]).ravel()
        return np.asarray(
            np.interp(stop, self.gaps_min.ravel(), so_far) - np.interp(start, self.gaps_min.ravel(), so_far)
        )


def usual_step(minutes: Ints, wet_only: bool) -> int:
    stride = minutes.size // 200_000 | 1
    gaps = minutes[1::stride] - minutes[:-1:stride]
    if wet_only or not gaps.any() or DAY_MIN % (step := commonest(gaps[gaps > 0])):
        return lattice_step(minutes)
    return step


def build_series(minutes: Ints, values: Floats, *, wet_only: bool, per_hour: bool, step_min: int | None) -> Series:
    """From ascending times that start their steps. NaN is missing. `per_hour` values are intensities.

    A logger's step can change over the years, so without `step_min` each year has its own.
    """
    years = np.arange(year_of(minutes[0]), year_of(minutes[-1]) + 1)
    new_years = month_starts(int(years[0]), int(years[-1]))[::12]
    ends = np.searchsorted(minutes, new_years)
    usual = step_min or usual_step(minutes, wet_only)
    steps, wet, depths, spans = np.full(years.size, usual), [], [], []
    for row in np.flatnonzero(np.diff(ends)):
        times, amounts = minutes[ends[row] : ends[row + 1]], values[ends[row] : ends[row + 1]]
        if not step_min and not wet_only:
            steps[row] = steady_step(times) or usual
        elif not step_min:
            stretches = np.array_split(times, min(times.size // _ENOUGH_FOR_A_STEP, 24) or 1)
            steps[row] = max(map(lattice_step, stretches)) if times.size >= _ENOUGH_FOR_A_STEP else usual
        starts, depth_mm = _binned(times, amounts, int(steps[row]), per_hour, int(new_years[row]))
        inside = starts.clip(new_years[row], new_years[row + 1] - 1)
        wet.append(inside[depth_mm > 0])
        depths.append(depth_mm[depth_mm > 0])
        chosen = starts[np.isnan(depth_mm) == wet_only]
        spans.append(_union(np.column_stack([chosen, chosen + steps[row]])))
    listed = _union(np.concatenate(spans))
    if wet_only:
        gaps = _union(np.concatenate([listed, _silences(minutes, values, new_years)]))
    else:
        gaps = np.concatenate([new_years[:1], listed.ravel(), new_years[-1:]]).reshape(-1, 2)
    return Series(years, steps, np.concatenate(wet), np.concatenate(depths), gaps[gaps[:, 1] > gaps[:, 0]])


def _binned(times: Ints, amounts: Floats, step: int, per_hour: bool, origin: int) -> tuple[Ints, Floats]:
    offsets = (times - origin) % step
    # Readings off the beat go to the nearest step. Readings finer than the step are added up within it.
    phase = int(np.bincount(offsets).argmax())
    finer = np.count_nonzero(offsets != phase) > times.size / 4
    slots = (times - origin - phase + (0 if finer else step // 2)) // step
    firsts = np.flatnonzero(np.diff(slots, prepend=slots[0] - 1))
    totals = amounts if firsts.size == times.size else np.add.reduceat(amounts, firsts)
    if per_hour:
        totals = totals / np.diff(firsts, append=times.size) * step / 60
    return origin + slots[firsts] * step, totals


def _silences(minutes: Ints, values: Floats, new_years: Ints) -> Ints:
    """Outages in a listing of wet steps. Two missing readings in a row mark the ends of one, as NOAA writes it."""
    times = np.concatenate([new_years[:1], minutes, new_years[-1:]])
    spells = np.diff(times)
    usual = np.quantile(spells[spells > DAY_MIN], 0.95) if (spells > DAY_MIN).any() else 0
    missing = np.pad(np.isnan(values), 1)
    off = (spells > max(OUTAGE_DAYS * DAY_MIN, _OUTAGE_TIMES_USUAL * usual)) | (missing[:-1] & missing[1:])
    return np.column_stack([times[:-1][off], times[1:][off]])


def _union(spans: Ints) -> Ints:
    if not spans.size:
        return spans
    spans = spans[np.argsort(spans[:, 0], kind="stable")]
    reached = np.maximum.accumulate(spans[:, 1])
    firsts = np.flatnonzero(np.append(True, spans[1:, 0] > reached[:-1]))
    return np.column_stack([spans[firsts, 0], reached[np.append(firsts[1:], len(spans)) - 1]])


def from_running_total(minutes: Ints, totals: Floats, wet_only: bool) -> Floats:
    """What each reading adds. A fall to under half is a reset, and a smaller one is noise or evaporation."""
    known = np.flatnonzero(~np.isnan(totals))
    known = known[~_dropouts(totals[known])]
    amounts, seen = np.full(totals.size, np.nan), totals[known]
    resets = np.flatnonzero(seen[1:] < seen[:-1] / 2) + 1
    for rows, run in zip(np.split(known, resets), np.split(seen, resets), strict=True):
        amounts[rows] = np.diff(np.maximum.accumulate(run), prepend=0)
    amounts[known[:1]] = 0 if wet_only else np.nan  # Nothing says when the first total fell.
    if not wet_only and known.size > 1:
        gaps = np.diff(minutes[known])
        amounts[known[1:][(gaps > 1.5 * commonest(gaps)) & (amounts[known[1:]] > 0)]] = np.nan
    return amounts


def _dropouts(totals: Floats) -> Bools:
    """Readings that fall away and then jump straight back, which would pass for a reset and a cloudburst."""
    found = np.zeros(totals.size, bool)
    for fall in np.flatnonzero(totals[1:] < totals[:-1] / 2) + 1:
        after = totals[fall : fall + _DROPOUT_READINGS]
        back = int(np.argmax(after != after[0]))
        found[fall : fall + back] = (
            totals[fall - 1] > _LEAST_DROPOUT_MM and totals[fall - 1] <= after[back] <= 2 * totals[fall - 1]
        )
    return found


def looks_like_running_total(values: Floats) -> bool:
    wet = values[values > 0]
    rises, falls = np.count_nonzero(wet[1:] > wet[:-1]), np.count_nonzero(wet[1:] < wet[:-1])
    return bool(rises >= 30 and falls < rises / 3 and np.median(wet) > 3 * np.median(np.diff(wet)[np.diff(wet) > 0]))

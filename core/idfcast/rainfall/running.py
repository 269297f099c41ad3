"""Readings that are not each step's own rain: running totals, totals that restart, and rolling totals."""

from collections.abc import Iterator

import numpy as np

from idfcast.rainfall.clock import DAY_MIN, commonest, prevailing_gap
from idfcast.values.arrays import Bools, Floats, Ints

_DROPOUT_READINGS, _LEAST_DROPOUT_MM = 300, 10.0
_CYCLES_MIN = (60, 180, 360, 720, DAY_MIN, 7 * DAY_MIN)
_LONGEST_WINDOW_MIN = 7 * DAY_MIN
_FEWEST_RESTARTS = 3
_MOSTLY = 0.7
_TINY = 1e-9


def from_running_total(minutes: Ints, totals: Floats, wet_only: bool, tips: bool = False) -> Floats:
    """What each reading adds. A fall to under half is a reset, and a smaller one is noise or evaporation.

    A total that restarts by the clock does so even where the new rain hides the fall.
    """
    known = np.flatnonzero(~np.isnan(totals))
    # One tip cannot hide a restart, and a counter that is reset between storms would seem to be reset each day.
    restarted = np.zeros(known.size, bool) if tips else restarts(minutes[known], totals[known])
    sound = ~_dropouts(totals[known], restarted)
    known, cycles = known[sound], np.cumsum(restarted)[sound]
    amounts, seen = np.full(totals.size, np.nan), totals[known]
    resets = np.flatnonzero((seen[1:] < seen[:-1] / 2) | (np.diff(cycles) > 0)) + 1
    for rows, run in zip(np.split(known, resets), np.split(seen, resets), strict=True):
        amounts[rows] = np.diff(np.maximum.accumulate(run), prepend=0)
    amounts[known[:1]] = 0 if wet_only else np.nan  # Nothing says when the first total fell.
    if not wet_only and known.size > 1:
        late = np.diff(minutes[known]) > 1.5 * max(prevailing_gap(minutes[known]), 1)
        amounts[known[1:][late & (amounts[known[1:]] > 0)]] = np.nan
    return amounts


def restarts(minutes: Ints, totals: Floats) -> Bools:
    """The first reading of each hour, day, week or month, if the totals fall then and seldom otherwise."""
    found, best = np.zeros(totals.size, bool), 0.0
    falls = totals[1:] < totals[:-1] - _TINY
    # No cycle fits if the total falls twice running, as plain amounts often do. This spares them the search.
    if falls.sum() < _FEWEST_RESTARTS or np.count_nonzero(falls[1:] & falls[:-1]) > 0.15 * falls.sum():
        return found
    for turns in _cycles(minutes, minutes[1:][falls]):
        due = turns & (totals[:-1] > 0)
        if turns.mean() >= 0.6 or not due.any():
            continue
        # New rain can hide a restart, but little else makes a total fall.
        explained, shown = turns[falls].mean(), falls[due].mean()
        if min(explained, shown) > 0.6 and (fit := explained**4 * shown) > best:
            found[1:], best = turns, fit
    return found


def _cycles(minutes: Ints, fallen: Ints) -> Iterator[Bools]:
    """For each way that a logger may restart, whether it does so between each reading and the next."""
    before, after = minutes[:-1], minutes[1:]
    for period in _CYCLES_MIN:
        # An event logger writes nothing at the restart, which is then most likely on the hour or at midnight.
        for phase in {commonest(fallen % period), 0}:
            yield (after - phase) // period > (before - phase) // period
    phase = commonest(fallen % DAY_MIN)
    for start in {phase, 0}:
        yield np.diff((minutes - start).astype("M8[m]").astype("M8[M]").astype(np.int64)) > 0
    # A restart at local midnight moves by an hour each summer, on a clock that does not.
    near = fallen[np.isin((fallen - phase) % DAY_MIN, (0, 60, DAY_MIN - 60))]
    phases = near[np.searchsorted((near[1:] + near[:-1]) // 2, after)] % DAY_MIN
    yield (after - phases) // DAY_MIN > (before - phases) // DAY_MIN


def _dropouts(totals: Floats, restarted: Bools) -> Bools:
    """Readings that fall away and then jump straight back, which would pass for a reset and a cloudburst."""
    found = np.zeros(totals.size, bool)
    for fall in np.flatnonzero((totals[1:] < totals[:-1] / 2) & ~restarted[1:]) + 1:
        after = totals[fall : fall + _DROPOUT_READINGS]
        back = int(np.argmax(after != after[0]))
        found[fall : fall + back] = (
            totals[fall - 1] > _LEAST_DROPOUT_MM
            and totals[fall - 1] <= after[back] <= 2 * totals[fall - 1]
            and not restarted[fall : fall + back + 1].any()
        )
    return found


def looks_like_running_total(minutes: Ints, values: Floats) -> bool:
    wet = values[values > 0]
    steps = np.diff(wet)
    rises, falls = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if rises >= 30 and falls < rises / 3 and np.median(wet) > 3 * np.median(steps[steps > 0]):
        return True
    # Rain eases about as often as it grows, but a total for the day or the storm falls only when it restarts.
    known = ~np.isnan(values)
    before, after = values[known][:-1], values[known][1:]
    within = (before > 0) & (after > 0)
    if np.count_nonzero(within & (after < before)) > 0.8 * np.count_nonzero(within & (after > before)):
        return False
    within &= ~restarts(minutes[known], values[known])[1:]
    rises, falls = np.count_nonzero(within & (after > before)), np.count_nonzero(within & (after < before))
    return bool(rises >= 15 and falls < rises / 10)


def looks_like_amounts(minutes: Ints, values: Floats) -> bool:
    """Whether they drop sharply in mid-storm too often to be a running total."""
    minutes, values = minutes[~np.isnan(values)], values[~np.isnan(values)]
    before, after = values[:-1], values[1:]
    within = (before > 0) & (after > 0) & ~restarts(minutes, values)[1:]
    drops = np.count_nonzero(within & (after < 0.8 * before))
    # A weighing gauge's noise, while its bucket is nearly empty, is a small share of its readings.
    return bool(drops >= 10 and drops > np.count_nonzero(within & (after > before)) / 3 and drops > within.sum() / 20)


def rolling_window_min(minutes: Ints, values: Floats, step_min: int) -> int | None:
    """The window, if each reading is the total of the last few steps.

    With a window of k steps, each step's rain is in k readings running. So over a wet spell, every kth reading adds up
    to the same total, wherever the count starts.
    """
    minutes, values = _bridged(minutes[~np.isnan(values)], values[~np.isnan(values)], step_min)
    wet = values > 0
    firsts = wet & ~np.append(False, wet[:-1])
    if (count := int(firsts.sum())) < 5:
        return None
    spells, slots, depths = np.cumsum(firsts)[wet] - 1, minutes[wet] // step_min, values[wet]
    peaks = np.maximum.reduceat(depths, np.flatnonzero(firsts[wet]))
    shortest = min(int(np.quantile(np.bincount(spells), 0.3)), _LONGEST_WINDOW_MIN // step_min)
    for steps in range(shortest, 1, -1):
        window_min = steps * step_min
        if (DAY_MIN % window_min and window_min % DAY_MIN) or count * steps < 30:
            continue
        sums = np.bincount(spells * steps + slots % steps, depths, count * steps).reshape(count, steps)
        even = np.ptp(sums, axis=1) <= 0.1 * peaks
        # Coarse readings that were spread evenly pass too, but start on the beat. So do level storms of one length.
        on_beat = np.bincount(minutes[firsts] // step_min % steps).max() > 0.9 * count
        if even.mean() >= _MOSTLY and not on_beat and (sums.max(axis=1) > peaks + _TINY)[even].any():
            return window_min
    return None


def _bridged(minutes: Ints, values: Floats, step_min: int) -> tuple[Ints, Floats]:
    """With a reading for each single step that is missing in a wet spell, as its lack would spoil the sums."""
    after = np.flatnonzero((np.diff(minutes) == 2 * step_min) & (values[:-1] > 0) & (values[1:] > 0)) + 1
    middles = (values[after - 1] + values[after]) / 2
    return np.insert(minutes, after, minutes[after] - step_min), np.insert(values, after, middles)

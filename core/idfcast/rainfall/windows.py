"""Each year's wettest sliding window."""

import numpy as np

from idfcast.rainfall.series import Series
from idfcast.values.arrays import Bools, Floats, Ints


def window_maxima(series: Series, duration_min: int) -> tuple[Floats, Bools]:
    """By year: the depth, NaN where the duration is not a whole number of steps; and whether it borders a gap.

    The wettest window across a New Year counts whole, for the year that had most of its rain.
    """
    new_years, times = series.new_years, series.wet_min
    totals = np.append(0.0, np.cumsum(series.depth_mm))
    ends = np.searchsorted(times, new_years)
    steps = np.repeat(series.steps_min, np.diff(ends))
    # The wettest window can always be slid back until it ends on a wet step.
    firsts = np.searchsorted(times, times - duration_min + steps)
    best_mm, spans = np.zeros(series.years.size), np.zeros((series.years.size, 2), np.int64)

    def offer(row: int, depth_mm: float, first: int, last: int) -> None:
        if depth_mm > best_mm[row]:
            best_mm[row], spans[row] = depth_mm, (times[first] - steps[first], times[last] + 2 * steps[last])

    for row in np.flatnonzero((np.diff(ends) > 0) & (duration_min % series.steps_min == 0)).tolist():
        start, own = ends[row], slice(ends[row], ends[row + 1])
        reached, within = totals[1:][own], np.maximum(firsts[own], start)
        at = int(np.argmax(reached - totals[within]))
        offer(row, reached[at] - totals[within[at]], within[at], start + at)
        if firsts[start] < start and series.steps_min[row - 1] == series.steps_min[row]:
            at = int(np.argmax(np.where(firsts[own] < start, reached - totals[firsts[own]], 0)))
            depth_mm = reached[at] - totals[firsts[start + at]]
            offer(row - int(2 * (reached[at] - totals[start]) < depth_mm), depth_mm, firsts[start + at], start + at)
    depths_mm = np.where(duration_min % series.steps_min == 0, best_mm.round(6), np.nan)
    return depths_mm, series.missing_min(spans[:, 0], spans[:, 1]) > 0


def fixed_interval_factors(durations_min: Ints, steps_min: Ints) -> Floats:
    """`[year, duration]`. Fixed steps split storms, and Weiss's n / (n − 1/8) makes up for it on average."""
    steps = np.maximum(durations_min / steps_min[:, None], 1)
    return np.asarray(steps / (steps - 0.125))

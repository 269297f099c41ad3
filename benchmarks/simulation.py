"""1,000 realizations of 30 years, from Boston's record to hourly curves, against a plain day-by-day loop."""

import os
import subprocess
import sys
import time

import numpy as np

from benchmarks.support.measure import PEAK_MEMORY, REAL_DATA, report
from idfcast.inputs.files import local_files, open_files
from idfcast.inputs.gauges import file_gauge
from idfcast.simulation.rain import by_day
from idfcast.stats.gev import fit_gev
from idfcast.values.reading import Reading

BOSTON = REAL_DATA / "records/boston_logan_hourly_inches.txt"
YEARS, LOOPED, HOURS = 30, 3, (1, 2, 6, 12, 24)
OURS = f"""
import sys, time, idfcast
simulate, (generator, count, workers) = idfcast.simulate, sys.argv[2:]
started = time.perf_counter()
asked = dict(generator=generator, realizations=int(count), workers=int(workers))
found = simulate(sys.argv[1], units="in", wet_only=True, **asked)
print(time.perf_counter() - started, found.depth_mm[0, 0])
{PEAK_MEMORY}
"""


def ours(generator, count, workers=2):
    """Seconds, with the reading and the fitting; the 2-year hourly depth; and megabytes."""
    command = [sys.executable, "-c", OURS, BOSTON, generator, str(count), str(workers)]
    seconds, depth_mm, kilobytes = map(float, subprocess.check_output(command).split())
    return seconds, depth_mm, kilobytes / 1024


def looped(hourly_mm, random):
    """Both knn methods as the papers set them out, with numpy for each day's search."""
    daily_mm, years = hourly_mm.sum(axis=-1), np.arange(len(hourly_mm))[:, None]
    flat_mm, patterns = daily_mm.ravel(), hourly_mm.reshape(-1, 24)
    today, series = 0, np.zeros((YEARS * 365, 24))
    for day in range(YEARS * 365):
        window = ((365 * years + day % 365 + np.arange(-7, 8)) % flat_mm.size).ravel()
        apart = np.abs(flat_mm[window - 1] - flat_mm[today]) + 1e-9 * random.random(window.size)
        weights = 1 / np.arange(1, round(window.size**0.5) + 1)
        today = random.choice(window[np.argsort(apart)[: weights.size]], p=weights / weights.sum())
        if flat_mm[today] > 0:
            wet = window[flat_mm[window] > 0]
            pattern = patterns[wet[np.abs(flat_mm[wet] - flat_mm[today]).argmin()]]
            series[day] = flat_mm[today] * pattern / pattern.sum()
    maxima = [[np.convolve(year, np.ones(hours)).max() for year in series.reshape(YEARS, -1)] for hours in HOURS]
    return fit_gev(np.array(maxima)).return_level(np.array([2.0, 10, 100]))


record = np.nan_to_num(
    by_day(file_gauge(open_files(local_files(BOSTON)), Reading(units="in", wet_only=True)).readings(), 60)
)
started = time.perf_counter()
plain_mm = np.mean([looped(record, np.random.default_rng(seed))[0, 0] for seed in range(LOOPED)])
plain_s = (time.perf_counter() - started) * 1000 / LOOPED

runs = {generator: ours(generator, 1000) for generator in ("knn", "series")}
for generator, (seconds, depth_mm, _) in runs.items():
    np.testing.assert_allclose(depth_mm, plain_mm, rtol=0.12)
    basis = f"{seconds:.1f} s against {plain_s:.0f} s"
    report(f"1,000 realizations by {generator}: times faster than a loop", plain_s / seconds, at_least=20, basis=basis)
seconds, _, megabytes = runs["knn"]
report("Their peak memory, MB", megabytes, at_most=1000)
report("That as a ratio to 100 realizations'", megabytes / ours("knn", 100)[2], at_most=1.2)
if (os.cpu_count() or 1) > 1:
    # In turns, as a shared machine's speed drifts by more than the gain.
    one_s, two_s = np.median([[ours("knn", 1000, workers)[0] for workers in (1, 2)] for _ in range(3)], axis=0)
    report(
        "Two workers: times faster than one", one_s / two_s, at_least=1.2, basis=f"{two_s:.1f} s against {one_s:.1f} s"
    )

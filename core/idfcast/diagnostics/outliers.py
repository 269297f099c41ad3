"""The Grubbs–Beck test on log depths, at 10% on each side, as in the United States' Bulletin 17B."""

import math

import numpy as np

from idfcast.values.arrays import Floats, Ints
from idfcast.values.diagnosis import Outlier


def find_outliers(years: Ints, depth_mm: Floats) -> tuple[Outlier, ...]:
    logs = np.log(depth_mm)
    deviates = (logs - logs.mean()) / logs.std(ddof=1)
    return tuple(
        Outlier(int(years[row]), float(depth_mm[row]), "high" if deviates[row] > 0 else "low")
        for row in np.flatnonzero(np.abs(deviates) > critical_deviate(years.size))
    )


def critical_deviate(count: int) -> float:
    """Stedinger, Vogel and Foufoula-Georgiou's (1993) fit to the Bulletin's table."""
    return -0.9043 + 3.345 * math.sqrt(math.log10(count)) - 0.4046 * math.log10(count)

"""Depth against duration, in a form that one storm can meet: it never falls, and its slope never rises.

It passes through the table's own depths wherever they allow that. A fitted equation would miss them all, often by 10%.
"""

import numpy as np

from idfcast.values.arrays import Floats


def mass_curve(durations_min: Floats, depth_mm: Floats, minutes: Floats) -> Floats:
    """The last depth is the storm's total. Under the shortest duration, the intensity stays at that duration's."""
    x = np.append(0, durations_min)
    y = np.interp(x, *_hull(x, np.append(0, np.minimum(depth_mm, depth_mm[-1]))))
    chords = np.diff(y) / np.diff(x)
    powers = np.append(1, np.diff(np.log(y[1:])) / np.diff(np.log(x[1:])))
    segment = np.searchsorted(x[1:], minutes).clip(max=powers.size - 1)
    curve_mm = y[1:][segment] * (minutes / x[1:][segment]) ** powers[segment]
    # Straight lines on log-log axes can steepen where they meet. A tangent at each corner cuts that off.
    slopes = ((powers[:-1] + powers[1:]) / 2 * y[1:-1] / x[1:-1]).clip(chords[1:], chords[:-1])
    tangents_mm = y[1:-1] + slopes * (minutes[:, None] - x[1:-1])
    return np.asarray(np.minimum(curve_mm, tangents_mm.min(axis=-1, initial=np.inf)))


def _hull(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The corners of the lowest concave line that no point lies above."""
    kept = [0]
    for new in range(1, x.size):
        while len(kept) > 1 and y[kept[-1]] < np.interp(x[kept[-1]], x[[kept[-2], new]], y[[kept[-2], new]]):
            kept.pop()
        kept.append(new)
    return x[kept], y[kept]

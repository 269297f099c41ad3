"""Depths that one storm can hold: each longer duration adds rain, at an intensity no higher than the last."""

import numpy as np

from idfcast.values.arrays import Bools, Floats

# Depth grows at least as this power of duration, so that no step of a storm is dry. Canada's usual is 0.3.
LEAST_POWER = 0.05
# The curves are concave in this power of duration. Plain concavity would do at the table's rows, but a depth read
# between them on log-log axes could then be too large for one storm to hold.
GREATEST_POWER = 0.8
_MANY = 10_000


def concave(durations_min: Floats, depth_mm: Floats) -> Floats:
    """The lowest rising, concave curves from the origin that no depth in `[..., duration, return period]` lies above.

    Each return period is treated alone, and their order is kept.
    """
    rows = np.moveaxis(depth_mm, -2, 0)
    if rows.size < _MANY:
        return np.moveaxis(_raised(durations_min, rows), 0, -2)
    rows = np.array(rows, order="C")
    flat = rows.reshape(len(rows), -1)
    if (faulty := np.flatnonzero(~_is_concave(durations_min, flat))).size:
        flat[:, faulty] = _raised(durations_min, flat[:, faulty])
    return np.moveaxis(rows, 0, -2)


def _is_concave(durations_min: Floats, rows: Floats) -> Bools:
    """Whether each column needs no raising, which is much quicker to tell than to do."""
    spans = np.diff(durations_min**GREATEST_POWER, prepend=0)
    rises = (durations_min[1:] / durations_min[:-1]) ** LEAST_POWER
    slope, found = rows[0] / spans[0], rows[0] >= 0
    for before, after, span, rise in zip(rows, rows[1:], spans[1:], rises, strict=False):
        last, slope = slope, after - before
        slope *= 1 / span
        found &= slope <= last
        found &= after >= before * rise
    return np.asarray(found)


def _raised(durations_min: Floats, rows: Floats) -> Floats:
    minutes = durations_min.reshape(-1, *[1] * (rows.ndim - 1))
    rise, span = minutes**LEAST_POWER, minutes**GREATEST_POWER
    rows = np.divide(rows, rise, order="C")
    for row in range(1, len(rows)):  # numpy's own accumulate is many times slower along a first axis.
        np.maximum(rows[row - 1], rows[row], out=rows[row])
    rows *= rise
    reached_mm, start = np.zeros(rows.shape[1:]), 0.0
    for row, end in enumerate(span.ravel().tolist()):
        gains_mm = rows[row:] - reached_mm
        gains_mm *= (end - start) / (span[row:] - start)
        rows[row] = reached_mm = reached_mm + gains_mm.max(axis=0)
        start = end
    return rows

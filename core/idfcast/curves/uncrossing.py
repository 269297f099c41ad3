"""Move a table to one whose curves do not cross.

Each value goes to midway, in logs, between the nearest sound tables above and below. A sound table is left as it is.
"""

import numpy as np

from idfcast.values.arrays import Floats

# Keeps curves a hair apart, so that rounding cannot make them cross.
_CLEARANCE = 1e-7


def uncrossed(durations_min: Floats, log_depth: Floats) -> Floats:
    """`[..., duration, return period]` in which depth never falls with either, nor intensity rises with duration."""
    above = np.maximum.accumulate(log_depth, axis=-1)
    below = np.minimum.accumulate(log_depth[..., ::-1], axis=-1)[..., ::-1]
    return _midway(durations_min, above, below)


def uncrossed_depths(durations_min: Floats, depth_mm: Floats) -> Floats:
    """Each return period alone, so that none depends on which others are asked for. Their order is kept.

    One depth that is not positive leaves its return period with none.
    """
    log_depth = np.log(np.where(depth_mm > 0, depth_mm, np.nan))
    return np.asarray(np.exp(_midway(durations_min, log_depth, log_depth.copy())))


def _midway(durations_min: Floats, above: Floats, below: Floats) -> Floats:
    steps = np.diff(np.log(durations_min)) - _CLEARANCE
    for row, step in enumerate(steps):
        above[..., row + 1, :] = np.maximum(above[..., row + 1, :], above[..., row, :] + _CLEARANCE)
        below[..., row + 1, :] = np.minimum(below[..., row + 1, :], below[..., row, :] + step)
    for row, step in reversed(list(enumerate(steps))):
        above[..., row, :] = np.maximum(above[..., row, :], above[..., row + 1, :] - step)
        below[..., row, :] = np.minimum(below[..., row, :], below[..., row + 1, :] - _CLEARANCE)
    return np.asarray((above + below) / 2)

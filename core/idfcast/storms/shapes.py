"""Design storms. Each takes differences of a rising mass curve, so it conserves depth with no negative step."""

from collections.abc import Callable

import numpy as np

from idfcast.values.arrays import Floats

# From a window's length, in steps, to the most rain that falls in it.
Mass = Callable[[Floats], Floats]


def chicago(mass: Mass, steps: int, peak_ratio: float) -> Floats:
    """Keifer and Chu (1957): every window around the peak, split by the peak ratio, holds the curve's depth.

    One step is centred on the peak in that ratio, so it holds the curve's depth for a step. The ratio is rounded to
    allow that.
    """
    before = round(peak_ratio * (steps - 1))
    after = steps - 1 - before
    rising, falling = (
        np.diff(mass(np.linspace(1, steps, count + 1, dtype=np.float64))) * count / max(steps - 1, 1)
        for count in (before, after)
    )
    return np.concatenate([rising[::-1], mass(np.ones(1)), falling]).clip(min=0)


def alternating_block(mass: Mass, steps: int, peak_ratio: float) -> Floats:
    """The largest step in the middle, and the others in turn to its right and left (Chow et al. 1988, 14.4)."""
    rank = np.arange(steps)
    depth_mm = np.empty(steps)
    depth_mm[(steps - 1) // 2 + (rank + 1) // 2 * np.where(rank % 2, 1, -1)] = np.diff(
        mass(np.arange(1, steps + 1, dtype=np.float64)), prepend=0
    )
    return depth_mm.clip(min=0)


def uniform(mass: Mass, steps: int, peak_ratio: float) -> Floats:
    return np.full(steps, mass(np.array([float(steps)]))[0] / steps)

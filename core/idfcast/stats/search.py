"""Many one-dimensional minimisations at once."""

from collections.abc import Callable

import numpy as np

from idfcast.values.arrays import Floats


def minimise(cost: Callable[[Floats], Floats], points: int = 33, rounds: int = 5) -> Floats:
    """Where on [0, 1] each of many problems has its least cost, by ever finer grids.

    `cost` maps candidates along the last axis to costs of shape `[..., candidate]`. The first grid spans
    the whole range, so no starting value is needed, and each round is `(points - 1) / 2` times finer.
    """
    offsets = np.linspace(-1.0, 1.0, points)
    best, radius = np.array([0.5]), 0.5
    for _ in range(rounds):
        candidates = np.clip(best + radius * offsets, 0.0, 1.0)
        costs = cost(candidates)
        least = np.argmin(costs, axis=-1, keepdims=True)
        best = np.take_along_axis(np.broadcast_to(candidates, costs.shape), least, axis=-1)
        radius *= 2 / (points - 1)
    return best[..., 0]

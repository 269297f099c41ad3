"""Quantiles of values that are already in order. numpy's own would order them again."""

import numpy as np

from idfcast.values.arrays import Floats


def sorted_quantiles(ordered: Floats, levels: Floats) -> Floats:
    """`[..., level]`, of equally likely values that ascend along the last axis."""
    count = ordered.shape[-1]
    rank = (count * levels - 0.5).clip(0, count - 1)
    below = rank.astype(int)
    low, high = ordered.take(below, axis=-1), ordered.take(np.minimum(below + 1, count - 1), axis=-1)
    return np.asarray(low + (rank - below) * (high - low))

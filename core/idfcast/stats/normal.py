"""The standard normal distribution on arrays, to about 1e-7. scipy has it, but is too large for the api function."""

import math
from functools import cache

import numpy as np

from idfcast.values.arrays import Floats


def normal_cdf(z: Floats) -> Floats:
    return np.asarray(np.interp(z, *_table()))


def normal_quantile(probability: Floats) -> Floats:
    z, cdf = _table()
    return np.asarray(np.interp(probability, cdf, z))


@cache
def _table() -> tuple[Floats, Floats]:
    z = np.linspace(-7.0, 7.0, 14_001)
    return z, np.array([math.erfc(value) / 2 for value in (-z / math.sqrt(2)).tolist()])

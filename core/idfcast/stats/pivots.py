"""Confidence limits for GEVs fitted by L-moments, from generalized pivotal quantities (Weerahandi 1993).

Each draw is one run of luck: n standard values. One shape, scale and location would turn that luck into the record's
own three L-moments, and those GEVs make the limits. A bootstrap takes the fitted shape as true, and so runs too narrow.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from idfcast.stats.copula import correlated_normals, score_correlation
from idfcast.stats.gev import USUAL_SHAPE, shape_of, standard_levels
from idfcast.stats.lmoments import ascending_weights, sample_lmoments
from idfcast.stats.normal import normal_cdf, normal_quantile
from idfcast.stats.quantiles import sorted_quantiles
from idfcast.values.arrays import Floats, Ints

DRAWS = 4000
# Plain 90% limits held the truth a little over 89% of the time in simulation. This widening makes it 90%.
CALIBRATION = 1.02
# A longer record uses draws of this length, brought closer by the square root of the ratio.
LONGEST_DRAW = 200
_SHAPES = np.linspace(-0.95, 0.95, 20)
_STEP = float(_SHAPES[1] - _SHAPES[0])
# Draws keep to the shapes that rainfall has, or to within this of the record's own.
_FURTHER = 0.2
_ALL = np.arange(DRAWS)
_BLOCK = 500  # Draws worked on together, which stay in the processor's cache.

_Table = NDArray[np.float32]


def confidence_depths(samples: Floats, return_periods_yr: Floats, levels: Floats, seed: int) -> Floats:
    """`[level, sample, return period]`: depths that the true ones lie under, with each level of confidence.

    The samples, `[sample, year]`, are taken to share one shape. They may be dependent.
    """
    counts = np.count_nonzero(~np.isnan(samples), axis=-1)
    lengths, observed = counts.clip(max=LONGEST_DRAW), sample_lmoments(samples)
    tables = [_standard_lmoments(length, seed) for length in lengths.tolist()]
    if len(samples) > 1:
        # Two samples' skewnesses are correlated about as the square of their values are.
        normals = correlated_normals(score_correlation(samples) ** 2, (DRAWS,), np.random.default_rng([seed, 1]))
        tables = [table[..., ranks] for table, ranks in zip(tables, normals.T.argsort().argsort(), strict=True)]
    weights = counts / counts.sum()
    shares = (weight * table[2] for weight, table in zip(weights.tolist(), tables, strict=True))
    pooled = sum(shares) if len(tables) > 1 else tables[0][2]
    shape = _matching_shapes(np.asarray(pooled), float(weights @ observed.skewness))
    position = (shape - _SHAPES[0]) / _STEP
    row = position.astype(int).clip(max=_SHAPES.size - 2)
    standard = standard_levels(shape, return_periods_yr)
    found, widened = [], normal_cdf(CALIBRATION * normal_quantile(levels))
    for table, own_mean, own_scale, share in zip(tables, observed.mean, observed.scale, lengths / counts, strict=True):
        low, high = _between_shapes(table[:2], row)
        mean, log_scale = low + (position - row) * (high - low)
        with np.errstate(over="ignore", invalid="ignore"):
            draws = standard - mean
            draws *= own_scale / np.exp(log_scale)
            draws += own_mean
            draws.sort()
            middle = draws[:, DRAWS // 2, None]
            found.append(middle + (sorted_quantiles(draws, widened) - middle) * np.sqrt(share))
    return np.moveaxis(np.array(found), -1, 0)


def _between_shapes(table: _Table, row: Ints) -> tuple[_Table, _Table]:
    """From `[..., shape, draw]`, each draw's values in its row and the next. One flat index is quicker than two."""
    flat, at = table.reshape(*table.shape[:-2], -1), row * DRAWS + _ALL
    return flat.take(at, axis=-1), flat.take(at + DRAWS, axis=-1)


def _matching_shapes(skewness: _Table, observed: float) -> Floats:
    """For each draw, the shape at which its skewness is the observed one."""
    above = (skewness > observed).view(np.uint8).sum(axis=0, dtype=np.uint8)  # Skewness falls with the shape.
    row = (above.astype(np.int64) - 1).clip(0, _SHAPES.size - 2)
    (high, low), own = _between_shapes(skewness, row), float(shape_of(np.array(observed)))
    least, most = min(-USUAL_SHAPE, own - _FURTHER), max(USUAL_SHAPE, own + _FURTHER)
    shape = _SHAPES[row] + _STEP * (high - observed) / (high - low)
    return np.asarray(shape.clip(max(least, _SHAPES[0]), min(most, _SHAPES[-1])))


@lru_cache(maxsize=64)  # Of 1 MB each. Canada's records have 69 lengths, and 99 requests in 100 then find theirs.
def _standard_lmoments(length: int, seed: int) -> _Table:
    """ℓ₁, ln ℓ₂ and the skewness, as `[shape, draw]`, of the same luck under each shape. Draws ascend in skewness."""
    random = np.random.default_rng(seed)
    # A Latin hypercube of exponential spacings (Rényi 1953) gives sorted samples whose tails are evenly covered.
    strata = random.permuted(np.tile(_ALL, (length, 1)), axis=1).T
    weights, remaining = ascending_weights(length)[:, ::-1].copy(), np.arange(-length, 0)
    moments = np.empty((_SHAPES.size, 3, DRAWS))
    for start in range(0, DRAWS, _BLOCK):
        block = slice(start, start + _BLOCK)
        spacings = np.log1p((strata[block] + random.random((_BLOCK, length))) / -DRAWS) / remaining
        logs = np.log(np.cumsum(spacings, axis=1)).T
        powers, step = np.exp(_SHAPES[0] * logs), np.exp(_STEP * logs)
        for row in moments:
            row[:, block] = weights @ powers
            powers *= step
    # A standard value is (1 - power) / shape, and L-moments are linear.
    first, second, third = moments.swapaxes(0, 1) / -_SHAPES[:, None]
    table = np.array([first + 1 / _SHAPES[:, None], np.log(second), third / second], np.float32)
    return np.asarray(table.take(table[2, _SHAPES.size // 2 - 1].argsort(), axis=-1))


def forget_draws() -> None:
    """Give back their memory. They are drawn again, the same, when next needed."""
    _standard_lmoments.cache_clear()

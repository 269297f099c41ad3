"""The dependence between a record's durations, as a Gaussian copula."""

import numpy as np

from idfcast.stats.normal import normal_quantile
from idfcast.values.arrays import Floats


def score_correlation(samples: Floats) -> Floats:
    """The correlation between the normal scores of `samples[sample, year]`. A missing year scores zero."""
    present = ~np.isnan(samples)
    ranks = samples.argsort(axis=-1, kind="stable").argsort(axis=-1)
    scores = np.where(present, normal_quantile((ranks + 0.5) / present.sum(axis=-1, keepdims=True)), 0.0)
    return np.atleast_2d(np.asarray(np.corrcoef(scores)))


def correlated_normals(correlation: Floats, shape: tuple[int, ...], random: np.random.Generator) -> Floats:
    """`[*shape, sample]`"""
    factor = np.linalg.cholesky(correlation + 1e-9 * np.eye(len(correlation)))
    return np.asarray(random.standard_normal((*shape, len(correlation))) @ factor.T)

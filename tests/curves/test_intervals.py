"""Coverage, on synthetic records drawn by scipy."""

import numpy as np
import pytest
from scipy import stats

import idfcast
from tests.support.london import CLIMATE, MAXIMA

PERIODS = np.array([2.0, 5, 10, 25, 50, 100])


def coverage(years, shape, tables, seed):
    """By return period. Each table has 16 independent durations, which `gev` fits alone."""
    truth, minutes = stats.genextreme(shape, 40, 10), 2.0 ** np.arange(1, 17)
    growth, held = (minutes / 1440) ** 0.5, []
    true_mm = growth[:, None] * truth.isf(1 / PERIODS)
    for synthetic in truth.rvs((tables, years, minutes.size), random_state=seed):
        table = idfcast.idf(idfcast.AnnualMaxima(range(years), minutes, growth * synthetic))
        held.append((table.lower_mm <= true_mm) & (true_mm <= table.upper_mm))
    return np.concatenate(held).mean(axis=0)


@pytest.mark.parametrize("years", [15, 25, 60])
def test_90_percent_intervals_hold_the_truth_87_to_93_percent_of_the_time(years):
    shapes = (-0.2, -0.1, 0.0, 0.1)
    held = np.array([coverage(years, shape, 150, 100 * years + number) for number, shape in enumerate(shapes)])
    print(years, "years:", (100 * held).round(1))
    assert held.min() >= 0.87
    assert held.max() <= 0.93


def test_the_seed_fixes_the_limits_and_changes_them_little():
    first, again, other = (idfcast.project(MAXIMA, climate=CLIMATE, seed=seed) for seed in (0, 0, 1))
    assert idfcast.render(first, "json") == idfcast.render(again, "json")
    assert (first.provenance.seed, other.provenance.seed) == (0, 1)
    assert 0 < np.abs(other.historical.upper_mm / first.historical.upper_mm - 1).max() < 0.05
    np.testing.assert_array_equal(other.historical.depth_mm, first.historical.depth_mm)


@pytest.mark.parametrize("dist", ["gev", "gumbel", "linked"])
def test_limits_nest_by_confidence_and_can_be_left_out(dist):
    narrow, wide = (idfcast.idf(MAXIMA, dist=dist, confidence=level) for level in (0.8, 0.95))
    assert (np.diff([wide.lower_mm, narrow.lower_mm, wide.depth_mm, narrow.upper_mm, wide.upper_mm], axis=0) > 0).all()
    bare = idfcast.idf(MAXIMA, dist=dist, intervals=False)
    assert (bare.lower_mm, bare.confidence) == (None, None)


@pytest.mark.parametrize(("shape", "most"), [(-0.2, 0.94), (0.1, 0.98)])
def test_linked_intervals_hold_with_dependent_durations_and_err_wide(shape, most):
    truth, minutes = stats.genextreme(shape, 40, 12), np.array([10, 60, 360, 1440])
    growth, correlation = (minutes / 1440) ** 0.3, np.exp(-np.abs(np.log(minutes[:, None] / minutes)) / 3.5)
    true_mm, held = growth[:, None] * truth.isf(1 / PERIODS), []
    for normals in np.random.default_rng(0).multivariate_normal(np.zeros(4), correlation, (600, 25)):
        synthetic = idfcast.AnnualMaxima(range(25), minutes, growth * truth.ppf(stats.norm.cdf(normals)))
        table = idfcast.idf(synthetic, dist="linked")
        held.append((table.lower_mm <= true_mm) & (true_mm <= table.upper_mm))
    share = np.mean(held, axis=(0, 1))
    assert 0.87 <= share.min() <= share.max() <= most
